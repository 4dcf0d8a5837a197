"""Polynomials over a number field, as lists of coefficients with the constant first."""

from __future__ import annotations

from typing import TypeAlias

from ..._runtime.control import checkpoint
from .number_element import AlgebraicNumber

Polynomial: TypeAlias = list[AlgebraicNumber]
Factors: TypeAlias = list[tuple[Polynomial, int]]


def monic(f: Polynomial) -> Polynomial:
    """f over its leading coefficient."""
    inverse = f[-1].inverse()
    return [c * inverse for c in f]


def cofactor(f: Polynomial, factors: Factors) -> Polynomial | None:
    """f over the product of these monic powers, or None if that leaves a remainder."""
    modulus = f[0].modulus
    rest = [c.polynomial for c in f]
    for g in (g for g, e in factors for _ in range(e)):
        degree, lower = len(g) - 1, [(i, c.polynomial) for i, c in enumerate(g[:-1]) if c]
        for top in range(len(rest) - 1, degree - 1, -1):
            checkpoint()
            lead = rest[top] = rest[top] % modulus
            for i, c in lower if lead else ():
                rest[top - degree + i] -= lead * c
        if any(c % modulus for c in rest[:degree]):
            return None
        rest = rest[degree:]
    return [AlgebraicNumber(c, modulus) for c in rest]
