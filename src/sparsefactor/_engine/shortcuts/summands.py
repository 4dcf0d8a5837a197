"""Proving a sparse polynomial in two variables irreducible although its polygon is a sum.

A factor's part of each side is the degree of a divisor of the polynomial on that side, which leaves
few polygons that it could have. Its width in any direction is the degree of a divisor of an image
in one variable, so each image rules out most of those.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ... import _kernel
from ..._algebra.coefficient_lists import dense_factors
from ..._algebra.fields import FiniteField
from ..._algebra.fields.residues import into_prime_field
from ..._algebra.klivans_spielman import scattered
from ..._algebra.limbs import Limbs
from ..._algebra.specialisation import pushed
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint, report
from ..factorer import Factorer
from .berlekamp import binary_factor_degrees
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
    parts = _closing_parts(steps, [np.flatnonzero(_partial_sums(_lengths(face))) for face in faces])
    if parts is None or _has_factor_on_a_line(f, steps, faces):
        return False
    # What is left of a factor and of its cofactor has area, and so at least three sides.
    whole = np.array([count for count, _, _ in sides])
    parts = parts[((parts > 0).sum(axis=1) > 2) & ((parts < whole).sum(axis=1) > 2)]
    if isinstance(field := f.field, FiniteField) and field.order > 2 and len(parts):
        parts = parts[_ratios_cancel(field, steps, faces, parts)]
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


def _lengths(factors: Mapping[Terms, int]) -> list[int]:
    """The length in lattice steps of each factor of a polynomial on a line."""
    return [math.gcd(*g.degrees) for g, power in factors.items() for _ in range(power)]


def _partial_sums(lengths: Iterable[int]) -> NDArray[np.bool_]:
    reached = 1
    for length in lengths:
        reached |= reached << length
    return np.array([digit == "1" for digit in f"{reached:b}"[::-1]])


def _ratios_cancel(
    field: FiniteField, steps: Integers, faces: list[dict[Terms, int]], parts: Integers
) -> NDArray[np.bool_]:
    """Around a factor's polygon, the ratios of the coefficients at the corners multiply to 1."""
    # Divisors of a binomial differ by roots of unity, which this power removes.
    unity = math.gcd(field.order - 1, math.lcm(*(sum(_lengths(face)) for face in faces)))
    ratios = (
        _end_ratios(field, steps[i], face, unity)[parts[:, i]] for i, face in enumerate(faces)
    )
    product = reduce(field.arithmetic.multiply, ratios)
    return np.asarray((product == field.encode([field.one])).all(axis=1) | ~product.any(axis=1))


def _end_ratios(field: FiniteField, step: Integers, face: Mapping[Terms, int], unity: int) -> Limbs:
    """By length, a power of a divisor's last coefficient over its first; 0 if there are several."""
    ratios = {0: field.one}
    for g, power in face.items():
        first, *_, last = g.coefficients()
        ratio, length = first / last if tuple(step) > (0, 0) else last / first, math.gcd(*g.degrees)
        ratio **= unity
        for _ in range(power):
            checkpoint()
            for reached, value in list(ratios.items()):
                if ratios.setdefault(reached + length, value * ratio) != value * ratio:
                    ratios[reached + length] = field.zero
    return field.encode([ratios.get(length, field.zero) for length in range(max(ratios) + 1)])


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
    if image.field.characteristic == 2 and image.field.degree == 1:
        bits = sum(1 << power for power in image.exponents[:, 0].tolist())
        divisors = _partial_sums(binary_factor_degrees(bits))
    else:
        divisors = _partial_sums(_lengths(dense_factors(image)))
    return np.convolve(divisors.astype(np.int64), np.ones(lost + 1, np.int64)) > 0
