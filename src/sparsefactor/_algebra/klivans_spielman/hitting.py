"""Points at which no nonzero sparse polynomial vanishes everywhere."""

from __future__ import annotations

from collections.abc import Iterator

from ..fields import Element, Field, FiniteField
from .sample_points import element
from .weights import curve, curves_to_isolate, prime_above


class HittingSet:
    """A lazy hitting set for products of `factors` polynomials with these bounds.

    `terms` and the individual `degree` bound each factor. Some curve isolates the first term of
    every factor, and the product has too low a degree on it to vanish at all `values` points.
    No coordinate is zero. The guarantee needs a field with more than `values` elements; in a
    smaller one, iteration gives the points that exist.
    """

    def __init__(self, field: Field, nvars: int, terms: int, degree: int, factors: int = 1) -> None:
        self.field = field
        self.nvars = nvars
        self.curves = curves_to_isolate(nvars, factors * (terms - 1) + 1)
        self.prime = prime_above(self.curves)
        self.values = nvars * degree * factors * (self.prime - 1) + 1

    @property
    def fits(self) -> bool:
        """Whether the field is large enough for the guarantee."""
        return not isinstance(self.field, FiniteField) or self.values < self.field.order

    def __iter__(self) -> Iterator[tuple[Element, ...]]:
        values = self.values
        if isinstance(self.field, FiniteField):
            values = min(values, self.field.order - 1)
        yield (self.field.one,) * self.nvars  # Every curve meets this point, at z = 1.
        # By diagonals, so that a search meets both new curves and new values early.
        for diagonal in range(3, self.curves + values + 1):
            for number in range(max(1, diagonal - values), min(self.curves, diagonal - 2) + 1):
                z = element(self.field, diagonal - number)
                yield tuple(z**w for w in curve(self.nvars, number, self.prime))
