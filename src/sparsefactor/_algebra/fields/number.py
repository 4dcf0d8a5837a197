"""Number fields: QQ with a root of an irreducible polynomial."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

import flint

from ..._runtime.errors import InputError, LimitError
from ..._runtime.isolation import isolated
from ..._runtime.lazy import lazy
from .base import Element, Field
from .number_element import AlgebraicNumber
from .number_factoring import monic_factors
from .number_orders import Order
from .primes import partial_factors
from .rationals import QQ, factor_integer_polynomial
from .spelling import spell, spell_product

#: At this degree a single product of two elements takes milliseconds in the kernel.
LARGEST_DEGREE = 1024
#: A discriminant takes under 0.3 s while degree^2 * bits of the modulus stays below this.
BRIEF_DISCRIMINANT_COST = 10**6


class NumberField(Field):
    """QQ(θ), with `AlgebraicNumber` elements. Get one from `number_field`.

    `symbols` gives the user's generators as polynomials in θ. The `monomials` are exponents of
    those generators, and form a basis; row i of `powers` spells θ^i in that basis. Times
    their `scales`, the monomials span a ring that holds θ.
    """

    characteristic = 0

    def __init__(
        self,
        name: str,
        modulus: Sequence[int],
        symbols: Mapping[str, flint.fmpq_poly],
        monomials: Sequence[tuple[int, ...]],
        powers: flint.fmpq_mat,
        scales: Sequence[int],
    ) -> None:
        self.name = name
        self.modulus = tuple(modulus)
        self._modulus = flint.fmpq_poly(list(modulus))
        self.symbols = {symbol: self.element(value) for symbol, value in symbols.items()}
        self.monomials = tuple(monomials)
        self.powers = powers
        self.scales = scales

    @lazy
    def order(self) -> Order:
        """The ring of the scaled monomials."""
        rows = [
            [c / s for c, s in zip(row, self.scales, strict=True)] for row in self.powers.tolist()
        ]
        lower = []
        if isinstance(self.below, NumberField):
            lower = [*self.below.order.lower_moduli, self.below.order.modulus]
        return Order(self._modulus.numer(), flint.fmpq_mat(rows).numer_denom()[0], lower)

    @lazy
    def defect(self) -> int:
        """A multiplier that takes every algebraic integer into Z[θ]."""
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

    def factor_univariate(self, coefficients: Sequence[Element]) -> list[tuple[list[Element], int]]:
        factors = monic_factors(self.order, [self.zero + c for c in coefficients])
        return sorted(factors, key=lambda g: (len(g[0]), [self.coordinates(c) for c in g[0]]))


def number_field(minimal_polynomial: Sequence[Fraction | int], generator: str = "a") -> Field:
    """QQ[generator]/(m), for the coefficients of m given constant first."""
    return _number_field(tuple(minimal_polynomial), generator)


@lru_cache(maxsize=256)
def _number_field(coefficients: tuple[Fraction | int, ...], generator: str) -> Field:
    m = flint.fmpq_poly([QQ(c) for c in coefficients])
    degree = m.degree()
    if degree < 1:
        raise InputError("the minimal polynomial is constant")
    require_degree(degree)
    m /= m[degree]
    factors = factor_integer_polynomial(m.numer())
    if len(factors) > 1 or factors[0][1] > 1:
        shown = spell_product(factors, generator)
        raise InputError(f"the minimal polynomial is reducible over QQ: {shown}")
    name = f"QQ[{generator}]/({spell(factors[0][0], generator)})"
    return simple_extension(m, generator, name)


def require_degree(
    degree: int, largest: int = LARGEST_DEGREE, kind: str = "a number field"
) -> None:
    """Raise a LimitError for a field of at least this degree, if that is too large."""
    if degree > largest:
        raise LimitError(
            f"the degree of the field is at least {flint.fmpz(degree)}, and over the fixed limit "
            f"{largest} for {kind}; adjoin only what you need"
        )


def simple_extension(m: flint.fmpq_poly, generator: str, name: str) -> Field:
    """QQ with a root of m, which must be monic and irreducible."""
    degree = m.degree()
    if degree == 1:
        field = QQ.renamed(name)
        field.symbols, field.monomials = {generator: -m[0]}, [(0,)]
        return field
    # θ = scale * generator, with the least scale we can find that clears the denominators.
    scale = integral_scale([m[i].denominator for i in range(degree)])
    powers = flint.fmpq_mat(degree, degree)
    for i in range(degree):
        powers[i, i] = scale**i
    return NumberField(
        name,
        [int(m[i] * scale ** (degree - i)) for i in range(degree + 1)],
        {generator: flint.fmpq_poly([0, 1], scale)},
        [(i,) for i in range(degree)],
        powers,
        [scale**i for i in range(degree)],
    )


def integral_scale(denominators: Sequence[int | flint.fmpz]) -> int:
    """A small multiplier that makes a root integral, from a monic polynomial's denominators."""
    return math.lcm(*(_root_multiple(n, k + 1) for k, n in enumerate(denominators[::-1]) if n > 1))


def _root_multiple(n: int | flint.fmpz, k: int) -> int:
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
    if multiple == 1:
        return 1
    # m'(θ) does as well, and so does the least integer that it divides.
    rational = flint.fmpq_poly(modulus)
    return math.gcd(multiple, int(rational.derivative().xgcd(rational)[1].denom()))


def _divides_index(p: int, modulus: flint.fmpz_poly) -> bool:
    """Dedekind's criterion for the prime p."""

    def lift(g: flint.nmod_poly) -> flint.fmpz_poly:
        return flint.fmpz_poly([int(c) for c in g.coeffs()])

    reduced = flint.nmod_poly(modulus, p)
    radical = math.prod((g for g, _ in reduced.factor()[1]), start=flint.nmod_poly([1], p))
    repeated = reduced // radical
    excess = (lift(radical) * lift(repeated) - modulus) // p
    return flint.nmod_poly(excess, p).gcd(repeated).degree() > 0
