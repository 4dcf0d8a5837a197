"""Lifting coprime monic factors of F(0, Y) to factors of F(z, Y), in quasi-linear time.

The axes of a series are the order in z, which polynomial (F, then any derivatives of it), and Y.
"""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from typing import Any

from ..._algebra import series, transforms
from ..._algebra.fields import FiniteField
from ..._algebra.limbs import Limbs
from ..._kernel import transforms as kernel
from ..._runtime.control import checkpoint, current_run
from ..._runtime.lazy import lazy
from .lagrange import NodeLifter, padded
from .root_lifting import lift_root
from .schedule import Unlucky

#: From this many orders, Newton's iteration lifts a linear factor sooner than the kernel does.
NEWTON_ORDERS = 2048
#: Its steps up to this precision would cost more in calls than going order by order does.
FIRST_ORDERS = 256


class Pair:
    """Coprime monic python-flint polynomials u and v, with the tables for lifting both."""

    def __init__(self, field: FiniteField, u: Any, v: Any) -> None:
        self._field, self._u, self._v = field, u, v
        common, self._u_inverse, self._v_inverse = u.xgcd(v)
        if common != 1:
            raise Unlucky

    def lift(self, monic: Limbs) -> tuple[Limbs, Limbs]:
        """The monic G and H with G H = F that start as u and v, and their derivatives."""
        degrees = self._u.degree(), self._v.degree()
        if min(degrees) > 1 or len(monic) < NEWTON_ORDERS:
            return self._order_by_order(monic)
        step = 1 if degrees[0] == 1 else -1
        constants = self._order_by_order(monic[:FIRST_ORDERS, :1])[::step][0][:, 0, 0]
        first, second = lift_root(self._field, monic, constants)[::step]
        return first, second

    def _order_by_order(self, monic: Limbs) -> tuple[Limbs, Limbs]:
        field = self._field
        if not transforms.has_word_coordinates(field):
            g, h = (lifter.lift(monic, monic[:, :, -1]) for lifter in self._node_lifters)
            return g, h
        g, h = kernel.lift(
            transforms.definition(field),
            transforms.to_coordinates(field, monic),
            *self._tables,
            current_run().threads,
        )
        return transforms.from_coordinates(field, g), transforms.from_coordinates(field, h)

    @lazy
    def _tables(self) -> tuple[Limbs, Limbs, Limbs, Limbs]:
        total = self._u.degree() + self._v.degree()

        def side(factor: Any, numerator: Any) -> tuple[Limbs, Limbs]:
            # numerator / factor is a partial fraction of 1 / (u v). Expand it in 1 / Y.
            length = total + factor.degree() - 1
            expansion = numerator.left_shift(length) // factor
            return self._coordinates(factor, factor.length()), self._coordinates(expansion, length)

        return *side(self._u, self._v_inverse), *side(self._v, self._u_inverse)

    def _coordinates(self, polynomial: Any, length: int) -> Limbs:
        return transforms.to_coordinates(self._field, padded(self._field, polynomial, length))

    @lazy
    def _node_lifters(self) -> tuple[NodeLifter, NodeLifter]:
        rows = self._u.degree() + self._v.length()
        return (
            NodeLifter(self._field, rows, self._u, self._v_inverse),
            NodeLifter(self._field, rows, self._v, self._u_inverse),
        )


class FactorTree:
    """Any number of such factors. Those of low degree are paired first, and so lie deepest."""

    def __init__(self, field: FiniteField, factors: Sequence[Any]) -> None:
        self._count = len(factors)
        #: Node `count + i` splits into two earlier ones.
        self._splits: list[tuple[Pair, int, int]] = []
        heap = [(u.degree(), i, u) for i, u in enumerate(factors)]
        heapq.heapify(heap)
        while len(heap) > 1:
            checkpoint()
            (m, i, u), (n, j, v) = heapq.heappop(heap), heapq.heappop(heap)
            heapq.heappush(heap, (m + n, self._count + len(self._splits), u * v))
            self._splits.append((Pair(field, u, v), i, j))

    def lift(self, monic: Limbs) -> list[Limbs]:
        """The lift of each factor."""
        nodes = {self._count + len(self._splits) - 1: monic}
        for node, (pair, i, j) in reversed(list(enumerate(self._splits, self._count))):
            checkpoint()
            nodes[i], nodes[j] = pair.lift(nodes.pop(node))
        return [nodes[i] for i in range(self._count)]


def made_monic(field: FiniteField, f: Limbs) -> Limbs:
    """F over its leading coefficient, which does not start with 0, and that ratio derived."""
    monic = series.ratio(field, f, f[:, 0, -1], len(f))
    for i in range(1, f.shape[1]):
        excess = series.multiply(field, monic[:, 0], monic[:, i, -1], len(f))
        monic[:, i] = field.arithmetic.subtract(monic[:, i], excess)
    return monic


def with_leads(field: FiniteField, monic: Limbs, leads: Limbs) -> Limbs:
    """Undo `made_monic`, given a leading coefficient and its derivatives."""
    f = series.multiply(field, monic, leads[:, 0], len(monic))
    for i in range(1, f.shape[1]):
        rest = series.multiply(field, monic[:, 0], leads[:, i], len(f))
        f[:, i] = field.arithmetic.add(f[:, i], rest)
    return f
