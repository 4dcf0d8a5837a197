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
from .fields import FiniteField, finite_field
from .limbs import Limbs, bit_length, trimmed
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
    if len(a) * len(b) * _pair_cost(a, b) < LEAST_PAIRS:
        return None
    box = _Box(list(map(int.__add__, _spans(a), _spans(b))))
    bits = a.bits + b.bits + min(len(a), len(b)).bit_length() + 1
    if not _pays(a, box, bits, len(a) * len(b) * _pair_cost(a, b)):
        return None
    field, x, y = a.field, box.powers(a), box.powers(b)
    if isinstance(field, FiniteField):
        length = int(x[0] + y[0]) + 1
        cells = series.multiply(field, _cells(field, x, a), _cells(field, y, b), length)
        powers, limbs = _terms(field, cells)
    else:
        require_within("bits", a.bits + b.bits, "the size of a coefficient")
        powers, limbs = _over_integers(x, a.limbs, y, b.limbs, bits)
    require_within("terms", len(powers), "the number of terms in a product or quotient")
    return box.exponents(powers, list(map(int.__add__, a.valuations, b.valuations))), limbs


def dense_quotient(f: TermArrays, g: TermArrays) -> Arrays | Literal["inexact"] | None:
    """The quotient of the numerators of f and a canonical g."""
    if len(f) * len(g) * _pair_cost(f, g) < PRODUCTS_IN_A_QUOTIENT * LEAST_PAIRS:
        return None
    spans = list(map(int.__sub__, _spans(f), _spans(g)))
    monomial = list(map(int.__sub__, f.valuations, g.valuations))
    if min(spans + monomial, default=0) < 0:
        return "inexact"
    box = _Box(_spans(f))
    # The quotient is taken to fill its box as well as f does.
    pairs = len(g) * len(f) * _Box(spans).length // box.length * _pair_cost(g, g)
    if not _pays(f, box, f.bits, pairs // PRODUCTS_IN_A_QUOTIENT):
        return None
    field, x, y = f.field, box.powers(f), box.powers(g)
    if x[0] < y[0]:
        return "inexact"
    if isinstance(field, FiniteField):
        cells = _exact_ratio(field, _cells(field, x, f), _cells(field, y, g), checked=True)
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


def _pair_cost(a: TermArrays, b: TermArrays) -> int:
    """About how many products of words a product of two coefficients takes."""
    words = int(a.limbs.shape[-1] * b.limbs.shape[-1])
    # Carrying between limbs costs about as much again.
    return a.field.degree * (1 if words == 1 else 2 * words + 4)


def _pays(f: TermArrays, box: _Box, bits: int, pairs: int) -> bool:
    if box.length > pairs:
        return False
    if isinstance(f.field, FiniteField):
        residues = residues_for_each_element(f.field, box.length)
    elif f.field.degree == 1 and bits <= MOST_BITS:
        residues = bits // (PRIME_BITS - 1) + 1
    else:
        return False
    cells = residues << (box.length - 1).bit_length()
    return PAIRS_FOR_EACH_RESIDUE * cells < pairs and 8 * cells <= current_limits().memory


def _cells(field: FiniteField, powers: Powers, f: TermArrays) -> Limbs:
    cells = np.zeros((powers[0] + 1, field.arithmetic.width), np.uint64)
    cells[powers] = field.arithmetic.encode(f.limbs)
    return cells


def _terms(field: FiniteField, cells: Limbs) -> tuple[Powers, Limbs]:
    powers = np.flatnonzero(cells.any(axis=1))[::-1]
    return powers, field.arithmetic.decode(cells[powers])


def _over_integers(x: Powers, a: Limbs, y: Powers, b: Limbs, bits: int) -> tuple[Powers, Limbs]:
    length, threads = int(x[0] + y[0]) + 1, current_run().threads
    powers, limbs = kernel.multiply_integers(x, a[:, 0], y, b[:, 0], length, bits, threads)
    return powers, trimmed(limbs[:, None])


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
        field = finite_field(p)
        divisor = _cells(field, y, g)
        if not divisor[-1].any():
            continue
        # One check rules out nearly all that is inexact; the rest outgrows what was expected.
        checked = not residues.bits or residues.bits > expected_bits + PRIME_BITS
        cells = _exact_ratio(field, _cells(field, x, f), divisor, checked)
        if cells is None:
            return None
        residues.add(p, cells[:, 0])
        if (found := residues.small_integers()) is None or not len(found[0]):
            continue
        powers, limbs = found[0][::-1], np.ascontiguousarray(found[1][::-1, None])
        bits = bit_length(limbs) + g.bits + len(g).bit_length() + 1
        back = _over_integers(powers, limbs, y, g.limbs, bits)
        if np.array_equal(back[0], x) and np.array_equal(back[1], trimmed(f.limbs)):
            return powers, limbs
    raise AssertionError("the primes do not end without an error")
