"""Power series roots of a polynomial of huge degree over a finite field, and their relations."""

from __future__ import annotations

import functools
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from ..._algebra.fields import Element, FiniteField
from ..._algebra.specialisation import at_point
from ..._algebra.terms import Monomial, Terms
from ..._runtime.control import checkpoint
from .derivatives import binomial

#: A python-flint polynomial in t, read as a truncated power series.
Series: TypeAlias = Any


class Arc(NamedTuple):
    """A series for each variable, known below t^precision."""

    field: FiniteField
    series: list[Series]
    precision: int


class Root:
    """A point where f vanishes, with its multiplicity in the pivot. No coordinate is zero."""

    def __init__(self, f: Terms, pivot: int, point: Sequence[Element], multiplicity: int) -> None:
        assert isinstance(f.field, FiniteField)
        self.f, self.field = f, f.field
        self.pivot, self.point, self.multiplicity = pivot, point, multiplicity
        p = self.field.characteristic
        #: p to this power is the part of the multiplicity that differentiating cannot remove.
        self._depth = next(k for k in range(multiplicity) if multiplicity % p ** (k + 1))

    def lifted(self, moves: Mapping[int, Sequence[Element]], precision: int) -> Arc | None:
        """Add s times a series in s to some variables, and let the pivot follow.

        The result is None unless all the roots that start here agree to this precision in s.
        """
        # Where f is inseparable in the pivot, the root is a series only in a p-th root t of s.
        for stretch in (self.field.characteristic**k for k in range(self._depth + 1)):
            series = [self.field.polynomial([x]) for x in self.point]
            for i, move in moves.items():
                spaced = [self.field.zero] * (stretch * len(move) + 1)
                spaced[stretch::stretch] = move
                series[i] += self.field.polynomial(spaced)
            root = self._newton({i: series[i] for i in moves}, stretch * precision)
            if root is not None:
                series[self.pivot] = root
                return Arc(self.field, series, stretch * precision)
        return None

    def _newton(self, moving: Mapping[int, Series], precision: int) -> Series | None:
        """Iterate on the Hasse derivative in which the root has multiplicity p^depth."""
        field, count = self.field, self.multiplicity
        p, length = field.characteristic, count * precision
        coefficients = self._coefficients(moving, length)
        power, unpower = p**self._depth, p ** (-self._depth % field.degree)
        root, order = field.polynomial([self.point[self.pivot]]), 0
        while True:
            checkpoint()
            terms = {
                e: c.mul_low(root.pow_trunc(e, length), length) for e, c in coefficients.items()
            }
            slope = self._derivative(terms, count) * field(math.comb(count, power))
            value = self._derivative(terms, count - power)
            ratio = value.mul_low(slope.inverse_series_trunc(length), power * precision).coeffs()
            if not ratio:
                return root if self._stays_whole(terms, precision) else None
            # The ratio is the relative error to that power, so its order is a growing multiple.
            reached, order = order, next(i for i, c in enumerate(ratio) if c != 0)
            if order <= reached or order % power:
                return None
            root -= root.mul_low(field.polynomial([c**unpower for c in ratio[::power]]), precision)

    def _coefficients(self, moving: Mapping[int, Series], length: int) -> dict[int, Series]:
        """The coefficient of each power of the pivot."""
        image = at_point(self.f, [self.pivot, *moving], self.point)
        powers = [functools.cache(functools.partial(_power, x, length)) for x in moving.values()]
        coefficients: dict[int, Series] = {}
        for (degree, *monomial), term in image.items():
            checkpoint()
            for power, exponent in zip(powers, monomial, strict=True):
                term = (power(exponent) * term).truncate(length)
            coefficients[degree] = term + coefficients.get(degree, 0)
        return coefficients

    def _derivative(self, terms: Mapping[int, Series], order: int) -> Series:
        """The Hasse derivative times root^order, from the terms of f at the root."""
        field = self.field
        scaled = (t * field(binomial(e, order, field.characteristic)) for e, t in terms.items())
        return sum(scaled, field.polynomial([]))

    def _stays_whole(self, terms: Mapping[int, Series], precision: int) -> bool:
        """Whether the Newton polygon at the root has no slope below the precision."""
        return all(
            self._derivative(terms, j).truncate((self.multiplicity - j) * precision).is_zero()
            for j in range(self.multiplicity)
        )


def _power(series: Series, length: int, exponent: int) -> Series:
    return series.pow_trunc(exponent, length)


def relation(monomials: Sequence[Monomial], arc: Arc) -> Terms | None:
    """The combination of the monomials with the least leading one that vanishes on the arc."""
    field, precision = arc.field, arc.precision
    monomials, one = sorted(monomials), field.polynomial([field.one])
    rows: dict[int, Series] = {}
    for index, monomial in enumerate(monomials):
        checkpoint()
        value = one
        for series, exponent in zip(arc.series, monomial, strict=True):
            if exponent:
                value = value.mul_low(series.pow_trunc(exponent, precision), precision)
        # The low coefficients of a row record which combination of monomials it is.
        row = value.left_shift(len(monomials)) + one.left_shift(index)
        while row.degree() in rows:
            row -= rows[row.degree()] * row.leading_coefficient()
        if row.degree() < len(monomials):
            terms = dict(zip(monomials, row.coeffs(), strict=False))
            return Terms.from_dict(field, len(arc.series), terms)
        rows[row.degree()] = row * (1 / row.leading_coefficient())
    return None
