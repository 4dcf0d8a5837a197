"""The polynomial that every algorithm works on: arrays of terms, without variable names."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _kernel
from .._runtime.limits import require_within
from . import products
from .fields import Element, Field, FiniteField
from .limbs import Limbs, content, resized, to_integers, to_limbs, trimmed
from .term_arrays import Exponents, Monomial, TermArrays, exponent_type

__all__ = ["Exponents", "Monomial", "Terms", "exponent_type"]

#: Up to this many terms, Python lists are quicker than NumPy's reductions.
FEW_TERMS = 16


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
        exponents, limbs = map(np.ascontiguousarray, (self.exponents[rows], self.limbs[rows]))
        return _in_lowest_terms(self.field, exponents, limbs, self.denominator)

    def coefficient(self, variable: int, power: int) -> Terms:
        """The coefficient of a power of one variable, in the same variables."""
        part = self.take(np.flatnonzero(self.exponents[:, variable] == power))
        exponents = part.exponents.copy()
        exponents[:, variable] = 0
        return Terms(self.field, exponents, part.limbs, part.denominator)

    def with_exponents(self, exponents: NDArray[Any]) -> Terms:
        """Give the terms new exponents: integers from 0, in any order, in any number of columns."""
        narrow = exponents.astype(exponent_type(int(exponents.max(initial=0))), copy=False)
        return Terms.from_arrays(self.field, narrow, self.limbs, self.denominator)

    def shift(self, monomial: Sequence[int]) -> Terms:
        """Multiply by a monomial, whose exponents may be negative if it then divides exactly."""
        if not any(monomial) or not len(self):
            return self
        kind = exponent_type(max(d + m for d, m in zip(self.degrees, monomial, strict=True)))
        # Unsigned arithmetic wraps around, which subtracts where that is asked.
        steps = np.array(monomial, np.int64).astype(kind)
        exponents = self.exponents.astype(kind, copy=False) + steps
        return Terms(self.field, exponents, self.limbs, self.denominator)

    def strip(self) -> Terms:
        """Divide by the largest monomial that divides."""
        return self.shift([-v for v in self.valuations])

    def reverse(self, variable: int) -> Terms:
        """Write the coefficients of one variable in the opposite order."""
        exponents = self.exponents.copy()
        exponents[:, variable] = self.degrees[variable] - exponents[:, variable]
        return self.with_exponents(exponents)

    def select(self, variables: Sequence[int]) -> Terms:
        """Keep these variables, in this order. The others must not occur."""
        exponents = self.exponents.take(np.array(variables, np.intp), axis=1)
        return self._with_columns(exponents, variables)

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
        exponent_type(max(map(int.__add__, self.degrees, other.degrees), default=0))
        exponents, limbs = products.multiply(self, other)
        return _in_lowest_terms(self.field, exponents, limbs, self.denominator * other.denominator)

    def __pow__(self, power: int) -> Terms:
        if power == 0:
            return Terms.constant(self.field, self.nvars, self.field.one)
        exponent_type(power * max(self.degrees, default=0))
        if power == 1:
            return self
        # Squaring costs more than repeated multiplication once a power has many more terms
        # than its base, unless it stays sparse, as in one variable or small characteristic.
        half = self ** (power // 2)
        if len(half) < power * len(self):
            return half * half * self if power % 2 else half * half
        for _ in range(power - power // 2):
            half *= self
        return half

    def scale(self, factor: Element) -> Terms:
        """Multiply by an element of the field."""
        return self if factor == 1 else self * Terms.constant(self.field, self.nvars, factor)

    def divide(self, divisor: Terms, most_terms: int | None = None) -> Terms | None:
        """The exact quotient by a nonzero polynomial, or None if there is none.

        With `most_terms`, a division that goes on for longer raises LongDivision.
        """
        if not len(self):
            return self
        unit, divisor = divisor.canonical()
        quotient = products.divide(self, divisor, most_terms)
        if quotient is None:
            return None
        exponents, limbs, scale = quotient
        return _in_lowest_terms(self.field, exponents, limbs, scale * self.denominator).scale(
            self.field(divisor.denominator) / unit
        )

    def canonical(self) -> tuple[Element, Terms]:
        """Split off a unit: over QQ the rest is primitive with a positive lead, elsewhere monic."""
        if not len(self):
            return self.field.zero, self
        lead = self.leading_coefficient
        if self.field.characteristic or self.field.degree > 1:
            return lead, self.scale(1 / lead)
        common = content(self.limbs) * (1 if lead > 0 else -1)
        unit = self.field.from_coordinates([common], self.denominator)
        if unit == 1:
            return unit, self
        return unit, Terms(self.field, self.exponents, products.over_integer(self.limbs, common))

    # Comparing

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Terms)
            and (self.field, self.denominator) == (other.field, other.denominator)
            and np.array_equal(self.exponents, other.exponents)
            and np.array_equal(trimmed(self.limbs), trimmed(other.limbs))
        )

    def __hash__(self) -> int:
        return hash((tuple(self.degrees), self.limbs[..., 0].tobytes()))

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
