"""Number fields: QQ with a root of an irreducible polynomial."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import flint

from ..._runtime.errors import InputError
from ..._runtime.isolation import isolated
from ..._runtime.lazy import lazy
from ..._runtime.limits import require_within
from .base import Element, Field
from .number_element import AlgebraicNumber
from .number_factoring import monic_factors
from .rationals import QQ, Rationals, factor_integer_polynomial
from .spelling import spell, spell_product

#: We look for prime factors up to this many bits, which is trial division and takes microseconds.
SMOOTH_BITS = 15
#: A discriminant takes under 0.3 s while degree^2 * bits of the modulus stays below this.
BRIEF_DISCRIMINANT_COST = 10**6


class NumberField(Field):
    """QQ(θ), with `AlgebraicNumber` elements. Get one from `number_field`.

    `symbols` gives the user's generators as polynomials in θ. The `monomials` are exponents of
    those generators, and form a basis; row i of `powers` spells θ^i in that basis.
    """

    characteristic = 0

    def __init__(
        self,
        name: str,
        modulus: Sequence[int],
        symbols: Mapping[str, flint.fmpq_poly],
        monomials: Sequence[tuple[int, ...]],
        powers: flint.fmpq_mat,
    ) -> None:
        self.name = name
        self.modulus = tuple(modulus)
        self._modulus = flint.fmpq_poly(list(modulus))
        self.symbols = {symbol: self.element(value) for symbol, value in symbols.items()}
        self.monomials = tuple(monomials)
        self.powers = powers

    @property
    def root(self) -> AlgebraicNumber:
        """θ, the root of the modulus."""
        return self.element(flint.fmpq_poly([0, 1]))

    @lazy
    def defect(self) -> int:
        """A multiple of the index of Z[θ] in the ring of integers."""
        modulus = self._modulus.numer()
        cost = self.degree**2 * modulus.height_bits()
        return isolated(lambda: _index_multiple(modulus), brief=cost < BRIEF_DISCRIMINANT_COST)

    def element(self, polynomial: flint.fmpq_poly) -> AlgebraicNumber:
        """The value of a polynomial at θ."""
        return AlgebraicNumber(polynomial % self._modulus, self._modulus)

    def from_coordinates(self, numerators: Sequence[int], denominator: int = 1) -> Element:
        if not denominator:
            raise InputError("division by zero")
        return AlgebraicNumber(flint.fmpq_poly(list(numerators), denominator), self._modulus)

    def coordinates(self, element: Element) -> tuple[list[int], int]:
        numerators = [int(c) for c in element.polynomial.numer().coeffs()]
        return numerators + [0] * (self.degree - len(numerators)), int(element.polynomial.denom())

    def in_symbols(self, element: Element) -> dict[tuple[int, ...], Fraction]:
        row = flint.fmpq_mat([[element.polynomial[i] for i in range(self.degree)]]) * self.powers
        return {
            monomial: Fraction(int(c.numerator), int(c.denominator))
            for monomial, c in zip(self.monomials, row.entries(), strict=True)
            if c
        }

    def factor_univariate(self, coefficients: Sequence[Element]) -> list[tuple[list[Element], int]]:
        factors = monic_factors([self.zero + c for c in coefficients])
        return sorted(factors, key=lambda g: (len(g[0]), [self.coordinates(c) for c in g[0]]))


class RationalRoot(Rationals):
    """An extension of degree 1: the rationals, with a name for one of them."""

    def __init__(self, name: str, generator: str, value: flint.fmpq) -> None:
        self.name = name
        self.symbols = {generator: value}

    def in_symbols(self, element: Element) -> dict[tuple[int, ...], Fraction]:
        return {(0,): super().in_symbols(element)[()]} if element else {}


def number_field(minimal_polynomial: Sequence[Fraction | int], generator: str = "a") -> Field:
    """QQ[generator]/(m), for the coefficients of m given constant first."""
    return _number_field(tuple(minimal_polynomial), generator)


@lru_cache(maxsize=256)
def _number_field(coefficients: tuple[Fraction | int, ...], generator: str) -> Field:
    m = flint.fmpq_poly([QQ(c) for c in coefficients])
    degree = m.degree()
    if degree < 1:
        raise InputError("the minimal polynomial is constant")
    require_within("memory", 16 * degree**2, f"a basis for a number field of degree {degree}")
    m /= m[degree]
    factors = factor_integer_polynomial(m.numer())
    if len(factors) > 1 or factors[0][1] > 1:
        shown = spell_product(factors, generator)
        raise InputError(f"the minimal polynomial is reducible over QQ: {shown}")
    name = f"QQ[{generator}]/({spell(factors[0][0], generator)})"
    if degree == 1:
        return RationalRoot(name, generator, -m[0])

    # θ = scale * generator, with the least scale we can find that clears the denominators.
    scale = math.lcm(*(_root_multiple(m[degree - k].denominator, k) for k in range(1, degree + 1)))
    powers = flint.fmpq_mat(degree, degree)
    for i in range(degree):
        powers[i, i] = scale**i
    return NumberField(
        name,
        [int(m[i] * scale ** (degree - i)) for i in range(degree + 1)],
        {generator: flint.fmpq_poly([0, 1], scale)},
        [(i,) for i in range(degree)],
        powers,
    )


def partial_factors(n: int | flint.fmpz) -> list[tuple[int, int]]:
    """The small primes of n with their exponents, then what is left, as a power if it is one."""
    factor: Callable[..., Any] = flint.fmpz(n).factor_smooth
    return [(int(p), int(e)) for p, e in factor(SMOOTH_BITS, proved=-1)]


def _root_multiple(n: flint.fmpz, k: int) -> int:
    """A small number whose k-th power is a multiple of n."""
    return math.prod(p ** -(-e // k) for p, e in partial_factors(n))


def _index_multiple(modulus: flint.fmpz_poly) -> int:
    """The square of the index divides the discriminant; Dedekind's criterion clears some primes."""
    multiple = 1
    for p, e in partial_factors(modulus.discriminant()):
        if p.bit_length() > 64 or not flint.fmpz(p).is_prime():
            multiple *= p ** ((e + 1) // 2)  # it may hide a square
        elif e > 1 and _divides_index(p, modulus):
            multiple *= p ** (e // 2)
    return multiple


def _divides_index(p: int, modulus: flint.fmpz_poly) -> bool:
    """Dedekind's criterion for the prime p."""

    def lift(g: flint.nmod_poly) -> flint.fmpz_poly:
        return flint.fmpz_poly([int(c) for c in g.coeffs()])

    reduced = flint.nmod_poly(modulus, p)
    radical = math.prod((g for g, _ in reduced.factor()[1]), start=flint.nmod_poly([1], p))
    repeated = reduced // radical
    excess = (lift(radical) * lift(repeated) - modulus) // p
    return flint.nmod_poly(excess, p).gcd(repeated).degree() > 0
