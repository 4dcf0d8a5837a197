"""Multiply out and add products of powers, refusing early what would be too large."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np

from .._runtime.control import checkpoint
from .._runtime.errors import InputError
from .._runtime.limits import MAX_EXPONENT, current_limits, exceeded
from .expression import Expression
from .fields import Field
from .fields.elements import element_power
from .high_powers import high_power
from .sizes import SMALL_PRODUCT, refuse_hopeless_product, require_fits, require_product_fits
from .terms import Terms, exponent_type

#: A product of polynomials with nonzero powers, as in an Expression.
Pieces: TypeAlias = list[tuple[Terms, int]]

#: Writing a term costs as much as many multiplications, so short factors are first multiplied
#: together, up to this many pairs of terms.
SHORT_FACTOR = 48


def expand(expression: Expression) -> Terms:
    """The expression as one polynomial; InputError if its denominator does not cancel."""
    pieces = expression.pieces
    if len(pieces) == 1 and pieces[0][1] == 1:
        return pieces[0][0]
    field, nvars = expression.field, len(expression.variables)
    above, below = _cancelled(pieces)
    f = multiplied(field, nvars, above.items())
    # Dividing one power at a time meets a remainder before a huge power is multiplied out.
    for g, power in below.items() if len(f) else ():
        divisors = [_power(g, power)] if len(g) == 1 else itertools.repeat(g, power)
        for divisor in divisors:
            checkpoint()
            quotient = divide(f, divisor)
            if quotient is None:
                raise InputError("expected a polynomial, but a denominator does not cancel")
            f = quotient
    return f


def divide(f: Terms, g: Terms) -> Terms | None:
    """The exact quotient, or None; one that would have to span a huge gap in f is refused at once.

    Where the exponents of a variable in the quotient jump by more than their range in g, the terms
    of f on each side of the jump form a multiple of g. So either f can be cut at a gap, or the
    quotient crosses it in short steps, with a term for each.
    """
    most = current_limits().terms
    for i, (high, low) in enumerate(zip(g.degrees, g.valuations, strict=True)):
        widest = most * (high - low)
        if not 0 < widest < f.degrees[i]:
            continue
        levels = np.unique(f.exponents[:, i])
        cuts = levels[1:][np.diff(levels) > widest]
        if not len(cuts):
            continue
        blocks = np.searchsorted(cuts, f.exponents[:, i], side="right")
        quotients = []
        for block in range(len(cuts) + 1):
            checkpoint()
            if (quotient := divide(f.take(blocks == block), g)) is None:
                advice = "`divides` tells whether there is one"
                raise exceeded("terms", "the quotient, if there is no remainder,", advice)
            quotients.append(quotient)
        return Terms.sum(quotients)
    return f.divide(g)


def raised(pieces: Pieces, power: int) -> Pieces:
    """A product to any power. It is not zero if that is negative."""
    powers = []
    for f, k in pieces if power else ():
        if abs(k * power) > MAX_EXPONENT:
            exponent_type(abs(k * power))
        powers.append((f, k * power) if any(f.degrees) else (constant_power(f, k * power), 1))
    return powers


def add_polynomials(field: Field, nvars: int, products: Sequence[Pieces]) -> Terms:
    """The sum of one or more products of positive powers."""
    parts = [multiplied(field, nvars, pieces) for pieces in products]
    return parts[0] if len(parts) == 1 else Terms.sum(parts)


def _cancelled(pieces: Iterable[tuple[Terms, int]]) -> tuple[Counter[Terms], Counter[Terms]]:
    """The numerator and the denominator, which has no constants and shares no piece with it."""
    powers: Counter[Terms] = Counter()
    for f, power in pieces:
        if power < 0 and f.is_constant:
            f, power = constant_power(f, power), 1
        powers[f] += power
    return +powers, -powers


def multiplied(field: Field, nvars: int, pieces: Iterable[tuple[Terms, int]]) -> Terms:
    """A product of positive powers, multiplied out."""
    checkpoint()
    pieces = sorted(pieces, key=lambda piece: len(piece[0]))
    if not pieces:
        return Terms.constant(field, nvars, field.one)
    if not len(pieces[0][0]):
        return pieces[0][0]
    refuse_hopeless_product(pieces)
    *shorter, product = (_power(f, power) for f, power in pieces)
    factor = None
    for f in shorter:
        if factor is not None and len(factor) * len(f) > SHORT_FACTOR:
            product, factor = _times(product, factor), None
        factor = f if factor is None else _times(factor, f)
    return product if factor is None else _times(product, factor)


def _times(f: Terms, g: Terms) -> Terms:
    checkpoint()
    if len(f) * len(g) > SMALL_PRODUCT:
        if len(g) > SHORT_FACTOR:
            require_product_fits([(f, 1), (g, 1)])
        else:  # a bound would be far too high, and the kernel stops at the limits too
            require_fits(f, len(f), f.bits + g.bits)
    return f * g


def _power(f: Terms, power: int) -> Terms:
    if power == 1:
        return f
    exponent_type(power * max(f.degrees, default=0))
    if len(f) == 1:
        coefficient = element_power(f.field, f.leading_coefficient, power)
        return Terms.from_dict(f.field, f.nvars, {tuple(e * power for e in f.degrees): coefficient})
    p = f.field.characteristic
    if not p or power < p:
        require_product_fits([(f, power)])
        return high_power(f, power)
    # A p-th power is taken term by term, so it stays as sparse as its base.
    terms = {tuple(e * p for e in monomial): c**p for monomial, c in f.items()}
    pieces = [(Terms.from_dict(f.field, f.nvars, terms), power // p), (f, power % p)]
    return multiplied(f.field, f.nvars, [piece for piece in pieces if piece[1]])


def constant_power(f: Terms, power: int) -> Terms:
    """A constant polynomial to any power."""
    return Terms.constant(f.field, f.nvars, element_power(f.field, f.leading_coefficient, power))
