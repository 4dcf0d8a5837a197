"""Splitting a product whose terms never met, at any degree.

If g h has one term for each pair of terms of g and h, it is made of translates of g. Two
neighbouring terms at either end of it then differ by a step within one factor, say h, and the
terms of g h from which that step leads to another term, with the same ratio of coefficients, are
translates of g too: most often just one, and otherwise the same can be done to them.
"""

from __future__ import annotations

from contextlib import suppress
from operator import sub

import numpy as np
from numpy.typing import NDArray

from ... import _kernel
from ..._algebra.fields import FiniteField
from ..._algebra.fields.residues import into_large_field
from ..._algebra.products import LongDivision
from ..._algebra.terms import Terms
from .lattice import LOW_DEGREE

#: A support that repeats a step more often than this is too dense for its terms not to have met.
MOST_STEPS = 3
#: In a fuller box than this, the terms of a product always meet.
SPARSE_CELLS_FOR_EACH_TERM = 8
#: Where terms have met, a step leads from many to others in any ratio. A few pairs show it, if they
#: are from the middle: at the ends, few terms meet.
SAMPLED_PAIRS = 32
LEAST_SHARE_IN_RATIO = 0.25


def worth_translates(f: Terms, method: str) -> bool:
    """Whether to make the guess. The curves alone do so only to be spared a high degree."""
    wanted = method == "auto" or max(f.degrees) > LOW_DEGREE
    return wanted and len(f) >= 4 and f.box > SPARSE_CELLS_FOR_EACH_TERM * len(f)


def split_into_translates(f: Terms) -> tuple[Terms, Terms] | None:
    """Two proper factors of f, which no variable divides, if this guess finds them."""
    for end in 0, -2:
        part = f
        for _ in range(MOST_STEPS):
            rows = _starts_of_step(part, end % len(part))
            if len(rows) < 2:
                break
            part = part.take(rows)
            if len(f) % len(part) == 0:
                g = part.strip().canonical()[1]
                with suppress(LongDivision):
                    if (h := f.divide(g, most_terms=len(f))) is not None:
                        return g, h
    return None


def _starts_of_step(f: Terms, row: int) -> NDArray[np.int64]:
    """The terms that are to another term as this one is to the next, unless that looks hopeless."""
    start, end = f.exponents[row : row + 2].tolist()
    step = list(map(sub, end, start))
    middle = len(f) // 2
    sample = _kernel.step_pairs(f.exponents[middle:], f.degrees, step, SAMPLED_PAIRS) + middle
    if len(sample) == SAMPLED_PAIRS and _in_ratio(f, sample, row).mean() < LEAST_SHARE_IN_RATIO:
        return sample[:0, 0]
    pairs = _kernel.step_pairs(f.exponents, f.degrees, step, len(f))
    return pairs[_in_ratio(f, pairs, row), 0] if len(pairs) > 1 else pairs[:, 0]


def _in_ratio(f: Terms, pairs: NDArray[np.int64], row: int) -> NDArray[np.bool_]:
    """Which pairs seem to have coefficients in the ratio of this term's and the next."""
    rows = np.concatenate([[[row + 1, row]], pairs]).ravel()
    if f.field.degree == 1 and not f.field.characteristic:
        words = f.limbs[rows, 0, 0]  # integers modulo 2^64
        return np.asarray(words[2::2] * words[0] == words[3::2] * words[1])
    if isinstance(f.field, FiniteField):
        k, values = f.field.arithmetic, f.field.arithmetic.encode(f.limbs.take(rows, axis=0))
    else:
        reduction = into_large_field(f.field)
        k, values = reduction.field.arithmetic, reduction.reduce(f.limbs.take(rows, axis=0))
    crossed = k.multiply(values[2:], values[:2])
    return np.asarray((crossed[::2] == crossed[1::2]).all(axis=1))
