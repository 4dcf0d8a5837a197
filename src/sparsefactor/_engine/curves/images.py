"""Images of a polynomial at a base point a, and on the curves x_i = a_i t^(w_i) through it."""

from __future__ import annotations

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


class Evaluated:
    """The value of each term of a polynomial at a site. Its denominator is left out.

    `values` has an axis for the term and one for the polynomial: further polynomials with the
    same monomials, such as derivatives, ride along in the same passes.
    """

    def __init__(self, f: Pivoted, site: Site, values: Limbs | None = None) -> None:
        self.f = f
        self.site = site
        self.k = site.field.arithmetic
        if values is None:
            coefficients = site.reduction.reduce(f.terms.limbs)
            values = f.monomials.evaluate(self.k, coefficients, site.point)[:, None]
        self.values: Limbs = values
        #: What `hensel.tables_for` has built, by seed.
        self.lifting_tables: dict[object, Any] = {}

    @lazy
    def at_point(self) -> Limbs:
        """The coefficients in Y of each polynomial."""
        return self.k.scatter(self.f.rows, self.values, self.f.degree + 1).swapaxes(0, 1)

    def on_curve(self, weights: Sequence[int]) -> Image:
        """The image on one curve."""
        cells, rows = self.f.cells(weights), self.f.degree + 1
        lowest = int(cells.min()) // rows
        length = int(cells.max()) // rows + 1 - lowest
        require_within("memory", length * rows * self.values[0].nbytes, "the image on a curve")
        if lowest:
            cells -= lowest * rows
        sums = self.k.scatter(cells, self.values, length * rows)
        return Image(sums.reshape(length, rows, -1, self.k.width).swapaxes(1, 2), lowest)
