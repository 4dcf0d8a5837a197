"""Weigh the line breaks that may either continue a polynomial or start the next."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from ..._runtime.errors import InputError
from .source import warn

if TYPE_CHECKING:
    from ..._kernel.text import Item

#: The marks of an item, which kernel/text/splitter.hpp explains.
MAY_CONTINUE, LIKELY_CONTINUES, WRAPPED, HANGING, SEPARATE, INDENTED, UNCLOSED, PLUS_LINE = (
    1 << bit for bit in range(8)
)
DOUBTFUL = MAY_CONTINUE | LIKELY_CONTINUES
#: Programs that cut lines at a fixed column do so at this one or later.
NARROWEST_WRAP = 60
#: The usual such columns, at which even one full line is a sign of wrapping.
USUAL_WRAPS = frozenset({72, 76, 77, 78, 79, 80, 100, 120, 132})

_FLAGS = "use --lines join or --lines split to say which, or end each polynomial with ;"


class LineBreaks:
    """What the lines of one file have shown so far. Each kind of guess is pointed out once."""

    def __init__(self) -> None:
        self._marks = 0
        self._warned: set[str] = set()

    def settled(
        self, text: bytes, items: list[Item], locate: Callable[[int], tuple[int, int]]
    ) -> list[Item]:
        """The items, with those joined that continue the one before."""
        marks = 0
        for item in items:
            marks |= item[2]
        self._marks |= marks

        def place(mark: int) -> tuple[int, int]:
            return locate(next(item[0] for item in items if item[2] & mark))

        if marks & SEPARATE and _is_cut_at_one_column(text):
            self._guess(
                "each line is read as a polynomial where it can be, but their lengths suggest "
                "wrapped text",
                place(SEPARATE),
            )
        elif marks & INDENTED:
            self._guess("this indented line is read as a new polynomial", place(INDENTED))
        if marks & PLUS_LINE and self._marks & SEPARATE:
            self._guess("this polynomial takes in a line that starts with +", place(PLUS_LINE))
        joining = marks & LIKELY_CONTINUES
        if marks & MAY_CONTINUE:
            # FORM indents the lines that continue, so one that is not indented starts anew.
            is_wrapped = bool(self._marks & WRAPPED)
            if is_wrapped == bool(self._marks & (SEPARATE | HANGING)):
                raise InputError(
                    "this line could continue the polynomial above or start a new one; use --lines "
                    "join for one wrapped polynomial or --lines split for one a line, or end each "
                    "with ;",
                    *place(MAY_CONTINUE),
                )
            if is_wrapped:
                joining |= MAY_CONTINUE
            else:
                self._guess("this line is read as a new polynomial", place(MAY_CONTINUE))
        if not joining:
            return items
        self._guess("this line is read as part of the polynomial above", place(joining))
        return joined(items, joining)

    def _guess(self, message: str, place: tuple[int, int]) -> None:
        if message not in self._warned:
            self._warned.add(message)
            warn(str(InputError(f"{message}; {_FLAGS}", *place)))


def joined(items: list[Item], marks: int) -> list[Item]:
    """Each item with one of these marks becomes part of the one before."""
    whole: list[Item] = []
    for item in items:
        if item[2] & marks:
            first = whole.pop()
            item = (first[0], item[1], *first[2:])
        whole.append(item)
    return whole


def _is_cut_at_one_column(text: bytes) -> bool:
    """Whether all lines but a shorter last one are equally long."""
    text = text.replace(b"\r", b"").rstrip()
    width = text.find(b"\n")
    full = text.count(b"\n")
    is_regular = width >= NARROWEST_WRAP and text[width :: width + 1] == b"\n" * full
    return is_regular and (full > 1 or width in USUAL_WRAPS) and len(text) % (width + 1) < width
