"""The factors that are free of the pivot. They are among those of the end coefficient."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._control import report
from .._descent import End
from .._terms import Terms
from .trial import trial_quotient

#: A coefficient with at most this share of the terms is worth a trial division before f's.
WITNESS_SHARE = 0.3


def has_monomial_coefficient(f: Terms, pivot: int) -> bool:
    """Whether some power of the pivot occurs in exactly one term."""
    return bool((_coefficient_sizes(f, pivot)[1] == 1).any())


def remove_content(
    f: Terms, end: End, end_factors: Sequence[tuple[Terms, int]]
) -> tuple[list[tuple[Terms, int]], Terms, list[Terms]]:
    """The factors of the content, the primitive part, and the factors left in its end coefficient."""
    content, left = [], []
    witness = _witness(f, end) if end_factors else None
    # Large factors first: each success leaves less for the next division.
    for factor, most in sorted(end_factors, key=lambda pair: -len(pair[0])):
        report("content", len(f))
        multiplicity = 0
        while multiplicity < most:
            if witness is not None and (smaller := trial_quotient(witness, factor)) is None:
                break
            if (quotient := trial_quotient(f, factor)) is None:
                break
            f, witness, multiplicity = quotient, witness and smaller, multiplicity + 1
        if multiplicity:
            content.append((factor, multiplicity))
        if multiplicity < most:
            left.append(factor)
    return content, f, left


def _witness(f: Terms, end: End) -> Terms | None:
    """The sparsest other coefficient, which the content divides too, if it is small."""
    powers, sizes = _coefficient_sizes(f, end.pivot)
    others = slice(1, None) if end.trailing else slice(-1)
    best = int(sizes[others].argmin())
    if sizes[others][best] > WITNESS_SHARE * len(f):
        return None
    return f.coefficient(end.pivot, int(powers[others][best]))


def _coefficient_sizes(f: Terms, pivot: int) -> tuple[np.ndarray, np.ndarray]:
    """The powers of the pivot that occur, ascending, and the number of terms with each."""
    column = f.exponents[:, pivot]
    if f.degrees[pivot] > 16 * len(f):
        return np.unique(column, return_counts=True)
    sizes = np.bincount(column.astype(np.intp))
    powers = np.flatnonzero(sizes)
    return powers, sizes[powers]
