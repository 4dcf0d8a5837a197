"""The field in which circuits are sampled for reconstruction."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import flint

from ..._algebra.fields import QQ, Element, FiniteField, finite_field
from ..._algebra.klivans_spielman.weights import prime_above
from ..._algebra.specialisation import partly_mapped
from ..._algebra.terms import Terms
from .rings import Scalars
from .tower import Tower

#: Enough elements for any curve that fits in memory, and for a line to expose spurious candidates.
FINITE_FIELD_ELEMENTS = 2**32
#: Primes of this size fit a word, so smaller ones save nothing.
LEAST_PRIME_BITS = 62
#: Finding a prime beyond this size takes seconds, so we stay in QQ.
MOST_PRIME_BITS = 2048


@dataclass(frozen=True)
class Probe:
    """A ring to evaluate in, and the way back for the divisors that are reconstructed there."""

    ring: Scalars
    back: Callable[[Terms], Terms | None]


def probes(f: Terms) -> Iterator[Probe]:
    """Probes for the divisors of f. The next is needed only if one makes a circuit divide by zero.

    Over QQ the points of a curve are huge, so we work modulo a prime large enough to determine
    the ratio of any two coefficients of a divisor.
    """
    field = f.field
    # Mahler's bound: a coefficient of a divisor is at most 2^(sum of degrees) times the norm of f.
    bits = 2 * (sum(f.degrees) + f.bits + len(f).bit_length()) + 1
    if field == QQ and bits <= MOST_PRIME_BITS:
        prime = 2 ** max(bits, LEAST_PRIME_BITS)
        while True:
            prime = prime_above(prime)
            yield _modular_probe(finite_field(prime))
    tower = Tower.with_elements(field, FINITE_FIELD_ELEMENTS)
    yield Probe(Scalars(field, tower.field, tower.up), tower.lowered)


def _modular_probe(target: FiniteField) -> Probe:
    def reduced(value: Element) -> Element:
        if value.denominator % target.order == 0:
            raise ZeroDivisionError
        return target(value)

    return Probe(
        Scalars(QQ, target, reduced),
        lambda g: partly_mapped(g, QQ, lambda c: _small_fraction(int(c), target.order)),
    )


def _small_fraction(residue: int, prime: int) -> Element:
    """The fraction with this residue whose two parts are below sqrt(prime / 2), if there is one."""
    bound = math.isqrt(prime // 2)
    before, numerator, earlier, denominator = prime, residue, 0, 1
    while numerator > bound:
        quotient, remainder = divmod(before, numerator)
        before, numerator = numerator, remainder
        earlier, denominator = denominator, earlier - quotient * denominator
    return flint.fmpq(numerator, denominator) if abs(denominator) <= bound else None
