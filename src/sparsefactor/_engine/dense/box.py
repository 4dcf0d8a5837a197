"""A box of exponents that holds the wanted factors, and the curve that numbers its monomials."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from operator import mul

import numpy as np
from numpy.typing import NDArray

from ..._algebra import series
from ..._algebra.limbs import Limbs
from ..._algebra.terms import Terms
from ..curves.images import Evaluated, Image, Pivoted, Site
from ..curves.polygon_sides import Outline


class Shape:
    """What f's exponents say about those of its factors."""

    def __init__(self, f: Pivoted) -> None:
        terms, pivot = f.terms, f.pivot
        self.f = f
        #: The end coefficient c, without its monomial.
        self.end = terms.coefficient(pivot.variable, 0 if pivot.trailing else f.degree).strip()
        powers = terms.exponents[:, pivot.variable].astype(np.intp)
        depths = powers if pivot.trailing else f.degree - powers
        self._outlines = {
            variable: Outline.of_terms(depths, np.ascontiguousarray(column), f.degree)
            for variable, column in enumerate(terms.exponents.T)
            if variable != pivot.variable
        }

    def box(self, kinds: set[tuple[int, int]]) -> Box:
        """For any factor with one of these degrees in Y and multiplicities, scaled to end in c."""
        below, sides = [0] * self.end.nvars, [1] * self.end.nvars
        for variable, outline in self._outlines.items():
            downs, ups = zip(*(outline.reach(*kind) for kind in kinds), strict=True)
            below[variable] = max(downs)
            sides[variable] = max(downs) + self.end.degrees[variable] + max(ups) + 1
        return Box(below, sides)


class Box:
    """In each variable, `sides` exponents from minus `below`. Y has only the exponent 0."""

    def __init__(self, below: Sequence[int], sides: Sequence[int]) -> None:
        self._below, self._sides = below, sides
        self.length = math.prod(sides)
        #: On the curve x_i = a_i t^(w_i), each monomial has its own power of t.
        self.weights = list(itertools.accumulate(sides[:0:-1], mul, initial=1))[::-1]
        #: Times this power of t, the box's corner is at t^0.
        self.offset = sum(map(mul, below, self.weights))

    def image(self, lead: Terms, site: Site) -> Image:
        """A polynomial free of Y, on the curve."""
        return Evaluated(Pivoted(lead, site.pivot), site).on_curve(self.weights)

    def lead_series(self, lead: Terms, site: Site, precision: int) -> Limbs:
        """That image times t^offset, in powers of t - 1."""
        image = self.image(lead, site)
        start = image.lowest + self.offset
        cells = np.zeros((start + len(image.cells), image.cells.shape[-1]), np.uint64)
        cells[start:] = image.cells[:, 0, 0]
        return series.shift(site.field, cells, precision)

    def coefficients(self, site: Site, values: Limbs) -> Limbs:
        """Undo the curve for columns of polynomials in t: a row of coefficients for each."""
        field, k = site.field, site.field.arithmetic
        pairs = zip(site.coordinates, self._below, strict=True)
        scales = field.encode([math.prod((a**below for a, below in pairs), start=field.one)])
        for inverse, side in zip(k.invert(site.point), self._sides, strict=True):
            if side > 1:
                powers = k.powers(inverse[None], side)
                scales = k.dots(scales[:, None], powers.swapaxes(0, 1)).reshape(-1, k.width)
        return k.multiply(values.swapaxes(0, 1), scales)

    def exponents(self, cells: NDArray[np.int64]) -> NDArray[np.int64]:
        """The monomials with these numbers, counted from the corner."""
        return np.stack(np.unravel_index(cells, self._sides), axis=1)
