"""Proving a sparse polynomial in two variables irreducible although its polygon is a sum.

A factor's part of each side is the degree of a divisor of the polynomial on that side, which leaves
few polygons that it could have. Its width in any direction is the degree of a divisor of an image
in one variable, so each image rules out most of those.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ... import _kernel
from ..._algebra.coefficient_lists import dense_factors
from ..._algebra.fields import FiniteField
from ..._algebra.fields.residues import into_prime_field
from ..._algebra.klivans_spielman import scattered
from ..._algebra.specialisation import pushed
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint, report
from ..factorer import Factorer
from .polygons import plane_sides

Integers: TypeAlias = NDArray[np.int64]

#: Factoring an image of this degree takes about a minute.
LARGEST_IMAGE = 20_000
#: Choices for half of the sides, and polygons, are listed up to this many: some tens of megabytes.
MOST_CHOICES = 2**19
#: A true factor survives every image, and a false polygon seldom this many that rule out nothing.
MOST_IDLE_IMAGES = 5
#: Images in each direction, if the field has that many points.
IMAGES_EACH_WAY = 8
DIRECTIONS = (1, 1), (1, -1), (1, 2), (2, 1), (1, -2), (2, -1), (1, 3), (3, 1), (1, -3), (3, -1)
#: In characteristic 0 the images are taken modulo a prime from here: small ones factor faster.
LEAST_PRIME = 100


def no_summand_is_a_factor(f: Terms, factor: Factorer) -> bool:
    """True only if f is irreducible. It has two variables, and neither divides it."""
    if max(f.degrees) > LARGEST_IMAGE:
        return False
    report("ruling out polygons", len(f))
    sides = plane_sides(f)
    if len(sides) < 3:
        return False
    steps = np.array([(dx // count, dy // count) for count, dx, dy in sides])
    faces = [dict(factor(_face(f, step))) for step in steps]
    parts = _closing_parts(
        steps, [np.flatnonzero(_divisor_degrees(face.items())) for face in faces]
    )
    if parts is None or _has_factor_on_a_line(f, steps, faces):
        return False
    # What is left of a factor and of its cofactor has area, and so at least three sides.
    whole = np.array([count for count, _, _ in sides])
    parts = parts[((parts > 0).sum(axis=1) > 2) & ((parts < whole).sum(axis=1) > 2)]
    images, idle = _images(f), 0
    while len(parts) and idle < MOST_IDLE_IMAGES:
        direction, image = next(images, (None, None))
        if image is None:
            break
        widths = np.maximum(steps @ direction, 0)
        possible = _possible_widths(image, int(whole @ widths))[parts @ widths]
        parts, idle = parts[possible], idle + 1 if possible.all() else 0
    return not len(parts)


def _face(f: Terms, step: Integers) -> Terms:
    """The terms on the side that runs along this step, turning left."""
    heights = f.exponents.astype(np.int64) @ [-step[1], step[0]]
    return f.take(heights == heights.min()).strip()


def _divisor_degrees(factors: Iterable[tuple[Terms, int]]) -> NDArray[np.bool_]:
    """Which lengths, in lattice steps, the divisors of a polynomial on a line can have."""
    reached = 1
    for g, multiplicity in factors:
        for length in [math.gcd(*g.degrees)] * multiplicity:
            reached |= reached << length
    return np.array([digit == "1" for digit in f"{reached:b}"[::-1]])


def _closing_parts(steps: Integers, choices: list[Integers]) -> Integers | None:
    """A row for each way to choose parts of the sides that close up; None if there are too many."""
    halves: list[list[int]] = [[], []]
    for side in sorted(range(len(steps)), key=lambda side: -len(choices[side])):
        min(halves, key=lambda half: math.prod(len(choices[i]) for i in half)).append(side)
    shapes = [[len(choices[side]) for side in half] for half in halves]
    if max(map(math.prod, shapes)) > MOST_CHOICES:
        return None
    # A vector is one integer here, with room for any sum of the second coordinates.
    packed, sums = steps @ [8 * LARGEST_IMAGE, 1], []
    for half in halves:
        totals = np.zeros(1, np.int64)
        for side in half:
            totals = np.add.outer(totals, choices[side] * packed[side]).ravel()
        sums.append(totals)
    checkpoint()
    order = np.argsort(sums[1])
    starts, ends = (np.searchsorted(sums[1][order], -sums[0], end) for end in ("left", "right"))
    counts = ends - starts
    if counts.sum() > MOST_CHOICES:
        return None
    first = np.repeat(np.arange(len(counts)), counts)
    second = order[np.arange(len(first)) + (ends - counts.cumsum())[first]]
    parts = np.empty((len(first), len(steps)), np.int64)
    for half, shape, chosen in zip(halves, shapes, (first, second), strict=True):
        for side, places in zip(half, np.unravel_index(chosen, shape), strict=True):
            parts[:, side] = choices[side][places]
    return parts


def _has_factor_on_a_line(f: Terms, steps: Integers, faces: list[dict[Terms, int]]) -> bool:
    """Such a factor divides two opposite sides."""
    pairs = itertools.combinations(range(len(steps)), 2)
    opposite = ((i, j) for i, j in pairs if not (steps[i] + steps[j]).any())
    return any(f.divide(g) is not None for i, j in opposite for g in faces[i] if g in faces[j])


def _images(f: Terms) -> Iterator[tuple[tuple[int, int], Terms]]:
    """Nonzero images over a finite field at x = a t^i, y = b t^j, each with its (i, j)."""
    if not isinstance(f.field, FiniteField):
        f = pushed(f, into_prime_field(f.field, LEAST_PRIME))
    field = f.field
    assert isinstance(field, FiniteField)
    k, values = field.arithmetic, (a for a in scattered(field, 6) if a != 0)
    monomials, coefficients = _kernel.Monomials(f.exponents, f.degrees), k.encode(f.limbs)
    axes = [(1, 0), (0, 1)] * min(IMAGES_EACH_WAY, field.order - 1)
    for direction in [*axes, *DIRECTIONS] if len(f) else ():
        point = field.encode([next(values), next(values)])
        limbs = k.decode(monomials.evaluate(k, coefficients, point))
        powers = monomials.weigh(direction)[:, None]
        image = Terms(field, f.exponents, limbs).with_exponents(powers - powers.min()).strip()
        if len(image) and image.degrees[0] <= LARGEST_IMAGE:
            yield direction, image


def _possible_widths(image: Terms, width: int) -> NDArray[np.bool_]:
    """Which widths a factor can have. What the image lost by cancelling may be the factor's."""
    lost = width - image.degrees[0]
    divisors = _divisor_degrees(dense_factors(image).items())
    return np.convolve(divisors.astype(np.int64), np.ones(lost + 1, np.int64)) > 0
