"""Cut a file into its polynomials."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Literal, TypeAlias

from ..._kernel.text import split
from ..._runtime.errors import InputError
from .decoding import to_utf8
from .source import Source, moved, warn

Lines: TypeAlias = Literal["auto", "join", "split"]
#: Where a polynomial and its name begin and end, and whether it may continue the one before.
_Item: TypeAlias = tuple[int, int, int, int, bool]

_EMPTY = "the input is empty: it holds no polynomial"
#: A whole polynomial in quotation marks, as in CSV or JSON. Without an operator it is a name.
_QUOTED = re.compile(rb"""(["'`])(?=[^"'`]*[-+*/^])[^"'`]*\1""")
#: A line break inside a number or a name, unless products are written without a sign.
_BROKEN_WORD = re.compile(rb"\r?\n(?:(?<=\w\n)|(?<=\w\r\n))(?=\w)")
#: Programs that cut lines at a fixed column do so at this one or later.
NARROWEST_WRAP = 60


def split_source(data: bytes | str, *, lines: Lines = "auto") -> Iterator[Source]:
    """Each polynomial of a file's contents, in order; InputError if there is none.

    With `lines="join"` no line break separates polynomials, and with "split" each one does. A
    polynomial that is not well formed is returned all the same, and fails when it is read.
    """
    text = to_utf8(data)
    if lines == "join" and b"*" in text:
        text = _BROKEN_WORD.sub(rb"\\\g<0>", text)
    items, has_wrapped_line, has_separate_line = split(text, lines)
    if not items:
        raise InputError(_EMPTY)
    if has_separate_line and (place := _raised_exponent(text)) is not None:
        message = "this looks like an exponent on a line of its own; print the input in linear form"
        raise InputError(message, *moved(1, 1, text[:place]))
    doubtful = next((item for item in items if item[-1]), None)
    if doubtful and has_wrapped_line == has_separate_line:
        raise InputError(
            "this line could continue the polynomial above or start a new one; use --lines join "
            "for one wrapped polynomial or --lines split for one a line, or end each with ;",
            *moved(1, 1, text[: doubtful[0]]),
        )
    if has_separate_line and _is_cut_at_one_column(text):
        warn(
            "each line is read as a polynomial where it can be, but their equal lengths suggest "
            "wrapped text; use --lines join or --lines split to say which"
        )
    return _sources(text, _joined(items) if doubtful and has_wrapped_line else items)


def only_source(text: str) -> Source:
    """The polynomial of a text that must hold just one, so that doubtful lines are joined."""
    data = to_utf8(text)
    sources = _sources(data, _joined(split(data, "auto")[0]))
    first = next(sources, None)
    if first is None:
        raise InputError(_EMPTY)
    if second := next(sources, None):
        message = "a second polynomial starts here, but only one was expected"
        raise InputError(message, second.line, second.column)
    return first


def _raised_exponent(text: bytes) -> int | None:
    """Where a number stands above a gap just after a name, as in two-dimensional output."""
    if b"^" not in text and b"**" not in text:
        for match in re.finditer(rb"(?m)^( +)[0-9]+ *\r?\n(?=(.+))", text):
            column = len(match[1])
            if re.fullmatch(rb"[A-Za-z)]\s?", match[2][column - 1 : column + 1]):
                return match.end(1)
    return None


def _is_cut_at_one_column(text: bytes) -> bool:
    width = text.find(b"\n") + 1
    full, rest = divmod(len(text), max(width, 1))
    is_regular = width > NARROWEST_WRAP and full > 1 and rest > 1
    return is_regular and text[width - 1 :: width] == b"\n" * full and text.count(b"\n") <= full + 1


def _joined(items: list[_Item]) -> list[_Item]:
    joined: list[_Item] = []
    for item in items:
        if item[-1]:
            item = (joined.pop()[0], item[1], 0, 0, False)
        joined.append(item)
    return joined


def _sources(text: bytes, items: list[_Item]) -> Iterator[Source]:
    line, column, reached = 1, 1, 0
    for begin, end, name_begin, name_end, _ in items:
        if text[end - 1] in b"\"'`" and _QUOTED.fullmatch(text, begin, end):
            begin, end = begin + 1, end - 1
        if begin < reached:  # the bracket of a list that was never closed
            line, column, reached = 1, 1, 0
        line, column = moved(line, column, text[reached:begin])
        reached = begin
        name = text[name_begin:name_end].decode() or None
        yield Source(str(memoryview(text)[begin:end], "utf-8"), line, column, name)
