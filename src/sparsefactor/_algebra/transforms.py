"""Number-theoretic transforms, and the primes that have them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from .._kernel import transforms as kernel
from .._runtime.control import checkpoint, current_run
from .._runtime.errors import LimitError
from .fields import FiniteField
from .limbs import Limbs, bit_length, trimmed

#: Each transform prime has this many bits.
PRIME_BITS = 50
#: Integers are believed if they are this many bits below the modulus. Wrong ones cost a check.
MARGIN_BITS = 8
#: This many are tried before all are combined.
SAMPLE = 32


def transform_primes() -> Iterator[int]:
    """The primes c 2^32 + 1, descending from 2^50. Products modulo these cost the least."""
    for index in itertools.count():
        checkpoint()
        try:
            yield kernel.prime(index)
        except IndexError:
            raise LimitError("the coefficients need more transform primes than exist") from None


def root_of_unity(p: int, order: int) -> int:
    """An element whose order is this power of two, which divides p - 1, for a prime p < 2^50."""
    return kernel.root_of_unity(p, order)


def evaluate(p: int, coefficients: Limbs, axis: int) -> Limbs:
    """The values at the powers of `root_of_unity`, of the polynomials along one axis."""
    return _transform(p, coefficients, axis, backwards=False)


def interpolate(p: int, values: Limbs, axis: int) -> Limbs:
    """The inverse of `evaluate`."""
    return _transform(p, values, axis, backwards=True)


def _transform(p: int, array: Limbs, axis: int, backwards: bool) -> Limbs:
    axis %= array.ndim
    shape = math.prod(array.shape[:axis]), array.shape[axis], math.prod(array.shape[axis + 1 :])
    done = kernel.transform(p, array.reshape(shape), backwards, current_run().threads)
    return done.reshape(array.shape)


def has_word_coordinates(field: FiniteField) -> bool:
    """Whether the transforms' kernel can work in this field itself."""
    return field.characteristic < 2**63


def definition(field: FiniteField) -> list[int]:
    """Such a field, as that kernel takes it."""
    return [field.characteristic, *field.modulus[:-1]]


def to_coordinates(field: FiniteField, elements: Limbs) -> Limbs:
    """An array of elements of such a field, with their coordinates along its last axis."""
    if field.degree == 1:
        return np.ascontiguousarray(elements)
    return field.arithmetic.decode(elements).reshape(*elements.shape[:-1], field.degree)


def from_coordinates(field: FiniteField, coordinates: Limbs) -> Limbs:
    """The inverse of `to_coordinates`."""
    if field.degree == 1:
        return coordinates
    elements = field.arithmetic.encode(coordinates.reshape(-1, field.degree, 1))
    return elements.reshape(*coordinates.shape[:-1], elements.shape[-1])


def residues_for_each_element(field: FiniteField, length: int) -> int:
    """The cost of an element in a product of this length, where a transform prime's costs 1."""
    p, places = field.characteristic, 2 * field.degree - 1
    if p.bit_length() <= PRIME_BITS and (p - 1) % (2 << (length * places).bit_length()) == 0:
        return places
    bits = 2 * p.bit_length() + (length * field.degree).bit_length() - 2
    return places * (bits // PRIME_BITS + 1)


class Residues:
    """A vector of integers, known modulo ever more transform primes."""

    def __init__(self) -> None:
        self._primes: list[int] = []
        self._rows: list[Limbs] = []
        self._nonzero: NDArray[np.bool_] | bool = False
        #: The size of the product of the primes.
        self.bits = 0.0

    def add(self, p: int, residues: Limbs) -> None:
        """Take in the vector modulo one more prime."""
        self._primes.append(p)
        self._rows.append(residues)
        self._nonzero |= residues != 0
        self.bits += math.log2(p)

    def small_integers(self) -> tuple[NDArray[np.int64], Limbs] | None:
        """The places and values of the nonzero integers, if all are well below the modulus."""
        places = np.flatnonzero(self._nonzero)
        step = len(places) // SAMPLE
        for chosen in (places[::step], places) if step > 1 else (places,):
            rows = np.stack([row[chosen] for row in self._rows])
            limbs = kernel.from_residues(self._primes, rows, current_run().threads)
            if bit_length(limbs) + MARGIN_BITS > self.bits:
                return None
        return places, trimmed(limbs)
