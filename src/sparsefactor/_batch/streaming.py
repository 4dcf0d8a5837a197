"""Decode and split a file without holding all of it."""

from __future__ import annotations

import io
import itertools
import re
from collections.abc import Iterable, Iterator

from .._io.text import Source, stream_sources
from .._io.text.decoding import decompressed_blocks, to_utf8
from .._io.text.statements import Lines

#: A few thousand small polynomials: little memory, and enough to judge a file's layout by.
BLOCK = 1 << 17

_COMMENT = re.compile(rb"(?:#|//|%)[^\r\n]*|\(\*.*?(?:\*\)|\Z)|/\*.*?(?:\*/|\Z)", re.DOTALL)
_OPERAND_END = re.compile(rb"[\w)\]}\"'\x80-\xff]")
_OPERAND_START = re.compile(rb"[\w(\"'\x80-\xff]")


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


def split_blocks(blocks: Iterator[bytes], lines: Lines) -> Iterator[list[Source]]:
    """The polynomials, a few at a time, with their places in the whole text."""
    first = next(blocks, b"")
    if lines == "auto" and _has_one_a_line(first):
        lines = "split"
    return stream_sources(itertools.chain([first], blocks), lines=lines)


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
