"""Factors whose terms lie on a line: those in one variable, binomials and cyclotomic ones."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import partial

import flint
import numpy as np

from ..._algebra.coefficient_lists import dense_factors, univariate
from ..._algebra.fields.finite import is_prime
from ..._algebra.limbs import to_integers
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from ..factorer import Factorer
from . import gaps, modular
from .cofactor import split_guessed
from .finite_roots import small_factors
from .found import Found
from .reach import MODERATE_DEGREE, OUTRIGHT_RATIO, require_dense
from .support import Box, Integers, Step, along, lowest_layer, onto_line, points, stack

#: Terms that are asked for a neighbour on a line before all the terms are sorted into lines.
PROBED_TERMS = 8
#: Modulo a prime this many times the order of a root of unity, few values are zero by chance.
UNITY_PRIME_RATIO = 2**16


def line_candidates(f: Terms, box: Box, factor: Factorer) -> Iterator[Terms]:
    """Canonical irreducible polynomials that include every factor of f in the box on a line."""
    for step in _steps(f, box):
        degree = min(bound // abs(entry) for bound, entry in zip(box, step, strict=True) if entry)
        for u in _common_candidates(along(f, step), degree, factor):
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


def _common_candidates(lines: Terms, degree: int, factor: Factorer) -> Iterator[Terms]:
    """Irreducible polynomials that include each one up to this degree that divides every line."""
    u = lowest_layer(lines)
    if not u.field.characteristic and u.degrees[0] > max(MODERATE_DEGREE, degree):
        yield from _cyclotomic_candidates(u, degree)
        u = lowest_layer(stack(lines, gaps.height_gap(lines, degree))).select([1])
    guessed, u = split_guessed(u, factor)
    yield from guessed
    yield from (
        small_factors(u, degree) if u.field.characteristic else _piece_factors(u, degree, factor)
    )


def _cyclotomic_candidates(u: Terms, degree: int) -> Iterator[Terms]:
    field = u.field
    for order, _ in gaps.unity_orders(field, degree):
        checkpoint()
        if field.degree == 1 and not _may_vanish(u, order):
            continue
        cyclotomic = univariate(field, map(field, flint.fmpz_poly.cyclotomic(order).coeffs()))
        yield from [cyclotomic] if field.degree == 1 else dense_factors(cyclotomic)


def _may_vanish(u: Terms, order: int) -> bool:
    """Whether u, over QQ, is zero at a root of unity of this order modulo one prime."""
    p = next(filter(is_prime, itertools.count(UNITY_PRIME_RATIO * order + 1, order)))
    primes = [int(prime) for prime, _ in flint.fmpz(order).factor()]
    roots = (pow(base, (p - 1) // order, p) for base in itertools.count(2))
    root = next(r for r in roots if all(pow(r, order // prime, p) != 1 for prime in primes))
    terms = zip(to_integers(u.limbs), u.exponents[:, 0].tolist(), strict=True)
    return sum(c * pow(root, exponent % order, p) for c, exponent in terms) % p == 0


def _piece_factors(u: Terms, degree: int, factor: Factorer) -> list[Terms]:
    """Irreducible factors of u in characteristic 0, among them all up to this degree."""
    if u.degrees[0] > max(MODERATE_DEGREE, OUTRIGHT_RATIO * degree):
        found = Found(u, [degree], factor)
        if modular.complete(found, partial(_local_factors, factor=factor)):
            return list(found.factors)
    require_dense(u)
    return list(dense_factors(u))


def _local_factors(u: Terms, box: Box, factor: Factorer) -> dict[Terms, int]:
    found = Found(u, box, factor)
    found.test(small_factors(u, box[0]))
    return found.factors
