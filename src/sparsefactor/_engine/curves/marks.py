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

from ... import _kernel
from ..._algebra.fields import Field, FiniteField
from ..._algebra.klivans_spielman import scattered
from ..._algebra.limbs import Limbs
from .hensel import Hensel, Seed, tables_for
from .images import Image, Site, Source
from .schedule import Unlucky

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

    #: Reads the keys, unless they are the marks themselves.
    _logarithms: _kernel.Logarithms | None = None

    def __init__(self, site: Site, radices: Sequence[int], capacity: int) -> None:
        self.site = site
        self.k = site.field.arithmetic
        #: The weights that give each group's key.
        self.groups: list[list[int]] = []
        self._radices: list[list[int]] = []
        size = 0
        # With one variable besides Y, the power of t is its exponent.
        for variable, radix in enumerate(radices if len(radices) > 2 else ()):
            if not size or size * radix > capacity:
                self.groups.append([0] * len(radices))
                self._radices.append([1] * len(radices))
                size = 1
            self.groups[-1][variable] = size if radix > 1 else 0
            self._radices[-1][variable] = radix
            size *= radix

    def peeling(self, degree: int) -> _kernel.Peeling:
        """A reader of the marked images of a polynomial with this degree in Y."""
        pivot = self.site.pivot.variable
        return _kernel.Peeling(self.k, self._radices, self._logarithms, pivot, degree + 1)

    @abstractmethod
    def apply(self, f: Source) -> Source:
        """f, followed by its marked copy for each group."""

    @abstractmethod
    def lifter(self, f: Source, lead: Source, seed: Seed) -> Lifter:
        """The way to lift the seed on any curve; f and g's end coefficient are not marked."""


class Derivations(Marks):
    """The mark is the key itself: the marked polynomial is the sum of v_i x_i df/dx_i."""

    def __init__(self, site: Site, radices: Sequence[int]) -> None:
        super().__init__(site, radices, min(site.field.characteristic, LARGEST_KEY))

    def lifter(self, f: Source, lead: Source, seed: Seed) -> Lifter:
        return tables_for(f, seed).lift

    def apply(self, f: Source) -> Source:
        return f.derived(self.groups)


class Scalings(Marks):
    """The mark is a power of a fixed element: the marked polynomial is f at another base point.

    This works in small characteristic, where derivations see exponents only modulo p.
    """

    def __init__(self, site: Site, radices: Sequence[int]) -> None:
        capacity = min(site.field.order - 1, max(LOGARITHM_TABLE, *radices))
        super().__init__(site, radices, capacity)
        self._powers, self._logarithms = _logarithm_table(site.field, capacity)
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


def has_small_characteristic(field: Field) -> bool:
    """Whether the curves will most likely work in an extension, with a lift for each mark."""
    return 0 < field.characteristic < LEAST_DERIVING_CHARACTERISTIC


def choose_marks(f: Source) -> Marks:
    """Marks for a factor of f, multiplied by a divisor of the monomial in f's end coefficient."""
    site = f.site
    radices = [d + extra + 1 for d, extra in zip(f.degrees, f.end_monomial, strict=True)]
    radices[site.pivot.variable] = 1
    p = site.field.characteristic
    derivable = p >= max(radices) and (site.field.degree == 1 or p >= LEAST_DERIVING_CHARACTERISTIC)
    return (Derivations if derivable or len(radices) == 2 else Scalings)(site, radices)


@lru_cache(maxsize=16)
def _logarithm_table(field: FiniteField, length: int) -> tuple[Limbs, _kernel.Logarithms]:
    """Distinct powers of one element, and the way back to their exponents."""
    base, others = field.root, scattered(field, 2)
    while True:
        powers = field.arithmetic.powers(field.encode([base]), length)[0]
        logarithms = _kernel.Logarithms(powers)
        if len(logarithms) == length and base != 0:
            return powers, logarithms
        base = next(others)
