"""From residues modulo word primes back to integers and fractions."""

from __future__ import annotations

import math
from collections.abc import Sequence

import flint
import numpy as np

from ..._algebra.fields import Field
from ..._algebra.fields.extension import Homomorphism, left_inverse, transform_coordinates
from ..._algebra.limbs import to_integers, to_limbs
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint

#: A fraction is believed if it is this many bits smaller than the modulus. A wrong one costs a
#: failed division, which ends at once.
MARGIN_BITS = 16
#: Looking for fractions is quadratic, so it waits until the primes have grown by this factor.
RETRY_GROWTH = 1.2


def chinese_remainders(residues: Sequence[Sequence[int]], moduli: Sequence[int]) -> list[int]:
    """For each column, the integer of least absolute value with these residues."""

    def merge(first: int, end: int) -> tuple[Sequence[int], int]:
        if end - first == 1:
            return residues[first], moduli[first]
        (low, m), (high, n) = merge(first, (first + end) // 2), merge((first + end) // 2, end)
        checkpoint()
        inverse = int(pow(flint.fmpz(m), -1, n))
        return [a + (b - a) * inverse % n * m for a, b in zip(low, high, strict=True)], m * n

    return _balanced(*merge(0, len(moduli)))


class Remainders:
    """A polynomial of characteristic 0, known modulo ever more primes."""

    def __init__(self, field: Field) -> None:
        self._field = field
        self._images: list[Terms] = []
        self._primes: list[int] = []
        self._primes_tried = 0

    def add(self, prime: Sequence[Homomorphism], images: Sequence[Terms]) -> None:
        """Take in its images in all the residue fields of one prime."""
        field, p = self._field, prime[0].field.characteristic
        parts = [image.limbs for image in images]
        if field.degree > 1:
            powers = [reduction.basis_coordinates() for reduction in prime]
            columns = [[c for basis in powers for c in basis[i]] for i in range(field.degree)]
            inverse, end = left_inverse(columns, p), 0
            for i, image in enumerate(images):
                start, end = end, end + image.field.degree
                parts[i] = transform_coordinates([row[start:end] for row in inverse], parts[i], p)
        new = Terms.sum(
            [Terms(field, g.exponents, part) for g, part in zip(images, parts, strict=True)]
        )
        new = _with_values(new, _balanced(to_integers(new.limbs), p))
        # A prime that divides a coefficient loses its term, and is left out.
        if self._images and len(new) > len(self._images[0]):
            self._images, self._primes = [], []
        if not self._images or np.array_equal(new.exponents, self._images[0].exponents):
            self._images.append(new)
            self._primes.append(p)

    def rational_lift(self) -> Terms | None:
        """An integer multiple of it, if its coordinates look like small fractions."""
        if len(self._primes) < RETRY_GROWTH * self._primes_tried:
            return None
        self._primes_tried, modulus = len(self._primes), math.prod(self._primes)
        values = chinese_remainders([to_integers(g.limbs) for g in self._images], self._primes)
        small = modulus >> MARGIN_BITS
        denominator = 1
        for value in values:
            if small < (scaled := value * denominator % modulus) < modulus - small:
                denominator *= _denominator(scaled, modulus)
                if not 0 < denominator < small:
                    return None
        values = _balanced([value * denominator for value in values], modulus)
        return _with_values(self._images[0], values) if max(map(abs, values)) <= small else None


def _balanced(values: Sequence[int], modulus: int) -> list[int]:
    half = modulus // 2
    return [(value + half) % modulus - half for value in values]


def _with_values(f: Terms, values: Sequence[int]) -> Terms:
    return Terms.from_arrays(
        f.field, f.exponents, to_limbs(values).reshape(len(f), f.field.degree, -1)
    )


def _denominator(value: int, modulus: int) -> int:
    """That of the smallest fraction with this residue, or 0 if none is small.

    It comes just before the largest quotient in Euclid's algorithm (Monagan's method).
    """
    best, denominator = 1 << MARGIN_BITS, 0
    a, b, previous, current = modulus, value, 0, 1
    while b and a > best:
        checkpoint()
        quotient, remainder = divmod(a, b)
        if quotient > best:
            best, denominator = quotient, current
        a, b, previous, current = b, remainder, current, previous + quotient * current
    return denominator
