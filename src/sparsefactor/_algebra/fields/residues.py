"""Reducing coefficients to finite fields: modulo word primes, in characteristic 0."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from functools import lru_cache

import flint

from ..._runtime.control import checkpoint
from .base import Field
from .extension import Embedding, Homomorphism, extension_degree
from .finite import FiniteField, finite_field, is_prime

#: Sixteen products of residues below this fit in two words, which the kernel's sums exploit.
PRIME_BOUND = 2**62
#: Each prime is the one, among this many, modulo which the minimal polynomial has the smallest
#: factors: arithmetic in a residue field costs the square of its degree.
PRIMES_COMPARED = 4
#: Primes are found in windows of this length, each holding about six.
WINDOW = 256
#: In a field of this order a point seldom hides a remainder, and the kernel still has tables.
LARGE_ORDER = 2**12


@lru_cache(maxsize=4096)
def _primes_in_window(window: int) -> list[int]:
    top = PRIME_BOUND - 1 - window * WINDOW
    return [n for n in range(top, top - WINDOW, -2) if flint.fmpz(n).is_prime()]


def word_primes() -> Iterator[int]:
    """The primes below PRIME_BOUND, descending."""
    for window in itertools.count():
        checkpoint()
        yield from _primes_in_window(window)


@lru_cache(maxsize=4096)
def _modulus_factors(field: Field, p: int) -> list[tuple[int, ...]]:
    """The factors of the minimal polynomial modulo p, or none if it has a repeated one."""
    factors = flint.nmod_poly([c % p for c in field.modulus], p).factor()[1]
    if any(multiplicity > 1 for _, multiplicity in factors):
        return []
    return sorted(tuple(map(int, factor.coeffs())) for factor, _ in factors)


@lru_cache(maxsize=4096)
def _reductions(field: Field, p: int) -> tuple[Homomorphism, ...]:
    targets = [FiniteField(p, modulus, None) for modulus in _modulus_factors(field, p)]
    return tuple(Homomorphism(field, target, target.root) for target in targets)


def residue_fields(
    field: Field, stream: Callable[[], Iterator[int]] = word_primes
) -> Iterator[tuple[Homomorphism, ...]]:
    """For each of an endless row of unramified primes, the maps onto all its residue fields."""
    primes = (p for p in stream() if _modulus_factors(field, p))
    while True:
        compared = itertools.islice(primes, PRIMES_COMPARED if field.degree > 1 else 1)
        best = min(compared, key=lambda p: sum(len(m) ** 2 for m in _modulus_factors(field, p)))
        yield _reductions(field, best)


@lru_cache(maxsize=64)
def into_large_field(field: Field) -> Homomorphism:
    """A fixed map into a finite field that is large enough for tests at a point."""
    if isinstance(field, FiniteField):
        return Embedding(field, extension_degree(field, LARGE_ORDER))
    return next(residue_fields(field))[0]


def into_prime_field(source: Field, least: int) -> Homomorphism:
    """A map from a field of characteristic 0 onto GF(p), for the first suitable p from `least`."""
    for p in filter(is_prime, itertools.count(least)):
        checkpoint()
        field = finite_field(p)
        roots = field.polynomial([field(c) for c in source.modulus]).roots()
        # At a simple root the local ring is a valuation ring, so Gauss's lemma holds.
        if simple := [int(root) for root, power in roots if power == 1]:
            break
    return Homomorphism(source, field, field(min(simple)))
