"""Factors whose terms lie on a line: those in one variable, binomials and cyclotomic ones."""

from __future__ import annotations

from collections.abc import Iterator

import flint
import numpy as np

from .._terms import Terms
from . import gaps, modular
from .found import Found
from .images import dense_factors, univariate
from .reach import MODERATE_DEGREE, require_dense
from .roots import small_factors
from .support import Box, Integers, Step, along, lowest_layer, onto_line, points, stack

#: Terms that are asked for a neighbour on a line before all the terms are sorted into lines.
PROBED_TERMS = 8


def line_candidates(f: Terms, box: Box) -> Iterator[Terms]:
    """Canonical irreducible polynomials that include every factor of f in the box on a line."""
    for step in _steps(f, box):
        degree = min(bound // abs(entry) for bound, entry in zip(box, step, strict=True) if entry)
        for u in _common_candidates(along(f, step), degree):
            if u.degrees[0] <= degree:
                yield onto_line(u, step)


def _steps(f: Terms, box: Box) -> list[Step]:
    """Primitive steps in the box, among them all that leave no term alone on its line."""
    exponents = points(f)
    probes = {*range(0, len(f), len(f) // PROBED_TERMS + 1), len(f) - 1}
    return sorted(set.intersection(*(_steps_from(exponents, row, box) for row in probes)))


def _steps_from(exponents: Integers, row: int, box: Box) -> set[Step]:
    offsets = np.vstack([exponents[:row] - exponents[row], exponents[row] - exponents[row + 1 :]])
    steps = offsets // np.gcd.reduce(offsets, axis=1)[:, None]
    return set(map(tuple, steps[(abs(steps) <= box).all(axis=1)].tolist()))


def _common_candidates(lines: Terms, degree: int) -> Iterator[Terms]:
    """Irreducible polynomials that include each one up to this degree that divides every line."""
    field, shortest = lines.field, lowest_layer(lines)
    if field.characteristic:
        yield from small_factors(shortest, degree)
    elif shortest.degrees[0] <= max(MODERATE_DEGREE, degree):
        yield from _piece_factors(shortest, degree)
    else:
        for order, _ in gaps.unity_orders(field, degree):
            cyclotomic = flint.fmpz_poly.cyclotomic(order).coeffs()
            yield from dense_factors(univariate(field, map(field, cyclotomic)))
        cluster = lowest_layer(stack(lines, gaps.height_gap(lines, degree)))
        yield from _piece_factors(cluster.select([1]), degree)


def _piece_factors(u: Terms, degree: int) -> list[Terms]:
    """Irreducible factors of u in characteristic 0, among them all up to this degree."""
    if u.degrees[0] > max(MODERATE_DEGREE, degree):
        found = Found(u, [degree])
        if modular.complete(found, _local_factors):
            return list(found.factors)
    require_dense(u)
    return list(dense_factors(u))


def _local_factors(u: Terms, box: Box) -> dict[Terms, int]:
    found = Found(u, box)
    found.test(small_factors(u, box[0]))
    return found.factors
