"""Interpolation at 1, q, q^2, ... in any finite field, by two products (Bostan and Schost)."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from ..._algebra import series
from ..._algebra.fields import FiniteField
from ..._algebra.klivans_spielman import scattered
from ..._algebra.limbs import Limbs
from ..._kernel import programs
from ..._runtime.lazy import lazy
from ..curves.schedule import Unlucky

#: Up to this many nodes a product of series is quickest as a product of matrices.
FEW_NODES = 96


class FieldTooSmall(Unlucky):
    """A curve needs more nodes than the field has."""

    def __init__(self, nodes: int) -> None:
        super().__init__()
        self.nodes = nodes


class Progression:
    """The first `count` powers of `ratio`, which all differ.

    With u_i = (q - 1)...(q^i - 1) and T_i = q^(i(i-1)/2), let E be the series with coefficients
    (-1)^i T_i / u_i. The values over u_j, times E, are Newton's coefficients times T_i. Those
    coefficients times u_i, correlated with E, are the polynomial's times u_k.
    """

    def __init__(self, field: FiniteField, count: int) -> None:
        if count >= field.order:
            raise FieldTooSmall(count)
        self._field, self._count, k = field, count, field.arithmetic
        for self.ratio in scattered(field, 5):
            self._nodes = powers = k.powers(field.encode([self.ratio]), count)[0]
            u = programs.running_products(k, k.subtract(powers[1:], powers[0]))
            if u[-1].any():
                break
        triangular = programs.running_products(k, powers[:-1])
        self._over_u = k.invert(u)
        self._u_over_triangular = k.multiply(u, k.invert(triangular))
        signs = field.encode([field.one, -field.one])[np.arange(count) % 2]
        self._series = k.multiply(k.multiply(triangular, self._over_u), signs)

    def powers(self, count: int, step: int = 1) -> Limbs:
        """The first powers of ratio^step."""
        if step == 1 and count <= len(self._nodes):
            return np.asarray(self._nodes[:count])
        base = self.ratio ** (step % (self._field.order - 1))
        return self._field.arithmetic.powers(self._field.encode([base]), count).squeeze(0)

    def interpolate(self, values: Limbs, lowest: int) -> Limbs:
        """From rows of values at the nodes to rows of coefficients, from the power `lowest` up."""
        k, count = self._field.arithmetic, self._count
        if count == 1:
            return values
        if count <= FEW_NODES and len(values) > count:
            identity = np.zeros((count, count, k.width), np.uint64)
            identity[range(count), range(count), 0] = 1
            return k.dots(values, self.interpolate(identity, lowest).swapaxes(0, 1))
        scales = k.multiply(self._over_u, self.powers(count, -lowest)) if lowest else self._over_u
        newton = k.multiply(self._times_series(k.multiply(values, scales)), self._u_over_triangular)
        return k.multiply(self._times_series(newton[:, ::-1])[:, ::-1], self._over_u)

    def _times_series(self, rows: Limbs) -> Limbs:
        count = self._count
        if count > FEW_NODES:
            product = series.multiply(self._field, rows.swapaxes(0, 1), self._series, count)
            return product.swapaxes(0, 1)
        return self._field.arithmetic.dots(rows, self._series_matrix)

    @lazy
    def _series_matrix(self) -> Limbs:
        padded = np.concatenate([self._series, np.zeros_like(self._series)])
        return padded.take(np.arange(self._count)[:, None] - np.arange(self._count), axis=0)


_short_progression = lru_cache(maxsize=256)(Progression)


def progression(field: FiniteField, count: int) -> Progression:
    """The nodes for polynomials with this many coefficients. Short ones are made only once."""
    return (_short_progression if count <= FEW_NODES else Progression)(field, count)
