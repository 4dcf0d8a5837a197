"""Curves x_i = z^(w_i) on which few monomials collide.

Curve j of a family has w_i = j^i modulo a prime. Two monomials collide on it only if j is a root
of the polynomial whose coefficients are the differences of their exponents, divided by their
gcd. So they collide on at most n - 1 curves of a family, whatever their degrees.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import TypeAlias

from ..fields.finite import is_prime

Weights: TypeAlias = tuple[int, ...]

#: Curves taken from each small family. If these all have collisions, a larger prime helps more
#: than further curves do.
CURVES_PER_TRIAL = 3


def curves_to_isolate(nvars: int, terms: int) -> int:
    """In a family this large, some curve keeps a chosen term apart from all the others."""
    return max(nvars - 1, 0) * (terms - 1) + 1


def curves_to_separate(nvars: int, terms: int) -> int:
    """In a family this large, some curve keeps all the terms apart."""
    return max(nvars - 1, 0) * terms * (terms - 1) // 2 + 1


def prime_above(bound: int) -> int:
    """The least prime over `bound`: the modulus of a family of that many curves."""
    return next(filter(is_prime, itertools.count(bound + 1)))


def curve(nvars: int, number: int, prime: int) -> Weights:
    """The weights of one curve, numbered from 1. They are positive and below the prime."""
    return tuple(pow(number, i, prime) for i in range(nvars))


def curves(nvars: int, count: int) -> Iterator[Weights]:
    """The family of `count` curves."""
    prime = prime_above(count)
    return (curve(nvars, number, prime) for number in range(1, count + 1))


def growing_curves(nvars: int, count: int) -> Iterator[Weights]:
    """A few curves each from families of doubling size below `count`, cheapest first.

    They carry no guarantee, but one of them nearly always separates the terms.
    """
    size = 4
    while size < count:
        prime = prime_above(size)
        # The first curves of a family satisfy the same small relations whatever the prime.
        for step in range(CURVES_PER_TRIAL):
            yield curve(nvars, 5 * size // 13 + 1 + step, prime)
        size *= 2
