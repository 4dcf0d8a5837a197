"""Lifting a linear factor by Newton's iteration, in a few products of whole series.

The axes of a polynomial are the order in z, which polynomial (F, then any derivatives), and Y.
"""

from __future__ import annotations

import numpy as np

from ..._algebra import series
from ..._algebra.fields import FiniteField
from ..._algebra.limbs import Limbs


def lift_root(field: FiniteField, monic: Limbs, start: Limbs) -> tuple[Limbs, Limbs]:
    """The monic G = Y - r and H with G H = F, and their derivatives.

    `start` holds the first orders of -r, the constant of G. At order 0, r is a simple root.
    """
    k, orders = field.arithmetic, len(monic)
    root = _refined(field, monic[:, :1], series.negated(field, start), orders)
    h, _ = _divided(field, monic[:, :1], root)
    g = np.zeros((orders, monic.shape[1], 2, k.width), np.uint64)
    g[:, 0, 0], g[0, 0, 1] = series.negated(field, root), monic[0, 0, -1]
    if monic.shape[1] == 1:
        return g, h
    # With DF = G Q + DF(r) and H = G R + H(r), the rule for products leaves DH = Q - DG R.
    q, df_at_root = _divided(field, monic[:, 1:], root)
    r, h_at_root = _divided(field, h, root)
    g[:, 1:, 0] = series.ratio(field, df_at_root, h_at_root[:, 0], orders)
    for i in range(q.shape[1]):
        excess = series.multiply(field, r[:, 0], g[:, i + 1, 0], orders)
        q[:, i, :-1] = k.subtract(q[:, i, :-1], excess)
    return g, np.concatenate([h, q], axis=1)


def _refined(field: FiniteField, f: Limbs, root: Limbs, orders: int) -> Limbs:
    if orders <= len(root):
        return root[:orders]
    known = (orders + 1) // 2
    root = _refined(field, f, root, known)
    quotient, value = _divided(field, f[:orders], root)
    _, slope = _divided(field, quotient[: orders - known], root)
    step = series.ratio(field, value[known:, 0], slope[:, 0], orders - known)
    return np.concatenate([root, series.negated(field, step)])


def _divided(field: FiniteField, f: Limbs, root: Limbs) -> tuple[Limbs, Limbs]:
    """The quotient by Y - root and the remainder, by Horner's rule. The top row is constant."""
    k, top = field.arithmetic, f[:, :, -1]
    carried = k.multiply(series.resized(root, len(f))[:, None].repeat(f.shape[1], axis=1), top[0])
    rows = [top, k.add(f[:, :, -2], carried)]
    for power in reversed(range(f.shape[2] - 2)):
        rows.append(k.add(f[:, :, power], series.multiply(field, rows[-1], root, len(f))))
    return np.stack(rows[-2::-1], axis=2), rows[-1]
