"""A quick test that true candidates always pass and spurious ones hardly ever."""

from __future__ import annotations

from collections.abc import Sequence

from ..._algebra.fields import Element
from ..._algebra.klivans_spielman import element
from ..._algebra.klivans_spielman.sample_points import dot, lagrange_basis
from ..._runtime.lazy import lazy
from . import list_arithmetic
from .circuit_list import CandidateList
from .evaluation import Point
from .gates import Node, from_terms
from .rings import Scalars

#: Lehmer's generator spreads the points that the lines pass through.
LEHMER_MULTIPLIER, LEHMER_MODULUS = 48271, 2**31 - 1


class Screen:
    """Whether a circuit divides the polynomial on two lines.

    The line through the centre costs one evaluation and exposes nearly all. It is blind to
    factors that are homogeneous around the centre, so the other line avoids the centre.
    """

    def __init__(self, candidates: CandidateList, ring: Scalars) -> None:
        self.ring, self.centre, names = ring, candidates.centre, candidates.names
        self.f = from_terms(candidates.polynomial, names)
        self.length = candidates.polynomial.total_degree + 1
        n = len(names)
        spread = (pow(LEHMER_MULTIPLIER, i + 1, LEHMER_MODULUS) for i in range(2 * n))
        values = [element(ring.target, index) for index in spread]
        start, step = values[:n], values[n:]
        self.nodes = [element(ring.target, index) for index in range(self.length)]
        self.points = [
            Point(ring, {x: a + t * b for x, a, b in zip(names, start, step, strict=True)})
            for t in self.nodes
        ]

    def passes(self, circuit: Node) -> bool:
        """False proves the candidate spurious."""
        return all(
            _divides(restricted(circuit), restricted(self.f))
            for restricted in (self._through_centre, self._off_centre)
        )

    def _through_centre(self, circuit: Node) -> list[Element]:
        return self.points[0].ray(self.centre, self.length).coefficients(circuit)

    def _off_centre(self, circuit: Node) -> list[Element]:
        values = [point.value(circuit) for point in self.points]
        return [dot(self.ring.target, row, values) for row in self._interpolation]

    @lazy
    def _interpolation(self) -> list[tuple[Element, ...]]:
        return list(zip(*lagrange_basis(self.ring.target, self.nodes), strict=True))


def _divides(g: Sequence[Element], f: Sequence[Element]) -> bool:
    f, g = list_arithmetic.trimmed(f), list_arithmetic.trimmed(g)
    return not (list_arithmetic.divide(f, g)[1] if g else f)
