"""Splitting a sparse product some of whose terms met, at any degree.

Near a corner of f = g h the terms are far apart, so its first two terms start one factor. A term of
the remainder f - g h is then taken into g if most of its multiples by h are in the remainder too,
and likewise into h. A wrong term leaves its negative in the remainder, and goes the same way. The
two factors grow from the corner until nothing remains, which proves them.
"""

from __future__ import annotations

import itertools
from contextlib import suppress
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._algebra.fields import FiniteField
from ..._algebra.fields.residues import into_large_field
from ..._algebra.fingerprints import fingerprints
from ..._algebra.terms import Terms
from ..._runtime.control import report
from ..._runtime.limits import MAX_EXPONENT
from .allowance import Allowance, Exhausted

Rows: TypeAlias = NDArray[np.intp]

#: The second term at a corner may itself be a collision. It hardly ever is at both ends of this
#: many variables.
CORNER_VARIABLES = 2
#: A factor grows by at most this multiple in a step: far from the corner, chance matches are common
#: until the other factor is long enough to outvote them.
GROWTH = 3
#: Terms of the remainder looked at for each one wanted, and the factor by which a search widens.
WINDOW = 8
MOST_WIDENINGS = 3
#: Terms of the other factor that vote on a term. More would not change the outcome.
VOTERS = 32
#: With three factors or more, a step within one of them can win a majority too, but not the best.
NEAR_BEST = 0.8
#: Growth and mending take under twenty rounds when they succeed.
MOST_ROUNDS = 48


def grow_factors(f: Terms) -> tuple[Terms, Terms] | None:
    """Two proper factors of f, which no variable divides, if this guess finds them."""
    if max(f.degrees) > MAX_EXPONENT // 2:
        return None
    report("growing factors", len(f))
    corners = itertools.product(range(f.nvars)[:CORNER_VARIABLES], (False, True))
    allowance = Allowance(f)
    with suppress(Exhausted):
        for first, backwards in corners:
            order = [first, *(i for i in range(f.nvars) if i != first)]
            turned = f.select(order)
            if halves := _grow(turned.reverse(0) if backwards else turned, allowance):
                g, h = ((half.reverse(0) if backwards else half) for half in halves)
                return g.embed(order, f.nvars), h.embed(order, f.nvars)
    return None


def _grow(f: Terms, allowance: Allowance) -> tuple[Terms, Terms] | None:
    """The same from the leading term. Both factors are scaled and shifted to start as f does."""
    f = f.scale(1 / f.leading_coefficient)
    factors = [f.take(slice(1)), f.take(slice(2))]
    remainder = f * factors[0] - factors[0] * factors[1]
    widenings = 0
    for _ in range(MOST_ROUNDS):
        before = len(remainder)
        for side in 0, 1:
            mine, other = factors[side], factors[1 - side]
            if len(other) < 2 or not len(remainder):
                continue
            wanted = GROWTH * len(mine)
            for anchor in range(min(widenings + 1, len(other))):
                window = wanted * WINDOW ** (widenings + 1)
                searched = min(window, len(remainder)) * min(len(other), VOTERS)
                allowance.spend(len(remainder) + searched)
                new = _outvoting(f, remainder, other, anchor, window).take(slice(wanted))
                if len(new):
                    factors[side] = mine + new
                    remainder -= new * other
                    break
        if not len(remainder):
            g, h = (factor.strip() for factor in factors)
            return (g, h) if min(len(g), len(h)) > 1 else None
        widenings = 0 if len(remainder) < before else widenings + 1
        if widenings > MOST_WIDENINGS:
            break
    return None


def _outvoting(f: Terms, remainder: Terms, other: Terms, anchor: int, window: int) -> Terms:
    """New terms: times the anchor each is near the top of the remainder, and most voters agree."""
    origin = other.exponents[anchor].astype(np.int64)
    monomials = remainder.exponents[:window].astype(np.int64) - origin
    rows = np.flatnonzero(((monomials >= 0) & (monomials <= np.array(f.degrees))).all(axis=1))
    voters = np.delete(np.arange(len(other)), anchor)[:: len(other) // VOTERS + 1]
    prints, steps = fingerprints(remainder.exponents), fingerprints(other.exponents)
    sought = prints[rows, None] + (steps[voters] - steps[anchor : anchor + 1])
    by_print = np.argsort(prints)
    places = by_print.take(np.searchsorted(prints[by_print], sought), mode="clip")
    row, voter = np.nonzero(prints[places] == sought)
    agrees = _proportional(
        remainder,
        (rows[row], places[row, voter]),
        other,
        (np.full_like(voter, anchor), voters[voter]),
    )
    votes = np.bincount(row[agrees], minlength=len(rows))
    chosen = remainder.take(
        rows[(2 * votes > len(voters)) & (votes >= NEAR_BEST * votes.max(initial=0))]
    ).shift((-origin).tolist())
    return chosen.scale(1 / other.take(slice(anchor, anchor + 1)).leading_coefficient)


def _proportional(
    f: Terms, pairs: tuple[Rows, Rows], g: Terms, others: tuple[Rows, Rows]
) -> NDArray[np.bool_]:
    """Whether each pair of f's coefficients has the ratio of that of g's, in some finite field."""
    if not len(pairs[0]):
        return np.zeros(0, bool)
    if isinstance(f.field, FiniteField):
        k, reduce = f.field.arithmetic, f.field.arithmetic.encode
    else:
        reduction = into_large_field(f.field)
        k, reduce = reduction.field.arithmetic, reduction.reduce
    left, right = (
        k.multiply(reduce(f.limbs[pairs[i]]), reduce(g.limbs[others[1 - i]])) for i in (0, 1)
    )
    return np.asarray((left == right).all(axis=1))
