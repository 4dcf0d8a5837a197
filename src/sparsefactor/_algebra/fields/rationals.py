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
#: Below twice this degree, halving a palindrome takes as long as factoring it.
LEAST_HALVED_DEGREE = 16


def factor_integer_polynomial(polynomial: flint.fmpz_poly) -> list[tuple[list[int], int]]:
    """Primitive irreducible factors with multiplicities, sorted; constants come first."""

    def job() -> list[tuple[list[int], int]]:
        return [([int(c) for c in g.coeffs()], int(e)) for g, e in _factors(polynomial)]

    degree = polynomial.degree()
    brief = degree <= BRIEF_DEGREE and degree * polynomial.height_bits() <= BRIEF_BITS
    return sorted(isolated(job, brief=brief), key=lambda factor: (len(factor[0]), factor))


def _factors(f: flint.fmpz_poly) -> list[tuple[flint.fmpz_poly, int]]:
    """A palindrome of degree 2n is x^n g(x + 1/x), and g is several times quicker to factor."""
    # Going to g adds about n bits, which would outweigh the gain on shorter coefficients.
    pays = LEAST_HALVED_DEGREE <= f.degree() // 2 <= f.height_bits()
    if not pays or f.coeffs()[::-1] not in (f.coeffs(), (-f).coeffs()):
        return list(f.factor()[1])
    found = []
    for root in 1, -1:  # without these, what is left is a palindrome of even degree
        linear, count = flint.fmpz_poly([-root, 1]), 0
        while f(root) == 0:
            f, count = f // linear, count + 1
        found += [(linear, count)] if count else []
    half, c = f.degree() // 2, f.coeffs()
    later = last = flint.fmpz_poly()
    for coefficient in c[:half]:  # Clenshaw's recurrence
        later, last = last, last.left_shift(1) - later + coefficient
    for g, e in (last.left_shift(1) - 2 * later + c[half]).factor()[1]:
        h, y = flint.fmpz_poly(), flint.fmpz_poly([1, 0, 1])
        for power, coefficient in enumerate(g.coeffs()[::-1]):
            h = h * y + flint.fmpz_poly([coefficient]).left_shift(power)
        # h splits only if r^2 - 4 is a square for a root r of g, and then so is its norm.
        norm = g(2) * g(-2)
        splits = norm >= 0 and norm.isqrt() ** 2 == norm
        found += [(part, e * power) for part, power in h.factor()[1]] if splits else [(h, e)]
    return found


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
