"""The step that every algorithm recurses on: a pivot and its sparser end coefficient."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .. import _kernel
from .terms import Terms

#: Below about this degree a pivot's cost is that of its end coefficient; above, of its degree too.
DEGREE_DISCOUNT = 16
#: For errors about a degree too high to factor completely.
HUGE_DEGREE_ADVICE = "--max-degree or low_degree_factors() finds the small factors at any degree"


@dataclass(frozen=True)
class End:
    """An end coefficient of f as a polynomial in the variable `pivot`.

    It has at most half the terms of f, and is in the same variables, with its monomial not
    stripped. Every factor of f has an end coefficient, on the same side, that divides it.
    """

    pivot: int
    trailing: bool
    coefficient: Terms


def sparser_end(f: Terms, pivot: int) -> End:
    """The end with fewer terms, or else the leading one. The pivot must not divide f."""
    column, degree = f.exponents[:, pivot], f.degrees[pivot]
    trailing = bool(np.count_nonzero(column == 0) < np.count_nonzero(column == degree))
    return End(pivot, trailing, f.coefficient(pivot, 0 if trailing else degree))


def choose_end(f: Terms) -> End:
    """The end that promises the least work. Every variable occurs in f, and none divides it."""
    leading = _kernel.count_matches(f.exponents, f.degrees)
    trailing = _kernel.count_matches(f.exponents, f.valuations)

    def cost(variable: int) -> tuple[bool, int]:
        # With degree 1 nothing is lifted: the one factor that holds the pivot is a quotient.
        degree = f.degrees[variable]
        return degree > 1, min(leading[variable], trailing[variable]) * (degree + DEGREE_DISCOUNT)

    pivot = min(range(f.nvars), key=cost)
    reverse = trailing[pivot] < leading[pivot]
    return End(pivot, reverse, f.coefficient(pivot, 0 if reverse else f.degrees[pivot]))
