"""Images of a polynomial at a base point a, and on the curves x_i = a_i t^(w_i) through it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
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
        self.monomials = _kernel.Monomials(f.exponents, f.degrees)

    @lazy
    def rows(self) -> NDArray[np.int64]:
        """The row of each term."""
        powers = self.terms.exponents[:, self.pivot.variable].astype(np.int64)
        return self.degree - powers if self.pivot.trailing else powers

    @lazy
    def end_monomial(self) -> list[int]:
        """The largest monomial that divides the coefficient in the top row."""
        top = self.terms.exponents[np.flatnonzero(self.rows == self.degree)]
        monomial = _kernel.exponent_ranges(top)[0]
        monomial[self.pivot.variable] = 0
        return monomial

    def cells(self, weights: Sequence[int]) -> NDArray[np.int64]:
        """For each term, its degree in t times the number of rows, plus its row."""
        scaled = [weight * (self.degree + 1) for weight in weights]
        scaled[self.pivot.variable] = -1 if self.pivot.trailing else 1
        cells = self.monomials.weigh(scaled)
        if self.pivot.trailing:
            cells += self.degree
        return cells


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
        return self.on_curve([0] * self.nvars).cells[0]

    @abstractmethod
    def on_curve(self, weights: Sequence[int]) -> Image:
        """The image on one curve."""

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
            coefficients = site.reduction.reduce(f.terms.limbs)
            values = f.monomials.evaluate(self.k, coefficients, site.point)[:, None]
        self.values: Limbs = values

    @property
    def end_monomial(self) -> Sequence[int]:
        return self.f.end_monomial

    def on_curve(self, weights: Sequence[int]) -> Image:
        cells, rows = self.f.cells(weights), self.f.degree + 1
        lowest = int(cells.min()) // rows
        length = int(cells.max()) // rows + 1 - lowest
        require_within("memory", length * rows * self.values[0].nbytes, "the image on a curve")
        if lowest:
            cells -= lowest * rows
        sums = self.k.scatter(cells, self.values, length * rows)
        return Image(sums.reshape(length, rows, -1, self.k.width).swapaxes(1, 2), lowest)

    def curve_length(self, weights: Sequence[int]) -> int:
        return int(np.ptp(self.f.monomials.weigh(weights))) + 1

    def derived(self, groups: Sequence[Sequence[int]]) -> Evaluated:
        require_within("memory", self.values.nbytes * (len(groups) + 1), "the marked terms")
        keys = (self.f.monomials.weigh(v).view(np.uint64).reshape(-1, 1, 1) for v in groups)
        marked = [self.k.multiply(self.values, self.k.encode(key)) for key in keys]
        return Evaluated(self.f, self.site, np.concatenate([self.values, *marked], axis=1))

    def scaled(self, points: Limbs) -> Evaluated:
        require_within("memory", self.values.nbytes * len(points), "the marked terms")
        values = [self.f.monomials.evaluate(self.k, self.values, point) for point in points]
        return Evaluated(self.f, self.site, np.stack(values, axis=1))
