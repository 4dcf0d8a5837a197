"""GF(p) and GF(p^k)."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import flint

from ... import _kernel
from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError, LimitError
from ..._runtime.isolation import isolated
from ..._runtime.lazy import lazy
from ..limbs import Limbs, to_integers, to_limbs
from .base import Element, Field
from .primes import is_prime, modular_context
from .spelling import spell, spell_product

__all__ = ["WORD_PRIME_BOUND", "FiniteField", "finite_field", "is_prime", "standard_field"]

#: Primes below this fit one signed word, in the kernel and in our arrays.
WORD_PRIME_BOUND = 2**63
#: FLINT's table holds the Conway polynomial of every field up to this order.
CONWAY_ORDER = 2**32
#: Up to this order FLINT's tables take 3 ms to fill, and make factoring ten times as quick.
TABULATED_ORDER = 2**14
#: Digits of this base spell the candidates for a standard modulus; it keeps the search short when
#: no binomial is irreducible.
MODULUS_BASE = 256
#: The search takes seconds at this degree, and grows with its cube.
LARGEST_STANDARD_DEGREE = 1024
#: Factoring takes under 0.3 s while (degree * extension degree)^2 * bits^1.5 stays below this,
#: times the number of words in the prime.
BRIEF_FACTORING_COST = 2 * 10**7


class FiniteField(Field):
    """A finite field, with python-flint elements. Get one from `finite_field`."""

    def __init__(self, p: int, modulus: tuple[int, ...], generator: str | None) -> None:
        self.characteristic = p
        self.modulus = modulus
        self.order: int = p**self.degree
        self.name = f"GF({flint.fmpz(p)})"
        self._context: Any = None
        if self.degree > 1:
            over_prime = flint.fmpz_mod_poly_ctx(modular_context(p))(list(modulus))
            self._context = flint.fq_default_ctx(
                modulus=over_prime,
                check_prime=False,
                check_modulus=False,
                fq_type=_backend(p, modulus),
            )
            self._polynomials: Any = flint.fq_default_poly_ctx(self._context)
        elif p >= WORD_PRIME_BOUND:
            self._context = modular_context(p)
            self._polynomials = flint.fmpz_mod_poly_ctx(self._context)
        else:
            self._polynomials = lambda coefficients: flint.nmod_poly(coefficients, p)
        if generator is not None or self.degree > 1:
            generator = generator or "a"
            self.name += f"[{generator}]/({spell(modulus, generator)})"
            self.symbols = {generator: self.root}

    @lazy
    def arithmetic(self) -> _kernel.Field:
        """The kernel's arithmetic on arrays of elements."""
        return _kernel.Field(
            to_limbs([self.characteristic, *self.modulus]), to_limbs([self.order - 2])
        )

    def from_coordinates(self, numerators: Sequence[int], denominator: int = 1) -> Element:
        p = self.characteristic
        if denominator != 1:
            if denominator % p == 0:
                raise InputError(f"a denominator vanishes in {self.name}")
            inverse = pow(denominator, -1, p)
            numerators = [c * inverse for c in numerators]
        if self.degree > 1:
            return self._context([c % p for c in numerators])
        return self._context(numerators[0]) if self._context else flint.nmod(numerators[0] % p, p)

    def coordinates(self, element: Element) -> tuple[list[int], int]:
        return [int(c) for c in element.to_list()] if self.degree > 1 else [int(element)], 1

    def in_symbols(self, element: Element) -> dict[tuple[int, ...], Fraction]:
        if self.below is not None:
            return super().in_symbols(element)
        coordinates = enumerate(self.coordinates(element)[0])
        return {(i,) * len(self.symbols): Fraction(c) for i, c in coordinates if c}

    def encode(self, elements: Sequence[Element]) -> Limbs:
        """An array of elements, as the kernel holds them."""
        if self.degree == 1:
            limbs = to_limbs(list(map(int, elements)))
        else:
            limbs = to_limbs([int(c) for element in elements for c in element.to_list()])
        return self.arithmetic.encode(limbs.reshape(-1, self.degree, limbs.shape[-1]))

    def decode(self, array: Limbs) -> list[Element]:
        """The elements of one of the kernel's arrays, in row-major order."""
        flat, k = to_integers(self.arithmetic.decode(array)), self.degree
        if k > 1:
            return [self._context(flat[i : i + k]) for i in range(0, len(flat), k)]
        if self._context is not None:
            return list(map(self._context, flat))
        return list(map(flint.nmod, flat, itertools.repeat(self.characteristic)))

    def polynomial(self, coefficients: Sequence[Element]) -> Any:
        """The python-flint univariate polynomial with these coefficients, constant first."""
        return self._polynomials(list(coefficients))

    def decode_polynomial(self, array: Limbs) -> Any:
        """The same from one of the kernel's arrays."""
        if self.degree > 1:
            return self._polynomials(self.decode(array))
        return self._polynomials(to_integers(self.arithmetic.decode(array)))

    def factor_univariate(self, coefficients: Sequence[Element]) -> list[tuple[list[Element], int]]:
        def job() -> list[tuple[int, list[list[int]], int]]:
            return [
                (g.degree(), [self.coordinates(c)[0] for c in g.coeffs()], int(e))
                for g, e in self.polynomial(coefficients).factor()[1]
            ]

        bits = max(self.characteristic.bit_length(), 16)
        cost = (len(coefficients) * self.degree) ** 2 * bits**1.5 * max(1, bits / 64)
        factors = sorted(isolated(job, brief=cost < BRIEF_FACTORING_COST))
        return [([self.from_coordinates(c) for c in g], e) for _, g, e in factors]


def _backend(p: int, modulus: tuple[int, ...]) -> str:
    """Tables need a generator of all nonzero elements, which a Conway polynomial's root is."""
    k = len(modulus) - 1
    if p**k <= TABULATED_ORDER and modulus == _conway(p, k):
        return "FQ_ZECH"
    return "FQ_NMOD" if p < WORD_PRIME_BOUND else "FQ"


def _conway(p: int, k: int) -> tuple[int, ...]:
    return tuple(map(int, flint.fq_default_ctx(p, k, fq_type="FQ_NMOD").modulus().coeffs()))


@lru_cache(maxsize=256)
def finite_field(
    p: int, modulus: tuple[int, ...] | None = None, generator: str = "a"
) -> FiniteField:
    """GF(p), or GF(p)[generator]/(modulus) for integer coefficients given constant first."""
    if not is_prime(p):
        raise InputError(f"the modulus {flint.fmpz(p)} is not a prime")
    if modulus is None:
        return FiniteField(p, (0, 1), None)
    prime_field = finite_field(p)
    reduced = prime_field.polynomial([prime_field(c) for c in modulus])
    if reduced.degree() < 1:
        raise InputError(f"the defining polynomial is constant over {prime_field}")
    factors = [(tuple(map(int, g)), e) for g, e in prime_field.factor_univariate(reduced.coeffs())]
    if len(factors) > 1 or factors[0][1] > 1:
        shown = spell_product(factors, generator)
        raise InputError(f"the defining polynomial is reducible over {prime_field}: {shown}")
    return FiniteField(p, factors[0][0], generator)


@lru_cache(maxsize=64)
def standard_field(p: int, k: int) -> FiniteField:
    """GF(p^k), generated by `a`, with the standard modulus.

    That is the Conway polynomial up to order 2^32. Beyond, it is the first irreducible
    a^k + c(a), where the coefficients of c are the digits of 1, 2, 3, ... in base min(p, 256).
    """
    prime_field = finite_field(p)
    if k == 1:
        return prime_field
    if p**k <= CONWAY_ORDER:
        return FiniteField(p, _conway(p, k), "a")

    if k > LARGEST_STANDARD_DEGREE:
        raise LimitError(
            f"a standard modulus is searched for only up to degree {LARGEST_STANDARD_DEGREE}; "
            f"give one yourself, as in GF({p})[a]/(a^{k} + ...)"
        )

    def search() -> tuple[int, ...]:
        ring, base = flint.fmpz_mod_poly_ctx(modular_context(p)), min(p, MODULUS_BASE)
        for count in itertools.count(1):
            checkpoint()
            modulus = [count // base**i % base for i in range(k)] + [1]
            if modulus[0] and ring(modulus).is_irreducible():
                break
        return tuple(modulus)

    brief = k**3 * p.bit_length() * (p.bit_length() // 64 + 1) ** 2 < BRIEF_FACTORING_COST // 10
    return FiniteField(p, isolated(search, brief=brief), "a")
