"""Polynomials over a number field, as lists of coefficients with the constant first."""

from __future__ import annotations

import math
from typing import TypeAlias

import flint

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
    rest, denominator = _integral(f)
    modulus = f[0].modulus.numer()
    for g, e in factors:
        (*lower, _), scale = _integral(g)
        degree, terms = len(lower), [(i, c) for i, c in enumerate(lower) if c]
        for _ in range(e):
            # Rational arithmetic would take a gcd at each step. This denominator seldom grows.
            rest, denominator = [c * scale for c in rest], denominator * scale
            for top in range(len(rest) - 1, degree - 1, -1):
                checkpoint()
                rest[top] %= modulus
                if (missing := scale // rest[top].content().gcd(scale)) > 1:
                    rest, denominator = [c * missing for c in rest], denominator * missing
                lead = rest[top] // scale
                for i, c in terms if lead else ():
                    rest[top - degree + i] -= lead * c
            if any(c % modulus for c in rest[:degree]):
                return None
            rest, denominator = [c // scale for c in rest[degree:]], denominator // scale
    return [AlgebraicNumber(flint.fmpq_poly(c, denominator), f[0].modulus) for c in rest]


def _integral(f: Polynomial) -> tuple[list[flint.fmpz_poly], flint.fmpz]:
    denominator = flint.fmpz(math.lcm(*{int(c.polynomial.denom()) for c in f}))
    return [(c.polynomial * denominator).numer() for c in f], denominator
