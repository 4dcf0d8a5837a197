"""Prove from the Newton polytope that no further factor of low degree involves a variable."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import numpy as np

from .._control import checkpoint
from .._terms import Monomial
from .found import Found
from .support import Integers, occurring, points


def settled_variables(found: Found) -> list[int]:
    """Variables that no factor in the box involves, other than those already found.

    Walk along the edges of the polytope from the least to the greatest power of a variable. The
    walk of a product is made of the walks of its factors, and a factor in the box has only edges
    whose direction fits the box. If the known factors fill all such edges, there is no other.
    """
    exponents, settled = points(found.f), []
    for variable in occurring(found.f):
        known = sum(g.degrees[variable] * power for g, power in found.factors.items())
        if any(_room(walk, variable, found) == known for walk in _walks(exponents, variable)):
            settled.append(variable)
    return settled


def _walks(exponents: Integers, variable: int) -> Iterator[list[Monomial]]:
    """The upper hulls over one variable, for lexicographic orders of the others as heights."""
    for columns in (exponents, exponents[:, ::-1]):
        ascending = np.lexsort(columns.T[::-1])
        for sign in (1, -1):
            order = ascending[::-sign]
            tops = order[np.unique(exponents[order, variable], return_index=True)[1]]
            levels, heights = exponents[tops, variable].tolist(), (sign * columns[tops]).tolist()
            yield [tuple(row) for row in exponents[tops[_upper_hull(levels, heights)]].tolist()]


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


def _room(walk: list[Monomial], variable: int, found: Found) -> int:
    """The degree in the variable of the edges whose direction fits the box."""
    room = 0
    for start, end in itertools.pairwise(walk):
        edge = [abs(b - a) for a, b in zip(start, end, strict=True)]
        length = math.gcd(*edge)
        if all(entry <= bound * length for entry, bound in zip(edge, found.box, strict=True)):
            room += edge[variable]
    return room
