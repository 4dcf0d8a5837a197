"""Cut a file into its polynomials, at once or as it arrives."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from ..._kernel.text import split
from ..._runtime.errors import InputError
from .decoding import to_utf8
from .dialects import translated
from .fire_tables import as_rules, is_fire_table
from .line_breaks import DOUBTFUL, UNCLOSED, LineBreaks, joined
from .names import call_name, plain_name, quoted_name
from .source import Head, Source, moved

if TYPE_CHECKING:
    from ..._kernel.text import HeadSpans, Item, ListStart

Lines: TypeAlias = Literal["auto", "join", "split"]

_EMPTY = "the input is empty: it holds no polynomial"
#: A whole polynomial in quotation marks, as in CSV or JSON. Without an operator it is a name.
_QUOTED = re.compile(rb"""(["'`])(?=[^"'`]*[-+*/^])[^"'`]*\1""")
#: A line break inside a number or a name, unless products are written without a sign.
_BROKEN_WORD = re.compile(rb"\r?\n(?:(?<=\w\n)|(?<=\w\r\n))(?=\w)")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
#: A few thousand small polynomials: little memory, and enough to judge a file's layout by.
PIECE = 1 << 17
#: The kernel looks at most half as far ahead, so what ends before this margin is final.
MARGIN = 2048


def split_source(data: bytes | str, *, lines: Lines = "auto") -> Iterator[Source]:
    """Each polynomial of a file's contents, in order; InputError if there is none.

    With `lines="join"` no line break separates polynomials, and with "split" each one does. A
    polynomial that is not well formed is returned all the same, and fails when it is read.
    """
    cutter = _Cutter(lines)
    text, items = cutter.cut(to_utf8(data))
    if not items:
        raise InputError(_EMPTY)
    return cutter.sources(text, cutter.settled(text, items))


def stream_sources(blocks: Iterable[bytes], lines: Lines = "auto") -> Iterator[list[Source]]:
    """The same for UTF-8 that comes in blocks, a few polynomials at a time. There may be none."""
    cutter, held, wanted = _Cutter(lines), bytearray(), PIECE
    for block in blocks:
        held += block
        if len(held) < wanted or is_fire_table(held):  # which names its integrals at the end
            continue
        text, items = cutter.cut(bytes(held))
        # The last item that surely starts anew is read again, with what follows it.
        while items and (items[-1][3] > len(text) - MARGIN or items[-1][2] & (DOUBTFUL | UNCLOSED)):
            items.pop()
        if len(items) > 1:
            start = items.pop()[3]
            yield list(cutter.sources(text, cutter.settled(text[:start], items)))
            cutter.restart(text, start)
            held = bytearray(text[start:])
        # Doubling keeps the work linear on one huge polynomial.
        wanted = max(PIECE, 2 * len(held))
    text, items = cutter.cut(bytes(held))
    yield list(cutter.sources(text, cutter.settled(text, items)))


def only_source(text: str) -> Source:
    """The polynomial of a text that must hold just one, so that doubtful lines are joined."""
    cutter = _Cutter("auto")
    data, items = cutter.cut(to_utf8(text))
    sources = cutter.sources(data, joined(items, DOUBTFUL))
    first = next(sources, None)
    if first is None:
        raise InputError(_EMPTY)
    if second := next(sources, None):
        message = "a second polynomial starts here, but only one was expected"
        raise InputError(message, second.line, second.column)
    return first


class _List(NamedTuple):
    bracket: Source
    is_wrapper: bool


class _Cutter:
    """Turns the kernel's items into sources. It knows its place, and the lists that are open."""

    def __init__(self, lines: Lines) -> None:
        self._lines = lines
        self._breaks = LineBreaks()
        self._lists: list[_List] = []
        self._start = self._place = 1, 1
        self._reached = 0

    def cut(self, text: bytes) -> tuple[bytes, list[Item]]:
        """The text as the kernel reads it, and its items."""
        text = as_rules(text) if is_fire_table(text) else translated(text, *self._start)
        if self._lines == "join" and b"*" in text:
            text = _BROKEN_WORD.sub(rb"\\\g<0>", text)
        closers = "".join(_CLOSERS[entry.bracket.text] for entry in self._lists)
        return text, split(text, self._lines, closers)

    def settled(self, text: bytes, items: list[Item]) -> list[Item]:
        """The items once the doubtful line breaks are decided."""
        return self._breaks.settled(text, items, lambda at: moved(*self._start, text[:at]))

    def restart(self, text: bytes, offset: int) -> None:
        """Let the next text start at this offset of the last."""
        self._start, self._reached = self._locate(text, offset), 0

    def sources(self, text: bytes, items: list[Item]) -> Iterator[Source]:
        """A source for each item."""
        lists, view = self._lists, memoryview(text)
        for begin, end, marks, _, spans, opened, closed in items:
            opens = tuple(self._open(text, opened)) if opened else ()
            head, name = _head(text, spans) if spans else (None, None)
            if lists:
                if head and head.sign == ":":  # in a dictionary
                    head = head._replace(sign="->")
                name = name or lists[-1].bracket.name
            if marks & UNCLOSED:  # the bracket stands in for the last item, and fails to be read
                bracket = lists[-1].bracket
                written, place = bracket.text, (bracket.line, bracket.column)
            else:
                if text[end - 1] in b"\"'`" and _QUOTED.fullmatch(text, begin, end):
                    begin, end = begin + 1, end - 1
                written, place = str(view[begin:end], "utf-8"), self._locate(text, begin)
            closes = closed and sum(not lists.pop().is_wrapper for _ in range(closed))
            yield Source(written, *place, name, head, opens, closes)

    def _open(self, text: bytes, opened: Iterable[ListStart]) -> Iterator[Head | None]:
        head = None
        for offset, is_wrapper, spans in opened:
            name = self._lists[-1].bracket.name if self._lists else None
            if spans:
                head, name = _head(text, spans)
            bracket = Source(chr(text[offset]), *self._locate(text, offset), name)
            self._lists.append(_List(bracket, is_wrapper))
            if not is_wrapper:
                yield head
                head = None

    def _locate(self, text: bytes, offset: int) -> tuple[int, int]:
        self._place = moved(*self._place, text[self._reached : offset])
        self._reached = offset
        return self._place


def _head(text: bytes, spans: HeadSpans) -> tuple[Head, str]:
    """The head, and the name in it, which for f(x, y) is f."""
    keyword_begin, keyword_end, begin, name_end, end, sign_begin, sign_end = spans
    name = _name(text[begin:name_end])
    left = name if name_end == end else name + call_name(text[name_end:end].decode())
    sign, keyword = text[sign_begin:sign_end].decode(), text[keyword_begin:keyword_end].decode()
    return Head(left, sign, keyword), name


def _name(written: bytes) -> str:
    spelling = written.replace(b"\\\n", b"").decode()
    if spelling.isalnum():
        return spelling
    if name := quoted_name(spelling):
        return name
    if spelling.startswith(("Subscript[", "\\")) or "_{" in spelling:
        with contextlib.suppress(InputError):
            return plain_name(spelling)
    return call_name(spelling)
