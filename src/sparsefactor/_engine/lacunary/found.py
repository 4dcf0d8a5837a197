"""The proved factors of one polynomial."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..._algebra.terms import Terms
from ..factorer import Factorer
from .exact_tests import irreducible_multiplicity
from .support import fits


class Found:
    """The irreducible factors of f within a box that have passed an exact test so far.

    No variable divides f, and the box is cut down to its degrees.
    """

    def __init__(self, f: Terms, box: Sequence[int], factor: Factorer) -> None:
        self.f = f
        self.factor = factor
        self.box = tuple(map(min, box, f.degrees))
        self.factors: dict[Terms, int] = {}
        self._refuted: set[Terms] = set()

    def test(self, candidates: Iterable[Terms]) -> None:
        """Keep the factors of f among these canonical irreducible polynomials."""
        for g in candidates:
            if len(g) > 1 and fits(g, self.box) and g not in self._refuted:
                if power := self.factors.get(g) or irreducible_multiplicity(g, self.f):
                    self.factors[g] = power
                else:
                    self._refuted.add(g)

    def degree(self, variable: int) -> int:
        """The degree of the product of the known factors."""
        return sum(g.degrees[variable] * power for g, power in self.factors.items())

    def test_factors_of(self, piece: Terms) -> None:
        """Test the factors of a nonzero polynomial of moderate degree."""
        self.test(g for g, _ in self.factor(piece))
