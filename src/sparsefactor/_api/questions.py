"""What `sparsefactor factor` and `batch` ask of each statement, and the two forms of the answer."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from .._algebra.fields import Field
from .._io.text import Source, format_product
from .._io.text.tables import LAYOUTS, sum_text
from .._runtime.control import checked_timeout, report, supervised
from .._types.collected import Collected, term_record, term_text, terms_record
from .._types.inputs import as_input
from .._types.result import Factors, record
from .collect import Coefficient, Collector
from .factor import factor
from .low_degree import low_degree_factors
from .small_text import factor_small_text

#: Seconds that reading the name of a field may take, however short the time-out for each item.
LEAST_FIELD_SECONDS = 1.0


class Answer(Protocol):
    """A finished answer, yet to be printed."""

    def to_dict(self, style: str) -> dict[str, Any]:
        """The JSON record."""

    def format(self, style: str) -> str:
        """The text."""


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
    verify: str = "auto"


class Answerer:
    """Puts one question to any number of statements."""

    def __init__(self, question: Question, *, stages: bool = False) -> None:
        """With `stages`, even a tiny input goes the way that reports its progress."""
        self._question = q = question
        self._is_plain = not (stages or q.max_degree is not None or q.determinant or q.collect)
        self._is_plain &= q.method == "auto"
        self.collector = q.collect and Collector(
            q.collect, q.field, q.variables, q.opaque, q.method
        )
        #: Those of the last statement.
        self.variables: Sequence[str] = ()

    def answer(self, source: Source | str) -> Answer:
        """Read a statement and factor it."""
        q = self._question
        if self._is_plain:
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
        reading = {name: True for name in ("opaque", "determinant") if getattr(q, name)}
        f = as_input(source, q.field, q.variables, **reading)
        self.variables = f.variables
        answer: Answer
        if q.max_degree is None:
            answer = result = factor(f, method=q.method, verify=q.verify)
            factors = result.factors
        else:
            factors = low_degree_factors(f, q.max_degree, total=q.total)
            answer = _LowDegreeAnswer(f.field, f.variables, factors, q.max_degree, q.total)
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


class CollectedAnswer(NamedTuple):
    """A statement as a sum of monomials with factored coefficients."""

    field: Field
    terms: Collected

    def to_dict(self, style: str) -> dict[str, Any]:
        """The JSON record."""
        return terms_record(self.field, (term_record(*term, style) for term in self.terms))

    def format(self, style: str) -> str:
        """The text."""
        return sum_text((term_text(*term, style) for term in self.terms), style)


class _LowDegreeAnswer(NamedTuple):
    field: Field
    variables: tuple[str, ...]
    factors: Factors
    bound: int
    total: bool

    def to_dict(self, style: str) -> dict[str, Any]:
        only = {"only": {"max_degree": self.bound, "total": self.total}}
        return record(self.field, self.variables, None, self.factors, style) | only

    def format(self, style: str) -> str:
        degree = f"degree at most {self.bound}"
        degree = f"total {degree}" if self.total else f"{degree} in each variable"
        powers = [(g._terms, e) for g, e in self.factors]
        product = format_product(self.field, self.field.one, powers, self.variables, style)
        return f"{product}  {LAYOUTS[style].comment % f'only the factors of {degree}'}"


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
