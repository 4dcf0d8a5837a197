"""The polynomial that every algorithm works on: arrays of terms, without variable names."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from operator import add, sub
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _kernel
from .._runtime.lazy import lazy
from .._runtime.limits import require_within
from . import products
from .fields import Element, Field, FiniteField
from .limbs import Limbs, content, resized, to_integers, to_limbs, trimmed
from .term_arrays import Exponents, Monomial, TermArrays, exponent_type

__all__ = ["Exponents", "Monomial", "Terms", "exponent_type"]

#: Up to this many terms, Python lists are quicker than NumPy's reductions.
FEW_TERMS = 16
#: The coefficients of this many terms nearly always tell polynomials apart.
HASHED_TERMS = 256
#: With a term in every so many cells of its box, a polynomial is squared by transforms.
FULL_BOX_CELLS = 8
#: Divisors with up to this many pairs of terms are multiplied: a division saved repays that.
JOINED_DIVISOR_PAIRS = 640


class Terms(TermArrays):
    """An immutable polynomial in numbered variables, with its arithmetic."""

    @staticmethod
    def from_arrays(
        field: Field, exponents: Exponents, limbs: Limbs, denominator: int = 1
    ) -> Terms:
        """Sum terms in any order, with any integer coordinates over a positive denominator."""
        exponents, limbs = _kernel.combine(
            np.ascontiguousarray(exponents), np.ascontiguousarray(limbs)
        )
        if not isinstance(field, FiniteField):
            return _in_lowest_terms(field, exponents, trimmed(limbs), denominator)
        limbs = field.arithmetic.decode(field.arithmetic.encode(limbs))
        nonzero = limbs.any(axis=(1, 2))
        if not nonzero.all():
            exponents, limbs = exponents[nonzero], limbs[nonzero]
        reduced = Terms(field, exponents, limbs)
        if denominator == 1:
            return reduced
        return reduced.scale(field.from_coordinates(field.coordinates(field.one)[0], denominator))

    @staticmethod
    def from_dict(field: Field, nvars: int, terms: Mapping[Monomial, Element]) -> Terms:
        """The polynomial with these coefficients, which are elements of the field or zero."""
        monomials = sorted((m for m, c in terms.items() if c != 0), reverse=True)
        coordinates = [field.coordinates(terms[m]) for m in monomials]
        denominator = math.lcm(*{d for _, d in coordinates})
        limbs = to_limbs([c * (denominator // d) for row, d in coordinates for c in row])
        degree = max(map(max, monomials), default=0) if nvars else 0
        exponents = np.array(monomials, exponent_type(degree)).reshape(len(monomials), nvars)
        return Terms(
            field, exponents, limbs.reshape(-1, field.degree, limbs.shape[-1]), denominator
        )

    @staticmethod
    def constant(field: Field, nvars: int, value: Element) -> Terms:
        """The constant polynomial with this element as its value."""
        return Terms.from_dict(field, nvars, {(0,) * nvars: value})

    @staticmethod
    def variable(field: Field, nvars: int, index: int) -> Terms:
        """One of the variables."""
        exponents = np.zeros((1, nvars), np.uint8)
        exponents[0, index] = 1
        return Terms(field, exponents, np.eye(field.degree, 1, dtype=np.uint64)[None])

    @staticmethod
    def sum(parts: Sequence[Terms]) -> Terms:
        """The sum of one or more polynomials, in one sort."""
        field = parts[0].field
        denominator = math.lcm(*{part.denominator for part in parts})
        scaled = [products.times_integer(p.limbs, denominator // p.denominator) for p in parts]
        width = max(limbs.shape[-1] for limbs in scaled)
        return Terms.from_arrays(
            field,
            np.concatenate([part.exponents for part in parts]),
            np.concatenate([resized(limbs, width) for limbs in scaled]),
            denominator,
        )

    # Rearranging

    def take(self, rows: NDArray[Any] | slice) -> Terms:
        """The terms picked by a mask, a slice or ascending indices."""
        if isinstance(rows, slice):
            exponents, limbs = map(np.ascontiguousarray, (self.exponents[rows], self.limbs[rows]))
        else:
            rows = np.flatnonzero(rows) if rows.dtype == bool else rows
            exponents, limbs = self.exponents.take(rows, axis=0), self.limbs.take(rows, axis=0)
        return _in_lowest_terms(self.field, exponents, limbs, self.denominator)

    def coefficient(self, variable: int, power: int) -> Terms:
        """The coefficient of a power of one variable, in the same variables."""
        part = self.take(self.exponents[:, variable] == power)
        part.exponents[:, variable] = 0
        return part

    def with_exponents(self, exponents: NDArray[Any]) -> Terms:
        """Give the terms new exponents: integers from 0, in any order, in any number of columns."""
        narrow = exponents.astype(exponent_type(int(exponents.max(initial=0))), copy=False)
        return Terms.from_arrays(self.field, narrow, self.limbs, self.denominator)

    def shift(self, monomial: Sequence[int]) -> Terms:
        """Multiply by a monomial, whose exponents may be negative if it then divides exactly."""
        if not any(monomial) or not len(self):
            return self
        monomial = list(map(int, monomial))
        degrees = list(map(add, self.degrees, monomial))
        exponents = self.exponents.astype(exponent_type(max(degrees)), copy=False)
        shifted = Terms(
            self.field, _kernel.shifted_exponents(exponents, monomial), self.limbs, self.denominator
        )
        shifted._ranges = list(map(add, self.valuations, monomial)), degrees
        return shifted

    def strip(self) -> Terms:
        """Divide by the largest monomial that divides."""
        return self.shift([-v for v in self.valuations]) if any(self.valuations) else self

    def reverse(self, variable: int) -> Terms:
        """Write the coefficients of one variable in the opposite order."""
        exponents = self.exponents.copy()
        exponents[:, variable] = self.degrees[variable] - exponents[:, variable]
        return self.with_exponents(exponents)

    def select(self, variables: Sequence[int]) -> Terms:
        """Keep these variables, in this order. The others must not occur."""
        exponents = self.exponents.take(np.array(variables, np.intp), axis=1)
        selected = self._with_columns(exponents, variables)
        selected._ranges = (
            [self.valuations[i] for i in variables],
            [self.degrees[i] for i in variables],
        )
        return selected

    def embed(self, positions: Sequence[int], nvars: int) -> Terms:
        """Undo `select`: move variable i to `positions[i]` among `nvars` variables."""
        require_within(
            "memory", len(self) * nvars * self.exponents.itemsize, "the table of exponents"
        )
        exponents = np.zeros((len(self), nvars), self.exponents.dtype)
        exponents[:, list(positions)] = self.exponents
        return self._with_columns(exponents, positions)

    def _with_columns(self, exponents: Exponents, order: Sequence[int]) -> Terms:
        if list(order) != sorted(order):
            return self.with_exponents(exponents)
        return Terms(self.field, exponents, self.limbs, self.denominator)

    # Arithmetic, between polynomials with the same field and number of variables

    def __add__(self, other: Terms) -> Terms:
        return Terms.sum([self, other])

    def __neg__(self) -> Terms:
        return self.scale(self.field(-1))

    def __sub__(self, other: Terms) -> Terms:
        return self + -other

    def __mul__(self, other: Terms) -> Terms:
        if not len(self) or not len(other):
            return other if len(self) else self
        degrees = list(map(add, self.degrees, other.degrees))
        exponent_type(max(degrees, default=0))
        exponents, limbs = products.multiply(self, other)
        denominator = self.denominator * other.denominator
        product = _in_lowest_terms(self.field, exponents, limbs, denominator)
        product._ranges = list(map(add, self.valuations, other.valuations)), degrees
        return product

    def __pow__(self, power: int) -> Terms:
        if power == 0:
            return Terms.constant(self.field, self.nvars, self.field.one)
        exponent_type(power * max(self.degrees, default=0))
        if power == 1:
            return self
        # Squaring costs more than repeated multiplication once a power has many more terms
        # than its base, unless it stays sparse, as in small characteristic, or fills its box.
        half = self ** (power // 2)
        if len(half) < power * len(self) or half.box <= FULL_BOX_CELLS * len(half):
            return half * half * self if power % 2 else half * half
        for _ in range(power - power // 2):
            half *= self
        return half

    def scale(self, factor: Element) -> Terms:
        """Multiply by an element of the field."""
        field = self.field
        if factor == 1 or not len(self):
            return self
        if factor == 0 or (field.degree > 1 and not field.characteristic):
            return self * Terms.constant(field, self.nvars, factor)
        if isinstance(field, FiniteField):
            elements = field.arithmetic.multiply(products.elements(self), field.encode([factor]))
            return self._with_coefficients(products.coordinates(field, elements), 1)
        (numerator,), denominator = field.coordinates(factor)
        common = math.gcd(numerator, self.denominator)
        require_within("bits", self.bits + numerator.bit_length(), "the size of a coefficient")
        limbs = products.times_integer(self.limbs, numerator // common)
        return self._with_coefficients(limbs, self.denominator // common * denominator)

    def _with_coefficients(self, limbs: Limbs, denominator: int) -> Terms:
        f = _in_lowest_terms(self.field, self.exponents, limbs, denominator)
        f._ranges = self._ranges
        return f

    def divide(self, divisor: Terms, most_terms: int | None = None) -> Terms | None:
        """The exact quotient by a nonzero polynomial, or None if there is none.

        With `most_terms`, a division that goes on for longer raises LongDivision.
        """
        if not len(self):
            return self
        unit, divisor = divisor.canonical()
        arrays = products.divide(self, divisor, most_terms)
        if arrays is None:
            return None
        exponents, limbs, scale = arrays
        quotient = _in_lowest_terms(self.field, exponents, limbs, scale * self.denominator)
        quotient._ranges = (
            list(map(sub, self.valuations, divisor.valuations)),
            list(map(sub, self.degrees, divisor.degrees)),
        )
        if unit == 1 and divisor.denominator == 1:
            return quotient
        return quotient.scale(self.field(divisor.denominator) / unit)

    def divide_by_power(self, base: Terms, power: int) -> Terms | None:
        """The exact quotient by base^power, or None."""
        return self.divide_by_product(itertools.repeat(base, power))

    def divide_by_product(self, factors: Iterable[Terms]) -> Terms | None:
        """The exact quotient by a product, which is formed only in parts with few terms."""
        quotient: Terms | None = self
        divisor = None
        for factor in factors:
            if divisor is None:
                divisor = factor
            elif len(divisor) * len(factor) <= JOINED_DIVISOR_PAIRS:
                divisor *= factor
            else:
                if not (quotient := quotient and quotient.divide(divisor)):
                    return quotient
                divisor = factor
        return quotient if divisor is None or quotient is None else quotient.divide(divisor)

    def canonical(self) -> tuple[Element, Terms]:
        """Split off a unit: over QQ the rest is primitive with a positive lead, elsewhere monic."""
        if not len(self):
            return self.field.zero, self
        unit, rest = self._canonical
        return unit, self if rest is None else rest

    @lazy
    def _canonical(self) -> tuple[Element, Terms | None]:
        """With None for the polynomial itself, which would otherwise be freed only as a cycle."""
        lead, one = self.leading_coefficient, self.field.one
        if self.field.characteristic or self.field.degree > 1:
            if lead == 1:
                return one, None
            unit, rest = lead, self.scale(1 / lead)
        else:
            common = content(self.limbs) * (1 if lead > 0 else -1)
            if common == self.denominator == 1:
                return one, None
            unit = self.field.from_coordinates([common], self.denominator)
            rest = self._with_coefficients(products.over_integer(self.limbs, common), 1)
        rest._canonical = one, None
        return unit, rest

    # Comparing

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Terms)
            and (self.field, self.denominator) == (other.field, other.denominator)
            and np.array_equal(self.exponents, other.exponents)
            and np.array_equal(trimmed(self.limbs), trimmed(other.limbs))
        )

    def __hash__(self) -> int:
        return self._hash

    @lazy
    def _hash(self) -> int:
        return hash(
            (tuple(self.degrees), self.limbs[:: len(self) // HASHED_TERMS + 1, :, 0].tobytes())
        )

    def __lt__(self, other: Terms) -> bool:
        """The order of factors: by total degree, term count, then terms, so x < y and x-y < x+y."""
        mine, theirs = (self.total_degree, len(self)), (other.total_degree, len(other))
        if mine != theirs:
            return mine < theirs
        first = 0
        if len(self) > FEW_TERMS and self.denominator == other.denominator:
            width = max(self.limbs.shape[-1], other.limbs.shape[-1])
            differs = resized(self.limbs, width) != resized(other.limbs, width)
            first = int(
                (
                    differs.any(axis=(1, 2)) | (self.exponents != other.exponents).any(axis=1)
                ).argmax()
            )
        for row in range(first, len(self)):
            left, right = (
                self._term_key(row, other.denominator),
                other._term_key(row, self.denominator),
            )
            if left != right:
                return left < right
        return False

    def _term_key(self, row: int, scale: int) -> tuple[list[int], list[int]]:
        coordinates = to_integers(self.limbs[row])
        return [-e for e in self.exponents[row].tolist()], [c * scale for c in coordinates[::-1]]

    def __repr__(self) -> str:
        return f"Terms({self.field}, {dict(self.items())})"


def _in_lowest_terms(field: Field, exponents: Exponents, limbs: Limbs, denominator: int) -> Terms:
    common = 1 if denominator == 1 else content(limbs, denominator)
    return Terms(field, exponents, products.over_integer(limbs, common), denominator // common)
