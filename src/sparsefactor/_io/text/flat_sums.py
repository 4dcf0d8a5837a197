"""From a parsed sum of simple terms to arrays, with no Python object for each term."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache

import flint
import numpy as np

from ..._algebra.expansion import Pieces
from ..._algebra.fields import Element, Field
from ..._algebra.fields.elements import element_bits, element_power
from ..._algebra.limbs import Limbs, resized, to_limbs, trimmed, width_for
from ..._algebra.sizes import BRIEF_DIGITS, COPIES, bits_for_digits
from ..._algebra.terms import Terms, exponent_type
from ..._kernel.text import Table
from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from ..._runtime.isolation import isolated
from ..._runtime.limits import require_within
from .source import Passage
from .vocabulary import Constants


def read_flat_sum(passage: Passage, table: Table, field: Field, constants: Constants) -> Pieces:
    """The sum as a polynomial, followed by the variables that it is divided by."""
    scalars, shifts, count = table.scalars(), table.shifts, len(table)
    literal_bits = bits_for_digits(table.digits)
    require_within("bits", bits_for_digits(table.digits - 1), "a number")
    if len(scalars) == 1:
        values, denominator = _one(field.degree, width_for(literal_bits)), 1
    else:
        elements = (_scalar(passage, field, constants, *scalar) for scalar in scalars)
        digits = constants.most_digits(pair for factors, _ in scalars for pair in factors)
        values, denominator = isolated(
            lambda: _over_one_denominator(field, elements, literal_bits, count),
            brief=digits <= BRIEF_DIGITS,
        )

    kind = exponent_type(table.degree)
    size = count * max(len(shifts) * kind.itemsize, values.nbytes // len(values))
    require_within("memory", size, "the table of terms")
    exponents = np.empty((count, len(shifts)), kind)
    limbs = np.empty((count, *values.shape[1:]), np.uint64)
    is_tidy = table.write(values, exponents, limbs) and len(scalars) == 1
    if is_tidy and (not field.characteristic or _are_residues(limbs, field.characteristic)):
        f = Terms(field, exponents, trimmed(limbs))
    else:
        f = Terms.from_arrays(field, exponents, limbs, denominator)
    if not any(shifts):
        return [(f, 1)]
    below = [(Terms.variable(field, len(shifts), i), -e) for i, e in enumerate(shifts) if e]
    return [(f, 1), *below]


def _are_residues(limbs: Limbs, p: int) -> bool:
    return p.bit_length() < 64 and limbs.shape[2] == 1 and int(limbs.max()) < p


@lru_cache(maxsize=64)
def _one(degree: int, width: int) -> Limbs:
    one = np.zeros((1, degree, width), np.uint64)
    one[0, 0, 0] = 1
    return one


def _scalar(
    passage: Passage,
    field: Field,
    constants: Constants,
    factors: Sequence[tuple[int, int]],
    offset: int,
) -> Element:
    checkpoint()
    try:
        product, *others = [element_power(field, constants[a], e) for a, e in factors] or [
            field.one
        ]
    except InputError as error:
        raise passage.error(offset, error.message) from None
    for factor in others:
        checkpoint()
        if not field.characteristic:
            bits = element_bits(field, product) + element_bits(field, factor) - 1
            require_within("bits", bits, "a product of numbers")
        product *= factor
    return product


def _over_one_denominator(
    field: Field, elements: Iterable[Element], literal_bits: int, count: int
) -> tuple[Limbs, int]:
    """Numerators, wide enough to be multiplied by a literal, and their denominator."""
    coordinates = []
    common, largest = flint.fmpz(1), 0
    for element in elements:
        row, denominator = field.coordinates(element)
        coordinates.append((row, denominator))
        common = common.lcm(denominator)
        bits = max(common.bit_length(), *map(int.bit_length, row))
        if bits > largest:
            largest = bits
            require_within("bits", bits, "a coefficient")
            require_within("memory", COPIES * count * bits // 8, "the size of the coefficients")
    numerators: list[int] = []
    for row, denominator in coordinates:
        checkpoint()
        numerators += (int(c * (common // denominator)) for c in row)
    width = width_for(max(map(int.bit_length, numerators)) + literal_bits)
    values = resized(to_limbs(numerators), width)
    return values.reshape(len(coordinates), field.degree, width), int(common)
