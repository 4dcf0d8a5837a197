"""Marking terms so that a term alone in its cell spells out its exponents.

The variables are cut into groups, and a term's key in a group has its exponents as digits. Each
group gives one more image, in which a term is multiplied by a mark from which its key can be read.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._algebra.fields import FiniteField
from ..._algebra.fingerprints import fingerprints
from ..._algebra.klivans_spielman import scattered
from ..._algebra.limbs import Limbs
from .hensel import Hensel, Seed, tables_for
from .images import Image, Site, Source
from .schedule import Unlucky

Integers: TypeAlias = NDArray[np.int64]
#: Takes the marked images of f and of g's end coefficient to those of g.
Lifter: TypeAlias = Callable[[Image, Image], Image]

#: Keys stay below this, so that they fit a machine word with room to spare.
LARGEST_KEY = 2**60
#: In an extension field, keys below a smaller characteristic hold too few variables: a table of
#: logarithms does better.
LEAST_DERIVING_CHARACTERISTIC = 256
#: A table of logarithms this long takes a few milliseconds to make.
LOGARITHM_TABLE = 2**16


class Marks(ABC):
    """The groups for exponents below `radices`, with keys below `capacity`."""

    def __init__(self, site: Site, radices: Sequence[int], capacity: int) -> None:
        self.site = site
        self.k = site.field.arithmetic
        #: The weights that give each group's key.
        self.groups: list[list[int]] = []
        sizes: list[int] = []
        places = []
        # With one variable besides Y, the power of t is its exponent.
        for variable, radix in enumerate(radices if len(radices) > 2 else ()):
            if not sizes or sizes[-1] * radix > capacity:
                self.groups.append([0] * len(radices))
                sizes.append(1)
            self.groups[-1][variable] = sizes[-1] if radix > 1 else 0
            places.append((len(sizes) - 1, sizes[-1], radix))
            sizes[-1] *= radix
        self._sizes = np.array(sizes, np.uint64)
        self._group, self._stride, self._radix = np.array(places, np.int64).reshape(-1, 3).T

    @abstractmethod
    def apply(self, f: Source) -> Source:
        """f, followed by its marked copy for each group."""

    def read(self, cells: Limbs) -> tuple[Integers, Integers]:
        """Which cells look like a single term, and the exponents of each but for Y's."""
        ratios = self.k.multiply(cells[:, 1:].swapaxes(0, 1), self.k.invert(cells[:, 0]))
        keys = self._keys(ratios).reshape(len(self.groups), -1).T
        single = np.flatnonzero((keys < self._sizes).all(axis=1) & cells[:, 0].any(axis=1))
        return single, keys[single].view(np.int64)[:, self._group] // self._stride % self._radix

    @abstractmethod
    def lifter(self, f: Source, lead: Source, seed: Seed) -> Lifter:
        """The way to lift the seed on any curve; f and g's end coefficient are not marked."""

    @abstractmethod
    def _keys(self, marks: Limbs) -> Limbs:
        """The key of each mark, and something too large for what is not a mark."""


class Derivations(Marks):
    """The mark is the key itself: the marked polynomial is the sum of v_i x_i df/dx_i."""

    def __init__(self, site: Site, radices: Sequence[int]) -> None:
        super().__init__(site, radices, min(site.field.characteristic, LARGEST_KEY))

    def lifter(self, f: Source, lead: Source, seed: Seed) -> Lifter:
        return tables_for(f, seed).lift

    def apply(self, f: Source) -> Source:
        return f.derived(self.groups)

    def _keys(self, marks: Limbs) -> Limbs:
        words = self.k.decode(marks).reshape(marks.size // self.k.width, -1)
        return np.where(words[:, 1:].any(axis=1), np.uint64(LARGEST_KEY), words[:, 0])


class Scalings(Marks):
    """The mark is a power of a fixed element: the marked polynomial is f at another base point.

    This works in small characteristic, where derivations see exponents only modulo p.
    """

    def __init__(self, site: Site, radices: Sequence[int]) -> None:
        capacity = min(site.field.order - 1, max(LOGARITHM_TABLE, *radices))
        super().__init__(site, radices, capacity)
        self._powers, self._sorted, self._logarithms = _logarithm_table(site.field, capacity)
        #: The element whose powers are the marks, as the kernel holds it.
        self.base = self._powers[1]
        self._points = self._powers[np.array([[0] * len(radices), *self.groups])]

    def apply(self, f: Source) -> Source:
        return f.scaled(self._points)

    def lifter(self, f: Source, lead: Source, seed: Seed) -> Lifter:
        hensels = [tables_for(f, seed)]
        hensels += [self._carry(f, lead, hensels[0], group) for group in self.groups]

        def lift(image: Image, end: Image) -> Image:
            parts = [hensel.lift(image.part(i), end.part(i)) for i, hensel in enumerate(hensels)]
            return Image(np.concatenate([part.cells for part in parts], axis=1), parts[0].lowest)

        return lift

    def _carry(self, f: Source, lead: Source, hensel: Hensel, group: Sequence[int]) -> Hensel:
        """Move the seed to a group's base point, along a line for each variable in turn."""
        k, field = self.k, self.site.field
        for variable in np.flatnonzero(group).tolist():
            line = [int(i == variable) for i in range(len(group))]
            image = hensel.lift(f.on_curve(line), lead.on_curve(line)).cells[:, 0]
            steps = k.powers(self._powers[group[variable]], len(image))
            moved = k.dots(steps, image.swapaxes(0, 1))[0]
            if not moved[-1].any():
                raise Unlucky
            seed = replace(
                hensel.seed, coefficients=field.decode(k.multiply(moved, k.invert(moved[-1])))
            )
            step = self._powers[np.array([line]) * group[variable]]
            f, lead = f.scaled(step), lead.scaled(step)
            hensel = Hensel(field, f.at_point[0], seed)
        return hensel

    def _keys(self, marks: Limbs) -> Limbs:
        prints = fingerprints(marks)
        places = np.minimum(np.searchsorted(self._sorted, prints), len(self._sorted) - 1)
        return np.where(
            self._sorted[places] == prints, self._logarithms[places], np.uint64(LARGEST_KEY)
        )


def choose_marks(f: Source) -> Marks:
    """Marks for a factor of f, multiplied by a divisor of the monomial in f's end coefficient."""
    site = f.site
    radices = [d + extra + 1 for d, extra in zip(f.degrees, f.end_monomial, strict=True)]
    radices[site.pivot.variable] = 1
    p = site.field.characteristic
    derivable = p >= max(radices) and (site.field.degree == 1 or p >= LEAST_DERIVING_CHARACTERISTIC)
    return (Derivations if derivable or len(radices) == 2 else Scalings)(site, radices)


@lru_cache(maxsize=16)
def _logarithm_table(field: FiniteField, length: int) -> tuple[Limbs, Limbs, Limbs]:
    """Distinct powers of one element, their sorted fingerprints, and the exponents of those."""
    base, others = field.root, scattered(field, 2)
    while True:
        powers = field.arithmetic.powers(field.encode([base]), length)[0]
        prints, exponents = np.unique(fingerprints(powers), return_index=True)
        if len(prints) == length and base != 0:
            return powers, prints, exponents.astype(np.uint64)
        base = next(others)
