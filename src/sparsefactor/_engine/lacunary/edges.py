"""What the Newton polytope says about the factors of low degree."""

from __future__ import annotations

import itertools
import math

import numpy as np

from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from .support import Box, Integers, occurring, points


def room_on_edges(f: Terms, box: Box) -> dict[int, int]:
    """For each variable, a bound on its degree in the product of all factors in the box.

    Walk along the edges of the polytope from the least to the greatest power of the variable. The
    walk of a product is made of the walks of its factors, and a factor in the box has only edges
    whose direction fits the box.
    """
    exponents, room = points(f), {i: f.degrees[i] for i in occurring(f)}
    # Each lexicographic order serves as a height, whose upper hull is one walk.
    for columns in (exponents, exponents[:, ::-1]):
        ascending = np.lexsort(columns.T[::-1])
        for sign, variable in itertools.product((1, -1), room):
            rows = _peaks(exponents[:, variable], ascending[::-sign])
            hull = _upper_hull(exponents[rows, variable].tolist(), (sign * columns[rows]).tolist())
            walk = exponents[rows[hull]].tolist()
            room[variable] = min(room[variable], _room(walk, variable, box))
    return room


def _peaks(levels: Integers, highest_first: Integers) -> Integers:
    """The rows, by level, that are higher than all on one side; only they can be on the hull."""
    ranks = np.unique(levels[highest_first], return_index=True)[1]
    from_left = ranks == np.minimum.accumulate(ranks)
    from_right = ranks == np.minimum.accumulate(ranks[::-1])[::-1]
    peaks: Integers = highest_first[ranks[from_left | from_right]]
    return peaks


def _upper_hull(levels: list[int], heights: list[list[int]]) -> list[int]:
    def rise(start: int, end: int, scale: int) -> list[int]:
        return [(b - a) * scale for a, b in zip(heights[start], heights[end], strict=True)]

    hull: list[int] = []
    for new, level in enumerate(levels):
        checkpoint()
        while len(hull) > 1:
            before, last = hull[-2:]
            if rise(before, last, level - levels[last]) > rise(
                last, new, levels[last] - levels[before]
            ):
                break
            hull.pop()
        hull.append(new)
    return hull


def _room(walk: list[list[int]], variable: int, box: Box) -> int:
    """The degree in the variable of the edges whose direction fits the box."""
    room = 0
    for start, end in itertools.pairwise(walk):
        edge = [abs(b - a) for a, b in zip(start, end, strict=True)]
        length = math.gcd(*edge)
        if all(entry <= bound * length for entry, bound in zip(edge, box, strict=True)):
            room += edge[variable]
    return room
