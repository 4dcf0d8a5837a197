"""Bounds on the size of a number or a product, known before it is computed."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from .._runtime.errors import LimitError
from .._runtime.limits import current_limits, require_within
from .limbs import to_integers, width_for
from .terms import Terms

#: Counts are not worked out beyond this, which is over any limit that a machine could meet.
ENORMOUS = 1 << 100
#: A product with so few pairs of terms is cheaper to compute than to bound.
SMALL_PRODUCT = 1 << 12
#: So is one with at most this fraction of the limit on terms; each step is still checked.
HARMLESS_SHARE = 16
#: A result is held about this many times over while it is computed and added to.
COPIES = 4
#: Even the gcd of two numbers with this many digits takes FLINT only a few tenths of a second.
BRIEF_DIGITS = 500_000

_WHAT = "multiplying out the input"


def bits_for_digits(digits: int) -> int:
    """Enough bits for any number with this many decimal digits."""
    return math.ceil(digits * math.log2(10))


def require_product_fits(pieces: Sequence[tuple[Terms, int]]) -> None:
    """Raise a LimitError unless this product of positive powers is surely within the limits."""
    f, bits = pieces[0][0], sum(_power_bits(*piece) for piece in pieces)
    try:
        require_fits(f, _crude_terms(pieces), bits)
    except LimitError:
        terms = min(_monomials(pieces), math.prod(_power_terms(*piece) for piece in pieces))
    else:
        return
    require_fits(f, terms, bits)


def refuse_hopeless_product(pieces: Sequence[tuple[Terms, int]]) -> None:
    """Raise a LimitError, before any work, if part of the product is already too large.

    A bound for the whole would be far too high where terms cancel, as in a Vandermonde determinant.
    So this looks at the two largest powers, and at the variables: sizes multiply where pieces
    share none, and a new one doubles the corners of the Newton polytope.
    """
    p = pieces[0][0].field.characteristic
    # A p-th power has no more terms than its base.
    pieces = [(f, 1 if p and power >= p else power) for f, power in pieces if len(f) > 1]
    if len(pieces) < 2 or _crude_terms(pieces) <= current_limits().terms // HARMLESS_SHARE:
        return
    sized = sorted(((_power_terms(*piece), piece) for piece in pieces), key=lambda entry: -entry[0])
    if any(power > 1 for _, power in pieces):
        require_product_fits([piece for _, piece in sized[:2]])
    seen: set[int] = set()
    terms = 1
    for size, (f, _) in sized if len(sized) > 2 else ():
        used = {i for i, degree in enumerate(f.degrees) if degree > f.valuations[i]}
        if not used & seen:
            terms *= size
        elif used - seen:
            terms *= 2
        seen |= used
        require_fits(f, terms, 0)


def terms_rarely_merge(f: Terms, power: int) -> bool:
    """Whether most products of `power` terms of f can have a monomial of their own."""
    return _choose(len(f) + power - 1, power) <= 2 * _monomials([(f, power)])


def require_fits(f: Terms, terms: int, bits: int) -> None:
    """Raise a LimitError unless so many terms like those of f, with so many bits, are allowed."""
    require_within("terms", terms, _WHAT)
    if f.field.characteristic:
        bits = f.field.characteristic.bit_length()
    else:
        require_within("bits", bits, _WHAT)
    size = terms * (f.nvars + 8 * f.field.degree * width_for(bits))
    require_within("memory", COPIES * size, _WHAT)


def _crude_terms(pieces: Sequence[tuple[Terms, int]]) -> int:
    """The size of the product if no two terms merge."""
    return math.prod([len(f) if e == 1 else _choose(len(f) + e - 1, e) for f, e in pieces])


def _power_terms(f: Terms, power: int) -> int:
    if power == 1:
        return len(f)
    products = _choose(len(f) + power - 1, power)
    return products if products <= SMALL_PRODUCT else min(products, _monomials([(f, power)]))


def _power_bits(f: Terms, power: int) -> int:
    if f.field.characteristic:
        return 0
    if power == 1:
        return max(f.bits, f.denominator.bit_length())
    norm = max(sum(map(abs, to_integers(f.limbs))), f.denominator)
    return math.ceil(power * math.log2(norm))


def _monomials(pieces: Sequence[tuple[Terms, int]]) -> int:
    """How many monomials fit the degrees of the product, in each variable and in all."""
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
