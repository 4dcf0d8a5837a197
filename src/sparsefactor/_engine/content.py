"""The factors that are free of the pivot. They are among those of the end coefficient."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import mul
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._algebra.descent import End
from .._algebra.terms import Terms
from .._runtime.control import report
from .curves import content_bounds
from .trial import trial_quotient

Factors: TypeAlias = Sequence[tuple[Terms, int]]

#: A coefficient with at most this share of the terms is worth a trial division before f's.
WITNESS_SHARE = 0.3
#: From this many factors and terms, and up to this degree, reading the content off an image costs
#: less than the trial divisions that it saves.
MANY_FACTORS = 3
MANY_TERMS = 2000
IMAGE_DEGREE = 200


def has_monomial_coefficient(f: Terms, pivot: int) -> bool:
    """Whether some power of the pivot occurs in exactly one term."""
    return bool((_coefficient_sizes(f, pivot)[1] == 1).any())


def remove_content(f: Terms, end: End, end_factors: Factors) -> tuple[list[int], Terms]:
    """How often each factor of the end coefficient divides f, and the primitive part."""
    if not end_factors:
        return [], f
    report("content", len(f))
    many = sum(most for _, most in end_factors) >= MANY_FACTORS and len(f) >= MANY_TERMS
    at_once = _at_once(f, end, end_factors) if many and max(f.degrees) <= IMAGE_DEGREE else None
    return at_once or _one_by_one(f, end, end_factors)


def _at_once(f: Terms, end: End, end_factors: Factors) -> tuple[list[int], Terms] | None:
    """One division by the whole content. Partial quotients can have far more terms than f."""
    bounds = content_bounds(f, end.pivot, [factor for factor, _ in end_factors])
    if bounds is None:
        return None
    counts = [min(bound, most) for bound, (_, most) in zip(bounds, end_factors, strict=True)]
    inside = [g for (g, _), count in zip(end_factors, counts, strict=True) for _ in range(count)]
    outside = [
        g for (g, most), count in zip(end_factors, counts, strict=True) for _ in range(most - count)
    ]
    if not inside:
        return counts, f
    content: Terms | None
    if len(inside) <= len(outside):
        content = reduce(mul, inside)
    else:
        content = end.coefficient.strip()
        content = content.divide(reduce(mul, outside)) if outside else content
    primitive = None if content is None else f.divide(content)
    return None if primitive is None else (counts, primitive)


def _one_by_one(f: Terms, end: End, end_factors: Factors) -> tuple[list[int], Terms]:
    counts, witness = [0] * len(end_factors), _witness(f, end)
    for i, (factor, most) in enumerate(end_factors):
        while counts[i] < most:
            smaller = None if witness is None else trial_quotient(witness, factor)
            if witness is not None and smaller is None:
                break
            if (quotient := trial_quotient(f, factor)) is None:
                break
            f, witness = quotient, smaller
            counts[i] += 1
    return counts, f


def _witness(f: Terms, end: End) -> Terms | None:
    """The sparsest other coefficient, which the content divides too, if it is small."""
    powers, sizes = _coefficient_sizes(f, end.pivot)
    others = slice(1, None) if end.trailing else slice(-1)
    best = int(sizes[others].argmin())
    if sizes[others][best] > WITNESS_SHARE * len(f):
        return None
    return f.coefficient(end.pivot, int(powers[others][best]))


def _coefficient_sizes(f: Terms, pivot: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """The powers of the pivot that occur, ascending, and the number of terms with each."""
    column = f.exponents[:, pivot]
    if f.degrees[pivot] > len(f):
        return np.unique(column, return_counts=True)
    sizes = np.bincount(column.astype(np.intp))
    powers = np.flatnonzero(sizes)
    return powers, sizes[powers]
