"""Split a file into its polynomials without holding all of it.

The file is cut where no polynomial can straddle the cut, and `split_source` reads each piece.
"""

from __future__ import annotations

import io
import itertools
import re
from collections.abc import Iterable, Iterator

import numpy as np

from .._io.text import Source, split_source
from .._io.text.decoding import decompressed_blocks, to_utf8
from .._io.text.source import moved
from .._io.text.statements import Lines
from .._runtime.errors import InputError

#: A few thousand small polynomials: little memory, and enough to judge a file's layout by.
BLOCK = 1 << 17

_COMMENT = re.compile(rb"(?:#|//|%)[^\r\n]*|\(\*.*?(?:\*\)|\Z)|/\*.*?(?:\*/|\Z)", re.DOTALL)
_LIST_START = re.compile(rb"\s*((?:\w+\s*:?=\s*)?)([{\[])")
_STATEMENT_END = re.compile(rb"[;:][ \t\r]*\n|;")
_OPERAND_END = re.compile(rb"[\w)\]}\"'\x80-\xff]")
_OPERAND_START = re.compile(rb"[\w(\"'\x80-\xff]")
_DEPTH_CHANGE = np.array([(c in b"([{") - (c in b")]}") for c in range(256)], np.int8)


def text_blocks(file: io.BufferedReader) -> Iterator[bytes]:
    """The contents, decompressed and in UTF-8."""
    blocks = decompressed_blocks(file, BLOCK)
    first = next(blocks, b"")
    if 0 in first:  # UTF-16 and the like are decoded in one go
        yield to_utf8(first + b"".join(blocks))
        return
    held = b""
    for block in itertools.chain([first], blocks):
        data = held + block.replace(b"\0", b"?")
        # What follows the last ASCII byte may be half a character.
        whole = data.rstrip(bytes(range(128, 256)))
        held = data[len(whole) :]
        yield to_utf8(whole)
    yield to_utf8(held)


def whole_lines(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """The same text in pieces that end with a line, and not with one continued by a backslash."""
    held = bytearray()
    for block in blocks:
        end = block.rfind(b"\n") + 1
        held += block[:end]
        if end and not held.endswith((b"\\\n", b"\\\r\n")):
            yield bytes(held)
            held.clear()
        held += block[end:]
    yield bytes(held)


def shifted(start_line: int, start_column: int, line: int, column: int) -> tuple[int, int]:
    """The place in a file of a place in a text, given where that text starts."""
    return start_line + line - 1, column + (start_column - 1) * (line == 1)


def split_blocks(blocks: Iterator[bytes], lines: Lines) -> Iterator[list[Source]]:
    """The polynomials, a few at a time, with their places in the whole text."""
    first = next(blocks, b"")
    blocks = itertools.chain([first], blocks)
    if lines == "auto" and _has_one_a_line(first):
        lines = "split"
    pieces = (
        ((b"", piece, b"") for piece in whole_lines(blocks)) if lines == "split" else _cut(blocks)
    )
    place = 1, 1
    for opening, piece, closing in pieces:
        start = place[0], place[1] - len(opening)
        try:
            yield [
                Source(s.text, *shifted(*start, s.line, s.column), s.name)
                for s in split_source((opening + piece + closing).decode(), lines=lines)
            ][bool(opening) :]
        except InputError as error:
            if error.line is not None and error.column is not None:  # else it is all comments
                raise InputError(
                    error.message, *shifted(*start, error.line, error.column)
                ) from None
        place = moved(*place, piece + b"," * bool(closing))


def _has_one_a_line(sample: bytes) -> bool:
    """Whether most line breaks plainly separate polynomials.

    Then a line with an open bracket or a last operator is one bad entry, not a wrapped one.
    """
    lines = [line for line in map(bytes.rstrip, _uncommented(sample).splitlines()) if line]
    separate = others = 0
    for above, below in itertools.pairwise(lines):
        start = below.lstrip()[:1]
        if not _OPERAND_END.match(above[-1:]):
            others += 1
        elif start == b"+" or (start == b"-" and below[:1].isspace() and not above[:1].isspace()):
            return False  # split here, both halves would be factored with no sign of a mistake
        elif _OPERAND_START.match(start):
            separate += 1
        elif start != b"-":
            others += 1
    return separate >= max(others, 1)


def _uncommented(text: bytes) -> bytes:
    return _COMMENT.sub(lambda comment: b" " * len(comment[0]), text)


def _cut(blocks: Iterable[bytes]) -> Iterator[tuple[bytes, bytes, bytes]]:
    """Pieces that end with a statement or a list entry, each between what makes its list whole."""
    opening, held, wanted = b"", bytearray(), BLOCK
    for block in blocks:
        held += block
        if len(held) < wanted:
            continue
        code = opening + _uncommented(bytes(held))
        characters = np.frombuffer(code, np.uint8)
        depth = np.cumsum(_DEPTH_CHANGE[characters], dtype=np.int32)
        ends = [m.end() for m in _STATEMENT_END.finditer(code) if depth[m.start()] == 0]
        start = _LIST_START.match(code)
        if ends:
            end = ends[-1] - len(opening)
            yield opening, bytes(held[:end]), b""
            opening, held = b"", held[end:]
        elif start and depth[start.end() :].all():
            commas = np.flatnonzero((characters == ord(",")) & (depth == 1)) - len(opening)
            if len(commas) > 1:
                yield opening, bytes(held[: commas[-1]]), b"}" if start[2] == b"{" else b"]"
                # A list is known by its first comma, so the next piece gets a stand-in entry.
                opening, held = b"".join(start[0].split()) + b"0,", held[commas[-1] + 1 :]
        # Doubling keeps the work linear on one huge polynomial.
        wanted = max(BLOCK, 2 * len(held))
    yield opening, bytes(held), b""
