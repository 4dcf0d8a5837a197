"""Arithmetic modulo a sparse polynomial in one variable over a finite field.

FLINT's remainder costs two dense products. With few terms, shifted additions replace both.
"""

from __future__ import annotations

from typing import Any

from ..._algebra.coefficient_lists import dense
from ..._algebra.fields import FiniteField
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint

#: One dense product costs about as much as this many shifted additions.
SPARSE_MODULUS_TERMS = 50
#: A product of this length costs less than the Python calls that halving it would take.
SHORT_QUOTIENT = 512


class SparseModulus:
    """Remainders and powers of python-flint polynomials modulo f."""

    def __init__(self, field: FiniteField, f: Terms) -> None:
        self.polynomial = field.polynomial(dense(f))
        self._degree = f.degrees[0]
        #: The terms after the first, each with its distance from it, nearest first.
        self._tail = [(self._degree - e, c) for (e,), c in f.items()][1:]
        self._is_sparse = len(f) <= SPARSE_MODULUS_TERMS
        self._block = SHORT_QUOTIENT if self._is_sparse else self._degree
        self._inverse = self.polynomial.reverse().inverse_series_trunc(self._block)

    def reduce(self, a: Any) -> Any:
        """The remainder of a polynomial."""
        length = a.degree() - self._degree + 1
        if length <= 0:
            return a
        quotient = self._quotient(a.right_shift(self._degree), length)
        if not self._is_sparse:
            return a - quotient * self.polynomial
        return self._after_tail(a, quotient, self._degree, self._degree + 1)

    def power(self, base: Any, exponent: int) -> Any:
        """A positive power of a residue."""
        result = base
        for bit in bin(exponent)[3:]:
            checkpoint()
            result = self.reduce(result * result)
            if bit == "1":
                result = self.reduce(result * base)
        return result

    def _quotient(self, top: Any, length: int) -> Any:
        """The quotient of top * x^degree, where top has at most `length` coefficients."""
        if length <= self._block:
            series = top.reverse(length - 1).mul_low(self._inverse.truncate(length), length)
            return series.reverse(length - 1)
        half = length // 2
        upper = self._quotient(top.right_shift(half), length - half)
        lower = self._quotient(self._after_tail(top, upper, half, length), half)
        return upper.left_shift(half) + lower

    def _after_tail(self, a: Any, quotient: Any, size: int, reach: int) -> Any:
        """The lowest `size` coefficients of a, less those of quotient * tail * x^(size - degree).

        Terms at a distance of `reach` or more fall below them.
        """
        a = a.truncate(size)
        for distance, c in self._tail:
            if distance >= reach:
                break
            part = quotient.truncate(distance).right_shift(max(distance - size, 0)) * c
            a -= part.left_shift(max(size - distance, 0))
        return a
