"""Multiplying and dividing the numerators of polynomials: sizing the kernel's arithmetic."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Sequence
from functools import lru_cache
from operator import mul, truediv
from typing import Any

import flint
import numpy as np
from flint.utils.flint_exceptions import DomainError

from .. import _kernel
from .._runtime.isolation import isolated
from .._runtime.limits import current_limits, exceeded, require_within
from .fields import Field, FiniteField
from .fields.residues import residue_fields
from .flint_arrays import from_flint, to_flint
from .kronecker import dense_product, dense_quotient
from .limbs import Limbs, bit_length, resized, to_integers, to_limbs, trimmed, width_for
from .term_arrays import Exponents, TermArrays

#: A quotient's coefficients seldom exceed the dividend's over the divisor's by more bits than this.
QUOTIENT_SLACK_BITS = 4
#: Beyond this many limbs FLINT's integers beat the kernel's schoolbook ones, conversions and all.
SCHOOLBOOK_LIMBS = 128
#: FLINT takes under 0.2 s on this many pairs of terms times limbs.
BRIEF_LIMB_PRODUCTS = 200_000


class LongDivision(Exception):
    """A division was given up, exact or not, at the number of terms that its caller allowed."""


def times_integer(limbs: Limbs, factor: int) -> Limbs:
    """Every integer of the array times `factor`."""
    if factor == 1:
        return limbs
    if limbs.shape[-1] == 1 and bit_length(limbs) + factor.bit_length() < 64:
        return (limbs.view(np.int64) * factor).view(np.uint64)
    width = width_for(bit_length(limbs) + factor.bit_length())
    if width <= SCHOOLBOOK_LIMBS:
        require_within("memory", 8 * width * limbs[..., 0].size, "the size of the coefficients")
        products = _kernel.multiply_by_integer(limbs, _wrapped([factor], width))
        return trimmed(products)
    big = flint.fmpz(factor)
    return _like(limbs, [int(big * value) for value in to_integers(limbs)])


def over_integer(limbs: Limbs, divisor: int) -> Limbs:
    """Every integer of the array over their common `divisor`."""
    if divisor == 1:
        return limbs
    if divisor < 0:
        return times_integer(over_integer(limbs, -divisor), -1)
    if divisor < 2**64:
        quotients = _kernel.divide_by_word(limbs.reshape(-1, limbs.shape[-1]), divisor)[0]
        return trimmed(quotients.reshape(limbs.shape))
    if (width := limbs.shape[-1]) <= SCHOOLBOOK_LIMBS:
        while (even := math.gcd(divisor, 2**63)) > 1:
            limbs, divisor = resized(over_integer(limbs, even), width), divisor // even
        inverse = _wrapped([_inverse(divisor, 64 * width)], width)
        return trimmed(_kernel.multiply_by_integer(limbs, inverse))
    big = flint.fmpz(divisor)
    return _like(limbs, [int(value // big) for value in to_integers(limbs)])


def elements(f: TermArrays) -> Limbs:
    """The coefficients of a polynomial over a finite field, as the kernel holds them."""
    assert isinstance(f.field, FiniteField)
    k = f.field.arithmetic
    if f.limbs.shape[1:] == (1, k.width):
        return f.limbs[:, 0]
    return k.encode(f.limbs)


def coordinates(field: FiniteField, values: Limbs) -> Limbs:
    """The inverse of `elements`."""
    if field.degree == 1 and values.shape[-1] == width_for(field.characteristic.bit_length()):
        return values[:, None]
    return field.arithmetic.decode(values)


def multiply(a: TermArrays, b: TermArrays) -> tuple[Exponents, Limbs]:
    """The product of the numerators of two nonzero polynomials."""
    if len(a) > len(b):
        a, b = b, a
    if a.nvars and (dense := dense_product(a, b)) is not None:
        return dense
    field = a.field
    if isinstance(field, FiniteField):
        k = field.arithmetic
        outcome = k.multiply_terms(
            _operand(a, elements(a)), _operand(b, elements(b)), _room(a, k.width)
        )
        exponents, values = _arrays(outcome)
        return exponents, coordinates(field, values)
    require_within("bits", a.bits + b.bits, "the size of a coefficient")
    width = width_for(a.bits + b.bits + a.carry_bits)
    if width > SCHOOLBOOK_LIMBS and field.degree == 1:
        require_within("memory", 8 * width * len(b), "the size of the coefficients")
        product = _in_flint(mul, a, b)
        assert product is not None
        return product
    outcome = _kernel.multiply_integers(
        _operand(a, resized(a.limbs, width)),
        _operand(b, resized(b.limbs, width)),
        _room(a, width * field.degree),
        _modulus(field, width),
        max(a.bits, b.bits),
    )
    exponents, limbs = _arrays(outcome)
    return exponents, trimmed(limbs.reshape(-1, field.degree, width))


def divide(
    f: TermArrays, g: TermArrays, most_terms: int | None
) -> tuple[Exponents, Limbs, int] | None:
    """The quotient of the numerators of f and a canonical g, with its denominator, or None."""
    if any(map(int.__gt__, g.degrees, f.degrees)):
        return None
    scale = 1
    if f.field.degree > 1 and not f.field.characteristic:
        # By Gauss's lemma this makes the quotient integral.
        scale = to_integers(g.limbs[0])[0] * f.field.defect
        f = TermArrays(f.field, f.exponents, times_integer(f.limbs, scale))
    if f.nvars and most_terms is None and (dense := dense_quotient(f, g)) is not None:
        return None if isinstance(dense, str) else (*dense, scale)
    if not isinstance(f.field, FiniteField):
        if f.limbs.shape[-1] > SCHOOLBOOK_LIMBS and f.field.degree == 1 and most_terms is None:
            quotient = _in_flint(truediv, f, g)
        else:
            quotient = _divide_integers(f, g, most_terms)
        return None if quotient is None else (*quotient, scale)
    k = f.field.arithmetic
    room = _room(f, k.width, most_terms)
    outcome = k.divide_terms(_operand(f, elements(f)), _operand(g, elements(g)), room)
    if outcome == "inexact":
        return None
    exponents, values = _arrays(outcome, room == most_terms)
    return exponents, coordinates(f.field, values), 1


def _divide_integers(
    f: TermArrays, g: TermArrays, most_terms: int | None
) -> tuple[Exponents, Limbs] | None:
    field, lead = f.field, to_integers(g.limbs[0])[0]
    twos = (lead & -lead).bit_length() - 1
    expected_bits = max(f.bits - g.bits, 0) + QUOTIENT_SLACK_BITS
    residues = None
    while True:
        # With quotient_bits as a bound, no sum can wrap around, so a result is exact.
        spent_bits = g.bits + g.carry_bits + 1
        width = width_for(expected_bits + spent_bits)
        quotient_bits = 64 * width - 1 - spent_bits
        if expected_bits < 64:
            quotient_bits = min(quotient_bits, 63)
        room = _room(f, width * field.degree, most_terms)
        outcome = _kernel.divide_integers(
            _operand(f, resized(f.limbs, width)),
            _operand(g, resized(g.limbs, width)),
            room,
            _modulus(field, width),
            g.bits,
            quotient_bits,
            twos,
            _wrapped([_inverse(lead >> twos, 64 * width)], width),
        )
        if outcome == "inexact":
            return None
        if outcome != "bits":
            exponents, limbs = _arrays(outcome, room == most_terms)
            return exponents, trimmed(limbs.reshape(-1, field.degree, width))
        # Either the quotient is large, or there is none, which all but finitely many primes show.
        residues = residues or residue_fields(field)
        for residue in next(residues):
            k, divisor = residue.field.arithmetic, residue.reduce(g.limbs)
            monic = k.multiply(divisor, k.invert(divisor[0]))
            if monic[0].any():
                image = _operand(f, residue.reduce(f.limbs))
                modular = k.divide_terms(image, _operand(g, monic), room)
                if modular == "inexact":
                    return None
                _arrays(modular, room == most_terms)  # An image that is too long ends it too.
        expected_bits = 63 if quotient_bits < 63 else 2 * quotient_bits
        require_within("bits", expected_bits, "the size of a quotient's coefficient")


def _in_flint(
    operation: Callable[[Any, Any], Any], a: TermArrays, b: TermArrays
) -> tuple[Exponents, Limbs] | None:
    """The product or exact quotient of two numerators over QQ."""

    def job() -> tuple[Exponents, Limbs] | None:
        try:
            return from_flint(operation(to_flint(a), to_flint(b)))
        except DomainError:
            return None

    work = len(a) * len(b) * (a.limbs.shape[-1] + b.limbs.shape[-1])
    return isolated(job, brief=work <= BRIEF_LIMB_PRODUCTS and (operation is mul or a.box <= work))


def _like(limbs: Limbs, values: Sequence[int]) -> Limbs:
    flat = to_limbs(values)
    return flat.reshape(*limbs.shape[:-1], flat.shape[-1])


def _operand(f: TermArrays, coefficients: Limbs) -> tuple[Exponents, Limbs, Sequence[int]]:
    return f.exponents, coefficients, f.degrees


def _room(f: TermArrays, width: int, wanted: int | None = None) -> int:
    """The most terms that the limits allow in a result with coefficients of `width` words."""
    limits = current_limits()
    term_bytes = 8 * width + f.nvars * f.exponents.itemsize
    return min(limits.terms, limits.memory // term_bytes, wanted or sys.maxsize)


def _arrays(
    outcome: tuple[Exponents, Limbs] | str, capped: bool = False
) -> tuple[Exponents, Limbs]:
    if isinstance(outcome, str):
        if capped:
            raise LongDivision
        memory = f"the limit memory={current_limits().memory} bounds it too"
        raise exceeded("terms", "the number of terms in a product or quotient", memory)
    return outcome


@lru_cache(maxsize=256)
def _modulus(field: Field, width: int) -> Limbs:
    return _wrapped(field.modulus[:-1], width)


def _wrapped(values: Sequence[int], width: int) -> Limbs:
    mask = (1 << 64 * width) - 1
    data = b"".join((value & mask).to_bytes(8 * width, "little") for value in values)
    return np.frombuffer(data, "<u8").reshape(-1, width)


def _inverse(odd: int, bits: int) -> int:
    """1/odd modulo 2^bits, by Newton's iteration: the built-in one is quadratic."""
    inverse, known = pow(odd, -1, 1 << 64), 64
    while known < bits:
        known *= 2
        inverse = inverse * (2 - odd * inverse) & (1 << known) - 1
    return inverse
