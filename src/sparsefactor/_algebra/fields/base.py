"""What every coefficient field provides."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import flint

from ..._runtime.lazy import lazy

#: A member of a field. It has + - * / ** and ==, also against int, and is not always picklable.
Element: TypeAlias = Any


class Field(ABC):
    """QQ or GF(p), extended by a root θ of `modulus`. Coordinates refer to 1, θ, θ², ..."""

    #: The spelling, which reads back to an equal field.
    name: str
    characteristic: int
    #: The minimal polynomial of θ: monic, with integer coefficients, constant first.
    modulus: tuple[int, ...] = (0, 1)
    #: The generators that text may name, with their values.
    symbols: Mapping[str, Element] = {}
    #: A common denominator for the coordinates of every algebraic integer.
    defect: int = 1

    @lazy
    def degree(self) -> int:
        """The number of coordinates of an element."""
        return len(self.modulus) - 1

    @lazy
    def zero(self) -> Element:
        """The element 0."""
        return self(0)

    @lazy
    def one(self) -> Element:
        """The element 1."""
        return self(1)

    def __call__(self, value: int | Fraction | flint.fmpz | flint.fmpq) -> Element:
        """The element that a rational number stands for."""
        numerators = [int(value.numerator)] + [0] * (self.degree - 1)
        return self.from_coordinates(numerators, int(value.denominator))

    @abstractmethod
    def from_coordinates(self, numerators: Sequence[int], denominator: int = 1) -> Element:
        """The element with these `degree` coordinates; InputError if the denominator is 0 here."""

    @abstractmethod
    def coordinates(self, element: Element) -> tuple[list[int], int]:
        """Numerators and their least positive denominator, which is 1 in a finite field."""

    @abstractmethod
    def in_symbols(self, element: Element) -> dict[tuple[int, ...], Fraction]:
        """The element as a polynomial in `symbols`: its nonzero coefficients by exponents."""

    @abstractmethod
    def factor_univariate(self, coefficients: Sequence[Element]) -> list[tuple[list[Element], int]]:
        """Monic irreducible factors with multiplicities, in a fixed order; constants come first."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Field) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return self.name
