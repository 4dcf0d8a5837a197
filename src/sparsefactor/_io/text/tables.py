"""Write results in the shape of their input, with its rules, names and lists."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from dataclasses import dataclass

from .source import Head, Source
from .styles import STYLES


@dataclass(frozen=True)
class Layout:
    """How one system writes a table. Each template has a %s for each of its parts."""

    comment: str
    #: The brackets of a list, and of a list of rules.
    lists: tuple[str, str] = ("{", "}")
    rules: tuple[str, str] = ("{", "}")
    #: A rule or an assignment inside a list; None keeps the sign of the input.
    rule: str | None = None
    #: The same outside all lists.
    assignment: str | None = None
    #: What ends an assignment, and what ends any other statement.
    ends: tuple[str, str] = (";", "")


LAYOUTS = {
    "plain": Layout("# %s"),
    "python": Layout("# %s", ("[", "]"), rule=": ", assignment=" = ", ends=("", "")),
    # Get returns the value of a bare list only if no semicolon follows it.
    "mathematica": Layout("(* %s *)", rule=" -> "),
    "maple": Layout("# %s", ("[", "]"), ("[", "]"), " = ", " := ", (";", ";")),
    "latex": Layout("%% %s", (r"\{", r"\}"), (r"\{", r"\}"), r" \to ", " = "),
}


def sum_text(terms: Iterable[str], style: str = "plain") -> str:
    """The sum of terms that are already written, which is spelled alike in every style."""
    first, *others = [*terms] or ["0"]
    return first + "".join(f" - {t[1:]}" if t.startswith("-") else f" + {t}" for t in others)


@dataclass
class _OpenList:
    holds_rules: bool
    length: int = 0


class TableWriter:
    """Gives the text of a table piece by piece, so that it can be written as it is computed."""

    def __init__(self, style: str = "plain") -> None:
        self._style, self._layout = style, LAYOUTS[style]
        self._lists: list[_OpenList] = []
        #: What will end the statement in progress.
        self._end = ""

    def entry(self, source: Source, text: str) -> str:
        """The text that stands for the source, given that of its value."""
        opening = self._open(source) + self._begin(source.head)
        if self._style == "python" and source.head and self._lists and not self._is_in_rules:
            # Python has no pair that could stand in a list.
            opening, text = opening + "{" + self._left(source.head), text + "}"
        return opening + text + self._shut(source.closes)

    def skip(self, source: Source) -> str:
        """The text that must be written even though the source is left out."""
        opening = self._open(source)
        return opening + self._shut(source.closes) if self._lists else opening

    def close(self) -> str:
        """The end of the table. If entries are missing, it shuts the lists and says so."""
        if not self._lists:
            return ""
        note = self._layout.comment % "incomplete: the work stopped before the end of this table"
        return self._shut(len(self._lists)) + note + "\n"

    @property
    def _is_in_rules(self) -> bool:
        return self._lists[-1].holds_rules

    def _open(self, source: Source) -> str:
        heads, text = [*source.opens, source.head], ""
        for head, first in itertools.pairwise(heads):
            text += self._begin(head) + self._brackets(first is not None)[0]
            self._lists.append(_OpenList(first is not None))
        return text

    def _begin(self, head: Head | None) -> str:
        """What stands before a value: a separator, and the left side with its sign."""
        if not self._lists:
            is_assignment = head is not None and (head.sign != "->" or self._style == "plain")
            self._end = self._layout.ends[not is_assignment]
            return self._left(head) if head else ""
        around = self._lists[-1]
        around.length += 1
        text = ("," if around.length > 1 else "") + "\n" + "  " * len(self._lists)
        if self._style == "python" and around.holds_rules != (head is not None):
            return f"{text}{around.length}: " if around.holds_rules else text
        return text + self._left(head) if head else text

    def _left(self, head: Head) -> str:
        left = STYLES[self._style].name(head.left)
        sign = (self._layout.rule if self._lists else self._layout.assignment) or f" {head.sign} "
        if self._style == "plain" and head.keyword:
            left = f"{head.keyword} {left}"
        return left + sign

    def _shut(self, count: int) -> str:
        text = ""
        for _ in range(min(count, len(self._lists))):
            closer = self._brackets(self._lists.pop().holds_rules)[1]
            text += "\n" + "  " * len(self._lists) + closer
        return text if self._lists else text + self._end + "\n"

    def _brackets(self, holds_rules: bool) -> tuple[str, str]:
        return self._layout.rules if holds_rules else self._layout.lists
