"""Polynomials in one variable, which the field factors."""

from __future__ import annotations

from collections.abc import Iterator

from .._control import report
from .._descent import HUGE_DEGREE_ADVICE
from .._fields import Element
from .._limits import require_within
from .._terms import Terms
from .._univariate import dense, dense_factors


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
