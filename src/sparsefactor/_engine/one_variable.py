"""Polynomials in one variable, which the field factors."""

from __future__ import annotations

from collections.abc import Iterator

from .._algebra.coefficient_lists import dense, dense_factors
from .._algebra.descent import HUGE_DEGREE_ADVICE
from .._algebra.fields import Element
from .._algebra.terms import Terms
from .._runtime.control import report
from .._runtime.limits import require_within


def dense_coefficients(f: Terms) -> list[Element]:
    """Every coefficient, constant first, within the limit on the degree."""
    _require_degree(f)
    return dense(f)


def univariate_factors(f: Terms) -> Iterator[tuple[Terms, int]]:
    """The canonical irreducible factors."""
    report("one variable", len(f))
    _require_degree(f)
    yield from dense_factors(f).items()


def _require_degree(f: Terms) -> None:
    require_within("degree", f.degrees[0], "the degree in one variable", HUGE_DEGREE_ADVICE)
