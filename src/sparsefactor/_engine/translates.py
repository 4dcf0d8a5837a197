"""Splitting a product whose terms never met, at any degree.

If g h has one term for each pair of terms of g and h, it is made of translates of g. Two
neighbouring terms at either end of it then differ by a step within one factor, say h, and the
terms of g h from which that step leads to another term nearly always spell a translate of g.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from .._fingerprints import fingerprints
from .._products import LongDivision
from .._terms import Terms


def split_into_translates(f: Terms) -> tuple[Terms, Terms] | None:
    """Two proper factors of f, which no variable divides, if this guess finds them."""
    prints = fingerprints(f.exponents)
    known = np.sort(prints)
    for end in prints[:2], prints[-2:]:
        moved = prints + np.diff(end)
        starts = np.flatnonzero(known.take(np.searchsorted(known, moved), mode="clip") == moved)
        if len(starts) > 1 and len(f) % len(starts) == 0:
            g = f.take(starts).strip()
            with suppress(LongDivision):
                if (h := f.divide(g, most_terms=len(f))) is not None:
                    return g, h
    return None
