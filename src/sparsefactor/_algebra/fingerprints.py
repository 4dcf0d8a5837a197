"""One word for each row of an array, for finding equal rows quickly."""

from __future__ import annotations

import random
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .limbs import Limbs


def fingerprints(rows: NDArray[np.integer[Any]]) -> Limbs:
    """A linear function of each row, modulo 2^64. Callers verify whatever a match suggests."""
    multipliers = _multipliers(rows.shape[-1])
    return np.ravel(np.einsum("...i,i", rows, multipliers, dtype=np.uint64, casting="unsafe"))


@lru_cache(maxsize=64)
def _multipliers(count: int) -> Limbs:
    stream = random.Random(0)
    return np.array([stream.getrandbits(64) | 1 for _ in range(count)], np.uint64)
