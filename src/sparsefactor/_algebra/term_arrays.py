"""How a polynomial is held: arrays of terms, and what can be read off them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .. import _kernel
from .._runtime.errors import LimitError
from .._runtime.lazy import lazy
from .._runtime.limits import MAX_EXPONENT
from .fields import Element, Field
from .limbs import Limbs, bit_length, to_integers

Exponents: TypeAlias = NDArray[np.unsignedinteger[Any]]
Monomial: TypeAlias = tuple[int, ...]

#: The types of exponents, by the bytes that they need.
_EXPONENT_TYPES = [np.dtype(f"u{size}") for size in (1, 1, 2, 4, 4, 8, 8, 8, 8)]


def exponent_type(degree: int) -> np.dtype[Any]:
    """The narrowest array type for exponents up to `degree`."""
    if degree > MAX_EXPONENT:
        raise LimitError("an exponent is over the fixed limit 2^63 - 1")
    return _EXPONENT_TYPES[(int(degree).bit_length() + 7) // 8]


class TermArrays:
    """The terms of a polynomial in numbered variables.

    `exponents` has a row for each term, in descending lexicographic order, of any unsigned type.
    `limbs` has shape (terms, field.degree, width) and holds the coordinates of the nonzero
    coefficients: in [0, p) over a finite field, and otherwise over the least positive
    `denominator`. Both are C-contiguous. The constructor trusts all this; `Terms.from_arrays`
    ensures it.
    """

    def __init__(
        self, field: Field, exponents: Exponents, limbs: Limbs, denominator: int = 1
    ) -> None:
        self.field = field
        self.exponents = exponents
        self.limbs = limbs
        self.denominator = denominator

    # Shape

    def __len__(self) -> int:
        return len(self.exponents)

    @property
    def nvars(self) -> int:
        """The number of variables, used or not."""
        return int(self.exponents.shape[1])

    @property
    def carry_bits(self) -> int:
        """How many bits a sum of products with the coefficients can add to the largest product."""
        return (len(self) * self.field.product_growth).bit_length()

    @lazy
    def _ranges(self) -> tuple[list[int], list[int]]:
        return _kernel.exponent_ranges(self.exponents)

    @property
    def valuations(self) -> Sequence[int]:
        """The least exponent of each variable."""
        return self._ranges[0]

    @property
    def degrees(self) -> Sequence[int]:
        """The greatest exponent of each variable; 0 in the zero polynomial."""
        return self._ranges[1]

    @lazy
    def box(self) -> int:
        """The number of monomials that are within its degree in every variable."""
        return math.prod(degree + 1 for degree in self.degrees)

    @lazy
    def total_degree(self) -> int:
        """The greatest degree of a term; 0 for the zero polynomial."""
        if sum(self.degrees) <= MAX_EXPONENT:
            return _kernel.total_degree(self.exponents)
        return max(map(sum, self.exponents.tolist()))

    @lazy
    def bits(self) -> int:
        """The size of the largest numerator."""
        return bit_length(self.limbs)

    @property
    def is_constant(self) -> bool:
        """Whether no variable occurs; true of zero."""
        return len(self) <= 1 and not any(self.degrees)

    # Terms as Python objects, at about a microsecond each

    def monomials(self) -> list[Monomial]:
        """The exponents of each term."""
        return list(map(tuple, self.exponents.tolist()))

    def coefficients(self) -> list[Element]:
        """The coefficient of each term."""
        return self._elements(self.limbs)

    def items(self) -> Iterator[tuple[Monomial, Element]]:
        """Each term's exponents and coefficient."""
        return zip(self.monomials(), self.coefficients(), strict=True)

    @lazy
    def leading_coefficient(self) -> Element:
        """The coefficient of the first term; 0 for the zero polynomial."""
        return self._elements(self.limbs[:1])[0] if len(self) else self.field.zero

    def _elements(self, limbs: Limbs) -> list[Element]:
        flat, k, element = to_integers(limbs), self.field.degree, self.field.from_coordinates
        return [element(flat[i : i + k], self.denominator) for i in range(0, len(flat), k)]
