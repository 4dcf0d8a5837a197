"""What `sparsefactor factor` and `batch` ask of each statement, and the two forms of the answer."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from .._algebra.expression import Expression
from .._io.text import Source, format_product
from .._runtime.control import checked_timeout, report, supervised
from .._types.poly import as_expression
from .._types.result import Factors, record
from .factor import factor
from .low_degree import low_degree_factors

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


class Answerer:
    """Puts one question to any number of statements."""

    def __init__(self, question: Question) -> None:
        self._question = question
        #: Those of the last statement read.
        self.variables: tuple[str, ...] = ()

    def answer(self, source: Source | str) -> Answer:
        """Read a statement and factor it."""
        question = self._question
        report("reading", 0)
        f = as_expression(source, question.field, question.variables)
        self.variables = f.variables
        answer: Answer
        if question.max_degree is None:
            answer = result = factor(f, method=question.method)
            factors = result.factors
        else:
            factors = low_degree_factors(f, question.max_degree, total=question.total)
            answer = _LowDegreeAnswer(f, factors, question.max_degree, question.total)
        report("printing", sum(len(g) for g, _ in factors))
        return answer


class _LowDegreeAnswer(NamedTuple):
    f: Expression
    factors: Factors
    bound: int
    total: bool

    def to_dict(self, style: str) -> dict[str, Any]:
        only = {"only": {"max_degree": self.bound, "total": self.total}}
        return record(self.f.field, self.f.variables, None, self.factors, style) | only

    def format(self, style: str) -> str:
        degree = f"degree at most {self.bound}"
        degree = f"total {degree}" if self.total else f"{degree} in each variable"
        field, powers = self.f.field, [(g._terms, e) for g, e in self.factors]
        product = format_product(field, field.one, powers, self.f.variables, style)
        return f"{product}  {comment(f'only the factors of {degree}', style)}"


def comment(text: str, style: str) -> str:
    """A remark that the system of this style passes over, at the end of a line."""
    if style == "mathematica":
        return f"(* {text} *)"
    return f"{'%' if style == 'latex' else '#'} {text}"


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
