"""Hasse derivatives, which count multiplicities in every characteristic."""

from __future__ import annotations

import math

import numpy as np

from ..._algebra.limbs import to_integers, to_limbs
from ..._algebra.terms import Terms


def separable_variables(f: Terms) -> list[int]:
    """The variables in which the derivative of f is not zero."""
    p = f.field.characteristic
    strides = np.gcd.reduce(f.exponents, axis=0).tolist()
    return [i for i, stride in enumerate(strides) if (stride % p if p else stride)]


def binomial(n: int, k: int, p: int) -> int:
    """n choose k; in characteristic p a residue of it, by Lucas's theorem."""
    if not p or k < p:
        return math.comb(n % p if p else n, k)
    return math.comb(n % p, k % p) * binomial(n // p, k // p, p) % p


def hasse_derivative(f: Terms, variable: int, order: int) -> Terms:
    """The Hasse derivative times variable^order, which leaves the exponents as they are."""
    if not order:
        return f
    p = f.field.characteristic
    scales = [binomial(power, order, p) for power in f.exponents[:, variable].tolist()]
    size = f.field.degree
    scaled = [c * scales[i // size] for i, c in enumerate(to_integers(f.limbs))]
    limbs = to_limbs(scaled).reshape(len(f), size, -1)
    return Terms.from_arrays(f.field, f.exponents, limbs, f.denominator)
