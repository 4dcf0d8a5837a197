"""The rings that circuits are evaluated in.

Lazy nodes need series and residues over whatever ring they are asked for, so rings nest. A ring
holds the operations and its values are plain objects. Dividing by a value that has no inverse
raises ZeroDivisionError.
"""

from __future__ import annotations

import functools
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

import flint

from ..._algebra.fields import QQ, Element, Field, FiniteField
from ..._algebra.fields.elements import element_power
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from ..._runtime.limits import require_within
from . import list_arithmetic

Value: TypeAlias = Any

#: Powers up to this are taken without checking the size of the result, which would cost more.
SMALL_POWER = 64
#: In characteristic 0 the coefficients of a series grow as long as the series, and an evaluation
#: holds hundreds of series.
BYTES_PER_SQUARED_PRECISION = 64


class Ring(ABC):
    """A commutative ring into which the constants of a circuit over `field` map."""

    def __init__(self, field: Field) -> None:
        self.field = field
        #: The images of constant nodes, kept for all the points that use this ring.
        self.constants: dict[object, Value] = {}
        self._series: dict[int, Series] = {}

    @abstractmethod
    def constant(self, element: Element) -> Value:
        """The image of an element of `field`."""

    def integer(self, n: int) -> Value:
        """The image of an integer."""
        return self.constant(self.field(n))

    def add(self, a: Value, b: Value) -> Value:
        """a + b."""
        return a + b

    def subtract(self, a: Value, b: Value) -> Value:
        """a - b."""
        return a - b

    def multiply(self, a: Value, b: Value) -> Value:
        """a * b."""
        return a * b

    def inverse(self, a: Value) -> Value:
        """1 / a."""
        raise ZeroDivisionError

    def power(self, a: Value, exponent: int) -> Value:
        """A positive power."""
        result = a
        for bit in bin(exponent)[3:]:
            checkpoint()
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, a)
        return result

    def total(self, values: Iterable[Value]) -> Value:
        """The sum of one or more values."""
        return functools.reduce(self.add, values)

    def product(self, values: Iterable[Value]) -> Value:
        """The product of one or more values."""
        return functools.reduce(self.multiply, values)

    def series(self, precision: int) -> Series:
        """Power series over this ring, with this many coefficients."""
        if precision not in self._series:
            self._series[precision] = self._new_series(precision)
        return self._series[precision]

    def _new_series(self, precision: int) -> Series:
        return Series(self, precision)


class Scalars(Ring):
    """The field itself, or the `target` of a homomorphism `up` from it."""

    def __init__(
        self,
        field: Field,
        target: Field | None = None,
        up: Callable[[Element], Element] = lambda element: element,
    ) -> None:
        super().__init__(field)
        self.target, self.up = target or field, up

    def constant(self, element: Element) -> Value:
        return self.up(element)

    def inverse(self, a: Value) -> Value:
        if a == 0:
            raise ZeroDivisionError
        return 1 / a

    def power(self, a: Value, exponent: int) -> Value:
        return a**exponent if exponent <= SMALL_POWER else element_power(self.target, a, exponent)

    def _new_series(self, precision: int) -> Series:
        if isinstance(self.target, FiniteField):
            return FlintSeries(self, precision, self.target.polynomial)
        memory = BYTES_PER_SQUARED_PRECISION * precision**2
        require_within("memory", memory, f"a series of {precision} coefficients")
        if self.target == QQ:
            return FlintSeries(self, precision, flint.fmpq_poly)
        return NumberSeries(self, precision)


class Polynomials(Ring):
    """Expanded polynomials in `nvars` variables."""

    def __init__(self, field: Field, nvars: int) -> None:
        super().__init__(field)
        self.nvars = nvars

    def constant(self, element: Element) -> Value:
        return Terms.constant(self.field, self.nvars, element)

    def inverse(self, a: Value) -> Value:
        if not len(a) or not a.is_constant:
            raise ZeroDivisionError
        return self.constant(1 / a.leading_coefficient)

    def power(self, a: Value, exponent: int) -> Value:
        if len(a) == 1:  # Refuses a coefficient that would outgrow the limit on bits.
            element_power(self.field, a.leading_coefficient, exponent)
        return a**exponent

    def total(self, values: Iterable[Value]) -> Value:
        return Terms.sum(list(values))


class Quotient(Ring):
    """Polynomials over `base` modulo one of degree `length`, as lists of coefficients."""

    def __init__(self, base: Ring, length: int) -> None:
        require_within("degree", length - 1, "the degree of a series")
        super().__init__(base.field)
        self.base, self.length = base, length
        self.base_zero = base.integer(0)

    def from_coefficients(self, coefficients: Sequence[Value]) -> Value:
        """The value with at most `length` coefficients from the base ring, constant first."""
        return [*coefficients, *[self.base_zero] * (self.length - len(coefficients))]

    def coefficients(self, a: Value) -> list[Value]:
        """All `length` coefficients."""
        return list(a)

    def constant(self, element: Element) -> Value:
        return self.from_coefficients([self.base.constant(element)])

    def add(self, a: Value, b: Value) -> Value:
        return list(map(self.base.add, a, b))

    def subtract(self, a: Value, b: Value) -> Value:
        return list(map(self.base.subtract, a, b))

    def convolve(self, a: Value, b: Value, length: int) -> list[Value]:
        """The first coefficients of the product, not reduced."""
        base, zero = self.base, self.base_zero
        right = [(j, y) for j, y in enumerate(b) if y is not zero]
        result = [zero] * length
        for i, x in enumerate(a):
            checkpoint()
            for j, y in right if x is not zero else ():
                if i + j < length:
                    term, so_far = base.multiply(x, y), result[i + j]
                    result[i + j] = term if so_far is zero else base.add(so_far, term)
        return result


class Series(Quotient):
    """Power series, cut off after `length` coefficients."""

    def multiply(self, a: Value, b: Value) -> Value:
        return self.convolve(a, b, self.length)

    def inverse(self, a: Value) -> Value:
        result = self.from_coefficients([self.base.inverse(self.coefficients(a)[0])])
        for _ in range(newton_steps(self.length)):
            result = improved_inverse(self, a, result)
        return result

    def power(self, a: Value, exponent: int) -> Value:
        if exponent > SMALL_POWER:  # Refuses a constant term that would outgrow the limit on bits.
            self.base.power(self.coefficients(a)[0], exponent)
        return super().power(a, exponent)


class FlintSeries(Series):
    """Series over a field for which python-flint has polynomials."""

    def __init__(self, base: Ring, length: int, polynomial: Callable[[list[Value]], Any]) -> None:
        super().__init__(base, length)
        self.polynomial = polynomial

    def from_coefficients(self, coefficients: Sequence[Value]) -> Value:
        return self.polynomial(list(coefficients))

    def coefficients(self, a: Value) -> list[Value]:
        return list(super().from_coefficients(a.coeffs()))

    add = Ring.add
    subtract = Ring.subtract

    def multiply(self, a: Value, b: Value) -> Value:
        return a.mul_low(b, self.length)


class Residues(Quotient):
    """The base ring with a root of a monic polynomial over the field adjoined."""

    def __init__(self, base: Ring, modulus: Sequence[Element]) -> None:
        super().__init__(base, len(modulus) - 1)
        self.modulus = modulus
        self.lower_terms = [base.constant(c) for c in modulus[:-1]]

    def from_polynomial(self, coefficients: Sequence[Element]) -> Value:
        """A polynomial over the field, at the root."""
        remainder = list_arithmetic.divide(coefficients, self.modulus)[1]
        return self.from_coefficients([self.base.constant(c) for c in remainder])

    @property
    def root(self) -> Value:
        """The adjoined root."""
        return self.from_polynomial([self.field.zero, self.field.one])

    def multiply(self, a: Value, b: Value) -> Value:
        base, result = self.base, self.convolve(a, b, 2 * self.length - 1)
        while len(result) > self.length:
            top = result.pop()
            if top is not self.base_zero:
                for i, c in enumerate(self.lower_terms, len(result) - self.length):
                    result[i] = base.subtract(result[i], base.multiply(top, c))
        return result

    def trace(self, a: Value) -> Value:
        """The sum of the values at all roots of the modulus, which lies in the base ring."""
        sums = list_arithmetic.power_sums(self.field, self.modulus, self.length)
        return self.base.total(map(self.base.multiply, a, map(self.base.constant, sums)))


class NumberSeries(Series):
    """Series over a number field, as one rational series for each coordinate."""

    def __init__(self, base: Scalars, length: int) -> None:
        super().__init__(base, length)
        self.target = base.target
        self.rational = Scalars(QQ).series(length)
        self.residues = Residues(self.rational, list(map(QQ, self.target.modulus)))

    def from_coefficients(self, coefficients: Sequence[Value]) -> Value:
        rows = [self.target.coordinates(c) for c in coefficients]
        columns = ([flint.fmpq(row[i], d) for row, d in rows] for i in range(self.target.degree))
        return list(map(self.rational.from_coefficients, columns))

    def coefficients(self, a: Value) -> list[Value]:
        rows = map(
            flint.fmpq_poly, map(list, zip(*map(self.rational.coefficients, a), strict=True))
        )
        return [self._element(row) for row in rows]

    def _element(self, row: flint.fmpq_poly) -> Element:
        numerators = row.numer()
        coordinates = [int(numerators[i]) for i in range(self.target.degree)]
        return self.target.from_coordinates(coordinates, int(row.denom()))

    def add(self, a: Value, b: Value) -> Value:
        return list(map(self.rational.add, a, b))

    def subtract(self, a: Value, b: Value) -> Value:
        return list(map(self.rational.subtract, a, b))

    def multiply(self, a: Value, b: Value) -> Value:
        return self.residues.multiply(a, b)


def newton_steps(precision: int) -> int:
    """The doublings that take one correct coefficient to this many."""
    return (precision - 1).bit_length()


def improved_inverse(ring: Ring, a: Value, inverse: Value) -> Value:
    """One Newton step towards 1 / a."""
    return ring.multiply(inverse, ring.subtract(ring.integer(2), ring.multiply(a, inverse)))
