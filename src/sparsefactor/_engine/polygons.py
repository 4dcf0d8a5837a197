"""Proving from the exponents alone that a polynomial has only one factor that holds the pivot.

Plot each term's degree in the pivot against a weighted sum of its other exponents. The convex hull
of a product is made of the sides of its factors' hulls (Ostrowski, Dumas). So a factor's degree is
a sum of steps between lattice points along the upper sides, and likewise along the lower sides,
for any weights. Often no degree but 0 and the whole passes them all.
"""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from .._terms import Terms

#: Weights are tried until this many in a row rule out no further degree.
PATIENCE = 2
#: More than this many weights hardly ever add anything.
MOST_PROJECTIONS = 12
#: Weights of this size make a side with lattice points by chance rare.
WEIGHT_RANGE = 1000
#: A hull that allows more degrees than this says too little to be worth listing them.
MOST_DEGREES = 4096
#: With more terms than this for each power of the pivot, the hulls are nearly always too regular.
MOST_TERMS_FOR_EACH_POWER = 2000


def polygons_forbid_splitting(f: Terms, pivot: int) -> bool:
    """True only if f is no product of two polynomials that hold the pivot, which does not divide f."""
    degree = f.degrees[pivot]
    if degree == 1:
        return True
    if f.nvars == 1 or len(f) > MOST_TERMS_FOR_EACH_POWER * degree:
        return False
    allowed: set[int] | None = None
    idle = 0
    for powers, lowest, highest in _projections(f, pivot):
        idle += 1
        for heights in highest, lowest:
            degrees = _summand_degrees(powers, heights)
            if degrees is not None and (allowed is None or not allowed <= degrees):
                allowed, idle = degrees if allowed is None else allowed & degrees, 0
        if allowed == {0, degree}:
            return True
        if idle >= PATIENCE:
            break
    return False


@lru_cache(maxsize=64)
def _weights(nvars: int) -> list[list[int]]:
    stream = random.Random(0)
    if nvars == 2:
        return [[1, 1]]
    return [
        [stream.randint(-WEIGHT_RANGE, WEIGHT_RANGE) for _ in range(nvars)]
        for _ in range(MOST_PROJECTIONS)
    ]


def _projections(f: Terms, pivot: int) -> Iterator[tuple[list[int], list[int], list[int]]]:
    """The pivot's powers, and for each the negated least and the greatest weighted sum."""
    order = np.argsort(f.exponents[:, pivot], kind="stable")
    fits = WEIGHT_RANGE * sum(f.degrees) < 2**63
    exponents = f.exponents.take(order, axis=0)
    column = exponents[:, pivot]
    starts = np.concatenate([[0], np.flatnonzero(column[1:] != column[:-1]) + 1])
    powers = column[starts].tolist()
    exponents = exponents.astype(np.int64 if fits else object)
    for weights in _weights(f.nvars):
        sums = exponents @ np.array(weights, exponents.dtype)
        lowest, highest = np.minimum.reduceat(sums, starts), np.maximum.reduceat(sums, starts)
        yield powers, (-lowest).tolist(), highest.tolist()


def _summand_degrees(powers: Sequence[int], heights: Sequence[int]) -> set[int] | None:
    """The widths of all the hulls that can be made from parts of the upper hull's sides."""
    hull: list[tuple[int, int]] = []
    for x, y in zip(powers, heights, strict=True):
        while len(hull) > 1:
            (x0, y0), (x1, y1) = hull[-2:]
            if (y1 - y0) * (x - x0) > (y - y0) * (x1 - x0):
                break
            hull.pop()
        hull.append((x, y))
    degrees = {0}
    for (x0, y0), (x1, y1) in itertools.pairwise(hull):
        steps = math.gcd(x1 - x0, y1 - y0)
        if len(degrees) * steps > MOST_DEGREES:
            return None
        widths = range(0, x1 - x0 + 1, (x1 - x0) // steps)
        degrees = {degree + width for degree in degrees for width in widths}
    return degrees
