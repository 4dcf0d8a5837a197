"""The text of one polynomial, and how to point at a place in it."""

from __future__ import annotations

import copy
import re
import sys
import warnings
from dataclasses import dataclass
from types import FrameType
from typing import NamedTuple

from ..._runtime.errors import InputError

#: A backslash at the end of a line joins it to the next; FORM indents the rest of a number. Two
#: backslashes are LaTeX's line break.
_CONTINUATION = re.compile(rb"\\(?<!\\\\)(?:(?<=[0-9]\\)\r?\n[ \t]+(?=[0-9])|\r\n?|\n)")
#: Text quoted in a message is cut to this many characters.
LONGEST_QUOTATION = 40


class Head(NamedTuple):
    """The start of an assignment or a rule, such as `id f(1,2) =`."""

    left: str
    sign: str
    keyword: str = ""


@dataclass(frozen=True)
class Source:
    """One polynomial of a file: its text, where that starts, and what stands around it."""

    text: str
    line: int = 1
    column: int = 1
    #: What is assigned to, by its own head or else by that of a list around it.
    name: str | None = None
    head: Head | None = None
    #: The head of each list that opens just before it, the outermost first.
    opens: tuple[Head | None, ...] = ()
    #: How many lists close just after it.
    closes: int = 0


class Passage:
    """A source as the parser takes it, in `data`, with messages that point back to the original."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.data = self._original = source.text.encode(errors="replace")
        self._start = 0
        if b"\\" in self.data:
            self.data = _CONTINUATION.sub(b"", self.data)

    def part(self, begin: int, end: int) -> Passage:
        """A stretch of `data` as a passage of its own."""
        part = copy.copy(self)
        part.data, part._start = self.data[begin:end], self._start + begin
        return part

    def locate(self, offset: int) -> tuple[int, int]:
        """The line and column of a byte of `data`."""
        offset += self._start
        for removed in _CONTINUATION.finditer(self._original):
            if removed.start() > offset:
                break
            offset += len(removed[0])
        return moved(self.source.line, self.source.column, self._original[:offset])

    def quote(self, begin: int, end: int) -> str:
        """A stretch of `data`, fit for a message."""
        return quoted(self.data[begin:end][: 4 * LONGEST_QUOTATION + 4].decode(errors="replace"))

    def error(self, offset: int, message: str) -> InputError:
        """The error to raise about a place."""
        return InputError(message, *self.locate(offset))

    def warn(self, offset: int, message: str) -> None:
        """Issue a warning about a place."""
        warn(str(self.error(offset, message)))


def split_arguments(text: str) -> list[str] | None:
    """The parts between the outermost commas, or None if the brackets do not balance."""
    parts, depth, start = [], 0, 0
    for mark in re.finditer(r"[][(){},]", text):
        depth += (mark[0] in "([{") - (mark[0] in ")]}")
        if depth < 0:
            return None
        if depth == 0 and mark[0] == ",":
            parts.append(text[start : mark.start()].strip())
            start = mark.end()
    return None if depth else [*parts, text[start:].strip()]


def moved(line: int, column: int, over: bytes) -> tuple[int, int]:
    """The line and column reached by passing over some UTF-8."""
    breaks, start = over.count(b"\n"), over.rfind(b"\n") + 1
    if b"\r" in over:
        breaks += over.count(b"\r") - over.count(b"\r\n")
        start = max(start, over.rfind(b"\r") + 1)
    width = len(over) - start if over.isascii() else len(over[start:].decode(errors="ignore"))
    return line + breaks, (1 if breaks else column) + width


def quoted(text: str) -> str:
    """The text in quotation marks, shortened and on one line."""
    if len(text) > LONGEST_QUOTATION:
        text = text[:LONGEST_QUOTATION] + "..."
    return "'" + "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text) + "'"


def warn(message: str) -> None:
    """Issue a warning, on behalf of the first caller outside this package."""
    package = __name__.partition(".")[0]
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
