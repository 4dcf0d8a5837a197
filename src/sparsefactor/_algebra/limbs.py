"""Arrays of integers of any size.

The last axis holds one integer as 64-bit limbs in two's complement, least significant first.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import reduce
from typing import TypeAlias

import flint
import numpy as np
from numpy.typing import NDArray

from .. import _kernel
from .._runtime.isolation import isolated
from .._runtime.limits import require_within

Limbs: TypeAlias = NDArray[np.uint64]

#: The gcd of this many coefficients is nearly always that of all of them, and most often 1.
CONTENT_SAMPLE = 16
#: Python's gcd is quadratic, and slower than FLINT's beyond this many limbs.
SHORT_LIMBS = 32
#: FLINT's takes under 0.3 s on this many limbs in all.
BRIEF_GCD_LIMBS = 2**15


def width_for(bits: int) -> int:
    """The number of limbs for integers below 2^bits in absolute value."""
    return bits // 64 + 1


def to_limbs(values: Sequence[int]) -> Limbs:
    """An array of shape (len(values), width)."""
    bits = max(max(values, default=0), -min(values, default=0)).bit_length()
    width = width_for(bits)
    if width == 1:
        return np.array(values, np.int64).view(np.uint64).reshape(-1, 1)
    require_within("memory", 8 * width * len(values), "the size of the coefficients")
    data = bytearray().join([v.to_bytes(8 * width, "little", signed=True) for v in values])
    return np.frombuffer(data, "<u8").reshape(-1, width)


def to_integers(limbs: Limbs) -> list[int]:
    """Every integer of the array, in row-major order."""
    size = 8 * limbs.shape[-1]
    if size == 8:
        return limbs.view(np.int64).ravel().tolist()
    data = limbs.tobytes()
    starts = range(0, len(data), size)
    return [int.from_bytes(data[i : i + size], "little", signed=True) for i in starts]


def bit_length(limbs: Limbs) -> int:
    """The least b such that every integer lies in [-2^b, 2^b)."""
    return _kernel.bit_length(limbs)


def resized(limbs: Limbs, width: int) -> Limbs:
    """The same integers in `width` limbs, which must be enough."""
    old = limbs.shape[-1]
    if width <= old:
        return limbs if width == old else np.ascontiguousarray(limbs[..., :width])
    require_within("memory", limbs.nbytes // old * width, "the size of the coefficients")
    wider = np.empty((*limbs.shape[:-1], width), np.uint64)
    wider[..., :old] = limbs
    wider[..., old:] = (limbs[..., -1:].view(np.int64) >> 63).view(np.uint64)
    return wider


def trimmed(limbs: Limbs) -> Limbs:
    """The same integers in as few limbs as possible."""
    return limbs if limbs.shape[-1] == 1 else resized(limbs, width_for(bit_length(limbs)))


def content(limbs: Limbs, start: int = 0) -> int:
    """The gcd of `start` and every integer of the array."""
    rows = limbs.reshape(-1, limbs.shape[-1])
    common = _gcd(start, rows[:: len(rows) // CONTENT_SAMPLE + 1])
    if common == 1 or len(rows) < CONTENT_SAMPLE:
        return common
    if 0 < common < 2**64:
        remainders = _kernel.divide_by_word(rows, common)[1]
        return math.gcd(common, int(np.gcd.reduce(remainders[remainders != 0])))
    return _gcd(common, rows)


def _gcd(start: int, rows: Limbs) -> int:
    if rows.shape[1] <= SHORT_LIMBS:
        return math.gcd(start, *to_integers(rows))
    values = to_integers(rows)
    return isolated(
        lambda: int(reduce(flint.fmpz.gcd, values, flint.fmpz(start))),
        brief=rows.size <= BRIEF_GCD_LIMBS,
    )
