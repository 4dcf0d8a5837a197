"""Products of polynomials that are each in one monomial: hook products, Weyl denominators.

The Newton polytope of such a product is a sum of segments, and the terms along each edge are one of
those polynomials. A plane projection shows an edge for every direction.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence

import flint
import numpy as np

from ... import _kernel
from ..._algebra.fields import QQ
from ..._algebra.fields.rationals import BRIEF_DEGREE, factor_integer_polynomial
from ..._algebra.klivans_spielman.sample_points import keyed_stream
from ..._algebra.limbs import to_integers, to_limbs
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint, report

#: Other paths settle shorter inputs sooner, and multiply longer ones back with less to spare.
LENGTHS = range(24, 50_000)
#: The kernel projects onto coordinates below this.
PROJECTION_BOUND = 2**30
#: With weights from a smaller range, different directions would often look alike.
LEAST_WEIGHT_RANGE = 2**16
#: Multiplying back is given up once a partial product has this many times the terms of f.
MOST_GROWTH = 16


def edge_factors(f: Terms) -> list[tuple[Terms, int]] | None:
    """The canonical irreducible factors of f, free of monomials, if its edges multiply to it."""
    top = PROJECTION_BOUND // (sum(f.degrees) + 1)
    if f.field is not QQ or f.nvars < 2 or len(f) not in LENGTHS or top < LEAST_WEIGHT_RANGE:
        return None
    if not _is_palindromic(f):
        return None
    report("edges", len(f))
    f = f.canonical()[1]
    edges = []
    for rows in _lower_sides(f, top):
        if (edge := _along_a_line(f, rows)) is None:
            return None
        edges.append(edge)
    # Taking in one variable after another keeps the partial products short.
    edges.sort(key=lambda edge: [step != 0 for step in edge[0][::-1]])
    product = Terms.constant(QQ, f.nvars, QQ.one)
    for direction, u in edges:
        checkpoint()
        product *= _in_monomial(direction, u)
        if len(product) > MOST_GROWTH * len(f):
            return None
    if product.canonical()[1] != f:
        return None
    return [
        (_in_monomial(direction, g), multiplicity)
        for direction, u in edges
        for g, multiplicity in factor_integer_polynomial(flint.fmpz_poly(u))
    ]


def _is_palindromic(f: Terms) -> bool:
    """Whether f reads the same backwards, up to sign, as cyclotomic polynomials do."""
    for rows in [0, 1, -2, -1], slice(None):
        exponents, low = f.exponents[rows], f.limbs[rows, 0, 0]
        if (exponents.astype(np.int64) + exponents[::-1] != f.degrees).any():
            return False
        if not (np.array_equal(low, low[::-1]) or np.array_equal(low, -low[::-1])):
            return False
    return True


def _lower_sides(f: Terms, top: int) -> Iterator[list[int]]:
    """The terms on each lower side of a projection with weights below `top`."""
    stream = keyed_stream(7)
    weights = [[stream.randrange(1, top) for _ in range(f.nvars)] for _ in range(2)]
    rows = _kernel.outer_terms(f.exponents, *weights)
    xs, ys = (np.array(weights) @ f.exponents[rows].astype(np.int64).T).tolist()
    chain: list[tuple[int, int, int]] = []

    def turn(a: Sequence[int], b: Sequence[int], c: Sequence[int]) -> int:
        return (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0])

    for point in sorted(set(zip(xs, ys, rows, strict=True))):
        while len(chain) > 1 and turn(chain[-2], chain[-1], point) < 0:
            chain.pop()
        chain.append(point)
    corners = [i for i in range(1, len(chain) - 1) if turn(*chain[i - 1 : i + 2])]
    for start, end in itertools.pairwise([0, *corners, len(chain) - 1]):
        yield sorted(row for _, _, row in chain[start : end + 1])


def _along_a_line(f: Terms, rows: list[int]) -> tuple[list[int], list[int]] | None:
    """The shortest step towards the first of these terms, and a coefficient for each step."""
    *others, origin = f.exponents[rows].tolist()
    offsets = [list(map(int.__sub__, exponents, origin)) for exponents in others]
    steps = [*(math.gcd(*offset) for offset in offsets), 0]
    direction = [entry // steps[0] for entry in offsets[0]]
    if steps[0] > BRIEF_DEGREE or offsets != [[n * d for d in direction] for n in steps[:-1]]:
        return None
    coefficients = [0] * (steps[0] + 1)
    for step, coefficient in zip(steps, to_integers(f.limbs[rows]), strict=True):
        coefficients[step] = coefficient
    return direction, coefficients


def _in_monomial(direction: list[int], u: list[int]) -> Terms:
    """u at the monomial with these exponents, without denominators."""
    degree = len(u) - 1
    steps = [step for step in range(degree, -1, -1) if u[step]]
    rows = [[d * (step - degree * (d < 0)) for d in direction] for step in steps]
    exponents = np.array(rows, np.min_scalar_type(degree * max(map(abs, direction))))
    return Terms(QQ, exponents, to_limbs([u[step] for step in steps])[:, None])
