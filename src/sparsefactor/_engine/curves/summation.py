"""From series in t - 1 back to polynomials in t, with fewer orders where conjugates help."""

from __future__ import annotations

import math

import numpy as np

from ..._algebra import series
from ..._algebra.limbs import Limbs
from ..._algebra.transforms import from_coordinates, to_coordinates
from .images import Site

#: Below this characteristic, a trace is summed in one word.
SMALL_CHARACTERISTIC = 2**24


class Summation:
    """For polynomials over the input's field, on a curve through a site.

    If they are over GF(p) and in one variable x = a t, then the series at a gives those at all k
    conjugates of a, so each order is worth k coefficients.
    """

    def __init__(self, site: Site) -> None:
        self._field = field = site.field
        self._a, p = site.coordinates[site.pivot.variable - 1], field.characteristic
        self._conjugates = []
        source = site.reduction.source
        if len(site.coordinates) == 2 and source.degree == 1 and p < SMALL_CHARACTERISTIC:
            others = [self._a ** (p**i) for i in range(1, field.degree)]
            self._conjugates = others if self._a not in others else []

    def orders_for(self, length: int) -> int:
        """The orders that determine a polynomial with this many coefficients."""
        return -(-length // (len(self._conjugates) + 1))

    def polynomials(self, lifted: Limbs, offset: int) -> Limbs:
        """The shortest with these series, each t^offset times one in x over the input's field.

        The map is linear over the prime field.
        """
        field, k, orders = self._field, self._field.arithmetic, len(lifted)
        if not self._conjugates:
            return series.shift(field, lifted, orders, backwards=True)
        # Find the polynomial that has this series at a and vanishes at the conjugates, and add up
        # its own conjugates.
        first, *others = (field.polynomial([-b / self._a, field.one]) for b in self._conjugates)
        vanishing = field.encode((math.prod(others, start=first) ** orders).coeffs())
        part = series.ratio(field, lifted, series.shift(field, vanishing, orders), orders)
        length = orders * field.degree
        part = series.shift(field, part, orders, backwards=True)
        columns = np.moveaxis(series.multiply(field, part, vanishing, length), 0, -2)
        scales = k.powers(field.encode([self._a]), length)[0]
        scales = k.multiply(scales, field.encode([(1 / self._a) ** (offset % (field.order - 1))]))
        traces = self._traces(k.multiply(columns, k.invert(scales)))
        return np.moveaxis(k.multiply(traces, scales), -2, 0)

    def _traces(self, elements: Limbs) -> Limbs:
        field = self._field
        basis = np.array([int((field.root**i).trace()) for i in range(field.degree)], np.uint64)
        coordinates = to_coordinates(field, elements)
        traces = np.zeros_like(coordinates)
        traces[..., 0] = coordinates @ basis % field.characteristic
        return from_coordinates(field, traces)
