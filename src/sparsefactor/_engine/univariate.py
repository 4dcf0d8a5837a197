"""Polynomials in one variable, which the field factors."""

from __future__ import annotations

from collections.abc import Iterator

from .._control import report
from .._descent import HUGE_DEGREE_ADVICE
from .._fields import Element
from .._limits import require_within
from .._terms import Terms


def dense_coefficients(f: Terms) -> list[Element]:
    """Every coefficient of a polynomial in one variable, constant first."""
    require_within("degree", f.degrees[0], "the degree in one variable", HUGE_DEGREE_ADVICE)
    coefficients = [f.field.zero] * (f.degrees[0] + 1)
    for (power,), coefficient in f.items():
        coefficients[power] = coefficient
    return coefficients


def univariate_factors(f: Terms) -> Iterator[tuple[Terms, int]]:
    """The canonical irreducible factors."""
    report("one variable", len(f))
    for factor, multiplicity in f.field.factor_univariate(dense_coefficients(f)):
        g = Terms.from_dict(f.field, 1, {(power,): c for power, c in enumerate(factor)})
        yield g.canonical()[1], multiplicity
