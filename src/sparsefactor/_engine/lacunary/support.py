"""The geometry of the exponents: degree boxes, lines and clusters."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from ..._runtime.limits import MAX_EXPONENT

#: A bound on the degree in each variable.
Box: TypeAlias = tuple[int, ...]
#: A difference of two exponent vectors whose first nonzero entry is positive.
Step: TypeAlias = tuple[int, ...]
Integers: TypeAlias = NDArray[np.int64]
#: The widest gap that does not cut, given the variable and the number of terms in the cluster.
Gap: TypeAlias = Callable[[int, int], int]


def fits(g: Terms, box: Sequence[int]) -> bool:
    """Whether each degree of g is within the box."""
    return all(degree <= bound for degree, bound in zip(g.degrees, box, strict=True))


def points(f: Terms) -> Integers:
    """The exponents as signed words, in which no difference overflows."""
    return f.exponents.astype(np.int64)


def occurring(f: Terms) -> list[int]:
    """The variables that occur."""
    return [variable for variable, degree in enumerate(f.degrees) if degree]


def products_within(
    powers: Mapping[Terms, int], box: Sequence[int], start: Terms
) -> Iterator[Terms]:
    """`start` times each nonempty product of at most these powers, as far as it fits the box."""
    items = list(powers.items())

    def extend(product: Terms, first: int) -> Iterator[Terms]:
        for index, (g, most) in enumerate(items[first:], first):
            longer = product
            for _ in range(most):
                checkpoint()
                if not fits(g, [b - d for b, d in zip(box, longer.degrees, strict=True)]):
                    break
                longer *= g
                yield longer
                yield from extend(longer, index + 1)

    return extend(start, 0)


# Lines


def along(f: Terms, step: Step) -> Terms:
    """Regroup f by the lines with this step, in two variables: which line, and where on it.

    A polynomial in the monomial x^step divides f exactly when it divides every line.
    """
    lead = next(i for i, entry in enumerate(step) if entry)
    exponents = points(f)
    positions = exponents[:, lead] // step[lead]
    kind = np.int64 if 2 * max(f.degrees) * max(map(abs, step)) <= MAX_EXPONENT else object
    origins = exponents - np.outer(positions.astype(kind), np.array(step, kind))
    numbers: dict[tuple[int, ...], int] = {}
    lines = np.array([numbers.setdefault(tuple(row), len(numbers)) for row in origins.tolist()])
    return f.with_exponents(_stacked(positions[:, None], lines))


def onto_line(u: Terms, step: Step) -> Terms:
    """The canonical polynomial u(x^step), for u in one variable."""
    exponents = np.outer(points(u)[:, 0], step)
    return u.with_exponents(exponents - exponents.min(axis=0)).canonical()[1]


def deflation(f: Terms) -> int:
    """The greatest common divisor of all exponents."""
    return math.gcd(*np.gcd.reduce(f.exponents, axis=0).tolist())


# Clusters


def clusters(exponents: Integers, gap: Gap) -> Integers:
    """Number the clusters that remain once every wider gap in any variable has been cut."""
    labels = np.zeros(len(exponents), np.int64)
    count, variable, unchanged = 1, 0, 0
    while unchanged < exponents.shape[1] and count < len(exponents):
        checkpoint()
        sizes, size_of = np.unique(np.bincount(labels), return_inverse=True)
        widest = np.array([min(gap(variable, size), MAX_EXPONENT) for size in sizes.tolist()])
        order = np.lexsort((exponents[:, variable], labels))
        old = labels[order]
        cuts = (old[1:] != old[:-1]) | (
            np.diff(exponents[order, variable]) > widest[size_of[old[1:]]]
        )
        labels[order] = np.concatenate([[0], np.cumsum(cuts)])
        unchanged = unchanged + 1 if cuts.sum() + 1 == count else 0
        count, variable = int(cuts.sum()) + 1, (variable + 1) % exponents.shape[1]
    return labels


def stack(f: Terms, gap: Gap) -> Terms:
    """Move each cluster to the origin, under its own power of a new first variable.

    One exact division then tests all the clusters.
    """
    exponents = points(f)
    return f.with_exponents(_stacked(exponents, clusters(exponents, gap)))


def _stacked(exponents: Integers, labels: Integers) -> Integers:
    corners = np.full((labels.max() + 1, exponents.shape[1]), MAX_EXPONENT)
    np.minimum.at(corners, labels, exponents)
    return np.column_stack([labels, exponents - corners[labels]])


def lowest_layer(stacked: Terms) -> Terms:
    """Among the coefficients of the first variable, one of least degree, without that variable."""
    exponents = points(stacked)
    degrees = np.zeros(stacked.degrees[0] + 1, np.int64)
    np.maximum.at(degrees, exponents[:, 0], exponents[:, 1:].max(axis=1))
    layer = np.lexsort((np.bincount(exponents[:, 0]), degrees))[0]
    return stacked.coefficient(0, int(layer)).select(range(1, stacked.nvars))


def divides_layers(g: Terms, stacked: Terms) -> bool:
    """Whether g divides every coefficient of the first variable."""
    return stacked.divide(g.embed(range(1, stacked.nvars), stacked.nvars)) is not None
