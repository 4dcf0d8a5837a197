"""Python's int and Fraction, made to work at any size."""

from __future__ import annotations

import numbers
from fractions import Fraction
from typing import Any, NamedTuple

import flint

#: Python can be set to refuse to print more than 640 digits, and by default refuses 4300.
PRINTABLE_BITS = 2000


def python_rational(numerator: int, denominator: int) -> int | Fraction:
    """The int or Fraction for a quotient in lowest terms. It prints, however long it is."""
    if max(numerator.bit_length(), denominator.bit_length()) <= PRINTABLE_BITS:
        return numerator if denominator == 1 else Fraction(numerator, denominator)
    if denominator == 1:
        return _LongInteger(numerator)
    reduced: Any = _Reduced(numerator, denominator)
    return _LongFraction(reduced)


class _Reduced(NamedTuple):
    """Fraction trusts any Rational to be in lowest terms, and skips its quadratic gcd."""

    numerator: int
    denominator: int


numbers.Rational.register(_Reduced)


class _LongInteger(int):
    def __repr__(self) -> str:
        return str(flint.fmpz(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return int, (int(self),)


class _LongFraction(Fraction):
    def __str__(self) -> str:
        return f"{flint.fmpz(self.numerator)}/{flint.fmpz(self.denominator)}"

    def __format__(self, specification: str) -> str:
        return super().__format__(specification) if specification else str(self)

    def __repr__(self) -> str:
        return f"Fraction({str(self).replace('/', ', ')})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Fraction, (self.numerator, self.denominator)
