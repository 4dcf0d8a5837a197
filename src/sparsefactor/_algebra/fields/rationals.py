"""The rational numbers."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import flint

from ..._runtime.errors import InputError
from ..._runtime.isolation import isolated
from ..._runtime.pickling import stored
from .base import Element, Field

#: Up to this degree, and this many bits in all, FLINT's slowest known inputs (Swinnerton-Dyer
#: polynomials) take under 0.3 s.
BRIEF_DEGREE = 128
BRIEF_BITS = 300_000


def factor_integer_polynomial(polynomial: flint.fmpz_poly) -> list[tuple[list[int], int]]:
    """Primitive irreducible factors with multiplicities, sorted; constants come first."""

    def job() -> list[tuple[list[int], int]]:
        return [([int(c) for c in g.coeffs()], int(e)) for g, e in polynomial.factor()[1]]

    degree = polynomial.degree()
    brief = degree <= BRIEF_DEGREE and degree * polynomial.height_bits() <= BRIEF_BITS
    return sorted(isolated(job, brief=brief), key=lambda factor: (len(factor[0]), factor))


@stored
class Rationals(Field):
    """QQ, with `flint.fmpq` elements."""

    name = "QQ"
    characteristic = 0

    def from_coordinates(self, numerators: Sequence[int], denominator: int = 1) -> Element:
        if not denominator:
            raise InputError("division by zero")
        return flint.fmpq(numerators[0], denominator)

    def coordinates(self, element: Element) -> tuple[list[int], int]:
        return [int(element.numerator)], int(element.denominator)

    def in_symbols(self, element: Element) -> dict[tuple[int, ...], Fraction]:
        (numerator,), denominator = self.coordinates(element)
        return {self.monomials[0]: Fraction(numerator, denominator)} if numerator else {}

    def factor_univariate(self, coefficients: Sequence[Element]) -> list[tuple[list[Element], int]]:
        factors = factor_integer_polynomial(flint.fmpq_poly(list(coefficients)).numer())
        return [([flint.fmpq(c, g[-1]) for c in g], e) for g, e in factors]


QQ = Rationals()
#: Stands for the least field that holds an input. Reading replaces it, so no polynomial has it.
AUTO = QQ.renamed("auto")
