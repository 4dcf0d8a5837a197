"""Bounds on the number of absolute factors of an irreducible f, which are all conjugate."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ... import _kernel
from ..._algebra.fields import Element, FiniteField
from ..._algebra.fields.extension import Embedding, extension_degree
from ..._algebra.fields.residues import into_prime_field
from ..._algebra.specialisation import pushed
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from ..._runtime.limits import require_within
from ..shortcuts.polygons import polygon_is_indecomposable

#: Vertices of the Newton polytope are sought in this many directions, with weights up to this.
DIRECTIONS = 8
WEIGHT_RANGE = 1000
#: Lines are given up after this many in a row have told nothing new.
IDLE_LINES = 6
#: In a field of this order most lines meet f in distinct points.
LEAST_ORDER = 32
#: The same, for a prime. Factoring a line takes time in proportion to its bits.
SMALL_PRIME = 100


def polytope_bound(f: Terms) -> int:
    """A multiple of the number s: conjugates share their polytope, so s divides every vertex."""
    bound = math.gcd(*f.degrees, *f.exponents[0].tolist(), *f.exponents[-1].tolist())
    if bound > 1 and WEIGHT_RANGE * sum(f.degrees) < 2**63:
        stream, exponents = random.Random(0), f.exponents.astype(np.int64)
        for _ in range(DIRECTIONS):
            checkpoint()
            heights = exponents @ [stream.randint(-WEIGHT_RANGE, WEIGHT_RANGE) for _ in f.degrees]
            # The first term on a face is a vertex of it, as the terms are in order.
            ends = exponents[[heights.argmax(), heights.argmin()]]
            if (bound := math.gcd(bound, *ends.ravel().tolist())) == 1:
                break
    return 1 if bound > 1 and polygon_is_indecomposable(f) else bound


def choose_pivot(f: Terms) -> int:
    """The variable of least degree among those by which the derivative is not zero."""
    p = f.field.characteristic
    usable = (
        i
        for i, degree in enumerate(f.degrees)
        if degree and (not 0 < p <= degree or (f.exponents[:, i].astype(np.uint64) % p).any())
    )
    pivot = min(usable, key=lambda i: f.degrees[i])
    require_within("degree", f.degrees[pivot], "for absolute factors, the degree in each variable")
    return pivot


class Lines:
    """The images of a polynomial over a finite field on lines along the pivot."""

    def __init__(self, f: Terms, pivot: int) -> None:
        assert isinstance(f.field, FiniteField)
        self.field, self._pivot, self._nvars = f.field, pivot, f.nvars
        self.degree = f.degrees[pivot]
        self._monomials = _kernel.Monomials(f.exponents, f.degrees)
        self._coefficients = f.field.arithmetic.encode(f.limbs)
        self._rows = f.exponents[:, pivot].astype(np.int64)

    def image(self, point: Sequence[Element]) -> Any:
        """The python-flint polynomial in the pivot, where the others take these values."""
        checkpoint()
        k, there = self.field.arithmetic, [self.field.zero + c for c in point]
        there[self._pivot] = self.field.one
        values = self._monomials.evaluate(k, self._coefficients, self.field.encode(there))
        sums = k.scatter(self._rows, values, self.degree + 1)
        return self.field.decode_polynomial(sums)

    def patterns(self, seed: int) -> Iterator[list[tuple[int, int]]]:
        """The degrees and multiplicities of the image's factors, on one line after another."""
        stream, field = random.Random(seed), self.field
        while True:
            digits = (
                [stream.randrange(field.characteristic) for _ in range(field.degree)]
                for _ in range(self._nvars)
            )
            image = self.image(list(map(field.from_coordinates, digits)))
            factors = field.factor_univariate(image.coeffs()) if image.degree() > 0 else []
            yield [(len(g) - 1, e) for g, e in factors]


def smooth_point_bound(f: Terms, bound: int) -> int:
    """A smaller multiple of s, over a finite field.

    A simple root on a line lies on just one absolute factor, which is so defined over its field.
    """
    assert isinstance(f.field, FiniteField)
    pivot, least = choose_pivot(f), extension_degree(f.field, LEAST_ORDER)
    # Two coprime degrees, as a point's field also holds that of the line.
    for degree in (1,) if least == 1 else (least, least + 1):
        patterns = Lines(pushed(f, Embedding(f.field, degree)), pivot).patterns(degree)
        idle = 0
        while idle < IDLE_LINES and bound > 1:
            narrowed = math.gcd(bound, *(degree * d for d, e in next(patterns) if e == 1))
            bound, idle = narrowed, idle + 1 if narrowed == bound else 0
    return bound


def degrees_allow_no_split(f: Terms, bound: int) -> bool:
    """True only if s is 1, in characteristic 0.

    A simple root modulo a prime lifts to a p-adic point, so the absolute factor through it has
    p-adic coefficients. Modulo that prime, every line then has a divisor of its degree.
    """
    pivot = choose_pivot(f)
    degree = f.degrees[pivot]
    reduced = pushed(f, into_prime_field(f.field, SMALL_PRIME))
    if reduced.degrees[pivot] < degree:
        return False
    possible = {degree // s for s in range(2, bound + 1) if bound % s == 0}
    has_point, idle = False, 0
    for pattern in Lines(reduced, pivot).patterns(0):
        sums = 1
        for d in (d for d, e in pattern for _ in range(e)):
            sums |= sums << d
        excluded = {d for d in possible if sums >> degree and not sums >> d & 1}
        possible, has_point = possible - excluded, has_point or (1, 1) in pattern
        idle = 0 if excluded else idle + 1
        if (has_point and not possible) or idle == IDLE_LINES:
            break
    return has_point and not possible
