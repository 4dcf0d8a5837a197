"""Recognise raised exponents and fraction bars, which would be misread as arithmetic."""

from __future__ import annotations

import itertools
import re

#: Such output shows itself within a few lines, so only the start of a text is searched.
SAMPLE = 1 << 14

#: Comments, and linear output, which has a sign for its powers or brackets for its indices.
_NOT_DRAWN = re.compile(
    r"\s*(?:#|//|%(?![a-z]?[0-9])|\(\*|/\*|\*|-- [A-Za-z]|\Z)|.*(?:\^|\*\*|\\[A-Za-z,]|->)"
)
_BAR = re.compile(r"(?<![^ (])[-─—]+(?![^ )])|─+")
_WORD = re.compile(r"[^\W_]+")
_OPERAND = re.compile(r"[^\W\d]\w*|(?<=\S)[)\]⎠]")
_SCRIPTS = re.compile(r"[\w +-]+")
_SIGN_BEFORE, _SIGN_AFTER = re.compile(r"[-+] $"), re.compile(r" [-+] ")
_ONLY_NUMBERS = re.compile(r"[0-9 ]+")
#: The room that an exponent leaves on the line below it.
_GAP = re.compile(r"[\w)]  +[-+\w(]")


def find_two_dimensional(text: bytes) -> int | None:
    """The offset of an exponent or a fraction bar that is drawn, if there is one."""
    sample = text[:SAMPLE]
    if b"\n" not in sample.strip() or not (b" " in sample or b"-" in sample or b"\xe2" in sample):
        return None
    lines = sample.decode(errors="ignore").split("\n")
    drawn = ["" if _NOT_DRAWN.match(line) else line.rstrip() for line in lines]
    for row, (above, line, below) in enumerate(
        zip(["", *drawn], drawn, [*drawn[1:], ""], strict=False)
    ):
        if line and (column := _drawn_column(above, line, below)) is not None:
            return len("\n".join([*lines[:row], line[:column]]).encode())
    return None


def _drawn_column(above: str, line: str, below: str) -> int | None:
    if below and _ONLY_NUMBERS.fullmatch(line) and _GAP.search(below):
        return len(line) - len(line.lstrip())  # pasting may have lost the first indentation
    if below and (column := _script(line, below)) is not None:
        return column
    if above and _ONLY_NUMBERS.fullmatch(line) and (column := _script(line, above)) is not None:
        return column
    if above and below and (bars := [bar.span() for bar in _BAR.finditer(line)]):
        if not line.strip(" -─—"):
            return bars[0][0]
        bare = _BAR.sub(lambda bar: " " * len(bar[0]), line)
        for start, end in bars if _interlock(below, bare) else ():
            is_sign = (start, end) == (0, 1) and _WORD.match(line, 2)
            if is_sign or not _is_centred(below, start, end):
                continue
            # A prompt or a paste may have shifted the first line, but no sign stands by another.
            if _SIGN_BEFORE.search(line, 0, start) or _SIGN_AFTER.match(line, end):
                return start
            if _interlock(above, bare) and _is_centred(above, start, end):
                return start
    return None


def _script(line: str, base: str) -> int | None:
    """Where a word of `line` stands just after an operand of `base`, in a gap left for it."""
    if not _SCRIPTS.fullmatch(line) or not _interlock(line, base):
        return None
    ends = {operand.end() for operand in _OPERAND.finditer(base)}
    return next((word.start() for word in _WORD.finditer(line) if word.start() in ends), None)


def _interlock(first: str, second: str) -> bool:
    """Whether no column is filled in both lines."""
    return all(" " in pair for pair in zip(first, second, strict=False))


def _is_centred(line: str, start: int, end: int) -> bool:
    """Whether something stands over or under a bar, and does not reach beyond it."""
    inside = line[start:end]
    edges = itertools.chain(line[max(start - 1, 0) : start], line[end : end + 1])
    return bool(_WORD.search(inside)) and all(c == " " for c in edges)
