"""Products and exact quotients in a full box, as those of polynomials in one variable.

Each function returns None where going term by term would be quicker.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._kernel import transforms as kernel
from .._runtime.control import current_run
from .._runtime.limits import current_limits, require_within
from . import series
from .fields import Field, FiniteField, finite_field
from .limbs import Limbs, bit_length, trimmed, width_for
from .term_arrays import Exponents, TermArrays, exponent_type
from .transforms import PRIME_BITS, Residues, residues_for_each_element, transform_primes

Powers: TypeAlias = NDArray[np.int64]
Arrays: TypeAlias = tuple[Exponents, Limbs]

#: A product by transforms takes as long for each residue as this many products of two words.
PAIRS_FOR_EACH_RESIDUE = 36
#: Its set-up takes as long as this many.
LEAST_PAIRS = 50_000
#: A quotient takes an inverse and two products, and about as long as this many products.
PRODUCTS_IN_A_QUOTIENT = 5
#: Up to this size, the kernel adds products in two words, with room for a quotient to grow.
NARROW_SUM_BITS = 123
#: Longer coefficients need so many primes that combining the residues is the whole cost.
MOST_BITS = 50_000


class _Box:
    """Numbers the monomials below some degrees, in lexicographic order."""

    def __init__(self, degrees: Sequence[int]) -> None:
        self._shape = [degree + 1 for degree in degrees]
        self.length = math.prod(self._shape)

    def powers(self, f: TermArrays) -> Powers:
        """The number of each of f's monomials, over the largest monomial that divides it."""
        powers = np.zeros(len(f), np.int64)
        for column, side, least in zip(f.exponents.T, self._shape, f.valuations, strict=True):
            if side > 1:
                powers *= side
                powers += (column - least).astype(np.int64)
        return powers

    def exponents(self, powers: Powers, monomial: Sequence[int]) -> Exponents:
        """Undo `powers`, given that monomial."""
        kind = exponent_type(max(map(int.__add__, self._shape, monomial), default=1) - 1)
        exponents = np.empty((len(powers), len(monomial)), kind)
        for i, side in reversed(list(enumerate(self._shape))):
            rest = powers // side
            exponents[:, i] = powers - rest * side + monomial[i]
            powers = rest
        return exponents


def dense_product(a: TermArrays, b: TermArrays) -> Arrays | None:
    """The product of the numerators of two nonzero polynomials."""
    pairs = len(a) * len(b) * _pair_cost(a, b.bits)
    if pairs < LEAST_PAIRS:
        return None
    box = _Box(list(map(int.__add__, _spans(a), _spans(b))))
    bits = a.bits + b.bits + min(a.carry_bits, b.carry_bits) + 1
    if not _pays(a, box, bits, pairs):
        return None
    field, x, y = a.field, box.powers(a), box.powers(b)
    if isinstance(field, FiniteField):
        length = int(x[0] + y[0]) + 1
        cells = series.multiply(field, _cells(field, x, a.limbs), _cells(field, y, b.limbs), length)
        powers, limbs = _terms(field, cells)
    else:
        require_within("bits", a.bits + b.bits, "the size of a coefficient")
        powers, limbs = _over_integers(field, x, a.limbs, y, b.limbs, bits)
    require_within("terms", len(powers), "the number of terms in a product or quotient")
    return box.exponents(powers, list(map(int.__add__, a.valuations, b.valuations))), limbs


def dense_quotient(f: TermArrays, g: TermArrays) -> Arrays | Literal["inexact"] | None:
    """The quotient of the numerators of f and a canonical g, if it has no denominator."""
    if len(f) * len(g) * _pair_cost(f, g.bits) < PRODUCTS_IN_A_QUOTIENT * LEAST_PAIRS:
        return None
    spans = list(map(int.__sub__, _spans(f), _spans(g)))
    monomial = list(map(int.__sub__, f.valuations, g.valuations))
    if min(spans + monomial, default=0) < 0:
        return "inexact"
    box = _Box(_spans(f))
    # The quotient is taken to fill its box as well as f does.
    cost = _pair_cost(g, g.bits if f.field.characteristic else max(f.bits - g.bits, 0))
    pairs = len(g) * len(f) * _Box(spans).length // box.length * cost
    if not _pays(f, box, f.bits, pairs // PRODUCTS_IN_A_QUOTIENT):
        return None
    field, x, y = f.field, box.powers(f), box.powers(g)
    if x[0] < y[0]:
        return "inexact"
    if isinstance(field, FiniteField):
        dividend, divisor = _cells(field, x, f.limbs), _cells(field, y, g.limbs)
        cells = _exact_ratio(field, dividend, divisor, checked=True)
        found = None if cells is None else _terms(field, cells)
    else:
        found = _integer_quotient(x, f, y, g)
    if found is None:
        return "inexact"
    # The identity in one variable is one in all of them unless an exponent carried over.
    exponents = box.exponents(found[0], monomial)
    if (exponents.max(axis=0) > list(map(int.__add__, spans, monomial))).any():
        return "inexact"
    return exponents, found[1]


def _spans(f: TermArrays) -> list[int]:
    return list(map(int.__sub__, f.degrees, f.valuations))


def _pair_cost(a: TermArrays, bits: int) -> int:
    """About how many products of words a coefficient of a takes, times one of this size."""
    words = int(a.limbs.shape[-1]) * width_for(bits)
    # Carrying between limbs costs about as much again.
    carrying = 2 * words + 4
    if a.field.characteristic:
        return a.field.degree * (1 if words == 1 else carrying)
    is_narrow = words == 1 and a.bits + bits + len(a).bit_length() < NARROW_SUM_BITS
    return a.field.degree**2 * (1 if is_narrow else carrying)


def _pays(f: TermArrays, box: _Box, bits: int, pairs: int) -> bool:
    if box.length > pairs:
        return False
    if isinstance(f.field, FiniteField):
        residues = residues_for_each_element(f.field, box.length)
    elif bits <= MOST_BITS:
        residues = (2 * f.field.degree - 1) * (bits // (PRIME_BITS - 1) + 1)
    else:
        return False
    cells = residues << (box.length - 1).bit_length()
    return PAIRS_FOR_EACH_RESIDUE * cells < pairs and 8 * cells <= current_limits().memory


def _cells(field: FiniteField, powers: Powers, limbs: Limbs) -> Limbs:
    cells = np.zeros((powers[0] + 1, field.arithmetic.width), np.uint64)
    cells[powers] = field.arithmetic.encode(limbs)
    return cells


def _terms(field: FiniteField, cells: Limbs) -> tuple[Powers, Limbs]:
    powers = np.flatnonzero(cells.any(axis=1))[::-1]
    return powers, field.arithmetic.decode(cells[powers])


def _over_integers(
    field: Field, x: Powers, a: Limbs, y: Powers, b: Limbs, bits: int
) -> tuple[Powers, Limbs]:
    """The product in characteristic 0, whose coordinates are below 2^bits."""
    length, threads = int(x[0] + y[0]) + 1, current_run().threads
    if field.degree == 1:
        powers, limbs = kernel.multiply_integers(x, a[:, 0], y, b[:, 0], length, bits, threads)
        return powers, trimmed(limbs[:, None])
    residues = Residues()
    for p in transform_primes():
        ring = _modulo(field, p)
        cells = series.multiply(ring, _cells(ring, x, a), _cells(ring, y, b), length)
        residues.add(p, cells.ravel())
        if residues.bits > bits + 1 and (product := _integer_terms(residues, field)):
            return product
    raise AssertionError("the primes do not end without an error")


def _modulo(field: Field, p: int) -> FiniteField:
    """The integral coordinates modulo p: a ring, which serves since only integers are inverted."""
    if field.degree == 1:
        return finite_field(p)
    return FiniteField(p, tuple(c % p for c in field.modulus), None)


def _integer_terms(residues: Residues, field: Field) -> tuple[Powers, Limbs] | None:
    """The terms whose coordinates have these residues, if those are small enough to believe."""
    if (found := residues.small_integers()) is None or not len(found[0]):
        return None
    powers, coordinates = np.divmod(found[0][::-1], field.degree)
    is_first = np.diff(powers, prepend=-1) != 0
    limbs = np.zeros((is_first.sum(), field.degree, found[1].shape[-1]), np.uint64)
    limbs[is_first.cumsum() - 1, coordinates] = found[1][::-1]
    return powers[is_first], limbs


def _exact_ratio(field: FiniteField, f: Limbs, g: Limbs, checked: bool) -> Limbs | None:
    """f / g as a series from the top; if `checked`, None unless nothing remains."""
    quotient = series.ratio(field, f[::-1], g[::-1], len(f) - len(g) + 1)[::-1]
    if checked and len(g) > 1:
        rest = len(g) - 1
        if not np.array_equal(series.multiply(field, quotient, g, rest), f[:rest]):
            return None
    return quotient


def _integer_quotient(
    x: Powers, f: TermArrays, y: Powers, g: TermArrays
) -> tuple[Powers, Limbs] | None:
    """From its residues. If there is none, all but finitely many primes show it."""
    residues, expected_bits = Residues(), max(f.bits - g.bits, 0)
    for p in transform_primes():
        ring = _modulo(f.field, p)
        divisor = _cells(ring, y, g.limbs)
        if not divisor[-1].any():
            continue
        # One check rules out nearly all that is inexact; the rest outgrows what was expected.
        checked = not residues.bits or residues.bits > expected_bits + PRIME_BITS
        cells = _exact_ratio(ring, _cells(ring, x, f.limbs), divisor, checked)
        if cells is None:
            return None
        residues.add(p, cells.ravel())
        if (found := _integer_terms(residues, f.field)) is None:
            continue
        bits = bit_length(found[1]) + g.bits + g.carry_bits + 1
        back = _over_integers(f.field, *found, y, g.limbs, bits)
        if np.array_equal(back[0], x) and np.array_equal(back[1], trimmed(f.limbs)):
            return found
    raise AssertionError("the primes do not end without an error")
