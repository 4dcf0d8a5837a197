"""The hot loops, in C++. They release the interpreter lock and call `control.checkpoint`."""

from collections.abc import Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Words: TypeAlias = NDArray[np.uint64]
_Exponents: TypeAlias = NDArray[np.unsignedinteger[Any]]
#: Exponents, coefficients and degrees of a nonzero polynomial.
_Polynomial: TypeAlias = tuple[_Exponents, _Words, Sequence[int]]
#: Exponents and coefficients, or the reason why there are none.
_Outcome: TypeAlias = tuple[_Exponents, _Words] | Literal["inexact", "terms", "bits"]

class Field:
    """A finite field. An array's last axis is one element; 0 is all zeros, 1 is (1, 0, ...)."""

    def __init__(self, prime_and_modulus: _Words, order_less_two: _Words, /) -> None: ...
    @property
    def width(self) -> int: ...
    def encode(self, limbs: _Words, /) -> _Words:
        """Elements from (count, coordinates, limbs) integers; missing coordinates are 0."""
    def decode(self, elements: _Words, /) -> _Words:
        """The inverse of `encode`, with coordinates in [0, p)."""
    def add(self, a: _Words, b: _Words, /) -> _Words:
        """Like `subtract` and `multiply`, this repeats `b` to fill the shape of `a`."""
    def subtract(self, a: _Words, b: _Words, /) -> _Words: ...
    def multiply(self, a: _Words, b: _Words, /) -> _Words: ...
    def invert(self, a: _Words, /) -> _Words:
        """The inverse of each element, with 0 for 0."""
    def powers(self, bases: _Words, count: int, /) -> _Words:
        """A row of powers from the 0th for each base."""
    def dots(self, a: _Words, b: _Words, /) -> _Words:
        """The matrix a times the transpose of b."""
    def scatter(self, cells: NDArray[np.int64], rows: _Words, size: int, /) -> _Words:
        """For each of `size` cells, the sum of the rows sent to it."""
    def shift(self, f: _Words, precision: int, backwards: bool, /) -> _Words:
        """The first orders of f(t + 1) or, backwards, f(t - 1). The first axis is the order."""
    def lift(
        self,
        images: _Words,
        leads: _Words,
        powers: _Words,
        solver: _Words,
        factor: _Words,
        inverses: _Words,
        /,
    ) -> _Words:
        """The loop of `curves.hensel.Hensel.lift`."""
    def multiply_terms(self, a: _Polynomial, b: _Polynomial, most_terms: int, /) -> _Outcome: ...
    def divide_terms(self, a: _Polynomial, monic: _Polynomial, most_terms: int, /) -> _Outcome: ...

class Monomials:
    """The monomials of a polynomial, indexed for quick passes."""

    def __init__(self, exponents: _Exponents, degrees: Sequence[int], /) -> None: ...
    def weigh(self, weights: Sequence[int], /) -> NDArray[np.int64]:
        """The dot product of each term's exponents with the weights, modulo 2^64."""
    def extent(self, weights: Sequence[int], /) -> tuple[int, int]:
        """The least and greatest of those."""
    def evaluate(self, field: Field, coefficients: _Words, point: _Words, /) -> _Words:
        """The value of each term at a point or, along a second axis, at each of several."""
    def evaluate_integers(self, field: Field, limbs: _Words, point: _Words, /) -> _Words:
        """The same for coefficients that are yet to be encoded."""
    def derive(self, field: Field, values: _Words, groups: Sequence[Sequence[int]], /) -> _Words:
        """Each term's value, followed by its product with the term's weight for each group."""
    def spread(
        self, field: Field, rows: _Words, weights: Sequence[int], lowest: int, size: int, /
    ) -> _Words:
        """For each of `size` weights from `lowest`, the sum of the rows of the terms with it."""

class Logarithms:
    """A table from powers of an element to their exponents. Its length counts distinct powers."""

    def __init__(self, powers: _Words, /) -> None: ...
    def __len__(self) -> int: ...

class Peeling:
    """Recovers a sparse polynomial from its marked images on several curves.

    Each group has the radix of every variable in its key, from the lowest, and 1 for the others.
    A mark is its key or, with `logarithms`, that power.
    """

    def __init__(
        self,
        field: Field,
        groups: Sequence[Sequence[int]],
        logarithms: Logarithms | None,
        pivot: int,
        rows: int,
        /,
    ) -> None: ...
    def add(self, weights: Sequence[int], cells: _Words, lowest: int, /) -> tuple[int, int]:
        """Take in cells by t, Y and mark. Return how many hold unknown terms, before and after."""
    @property
    def finished(self) -> bool:
        """Whether the terms found explain every image."""
    def terms(self) -> tuple[_Exponents, _Words]:
        """Exponents, with the row as Y's, and values at the base point. Monomials may repeat."""

def step_pairs(
    exponents: _Exponents, degrees: Sequence[int], step: Sequence[int], most: int, /
) -> NDArray[np.int64]:
    """The first `most` pairs of sorted terms in which the step leads from one to the other."""

def total_degree(exponents: _Exponents, /) -> int:
    """The greatest sum of a row, modulo 2^64."""

def shifted_exponents(exponents: _Exponents, steps: Sequence[int], /) -> _Exponents:
    """Each row plus the steps, wrapping around in the same type."""

def exponent_ranges(exponents: _Exponents, /) -> tuple[list[int], list[int]]:
    """The least and greatest entry of each column, or zeros."""

def count_matches(exponents: _Exponents, monomial: Sequence[int], /) -> list[int]:
    """For each variable, the number of terms that have the monomial's exponent."""

def outer_terms(exponents: _Exponents, x: Sequence[int], y: Sequence[int], /) -> list[int]:
    """Terms that include all on the boundary of the hull of the (x . e, y . e), below 2^30."""

def bit_length(limbs: _Words, /) -> int: ...
def multiply_by_integer(limbs: _Words, factor: _Words, /) -> _Words:
    """Each integer times the factor, wrapped to the factor's number of limbs."""

def divide_by_word(limbs: _Words, divisor: int, /) -> tuple[_Words, _Words]:
    """The quotients, rounded towards zero, and the sizes of the remainders."""

def combine(exponents: _Exponents, limbs: _Words, /) -> tuple[_Exponents, _Words]:
    """Sort terms, add up those with one monomial, and drop zeros."""

def multiply_integers(
    a: _Polynomial, b: _Polynomial, most_terms: int, modulus: _Words, operand_bits: int, /
) -> _Outcome:
    """The product over Z[θ], wrapped to the width of `modulus`, which lacks its leading 1."""

def divide_integers(
    a: _Polynomial,
    b: _Polynomial,
    most_terms: int,
    modulus: _Words,
    divisor_bits: int,
    quotient_bits: int,
    twos: int,
    inverse: _Words,
    /,
) -> _Outcome:
    """The quotient over Z[θ], where b leads with 2^twos times an odd integer with `inverse`."""

def instruction_sets() -> list[str]:
    """Those that this processor runs, ending with the one used unless a test picks another."""

def use_instruction_set(name: str, /) -> None: ...
