"""From a parsed sum of simple terms to arrays, with no Python object for each term."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import flint
import numpy as np

from ..._algebra.expansion import Pieces
from ..._algebra.fields import Element, Field
from ..._algebra.fields.elements import element_bits, element_power
from ..._algebra.limbs import Limbs, resized, to_limbs, trimmed, width_for
from ..._algebra.sizes import BRIEF_DIGITS, COPIES, bits_for_digits
from ..._algebra.terms import Exponents, Terms, exponent_type
from ..._algebra.unsummed import Key, rows_by_group
from ..._kernel.text import Table
from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from ..._runtime.isolation import isolated
from ..._runtime.limits import require_within
from .source import Passage
from .vocabulary import Constants

#: Constant atoms with their powers, and the offset of the first term that has this product.
Scalar: TypeAlias = tuple[Sequence[tuple[int, int]], int]


class _Rows(NamedTuple):
    """The terms of a sum as written. They are tidy if they descend and none is zero."""

    exponents: Exponents
    limbs: Limbs
    denominator: int
    is_tidy: bool


def read_flat_sum(passage: Passage, table: Table, field: Field, constants: Constants) -> Pieces:
    """The sum as a polynomial, followed by the variables that it is divided by."""
    rows = _rows(passage, table, field, constants, table.scalars())
    return [(_polynomial(field, rows), 1), *_divisors(table, field)]


def split_flat_sum(
    passage: Passage, table: Table, field: Field, constants: Constants, places: Mapping[int, int]
) -> dict[Key, tuple[Pieces, int]]:
    """The coefficient and first offset of each product of the atoms that have `places`."""
    groups: dict[Key, tuple[int, int]] = {}
    scalars: list[Scalar] = []
    group_of_scalar = []
    for factors, offset in table.scalars():
        checkpoint()
        powers: dict[int, int] = {}
        for atom, e in factors:
            if atom in places:
                powers[places[atom]] = powers.get(places[atom], 0) + e
        exponent_type(max(powers.values(), default=0))
        key = tuple(sorted([pair for pair in powers.items() if pair[1]]))
        group_of_scalar.append(groups.setdefault(key, (len(groups), offset))[0])
        scalars.append(([pair for pair in factors if pair[0] not in places], offset))
    rows, divisors = _rows(passage, table, field, constants, scalars), _divisors(table, field)
    group_of_row = [group_of_scalar[i] for i in table.scalar_rows()] if len(groups) > 1 else [0]
    if min(group_of_row) == max(group_of_row):
        key, (_, offset) = list(groups.items())[group_of_row[0]]
        return {key: ([(_polynomial(field, rows), 1), *divisors], offset)}
    split = {}
    for (key, (_, offset)), at in zip(
        groups.items(), rows_by_group(np.array(group_of_row)), strict=False
    ):
        checkpoint()
        if len(at):
            part = rows._replace(exponents=rows.exponents[at], limbs=rows.limbs[at])
            split[key] = [(_polynomial(field, part), 1), *divisors], offset
    return split


def _rows(
    passage: Passage, table: Table, field: Field, constants: Constants, scalars: Sequence[Scalar]
) -> _Rows:
    nvars, count = len(table.shifts), len(table)
    literal_bits = bits_for_digits(table.digits)
    require_within("bits", bits_for_digits(table.digits - 1), "a number")
    is_integral = not any(factors for factors, _ in scalars)
    if is_integral:
        values, denominator = _one(field.degree, width_for(literal_bits)), 1
        if len(scalars) > 1:
            values = values.repeat(len(scalars), axis=0)
    else:
        elements = (_scalar(passage, field, constants, *scalar) for scalar in scalars)
        digits = constants.most_digits(pair for factors, _ in scalars for pair in factors)
        values, denominator = isolated(
            lambda: _over_one_denominator(field, elements, literal_bits, count),
            brief=digits <= BRIEF_DIGITS,
        )

    kind = exponent_type(table.degree)
    size = count * max(nvars * kind.itemsize, values.nbytes // len(values))
    require_within("memory", size, "the table of terms")
    exponents = np.empty((count, nvars), kind)
    limbs = np.empty((count, *values.shape[1:]), np.uint64)
    is_tidy = table.write(values, exponents, limbs) and is_integral
    return _Rows(exponents, limbs, denominator, is_tidy)


def _polynomial(field: Field, rows: _Rows) -> Terms:
    exponents, limbs, denominator, is_tidy = rows
    if is_tidy and (not field.characteristic or _are_residues(limbs, field.characteristic)):
        return Terms(field, exponents, trimmed(limbs))
    return Terms.from_arrays(field, exponents, limbs, denominator)


def _divisors(table: Table, field: Field) -> Pieces:
    shifts = table.shifts
    return [(Terms.variable(field, len(shifts), i), -e) for i, e in enumerate(shifts) if e]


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
