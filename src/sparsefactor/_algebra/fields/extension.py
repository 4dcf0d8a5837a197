"""Maps into finite fields: reductions, and embeddings of one finite field in a larger one."""

from __future__ import annotations

import itertools
import operator

import flint
import numpy as np

from ..._runtime.isolation import isolated
from ..._runtime.lazy import lazy
from ..limbs import Limbs, to_integers
from .base import Element, Field
from .finite import FiniteField, finite_field, standard_field
from .primes import modular_context

#: Elimination takes under 0.3 s while size^3 * bits of the prime stays below this.
BRIEF_ELIMINATION_COST = 10**8


class Homomorphism:
    """The map from `source` to `field` that sends θ to `root`."""

    def __init__(self, source: Field, field: FiniteField, root: Element) -> None:
        self.source = source
        self.field = field
        self._root = root

    @lazy
    def _basis(self) -> list[Element]:
        powers = itertools.repeat(self._root, self.source.degree - 1)
        return list(itertools.accumulate(powers, operator.mul, initial=self.field.one))

    def up(self, element: Element) -> Element:
        """The image of an element, whose denominator must not vanish."""
        numerators, denominator = self.source.coordinates(element)
        p = self.field.characteristic
        value = self.field.polynomial([c % p for c in numerators])(self._root)
        return value if denominator == 1 else value / self.field(denominator)

    def basis_coordinates(self) -> list[list[int]]:
        """The coordinates of the images of 1, θ, θ², ..."""
        return [self.field.coordinates(power)[0] for power in self._basis]

    @lazy
    def _encoded_basis(self) -> Limbs:
        return self.field.encode(self._basis)[None]

    def reduce(self, limbs: Limbs) -> Limbs:
        """The images of many integral elements, as the kernel holds them."""
        k = self.field.arithmetic
        if self.source.degree == 1 or self.source is self.field:
            return k.encode(limbs)
        coordinates = k.encode(limbs.reshape(-1, 1, limbs.shape[-1]))
        return k.dots(coordinates.reshape(len(limbs), -1, k.width), self._encoded_basis)[:, 0]


class Embedding(Homomorphism):
    """A finite field inside its extension of some degree."""

    def __init__(self, small: FiniteField, degree: int) -> None:
        if degree == 1:
            super().__init__(small, small, small.root)
            return
        field = standard_field(small.characteristic, small.degree * degree)
        linear, _ = field.factor_univariate([field(c) for c in small.modulus])[0]
        super().__init__(small, field, -linear[0])

    def down(self, element: Element) -> Element | None:
        """The element of the small field with this image, if there is one."""
        limbs = self.preimages(self.field.encode([element]))
        return None if limbs is None else self.source.from_coordinates(to_integers(limbs))

    def preimages(self, elements: Limbs) -> Limbs | None:
        """Undo `reduce`; None if some element lies outside the small field."""
        limbs = self.field.arithmetic.decode(elements)
        if self.source is self.field:
            return limbs
        limbs = transform_coordinates(self._left_inverse, limbs, self.field.characteristic)
        return limbs if np.array_equal(self.reduce(limbs), elements) else None

    @lazy
    def _left_inverse(self) -> list[list[int]]:
        return left_inverse(self.basis_coordinates(), self.field.characteristic)


def extension_degree(field: FiniteField, order: int) -> int:
    """The least degree of an extension with at least this many elements."""
    return next(degree for degree in itertools.count(1) if field.order**degree >= order)


def left_inverse(columns: list[list[int]], p: int) -> list[list[int]]:
    """The rows of a left inverse modulo p of the matrix with these independent columns."""
    size = len(columns[0])
    rows = [
        [column[i] for column in columns] + [int(i == j) for j in range(size)] for i in range(size)
    ]
    matrix = flint.fmpz_mod_mat(rows, modular_context(p))

    def job() -> list[list[int]]:
        echelon = matrix.rref()[0].tolist()
        return [[int(c) for c in row[len(columns) :]] for row in echelon[: len(columns)]]

    return isolated(job, brief=size**3 * p.bit_length() <= BRIEF_ELIMINATION_COST)


def transform_coordinates(rows: list[list[int]], limbs: Limbs, p: int) -> Limbs:
    """Apply a matrix modulo p to the coordinates of each element."""
    prime_field = finite_field(p)
    k = prime_field.arithmetic
    matrix = prime_field.encode([c for row in rows for c in row]).reshape(len(rows), -1, k.width)
    vectors = k.encode(limbs.reshape(-1, 1, limbs.shape[-1])).reshape(len(limbs), -1, k.width)
    return k.decode(k.dots(vectors, matrix)).reshape(len(limbs), len(rows), -1)
