"""Rewriting a polynomial in the lattice that the differences of its exponents span.

That removes a variable for each homogeneity, divides out common factors of the exponents, and
straightens a skewed support.
"""

from __future__ import annotations

import math
from typing import Any, TypeAlias

import flint
import numpy as np
from numpy.typing import NDArray

from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from ..._runtime.limits import MAX_EXPONENT

#: Integers in rows: machine words where they are sure to fit, Python's otherwise.
Matrix: TypeAlias = NDArray[Any]

#: Up to this degree the other paths do not mind a wasteful support, and looking costs them time.
LOW_DEGREE = 24
#: Over a larger number field each curve is lifted so often that a variable less pays at any degree.
LOW_FIELD_DEGREE = 8
#: Hermite forms and LLL take milliseconds up to this rank. Beyond it, only the exponents of each
#: variable by itself are divided by their common factor.
LARGEST_RANK = 24
#: Terms looked at first, besides two for each variable. They nearly always span the lattice.
SAMPLE_TERMS = 8
#: New coordinates must shrink the box of exponents by this factor to be worth the change.
LEAST_GAIN = 2
#: From this many rows on, NumPy is several times quicker on whole columns than on short rows.
MANY_ROWS = 1000


def smaller_coordinates(f: Terms) -> tuple[Terms, Matrix] | None:
    """A smaller g and a basis, such that g's exponents times the basis are f's, up to a shift."""
    costly_field = not f.field.characteristic and f.field.degree > LOW_FIELD_DEGREE
    if max(f.degrees) <= LOW_DEGREE and not costly_field:
        return None
    if min(len(f), f.nvars) > LARGEST_RANK:
        steps = np.gcd.reduce(f.exponents, axis=0)
        coordinates, basis = f.exponents // steps, np.diag(steps.astype(object))
    else:
        sample = _differences(_sample(f.exponents))
        # The sample alone shows when there is nothing to gain, which is the usual case.
        if _volume(shortened(*_in_own_lattice(sample))[0]) * LEAST_GAIN > _volume(sample):
            return None
        coordinates, basis = shortened(*_in_own_lattice(_differences(f.exponents)))
    if _volume(coordinates) * LEAST_GAIN > f.box:
        return None
    if int(np.ptp(coordinates, axis=0).max()) > MAX_EXPONENT:
        return None
    return with_support(f, coordinates), basis


def line_step(f: Terms) -> tuple[int, ...] | None:
    """The longest step by which the terms of f lie on one line; None if they span more, or less."""
    if len(f) < 2:
        return None
    offsets = _differences(f.exponents[::-1])
    direction = offsets[-1] // np.gcd.reduce(offsets[-1])
    lead = np.flatnonzero(direction)[0]
    positions = offsets[:, lead] // direction[lead]
    if not np.array_equal(times(positions[:, None], direction[None]), offsets):
        return None
    return tuple((direction * np.gcd.reduce(positions)).tolist())


def with_support(f: Terms, exponents: Matrix) -> Terms:
    """f with new exponents, shifted so that no variable divides it."""
    return f.with_exponents(exponents - exponents.min(axis=0))


def times(a: Matrix, b: Matrix) -> Matrix:
    """The exact matrix product."""
    a = np.asfortranarray(a)
    bound = _size(a) * _size(b) * len(b)
    kind = np.int64 if 2 * bound <= MAX_EXPONENT else object
    a, b = a.astype(kind, copy=False), b.astype(kind)
    if len(a) < MANY_ROWS:
        return np.asarray(a @ b)
    product = np.zeros((len(a), b.shape[1]), kind, order="F")
    for i, j in zip(*np.nonzero(b), strict=True):
        checkpoint()
        product[:, j] += a[:, i] if b[i, j] == 1 else a[:, i] * b[i, j]
    return product


def _size(matrix: Matrix) -> int:
    return max(int(matrix.max()), -int(matrix.min()), 1)


def to_flint(matrix: Matrix) -> flint.fmpz_mat:
    """The same matrix in python-flint."""
    return flint.fmpz_mat(matrix.tolist())


def from_flint(matrix: flint.fmpz_mat) -> Matrix:
    """The same matrix in NumPy."""
    return np.array(list(map(int, matrix.entries())), object).reshape(-1, matrix.ncols())


def inverse(matrix: Matrix) -> tuple[Matrix, int]:
    """The inverse of a square matrix, as integers over a denominator."""
    numerator, denominator = flint.fmpq_mat(to_flint(matrix)).inv().numer_denom()
    return from_flint(numerator), int(denominator)


def shortened(coordinates: Matrix, basis: Matrix) -> tuple[Matrix, Matrix]:
    """The same points in a basis of the same lattice in which their coordinates are small."""
    sample = _sample(coordinates)
    centred = sample.astype(object) * len(sample) - sample.astype(object).sum(axis=0)
    columns = to_flint(centred.T)
    if len(basis) > LARGEST_RANK or columns.rank() < len(basis):
        return coordinates, basis
    change = from_flint(columns.lll(True)[1]).T
    changed = times(coordinates, change)
    # LLL shrinks the spread of the points, which need not shrink their box.
    if _volume(changed) >= _volume(coordinates):
        return coordinates, basis
    return changed, times(inverse(change)[0], basis)


def _in_own_lattice(points: Matrix) -> tuple[Matrix, Matrix]:
    """The points in the Hermite basis of the lattice that they span, and that basis."""
    generators = _sample(points)
    while True:
        checkpoint()
        hermite = from_flint(to_flint(generators).hnf())
        basis = hermite[(hermite != 0).any(axis=1)]
        pivots = (basis != 0).argmax(axis=1)
        numerators, denominator = inverse(basis[:, pivots])
        scaled = times(points[:, pivots], numerators)
        coordinates = (
            scaled.astype(object) if denominator > MAX_EXPONENT else scaled
        ) // denominator
        outside = np.flatnonzero((times(coordinates, basis) != points).any(axis=1))
        if not len(outside):
            return coordinates, basis
        generators = np.concatenate([basis, _sample(points[outside])])


def _sample(rows: Matrix) -> Matrix:
    return rows[:: max(len(rows) // (2 * rows.shape[1] + SAMPLE_TERMS), 1)]


def _differences(exponents: Matrix) -> Matrix:
    signed = np.asfortranarray(exponents).astype(np.int64)
    return np.asarray(signed - signed[0])


def _volume(points: Matrix) -> int:
    ranges = zip(points.min(axis=0).tolist(), points.max(axis=0).tolist(), strict=True)
    return math.prod(high - low + 1 for low, high in ranges)
