"""What the engine needs from a base point, whatever the characteristic."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator

from ..._algebra.terms import Terms
from .hensel import Seed
from .images import Evaluated, Pivoted, Site


class BasePoint(ABC):
    """A point at which f keeps its degree in Y, and the factors of its image there.

    No proper divisor of a seed is the image of a factor of f. So a factor that has a seed as its
    image is irreducible, and so is f if it has one simple seed.
    """

    attempt: int
    seeds: list[Seed]
    #: Where the end coefficient is shared out.
    site: Site
    #: f there.
    _evaluated: Evaluated

    @abstractmethod
    def at_site(self, seed: Seed) -> Seed:
        """A seed with its coefficients in the field of `site`."""

    @abstractmethod
    def candidates(self, f: Evaluated, seed: Seed, lead: Terms) -> Iterator[Terms]:
        """Guesses at the factor with this seed and end coefficient. f is evaluated at `site`."""

    def evaluate(self, f: Pivoted) -> Evaluated:
        """f, or what is left of it, at `site`."""
        return self._evaluated if f is self._evaluated.f else Evaluated(f, self.site)
