"""Which lifted factors of f belong together, from a lattice of logarithmic derivatives.

For a divisor g, f * g' / g is a sum of quotients f / (x - root), and adds up when divisors are
multiplied. Dividing from the end that suits the root bounds coefficient j of each quotient by
the number of terms of f times its Newton polygon at j + 1.
"""

from __future__ import annotations

import itertools
import random
from collections.abc import Sequence
from typing import Any

import flint

from ..._runtime.control import checkpoint
from .number_orders import Order
from .number_places import Decoder

#: Each coordinate that the recombination looks at divides the precision that its margin needs.
MOST_COLUMNS = 8
#: The coefficients of a logarithmic derivative are summed with weights of this many bits.
WEIGHT_BITS = 8
#: The first attempt looks at this many of the smallest coefficients, which nearly always suffice.
FIRST_COEFFICIENTS = 8


def columns(order: Order) -> int:
    """How many coordinates the lattice looks at."""
    return min(order.modulus.degree(), MOST_COLUMNS)


def upper_hull(sizes: Sequence[int]) -> list[int]:
    """The least concave function above the sizes, rounded up."""
    corners: list[tuple[int, int]] = []
    for x, y in enumerate(sizes):
        while len(corners) > 1:
            (x0, y0), (x1, y1) = corners[-2:]
            if (y1 - y0) * (x - x0) > (y - y0) * (x1 - x0):
                break
            corners.pop()
        corners.append((x, y))
    sides = itertools.pairwise(corners)
    inner = [
        y0 - (y0 - y1) * (x - x0) // (x1 - x0)
        for (x0, y0), (x1, y1) in sides
        for x in range(x0, x1)
    ]
    return [*inner, sizes[-1]]


def first_level(hull: Sequence[int], attempt: int) -> int:
    """The size up to which coefficients are looked at. All are, if that is not much dearer."""
    sizes = sorted(hull[1:])
    level = sizes[min(FIRST_COEFFICIENTS << 2 * attempt, len(sizes) - 1)]
    return level if 3 * level < 2 * sizes[-1] else sizes[-1]


def derivative_sums(
    image: flint.fmpz_poly, lifted: Sequence[Any], chosen: Sequence[bool], seed: int
) -> list[int]:
    """For each lifted factor u, one weighted sum of the chosen coefficients of f * u' / u."""
    stream, whole = random.Random(seed), lifted[0].context()(image)
    weights = {j: stream.getrandbits(WEIGHT_BITS) for j, wanted in enumerate(chosen) if wanted}
    sums = []
    for u in lifted:
        checkpoint()
        derivative = whole // u * u.derivative()
        sums.append(int(sum(derivative[j] * weight for j, weight in weights.items())))
    return sums


def recombine(
    values: list[int], decoder: Decoder, used: int, margin: int
) -> list[list[int]] | None:
    """Group the indices so that no irreducible factor is smaller than a group; None if unsure.

    Over the indices of a true factor, the sum of the values times each form is within
    order / width of a multiple of the order. So its 0-1 vector is short in the lattice below, and
    lies in the span of the basis vectors that precede all the long ones.
    """
    forms, order, width = [decoder.forms[i] for i in range(used)], decoder.place.order, 1 << margin
    count, size = len(values), len(values) + len(forms)
    rows: list[list[Any]] = [
        [
            *(count * (i == j) for j in range(count)),
            *(v * a % order * width // order for a in forms),
        ]
        for i, v in enumerate(values)
    ]
    rows += [[width * (i == j) for j in range(size)] for i in range(count, size)]
    basis = flint.fmpz_mat(rows).lll()
    checkpoint()
    # Ratios of successive leading minors are the squared Gram-Schmidt lengths.
    triangular = (basis * basis.transpose()).fflu()[3]
    minors = [1, *(int(triangular[i, i]) for i in range(size))]
    longest = count**3 + len(forms) * (count + 1) ** 2
    kept = max(i for i in range(1, size + 1) if i == 1 or minors[i] <= longest * minors[i - 1])
    groups: dict[tuple[int, ...], list[int]] = {}
    for j in range(count):
        groups.setdefault(tuple(int(basis[i, j]) for i in range(kept)), []).append(j)
    return list(groups.values()) if len(groups) <= kept else None
