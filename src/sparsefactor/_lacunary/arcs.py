"""Power series roots of a polynomial of huge degree over a finite field, and their relations."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from .._control import checkpoint
from .._fields import Element, FiniteField
from .._terms import Monomial, Terms
from .images import binomial

#: A python-flint polynomial in t, read as a truncated power series.
Series: TypeAlias = Any
#: A series for each variable.
Arc: TypeAlias = list[Series]


class Root:
    """A point where f vanishes, with its multiplicity in the pivot. No coordinate is zero."""

    def __init__(self, f: Terms, pivot: int, point: Sequence[Element], multiplicity: int) -> None:
        assert isinstance(f.field, FiniteField)
        self.f, self.field = f, f.field
        self.pivot, self.point, self.multiplicity = pivot, point, multiplicity

    def lifted(self, moves: Mapping[int, Sequence[Element]], precision: int) -> Arc | None:
        """Move some variables by t times these series, and the pivot with them.

        The result is None unless all the roots that start here agree to this precision.
        """
        field, count = self.field, self.multiplicity
        p, length = field.characteristic, count * precision
        arc = [field.polynomial([x, *moves.get(i, ())]) for i, x in enumerate(self.point)]
        coefficients = self._coefficients({i: arc[i] for i in moves}, length)
        # Newton's iteration on the Hasse derivative in which the root has multiplicity p^k, the
        # part of its own multiplicity that differentiating cannot remove.
        k = next(k for k in range(count) if count % p ** (k + 1))
        power, unpower, root = p**k, p ** (-k % field.degree), arc[self.pivot]
        for _ in range(precision + 1):
            checkpoint()
            terms = {
                e: c.mul_low(root.pow_trunc(e, length), length) for e, c in coefficients.items()
            }
            slope = self._derivative(terms, count) * field(math.comb(count, power))
            value = self._derivative(terms, count - power)
            ratio = value.mul_low(slope.inverse_series_trunc(length), length)
            error = field.polynomial([c**unpower for c in ratio.coeffs()[::power][:precision]])
            if error.is_zero():
                arc[self.pivot] = root
                return arc if self._stays_whole(terms, precision) else None
            root -= root.mul_low(error, precision)
        return None

    def _coefficients(self, moving: Mapping[int, Series], length: int) -> dict[int, Series]:
        """The coefficient of each power of the pivot."""
        free = {self.pivot, *moving}
        fixed = [self.field.one if i in free else x for i, x in enumerate(self.point)]
        coefficients: dict[int, Series] = {}
        for monomial, c in self.f.items():
            checkpoint()
            term = self.field.polynomial([math.prod(map(pow, fixed, monomial), start=c)])
            for i, series in moving.items():
                term = term.mul_low(series.pow_trunc(monomial[i], length), length)
            coefficients[monomial[self.pivot]] = term + coefficients.get(monomial[self.pivot], 0)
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


def relation(
    field: FiniteField, monomials: Sequence[Monomial], arc: Arc, precision: int
) -> Terms | None:
    """The combination of the monomials with the least leading one that vanishes on the arc."""
    monomials, one = sorted(monomials), field.polynomial([field.one])
    rows: dict[int, Series] = {}
    for index, monomial in enumerate(monomials):
        checkpoint()
        value = one
        for series, exponent in zip(arc, monomial, strict=True):
            if exponent:
                value = value.mul_low(series.pow_trunc(exponent, precision), precision)
        # The low coefficients of a row record which combination of monomials it is.
        row = value.left_shift(len(monomials)) + one.left_shift(index)
        while row.degree() in rows:
            row -= rows[row.degree()] * row.leading_coefficient()
        if row.degree() < len(monomials):
            terms = dict(zip(monomials, row.coeffs(), strict=False))
            return Terms.from_dict(field, len(arc), terms)
        rows[row.degree()] = row * (1 / row.leading_coefficient())
    return None
