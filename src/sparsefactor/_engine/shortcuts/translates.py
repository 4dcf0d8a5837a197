"""Splitting a product whose terms never met, at any degree.

If g h has one term for each pair of terms of g and h, it is made of translates of g. Two
neighbouring terms at either end of it then differ by a step within one factor, say h, and the
terms of g h from which that step leads to another term are translates of g too: most often
just one, and otherwise the same can be done to them.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from ..._algebra.fingerprints import fingerprints
from ..._algebra.products import LongDivision
from ..._algebra.terms import Terms

#: A support that repeats a step more often than this is too dense for its terms not to have met.
MOST_STEPS = 3


def split_into_translates(f: Terms) -> tuple[Terms, Terms] | None:
    """Two proper factors of f, which no variable divides, if this guess finds them."""
    prints = fingerprints(f.exponents)
    for end in slice(2), slice(-2, None):
        rows = np.arange(len(f))
        for _ in range(MOST_STEPS):
            kept = prints[rows]
            known, moved = np.sort(kept), kept + np.diff(kept[end])
            rows = rows[known.take(np.searchsorted(known, moved), mode="clip") == moved]
            if not 1 < len(rows) < len(kept):
                break
            if len(f) % len(rows) == 0:
                g = f.take(rows).strip()
                with suppress(LongDivision):
                    if (h := f.divide(g, most_terms=len(f))) is not None:
                        return g, h
    return None
