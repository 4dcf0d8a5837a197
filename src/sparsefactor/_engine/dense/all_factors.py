"""The dense path's main loop: one base point after another, and at each, groups of seeds."""

from __future__ import annotations

import contextlib
import heapq
import itertools
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import mul
from typing import TypeAlias

from ..._algebra.fields import FiniteField
from ..._algebra.frobenius import frobenius_root
from ..._algebra.high_powers import high_power
from ..._algebra.terms import Terms
from ..._algebra.transforms import has_word_coordinates, residues_for_each_element
from ..._runtime.control import report
from ..._runtime.limits import current_limits
from ..curves.images import Pivot, Pivoted
from ..curves.recombination import Groups, Recombination
from ..curves.schedule import Unlucky
from .box import Box, Shape
from .costs import curves_cost, dense_cost
from .lifts import Lifts
from .points import IntegralPoint, Point, base_points

Factors: TypeAlias = list[tuple[Terms, int]]

#: A polynomial of given total degree in four variables fills one cell in fewer than this many.
DENSE_CELLS_FOR_EACH_TERM = 32
#: Lifting keeps about this many bytes for each cell.
BYTES_FOR_EACH_CELL = 128
#: Beyond this size, coefficients could use up the transform primes.
MOST_BITS = 50_000
#: After this many base points the input is left to the curves, which try lines and larger fields.
ATTEMPTS = 4
#: The largest factor is found as a quotient if lifting it would take this many times the orders.
LOPSIDED = 3
#: Factors of up to this many terms are multiplied in one at a time: a tree would cost more.
FEW_TERMS = 12


class _TooSparse(Exception):
    """The factors would leave most of their box empty."""


def split_dense(
    f: Terms, variable: int, trailing: bool, end_factors: Sequence[Terms]
) -> Factors | None:
    """As `curves.split_primitive`, with canonical factors; None if f does not suit this path."""
    if not _suits(f, variable):
        return None
    pivoted = Pivoted(f.canonical()[1], Pivot(variable, trailing))
    shape = Shape(pivoted)
    try:
        # No factors suit this path better than linear ones.
        _require_gain(shape, shape.box({(1, 1)}), [1] * pivoted.degree, 1, end_factors)
        for attempt, point in enumerate(itertools.islice(base_points(pivoted), ATTEMPTS)):
            with contextlib.suppress(Unlucky):
                for groups in _groupings(point, attempt):
                    with contextlib.suppress(Unlucky):
                        return _factors(shape, point, groups, end_factors)
    except _TooSparse:
        pass
    return None


def _suits(f: Terms, variable: int) -> bool:
    field, degree, limits = f.field, f.degrees[variable], current_limits()
    served = has_word_coordinates(field) if isinstance(field, FiniteField) else field.degree == 1
    fits = BYTES_FOR_EACH_CELL * (degree + 1) * sum(f.degrees) <= limits.memory
    if not (served and fits and f.bits <= MOST_BITS and max(f.degrees) <= limits.degree):
        return False
    return f.nvars == 2 or f.box <= DENSE_CELLS_FOR_EACH_TERM * len(f)


def _require_gain(
    shape: Shape, box: Box, degrees: Sequence[int], residues: int, end_factors: Sequence[Terms]
) -> None:
    """_TooSparse if the curves are the quicker for factors of these degrees in Y."""
    if BYTES_FOR_EACH_CELL * box.length * shape.f.degree > current_limits().memory:
        raise _TooSparse
    if shape.end.nvars == 2:
        return
    if dense_cost(shape, box, len(degrees), residues) > curves_cost(shape, degrees, end_factors):
        raise _TooSparse


def _groupings(point: Point, attempt: int) -> Iterator[Groups]:
    """Ever costlier guesses. No factor of f splits a group, but a factor may need several."""
    seeds, tried = point.seeds, []
    settled = len({(seed.copies, seed.stride) for seed in seeds}) == len(seeds)
    # By Hilbert's theorem an integer point seldom splits a factor. A factor of high degree over a
    # finite field seldom has only rational roots.
    if settled or isinstance(point, IntegralPoint) or all(seed.degree == 1 for seed in seeds):
        tried.append([[i] for i in range(len(seeds))])
        yield tried[0]
    if not settled:
        equations = Recombination(point.f, seeds, attempt)
        for method in equations.by_top_rows, equations.by_values:
            if (groups := method()) is not None and sorted(groups) not in tried:
                tried.append(sorted(groups))
                yield groups


def _factors(shape: Shape, point: Point, groups: Groups, end_factors: Sequence[Terms]) -> Factors:
    """The factors that have these groups as their seeds, proved; otherwise Unlucky."""
    f, seeds = shape.f.terms, point.seeds

    def kind(group: list[int]) -> tuple[int, int]:
        return sum(seeds[i].degree for i in group), seeds[group[0]].copies

    groups = sorted(groups, key=kind)
    kinds, last = list(map(kind, groups)), seeds[groups[-1][0]]
    simple = last.copies == last.stride == 1
    if simple and len(groups) == 1:
        return [(f, 1)]
    box, count = shape.box(set(kinds)), len(groups)
    if simple and LOPSIDED * (smaller := shape.box(set(kinds[:-1]))).length <= box.length:
        box, count = smaller, count - 1
    residues = residues_for_each_element(point.f.site.field, box.length)
    _require_gain(shape, box, [degree for degree, _ in kinds], residues, end_factors)
    for lifted in Lifts(shape, box, point, groups, count).candidates(end_factors):
        report("multiplying back", len(f))
        found = [(g, copies) for g, (_, copies) in zip(lifted, kinds, strict=False)]
        if (rest := _cofactor(f, found, complete=count == len(groups))) is not None:
            roots = ((frobenius_root(g), copies) for g, copies in found)
            return [(root, power * copies) for (root, power), copies in roots] + rest
    raise Unlucky


def _cofactor(f: Terms, factors: Factors, complete: bool) -> Factors | None:
    """What is left of f, which must be nothing if the factors are `complete`."""
    degrees = [sum(e * g.degrees[i] for g, e in factors) for i in range(f.nvars)]
    if any(map(int.__gt__, degrees, f.degrees)):
        return None
    whole = _product(factors)
    if complete:
        return [] if whole == f else None
    rest = f.divide(whole)
    return None if rest is None else [(rest.canonical()[1], 1)]


def _product(factors: Factors) -> Terms:
    powers = [high_power(g, copies) for g, copies in factors]
    if max(len(g) for g, _ in factors) <= FEW_TERMS:
        return reduce(mul, sorted(powers, key=len, reverse=True))
    heap = [(len(g), i, g) for i, g in enumerate(powers)]
    heapq.heapify(heap)
    while len(heap) > 1:
        (_, i, g), (_, _, h) = heapq.heappop(heap), heapq.heappop(heap)
        g *= h
        heapq.heappush(heap, (len(g), i, g))
    return heap[0][2]
