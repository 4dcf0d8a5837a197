"""Every choice the engine makes, as a fixed function of how many came before."""

from __future__ import annotations

from ..._algebra.klivans_spielman import Weights
from ..._algebra.klivans_spielman.sample_points import keyed_stream
from ..._algebra.klivans_spielman.weights import curve, prime_above

#: Every so many curves, one is from the Klivans-Spielman family, whose collisions are bounded.
EXPLICIT_CURVE_PERIOD = 4
#: The first integer point has coordinates up to this, or twice their number. Smaller ones are
#: unlucky too often, and each doubling costs a bit for each degree of the polynomial.
FIRST_POINT_RANGE = 48
#: Each later integer point comes from a range this many times as wide.
POINT_RANGE_GROWTH = 4


class Unlucky(Exception):
    """The base point, or a prime or curve used with it, is of no use: take the next."""


def integer_point(nvars: int, attempt: int) -> list[int]:
    """Small integers, distinct and at least 2 in absolute value."""
    stream = keyed_stream(1, attempt)
    top = max(FIRST_POINT_RANGE, 2 * nvars + 2) * POINT_RANGE_GROWTH**attempt
    sizes: dict[int, None] = {}
    while len(sizes) < nvars:
        sizes[stream.randrange(2, top)] = None
    return [size if stream.getrandbits(1) else -size for size in sizes]


def curve_weights(nvars: int, pivot: int, width: int, number: int, attempt: int) -> Weights:
    """Weights from 0 to about `width`, with 0 for the pivot. Two variables need only one curve."""
    if nvars == 2:
        return pivot, 1 - pivot
    stream = keyed_stream(3, attempt, number)
    if number % EXPLICIT_CURVE_PERIOD == EXPLICIT_CURVE_PERIOD - 1 and width > nvars:
        prime = prime_above(width)
        weights = list(curve(nvars - 1, stream.randrange(2, prime), prime))
    else:
        # One weight from each equal part of the range: as few repeats as the width allows.
        parts = range(nvars - 1)
        weights = [int((part + stream.random()) * (width + 1) / len(parts)) for part in parts]
        weights[-1] = width
        stream.shuffle(weights)
    return (*weights[:pivot], 0, *weights[pivot:])
