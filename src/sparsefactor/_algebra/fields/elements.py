"""Powers of field elements, refused early where they would be too large."""

from __future__ import annotations

import math

import flint

from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from ..._runtime.limits import require_within
from .base import Element, Field

#: A power of an algebraic number with this many bits doubles in size when it is squared.
SURELY_GROWING_BITS = 1 << 14


def element_power(field: Field, element: Element, power: int) -> Element:
    """An element to any power, within the limit on bits."""
    if power < 0:
        if element == 0:
            raise division_by_zero(field)
        element, power = 1 / element, -power
    if power == 1:
        return element
    if field.characteristic:
        # A longer exponent would be one long call, which no time-out could stop.
        units = field.characteristic**field.degree - 1
        return element ** (power if power <= units else (power - 1) % units + 1)
    if isinstance(element, flint.fmpq):
        height = max(abs(int(element.numerator)), int(element.denominator))
        require_within("bits", power * int(1024 * math.log2(height)) // 1024, "a power of a number")
        return element ** (power if height > 1 else min(power, 2 + power % 2))
    # An algebraic number may be a root of unity, so only squaring tells how fast it grows.
    result = field.one
    for i, bit in enumerate(f"{power:b}"):
        checkpoint()
        if (bits := element_bits(field, result)) > SURELY_GROWING_BITS:
            require_within("bits", bits << (power.bit_length() - i), "a power of a number")
        result = result * result * element if bit == "1" else result * result
    return result


def element_bits(field: Field, element: Element) -> int:
    """The size of the largest integer in an element."""
    if isinstance(element, flint.fmpq):
        return int(element.height_bits())
    numerators, denominator = field.coordinates(element)
    return max(denominator, *map(abs, numerators)).bit_length()


def division_by_zero(field: Field) -> InputError:
    """The error for a zero divisor, which may be zero only in this field."""
    if field.characteristic:
        return InputError(f"division by zero: a denominator vanishes in {field}")
    return InputError("division by zero")
