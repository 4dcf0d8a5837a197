"""What `sparsefactor factor` and `batch` ask of each statement."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Protocol

from .._io.text import Source
from .._runtime.control import checked_timeout, report, supervised
from .._types.inputs import as_input
from .factor import factor
from .small_text import factor_small_text

#: Seconds that reading the name of a field may take, however short the time-out for each item.
LEAST_FIELD_SECONDS = 1.0


class Answer(Protocol):
    """A finished answer, yet to be printed. A Factorization is one."""

    def to_dict(self, style: str) -> dict[str, Any]:
        """The JSON record."""

    def format(self, style: str) -> str:
        """The text."""


class Question(NamedTuple):
    """The options that shape an answer."""

    #: None is QQ, unless the input names a field.
    field: str | None = None
    variables: tuple[str, ...] | None = None
    method: str = "auto"
    max_degree: int | None = None
    total: bool = False
    opaque: bool = False
    collect: tuple[str, ...] | None = None
    determinant: bool = False
    absolute: bool = False
    verify: str = "auto"

    @property
    def is_plain(self) -> bool:
        """Whether it is just what `factor` gives for the text."""
        return self.max_degree is None and not (self.absolute or self.determinant or self.collect)


class Answerer:
    """Puts one question to any number of statements."""

    def __init__(self, question: Question, *, stages: bool = False) -> None:
        """With `stages`, even a tiny input goes the way that reports its progress."""
        self._question = q = question
        self._tries_short_way = not stages and q.method == "auto" and q.is_plain
        self.collector = None
        if q.collect:
            from .collect import Collector

            self.collector = Collector(q.collect, q.field, q.variables, q.opaque, q.method)
        #: Those of the last statement.
        self.variables: Sequence[str] = ()

    def answer(self, source: Source | str) -> Answer:
        """Read a statement and factor it."""
        q = self._question
        if self._tries_short_way:
            with supervised(progress=False):
                quick = factor_small_text(source, q.field, q.variables)
            if quick is not None:
                self.variables = quick.variables
                return quick
        report("reading", 0)
        if self.collector:
            from .other_answers import CollectedAnswer

            statement = self.collector.split(source)
            terms = statement.terms()
            self.variables = terms[0][1].variables if terms else ()
            report("printing", 0)
            return CollectedAnswer(statement.field, terms)
        f = as_input(source, q.field, q.variables, opaque=q.opaque, determinant=q.determinant)
        self.variables = f.variables
        if q.absolute or q.max_degree is not None:
            from .other_answers import absolute_answer, low_degree_answer

            if q.max_degree is None:
                return absolute_answer(f, q.verify)
            return low_degree_answer(f, q.max_degree, q.total, q.verify)
        result = factor(f, method=q.method, verify=q.verify)
        report("printing", sum(len(g) for g, _ in result.factors))
        return result


def checked_ring(
    field: Any, variables: Iterable[Any] | None, timeout: float | None = None
) -> tuple[str | None, tuple[str, ...] | None]:
    """`field=` and `variables=` as names. A huge field takes long to check, hence the time-out."""
    if timeout is not None:
        timeout = max(checked_timeout(timeout), LEAST_FIELD_SECONDS)
    if field is None and variables is None:
        return None, None
    with supervised(timeout):
        zero = factor(0, field=field, variables=variables)
    is_open = field is None or (isinstance(field, str) and field.strip() == "auto")
    return field if is_open else zero.field, None if variables is None else zero.variables
