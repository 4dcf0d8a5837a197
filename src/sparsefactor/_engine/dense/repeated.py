"""From the lift of a repeated factor to the factor, without forming a power of full degree."""

from __future__ import annotations

from functools import partial

from ..._algebra import series
from ..._algebra.fields import FiniteField
from ..._algebra.limbs import Limbs


def monic_root(field: FiniteField, power: Limbs, copies: int) -> Limbs:
    """G from G^copies, which is monic, by order and row. `copies` is not 0 in the field.

    Read from the top, G^copies is a series R in 1 / Y, and only its first rows are needed.
    """
    if copies == 1:
        return power
    k, rows = field.arithmetic, (power.shape[1] - 1) // copies + 1
    r, share = power[:, : -rows - 1 : -1], field.encode([1 / field(copies)])
    root = r[:, :2].copy()
    root[:, 1] = k.multiply(root[:, 1], share)
    if rows == 2:
        return root[:, ::-1]
    # Newton's iteration for V = 1 / G, which is V + V (1 - R V^copies) / copies.
    v, minus_share = root, field.encode([-1 / field(copies)])
    v[:, 1] = k.multiply(r[:, 1], minus_share)
    while (known := v.shape[1]) < rows:
        wanted = min(2 * known, rows)
        excess = _times_power(field, r[:, :wanted], v, copies + 1)
        longer = k.multiply(excess, minus_share)
        longer[:, :known] = v
        v = longer
    return _times_power(field, r, v, copies - 1)[:, ::-1]


def _times_power(field: FiniteField, r: Limbs, v: Limbs, exponent: int) -> Limbs:
    """R V^exponent, with as many orders and rows as R."""
    times = partial(series.multiply_planes, field, orders=len(r), columns=r.shape[1])
    while True:
        if exponent % 2:
            r = times(r, v)
        if not (exponent := exponent // 2):
            return r
        v = times(v, v)
