"""What `sparsefactor factor` and `batch` ask of each statement."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from .._io.text import Source
from .._runtime.control import checked_timeout, report, supervised
from .._types.inputs import as_input
from .absolute import absolute_factors
from .answers import AbsoluteAnswer, Answer, CollectedAnswer, LowDegreeAnswer
from .collect import Coefficient, Collector
from .factor import factor
from .low_degree import low_degree_factors
from .small_text import factor_small_text

#: Seconds that reading the name of a field may take, however short the time-out for each item.
LEAST_FIELD_SECONDS = 1.0


@dataclass(frozen=True, kw_only=True)
class Question:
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
        self.collector = q.collect and Collector(
            q.collect, q.field, q.variables, q.opaque, q.method
        )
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
            statement = self.collector.split(source)
            terms = statement.terms()
            self.variables = terms[0][1].variables if terms else ()
            report("printing", 0)
            return CollectedAnswer(statement.field, terms)
        f = as_input(source, q.field, q.variables, opaque=q.opaque, determinant=q.determinant)
        self.variables = f.variables
        answer: Answer
        if q.absolute:
            found = absolute_factors(f)
            report("printing", sum(len(g) for g, _, _ in found))
            return AbsoluteAnswer(f.field, f.variables, found)
        if q.max_degree is None:
            answer = result = factor(f, method=q.method, verify=q.verify)
            factors = result.factors
        else:
            factors = low_degree_factors(f, q.max_degree, total=q.total)
            answer = LowDegreeAnswer(f.field, f.variables, factors, q.max_degree, q.total)
        report("printing", sum(len(g) for g, _ in factors))
        return answer

    def share(self, source: Source | str, index: int, count: int) -> tuple[list[int], Answer]:
        """One of `count` shares of a statement's terms, after their places among all of them."""
        assert self.collector
        field, coefficients = self.collector.split(source)
        own = [i for i, share in enumerate(_dealt(coefficients, count)) if share == index]
        results = [(i, coefficients[i].factor()) for i in own]
        kept = [(i, result) for i, result in results if result.unit != 0]
        terms = tuple((coefficients[i].monomial, result) for i, result in kept)
        return [i for i, _ in kept], CollectedAnswer(field, terms)


def _dealt(coefficients: Sequence[Coefficient], count: int) -> list[int]:
    """The share of each coefficient: the largest that is left goes to the lightest share."""
    sizes = [c.size for c in coefficients]
    loads, shares = [0] * count, [0] * len(sizes)
    for i in sorted(range(len(sizes)), key=sizes.__getitem__, reverse=True):
        shares[i] = loads.index(min(loads))
        loads[shares[i]] += sizes[i]
    return shares


def checked_ring(
    field: Any, variables: Iterable[Any] | None, timeout: float | None = None
) -> tuple[str | None, tuple[str, ...] | None]:
    """`field=` and `variables=` as names. A huge field takes long to check, hence the time-out."""
    if timeout is not None:
        timeout = max(checked_timeout(timeout), LEAST_FIELD_SECONDS)
    with supervised(timeout):
        zero = factor(0, field=field, variables=variables)
    is_open = field is None or (isinstance(field, str) and field.strip() == "auto")
    return field if is_open else zero.field, None if variables is None else zero.variables
