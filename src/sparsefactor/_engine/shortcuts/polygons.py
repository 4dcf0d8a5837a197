"""Proving irreducibility from the exponents alone, at any degree.

Project the exponents to the plane. The convex hull of a product is the sum of its factors' hulls
(Ostrowski), so parts of its sides, cut at lattice points, close up to the hull of a factor. If no
parts do, there is no factor (the test of Gao and Lauder).
"""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Sequence
from functools import lru_cache
from operator import mul, neg, sub
from typing import TypeAlias

from ... import _kernel
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from ..content import has_monomial_coefficient

#: Two coordinates, and the exponents that they come from.
Point: TypeAlias = tuple[int, int, list[int]]
#: The number of steps between lattice points, and the whole vector.
Side: TypeAlias = tuple[int, int, int]

#: Weights of this size make it rare for sides to close up, or to hold lattice points, by chance.
WEIGHT_RANGE = 1000
#: The kernel projects while the coordinates stay below this.
KERNEL_COORDINATE = 2**30
#: If the first projection fails, f is nearly always a product. Others are tried only from this
#: degree on, where the alternative is costly.
PERSISTENT_DEGREE = 100
PERSISTENT_PROJECTIONS = 6
#: Half of a hull's sides may be cut in this many ways before we give up listing them.
MOST_CUTS = 2048


def is_primitive_and_linear(f: Terms) -> bool:
    """Whether f, which no variable divides, has degree 1 in one and a monomial as a coefficient."""
    return 1 in f.degrees and has_monomial_coefficient(f, f.degrees.index(1))


def polygon_is_indecomposable(f: Terms) -> bool:
    """True only if f, which no variable divides, is irreducible over every field."""
    if f.nvars == 1:
        return False
    persistent = f.nvars > 2 and max(f.degrees) >= PERSISTENT_DEGREE
    for number in range(PERSISTENT_PROJECTIONS if persistent else 1):
        checkpoint()
        points = _outer_points(f, number)
        # A factor that the projection shrinks to a point would put several terms on each corner.
        if points[0][:2] != points[1][:2] and _only_whole_closes(
            _sides(points) + _sides(points[::-1])
        ):
            return True
    return False


def plane_sides(f: Terms) -> list[Side]:
    """The sides of the polygon of a polynomial in two variables, turning left."""
    points = _outer_points(f, 0)
    return _sides(points) + _sides(points[::-1])


def _outer_points(f: Terms, projection: int) -> list[Point]:
    """Sorted points that include all on the boundary of a projection."""
    x, y = _projection(f.nvars, projection)
    outer = f.exponents
    if WEIGHT_RANGE * sum(f.degrees) < KERNEL_COORDINATE:
        outer = outer.take(_kernel.outer_terms(outer, x, y), axis=0)
    return sorted((sum(map(mul, x, e)), sum(map(mul, y, e)), e) for e in outer.tolist())


@lru_cache(maxsize=256)
def _projection(nvars: int, number: int) -> tuple[list[int], list[int]]:
    if nvars == 2:
        return [1, 0], [0, 1]
    # Positive weights bring out the terms of least degree, which mixed signs seldom do.
    stream = random.Random(number)
    x, y = ([stream.randint(low, WEIGHT_RANGE) for _ in range(nvars)] for low in (1, -WEIGHT_RANGE))
    return x, y


def _sides(points: Sequence[Point]) -> list[Side]:
    """The sides of the hull from the first of the sorted points to the last, turning left."""
    chain: list[Point] = []
    for point in points:
        while len(chain) > 1 and _turn(chain[-2], chain[-1], point) <= 0:
            chain.pop()
        chain.append(point)
    sides = []
    for (x0, y0, start), (x1, y1, end) in itertools.pairwise(chain):
        dx, dy = x1 - x0, y1 - y0
        if dx or dy:
            # A side with two terms is an edge before projecting too, with fewer lattice points.
            steps, level = math.gcd(dx, dy), dx * y0 - dy * x0
            if steps > 1 and [dx * y - dy * x for x, y, _ in points].count(level) == 2:
                steps = math.gcd(*map(sub, start, end))
            sides.append((steps, dx, dy))
    return sides


def _turn(a: Point, b: Point, c: Point) -> int:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _only_whole_closes(sides: Sequence[Side]) -> bool:
    """Whether parts of the sides add up to zero in just two ways: none of them, and all."""
    units = {(dx // steps, dy // steps) for steps, dx, dy in sides}
    if len(sides) > 2 and any((-dx, -dy) in units for dx, dy in units):
        return False
    if math.gcd(*(steps for steps, _, _ in sides)) > 1:
        return False
    # A vector is one integer here, with room for any sum of the second coordinates.
    scale = sum(abs(dy) for _, _, dy in sides) + 1
    one, other = [0], [0]
    for steps, dx, dy in sorted(sides, reverse=True):
        if len(one) > len(other):
            one, other = other, one
        if len(one) * (steps + 1) > MOST_CUTS:
            return _only_whole_closes_with_long_sides(sides)
        step = (dx * scale + dy) // steps
        one = [total + part for part in range(0, step * (steps + 1), step) for total in one]
    closing = set(one).intersection(map(neg, other))
    return len(closing) <= 2 and sum(one.count(v) * other.count(-v) for v in closing) == 2


def _only_whole_closes_with_long_sides(sides: Sequence[Side]) -> bool:
    """The same, solving for the parts of the two longest sides instead of listing them."""
    *short, (m, ax, ay), (n, bx, by) = sorted(sides)
    area = ax * by - ay * bx
    if not area or math.prod(steps + 1 for steps, _, _ in short) > MOST_CUTS:
        return False
    sums = [(0, 0)]
    for steps, dx, dy in short:
        sums = [
            (x + i * dx // steps, y + i * dy // steps) for i in range(steps + 1) for x, y in sums
        ]
    cuts = (
        (divmod(m * (y * bx - x * by), area), divmod(n * (x * ay - y * ax), area)) for x, y in sums
    )
    return sum(0 <= i <= m and 0 <= j <= n and not r and not s for (i, r), (j, s) in cuts) == 2
