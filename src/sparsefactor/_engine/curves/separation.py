"""Telling from images in one variable how often the factors of the end coefficient divide."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import Any

from ..._algebra.klivans_spielman import scattered
from ..._algebra.limbs import Limbs
from ..._algebra.terms import Terms
from .images import Evaluated, Pivoted, Site
from .schedule import Unlucky, curve_weights

#: Curves tried, each half as wide again, before the point is blamed for mixing the factors.
SEPARATING_TRIALS = 8


class Separation:
    """A curve on which some polynomials free of Y stay coprime and not constant."""

    def __init__(self, site: Site, factors: Sequence[Terms], attempt: int) -> None:
        self._field = site.field
        self._y = site.field.encode([next(scattered(site.field, 1, attempt))])
        evaluated = [Evaluated(Pivoted(factor, site.pivot), site) for factor in factors]
        width = 1 + len(factors) + attempt
        for trial in range(SEPARATING_TRIALS):
            self.weights = curve_weights(
                len(site.point), site.pivot.variable, width, trial, attempt
            )
            if self._separates(evaluated):
                return
            width += width // 2 + 1
        raise Unlucky

    def _separates(self, factors: Sequence[Evaluated]) -> bool:
        self._divisors: list[Any] = []
        product = self._field.polynomial([self._field.one])
        for factor in factors:
            image = self._in_t(factor.on_curve(self.weights).cells)
            if image.degree() < 1 or product.gcd(image) != 1:
                return False
            self._divisors.append(image)
            product *= image
        return True

    def multiplicities(self, cells: Limbs) -> tuple[list[int], int]:
        """At most how often each divides an image on the curve, and the terms of what is left."""
        k = self._field.arithmetic
        polynomial = self._in_t(k.dots(cells[:, 0], k.powers(self._y, cells.shape[2])))
        if polynomial == 0:
            raise Unlucky
        counts = [0] * len(self._divisors)
        for i, divisor in enumerate(self._divisors):
            while (division := divmod(polynomial, divisor))[1] == 0:
                polynomial = division[0]
                counts[i] += 1
        return counts, sum(c != 0 for c in polynomial.coeffs())

    def _in_t(self, coefficients: Limbs) -> Any:
        """The python-flint polynomial with these coefficients, without its factors t."""
        elements = itertools.dropwhile(lambda c: c == 0, self._field.decode(coefficients))
        return self._field.polynomial(list(elements))
