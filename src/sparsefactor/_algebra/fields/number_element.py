"""Elements of a number field."""

from __future__ import annotations

from typing import Any

import flint

from ..._runtime.control import checkpoint
from ..._runtime.isolation import isolated

#: An inverse takes under 0.3 s while the two degrees times the bits stay below this.
BRIEF_INVERSE_COST = 10**6


class AlgebraicNumber:
    """A rational polynomial in θ, reduced modulo the minimal polynomial of θ."""

    __slots__ = ("modulus", "polynomial")

    def __init__(self, polynomial: flint.fmpq_poly, modulus: flint.fmpq_poly) -> None:
        self.polynomial = polynomial
        self.modulus = modulus

    def __add__(self, other: Any) -> AlgebraicNumber:
        return AlgebraicNumber(self.polynomial + _operand(other), self.modulus)

    __radd__ = __add__

    def __sub__(self, other: Any) -> AlgebraicNumber:
        return AlgebraicNumber(self.polynomial - _operand(other), self.modulus)

    def __rsub__(self, other: Any) -> AlgebraicNumber:
        return AlgebraicNumber(other - self.polynomial, self.modulus)

    def __neg__(self) -> AlgebraicNumber:
        return AlgebraicNumber(-self.polynomial, self.modulus)

    def __mul__(self, other: Any) -> AlgebraicNumber:
        return AlgebraicNumber(self.polynomial * _operand(other) % self.modulus, self.modulus)

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> AlgebraicNumber:
        if isinstance(other, AlgebraicNumber):
            return self * other.inverse()
        return AlgebraicNumber(self.polynomial / other, self.modulus)

    def __rtruediv__(self, other: Any) -> AlgebraicNumber:
        return self.inverse().__mul__(other)

    def __pow__(self, exponent: int) -> AlgebraicNumber:
        base = self.inverse() if exponent < 0 else self
        power = AlgebraicNumber(flint.fmpq_poly([1]), self.modulus)
        for bit in f"{abs(int(exponent)):b}":
            checkpoint()
            power *= power
            if bit == "1":
                power *= base
        return power

    def inverse(self) -> AlgebraicNumber:
        """1 / self."""
        if not self:
            raise ZeroDivisionError("division by zero")
        polynomial, modulus = self.polynomial, self.modulus
        if polynomial.degree() == 0:
            return AlgebraicNumber(flint.fmpq_poly([1 / polynomial[0]]), modulus)
        bits = polynomial.numer().height_bits() + modulus.numer().height_bits()
        return isolated(
            lambda: AlgebraicNumber(polynomial.xgcd(modulus)[1], modulus),
            brief=polynomial.degree() * modulus.degree() * bits < BRIEF_INVERSE_COST,
        )

    def __bool__(self) -> bool:
        return not self.polynomial.is_zero()

    def __eq__(self, other: object) -> bool:
        return bool(self.polynomial == _operand(other))

    def __hash__(self) -> int:
        # Rational elements equal integers, so they must hash like them.
        constant, denominator = self.polynomial.numer()[0], self.polynomial.denom()
        return hash(int(constant)) if denominator == 1 else hash((constant, denominator))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.polynomial.coeffs(), self.modulus.coeffs())

    def __repr__(self) -> str:
        return str(self.polynomial).replace("x", "θ")


def _operand(value: Any) -> Any:
    return value.polynomial if isinstance(value, AlgebraicNumber) else value


def _restore(coordinates: list[flint.fmpq], modulus: list[flint.fmpq]) -> AlgebraicNumber:
    return AlgebraicNumber(flint.fmpq_poly(coordinates), flint.fmpq_poly(modulus))
