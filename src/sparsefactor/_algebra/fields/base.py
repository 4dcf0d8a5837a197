"""What every coefficient field provides."""

from __future__ import annotations

import copy
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, Self, TypeAlias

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
    #: In a tower, the field without the last generator.
    below: Field | None = None
    #: The s and t of QQ(s, t). They are the last variables of every polynomial over the field.
    parameters: tuple[str, ...] = ()

    @lazy
    def ground(self) -> Field:
        """The field without its parameters."""
        return self

    @lazy
    def monomials(self) -> Sequence[tuple[int, ...]]:
        """Exponents of the `symbols` that form a basis. Those of the field below come first."""
        return [(i,) * len(self.symbols) for i in range(self.degree)]

    @lazy
    def powers(self) -> flint.fmpq_mat:
        """Row i spells θ^i in the `monomials`."""
        identity = flint.fmpq_mat(self.degree, self.degree)
        for i in range(self.degree):
            identity[i, i] = 1
        return identity

    @lazy
    def root(self) -> Element:
        """θ, the root of the modulus."""
        if self.degree == 1:
            return self(-self.modulus[0])
        return self.from_coordinates([0, 1] + [0] * (self.degree - 2))

    @lazy
    def degree(self) -> int:
        """The number of coordinates of an element."""
        return len(self.modulus) - 1

    @lazy
    def product_growth(self) -> int:
        """A bound on the coordinates of a product of elements whose coordinates are at most 1."""
        modulus, k = flint.fmpz_poly(list(self.modulus)), self.degree
        powers = (flint.fmpz_poly([0] * i + [1]) % modulus for i in range(2 * k - 1))
        return k * k * max(abs(int(c)) for power in powers for c in power.coeffs())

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

    def in_symbols(self, element: Element) -> dict[tuple[int, ...], Fraction]:
        """The element as a polynomial in `symbols`: its nonzero coefficients by exponents."""
        numerators, denominator = self.coordinates(element)
        values: list[Any] = (flint.fmpq_mat([numerators]) * self.powers / denominator).entries()
        if self.characteristic:
            values = [c.numerator % self.characteristic for c in values]
        return {
            monomial: Fraction(int(c.numerator), int(c.denominator))
            for monomial, c in zip(self.monomials, values, strict=True)
            if c
        }

    @abstractmethod
    def factor_univariate(self, coefficients: Sequence[Element]) -> list[tuple[list[Element], int]]:
        """Monic irreducible factors with multiplicities, in a fixed order; constants come first."""

    def renamed(self, name: str) -> Self:
        """A copy under another name, and so a different field with the same elements."""
        twin = copy.copy(self)
        twin.name = name
        twin.ground = twin
        return twin

    def with_parameters(self, names: Sequence[str]) -> Field:
        """The rational functions in these names over the ground field."""
        if not names:
            return self.ground
        twin = self.ground.renamed(f"{self.ground.name}({', '.join(names)})")
        twin.ground, twin.parameters = self.ground, tuple(names)
        return twin

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Field) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return self.name
