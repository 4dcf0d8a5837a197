"""Polynomials in one variable, to and from the lists of coefficients that fields work on."""

from __future__ import annotations

from collections.abc import Iterable

from .fields import Element, Field
from .terms import Terms


def univariate(field: Field, coefficients: Iterable[Element]) -> Terms:
    """The polynomial in one variable with these coefficients, constant first."""
    return Terms.from_dict(field, 1, {(power,): c for power, c in enumerate(coefficients)})


def dense(u: Terms) -> list[Element]:
    """The coefficients of a polynomial in one variable, constant first."""
    coefficients = [u.field.zero] * (u.degrees[0] + 1)
    for (power,), c in u.items():
        coefficients[power] = c
    return coefficients


def dense_factors(u: Terms) -> dict[Terms, int]:
    """The canonical irreducible factors of a polynomial in one variable, with multiplicities."""
    if u.is_constant:
        return {}
    factors = u.field.factor_univariate(dense(u))
    return {univariate(u.field, g).canonical()[1]: power for g, power in factors}
