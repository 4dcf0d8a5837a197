"""Bounds on the size of a product, known before it is computed."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from .._limbs import to_integers, width_for
from .._limits import require_within
from .._terms import Terms, exponent_type

#: Counts are not worked out beyond this, which is over any limit that a machine could meet.
ENORMOUS = 1 << 100
#: A product with so few pairs of terms is cheaper to compute than to bound.
SMALL_PRODUCT = 1 << 12

_WHAT = "multiplying out the input"


def require_product_fits(f: Terms, g: Terms) -> None:
    """Raise a LimitError unless f*g is sure to be within the limits."""
    pairs = len(f) * len(g)
    terms = pairs if pairs <= SMALL_PRODUCT else min(pairs, _monomials([(f, 1), (g, 1)]))
    bits = max(f.bits + g.bits, f.denominator.bit_length() + g.denominator.bit_length())
    _require(f, terms, bits)


def require_power_fits(f: Terms, power: int) -> None:
    """Raise a LimitError unless f^power is sure to be within the limits."""
    exponent_type(power * max(f.degrees, default=0))
    _require(f, _power_terms(f, power), _power_bits(f, power))


def require_products_fit(pieces: Sequence[tuple[Terms, int]]) -> None:
    """Raise a LimitError at once if the pieces without a common variable are already too many.

    A bound for the whole product would be far too high where terms cancel, as in a Vandermonde
    determinant; but the sizes of polynomials in different variables multiply exactly.
    """
    if len(pieces) <= 2:
        return
    seen: set[int] = set()
    terms = 1
    for f, power in reversed(pieces):
        used = {i for i, degree in enumerate(f.degrees) if degree > f.valuations[i]}
        if used and not used & seen:
            seen |= used
            p = f.field.characteristic
            terms *= len(f) if p and power >= p else _power_terms(f, power)
            _require(f, terms, 0)


def _require(f: Terms, terms: int, bits: int) -> None:
    require_within("terms", terms, _WHAT)
    if f.field.characteristic:
        bits = f.field.characteristic.bit_length()
    else:
        require_within("bits", bits, _WHAT)
    require_within("memory", terms * (f.nvars + 8 * f.field.degree * width_for(bits)), _WHAT)


def _power_terms(f: Terms, power: int) -> int:
    products = _choose(len(f) + power - 1, power)
    return products if products <= SMALL_PRODUCT else min(products, _monomials([(f, power)]))


def _power_bits(f: Terms, power: int) -> int:
    if f.field.characteristic:
        return 0
    norm = max(sum(map(abs, to_integers(f.limbs))), f.denominator)
    return math.ceil(power * math.log2(norm))


def _monomials(pieces: Sequence[tuple[Terms, int]]) -> int:
    """How many monomials the degrees of the product, in each variable and in all, leave room for."""
    spans = np.zeros(pieces[0][0].nvars, object)
    steps = np.zeros(len(spans), np.uint64)
    least = greatest = 0
    offsets = [f.exponents - np.array(f.valuations, f.exponents.dtype) for f, _ in pieces]
    for exponents in offsets:
        steps = np.gcd(steps, np.gcd.reduce(exponents, axis=0))
    for (_, power), exponents in zip(pieces, offsets, strict=True):
        reduced = (
            exponents // np.maximum(steps, 1).astype(exponents.dtype)
            if steps.max(initial=0) > 1
            else exponents
        )
        spans += power * reduced.max(axis=0).astype(object)
        totals = reduced.sum(axis=1, dtype=np.uint64 if exponents.itemsize < 8 else object)
        least, greatest = least + power * int(totals.min()), greatest + power * int(totals.max())
    sides = sorted(span + 1 for span in spans.tolist() if span)
    # The total degree settles the last exponent.
    box = math.prod(sides[:-1]) * min(sides[-1], greatest - least + 1) if sides else 1
    within = _choose(len(sides) + greatest, len(sides))
    if within < ENORMOUS:
        within -= _choose(len(sides) + least - 1, len(sides))
    return int(min(box, within))


def _choose(n: int, k: int) -> int:
    """The binomial coefficient, or ENORMOUS if that is less."""
    count = int(k <= n)
    for i in range(min(k, n - k)):
        count = count * (n - i) // (i + 1)
        if count >= ENORMOUS:
            return ENORMOUS
    return count
