"""The step that every algorithm recurses on: a pivot and its sparser end coefficient."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ._terms import Terms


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
    """The end with fewer terms, the leading one on a tie. The pivot occurs in f but does not divide it."""
    column, degree = f.exponents[:, pivot], f.degrees[pivot]
    trailing = bool(np.count_nonzero(column == 0) < np.count_nonzero(column == degree))
    return End(pivot, trailing, f.coefficient(pivot, 0 if trailing else degree))
