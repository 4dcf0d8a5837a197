"""Images of a polynomial at a base point a, and on the curves x_i = a_i t^(w_i) through it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from operator import mul
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import _kernel
from ..._algebra.fields import Element
from ..._algebra.fields.extension import Homomorphism
from ..._algebra.limbs import Limbs
from ..._algebra.terms import Terms
from ..._runtime.lazy import lazy
from ..._runtime.limits import require_within

#: Beside this many terms an empty cell costs less than a pass to find where the image ends.
TERMS_FOR_EACH_SPARE_CELL = 8


@dataclass(frozen=True)
class Pivot:
    """The variable Y. If the descent took its trailing coefficient, we work with its reverse."""

    variable: int
    trailing: bool


class Pivoted:
    """A polynomial in Y, indexed for passes. A term's row is its degree in Y, after reversing."""

    def __init__(self, f: Terms, pivot: Pivot) -> None:
        self.terms = f
        self.pivot = pivot
        self.degree = f.degrees[pivot.variable]

    @lazy
    def monomials(self) -> _kernel.Monomials:
        """The index for passes."""
        return _kernel.Monomials(self.terms.exponents, self.terms.degrees)

    @lazy
    def end_monomial(self) -> list[int]:
        """The largest monomial that divides the coefficient in the top row."""
        exponents, variable = self.terms.exponents, self.pivot.variable
        top = np.flatnonzero(exponents[:, variable] == (0 if self.pivot.trailing else self.degree))
        monomial = _kernel.exponent_ranges(exponents.take(top, axis=0))[0]
        monomial[variable] = 0
        return monomial

    def sums(
        self, k: _kernel.Field, values: Limbs, weights: Sequence[int], lowest: int, length: int
    ) -> Limbs:
        """The values of the terms, summed by their power of t from `lowest`, and by their row."""
        rows, trailing = self.degree + 1, self.pivot.trailing
        require_within("memory", length * rows * values[0].nbytes, "the image on a curve")
        cell_weights = [weight * rows for weight in weights]
        cell_weights[self.pivot.variable] = -1 if trailing else 1
        first = lowest * rows - trailing * self.degree
        sums = self.monomials.spread(k, values, cell_weights, first, length * rows)
        return sums.reshape(length, rows, -1, k.width)


@dataclass(frozen=True)
class Image:
    """Polynomials in t and Y, divided by t^lowest. The axes are t, which polynomial, and Y."""

    cells: Limbs
    lowest: int
    whole: Image | None = None

    @lazy
    def occupied(self) -> NDArray[np.bool_]:
        """Where, by t and Y, some polynomial has a term, here or in the image this is part of."""
        return self.whole.occupied if self.whole else np.asarray(self.cells.any(axis=(1, 3)))

    def part(self, index: int) -> Image:
        """One of the polynomials."""
        return Image(self.cells[:, index : index + 1], self.lowest, self)


class Site:
    """A base point in a finite field, and the map that takes coefficients there."""

    def __init__(
        self, reduction: Homomorphism, coordinates: Sequence[Element], pivot: Pivot
    ) -> None:
        self.reduction = reduction
        self.field = reduction.field
        self.pivot = pivot
        self.coordinates = list(coordinates)
        self.coordinates[pivot.variable] = self.field.one
        self.point = self.field.encode(self.coordinates)


class Source(ABC):
    """A polynomial at a site, as the engine reads it: by its images, never by its terms.

    Further polynomials, such as derivatives, may ride along with it.
    """

    def __init__(self, site: Site, degree: int, degrees: Sequence[int], size: int) -> None:
        self.site = site
        self.k = site.field.arithmetic
        #: The degree in Y.
        self.degree = degree
        #: For each variable, a bound on its exponents in the factors that are wanted.
        self.degrees = degrees
        self.nvars = len(degrees)
        #: The number of terms, or a guess at it, for progress reports.
        self.size = size
        #: What `hensel.tables_for` has built, by seed.
        self.lifting_tables: dict[object, Any] = {}

    @property
    def end_monomial(self) -> Sequence[int]:
        """A monomial that, with a factor's share of c, makes a multiple of its end coefficient."""
        return [0] * self.nvars

    @lazy
    def at_point(self) -> Limbs:
        """The coefficients in Y of each polynomial."""
        return np.asarray(self.on_curve([0] * self.nvars).cells[0])

    @abstractmethod
    def on_curve(self, weights: Sequence[int]) -> Image:
        """The image on one curve. Y's weight is ignored."""

    @abstractmethod
    def curve_length(self, weights: Sequence[int]) -> int:
        """About how many powers of t that image has, at less cost."""

    @abstractmethod
    def derived(self, groups: Sequence[Sequence[int]]) -> Source:
        """f, followed by the sum of v_i x_i df/dx_i for each group v."""

    @abstractmethod
    def scaled(self, points: Limbs) -> Source:
        """For each point b, the polynomial f(b_1 x_1, b_2 x_2, ...). Y's coordinate is 1."""


class Evaluated(Source):
    """The value of each term of a polynomial at a site. Its denominator is left out.

    `values` has an axis for the term and one for the polynomial.
    """

    def __init__(self, f: Pivoted, site: Site, values: Limbs | None = None) -> None:
        super().__init__(site, f.degree, f.terms.degrees, len(f.terms))
        self.f = f
        if values is None:
            reduction, limbs = site.reduction, f.terms.limbs
            if reduction.source.degree == 1 or reduction.source is site.field:
                values = f.monomials.evaluate_integers(self.k, limbs, site.point[None])
            else:
                values = f.monomials.evaluate(self.k, reduction.reduce(limbs), site.point[None])
        self.values: Limbs = values
        # Several factors are often lifted with the same marks, on the same first curves.
        self._derived: tuple[Sequence[Sequence[int]], Evaluated] | None = None
        self._images: dict[tuple[int, ...], Image] = {}
        self._extents: dict[tuple[int, ...], tuple[int, int]] = {}

    @property
    def end_monomial(self) -> Sequence[int]:
        return self.f.end_monomial

    def on_curve(self, weights: Sequence[int]) -> Image:
        pivot = self.site.pivot.variable
        curve = (*weights[:pivot], 0, *weights[pivot + 1 :])
        image = self._images.get(curve) or self._image(curve)
        if len(image.cells) * (self.degree + 1) * TERMS_FOR_EACH_SPARE_CELL < self.size:
            self._images[curve] = image
        return image

    def _image(self, weights: tuple[int, ...]) -> Image:
        lowest, highest = 0, sum(map(mul, weights, self.degrees))
        roomy = (
            highest * (self.degree + 1) * TERMS_FOR_EACH_SPARE_CELL < self.size
            and min(weights) >= 0
        )
        if not roomy:
            lowest, highest = self._extent(weights)
        cells = self.f.sums(self.k, self.values, weights, lowest, highest + 1 - lowest)
        if roomy and highest:
            used = np.flatnonzero(cells.any(axis=(1, 2, 3))).tolist() or [0]
            lowest, cells = used[0], cells[used[0] : used[-1] + 1]
        return Image(cells.swapaxes(1, 2), lowest)

    def curve_length(self, weights: Sequence[int]) -> int:
        lowest, highest = self._extent(tuple(weights))
        return highest + 1 - lowest

    def _extent(self, weights: tuple[int, ...]) -> tuple[int, int]:
        if weights not in self._extents:
            self._extents[weights] = self.f.monomials.extent(weights)
        return self._extents[weights]

    def derived(self, groups: Sequence[Sequence[int]]) -> Evaluated:
        if not groups:
            return self
        if self._derived is None or self._derived[0] != groups:
            require_within("memory", self.values.nbytes * (len(groups) + 1), "the marked terms")
            values = self.f.monomials.derive(self.k, self.values, groups)
            self._derived = groups, Evaluated(self.f, self.site, values)
        return self._derived[1]

    def scaled(self, points: Limbs) -> Evaluated:
        require_within("memory", self.values.nbytes * len(points), "the marked terms")
        return Evaluated(self.f, self.site, self.f.monomials.evaluate(self.k, self.values, points))
