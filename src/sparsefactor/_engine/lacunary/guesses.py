"""Small parts of f that its factors of low degree are likely to divide."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..._algebra.frobenius import termwise_root
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from .reach import MODERATE_DEGREE
from .support import Integers, occurring, points

#: Distances up to which terms count as neighbours, as multiples of the degree sought. A product
#: of several factors can have wider gaps than any one of them.
RADII = (1, 4, 16)
#: Vertices looked at, besides the first and last term. A few are enough, as one nearly always is.
FURTHER_VERTICES = 4


def likely_multiples(f: Terms, degree: int) -> Iterator[Terms]:
    """Distinct proper parts of f of moderate degree, without monomial factors, likeliest first.

    When the cofactor is sparse, the terms near a vertex of f are a multiple of all the small
    factors. In characteristic p the same holds for a p-th power and a class of exponents modulo p.
    """
    seen, p = {f.canonical()[1]}, f.field.characteristic
    while len(f) > 1:
        exponents = points(f)
        for rows in _neighbourhoods(exponents, occurring(f), degree):
            piece = f.take(rows).strip().canonical()[1]
            if len(piece) > 1 and piece not in seen:
                seen.add(piece)
                yield piece
        if not 0 < p <= max(f.degrees):
            return
        f = termwise_root(f.take(((exponents - exponents[0]) % p == 0).all(axis=1)))


def _neighbourhoods(exponents: Integers, variables: list[int], degree: int) -> Iterator[Integers]:
    tops = exponents[:, variables[-FURTHER_VERTICES:]].argmax(axis=0).tolist()
    for radius in RADII:
        for vertex in dict.fromkeys([0, len(exponents) - 1, *tops]):
            offsets = exponents - exponents[vertex]
            rows = np.flatnonzero((abs(offsets) <= MODERATE_DEGREE).all(axis=1))
            near = _grown(offsets[rows], min(radius * degree, MODERATE_DEGREE))
            if np.ptp(offsets[rows[near]], axis=0).max() < MODERATE_DEGREE // 2:
                yield rows[near]


def _grown(offsets: Integers, radius: int) -> Integers:
    """Grow a box from the origin until no further point is within the radius of it."""
    inside = np.flatnonzero(~offsets.any(axis=1))
    while True:
        checkpoint()
        low, high = offsets[inside].min(axis=0) - radius, offsets[inside].max(axis=0) + radius
        near = np.flatnonzero(((low <= offsets) & (offsets <= high)).all(axis=1))
        if len(near) == len(inside):
            return near
        inside = near
