"""Number-theoretic transforms, and the primes that have them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import numpy as np

from .._kernel import transforms as kernel
from .._runtime.control import checkpoint, current_run
from .._runtime.errors import LimitError
from .fields import FiniteField
from .limbs import Limbs

#: Each transform prime has this many bits.
PRIME_BITS = 50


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
