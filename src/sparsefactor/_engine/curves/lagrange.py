"""Evaluation and interpolation at fixed nodes of a finite field."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from ..._algebra.fields import FiniteField
from ..._algebra.klivans_spielman import element
from ..._algebra.limbs import Limbs

#: Tables for more nodes than this are megabytes each, and cost little beside their use.
MOST_CACHED_NODES = 300


class Nodes:
    """Distinct elements y_j, with the tables that Lagrange interpolation needs."""

    def __init__(self, field: FiniteField, numbers: tuple[int, ...]) -> None:
        self.field = field
        k, elements = field.arithmetic, [element(field, number) for number in numbers]
        self.values = field.encode(elements)
        self.powers = k.powers(self.values, len(numbers))
        #: The product of all Y - y_j.
        self.vanishing = field.polynomial([field.one])
        for y in elements:
            self.vanishing *= field.polynomial([-y, field.one])
        self._weights = k.invert(self.evaluate(field.encode(self.vanishing.derivative().coeffs())))

    def evaluate(self, coefficients: Limbs) -> Limbs:
        """The value at each node of a polynomial of degree below their number."""
        powers = self.powers[:, : len(coefficients)]
        return self.field.arithmetic.dots(coefficients[None], powers).squeeze(0)

    def weighted_quotients(self, numerators: Limbs) -> Limbs:
        """Divide column j, a polynomial that vanishes at y_j, by (Y - y_j) * vanishing'(y_j)."""
        k, quotients = self.field.arithmetic, [numerators[-1]]
        for row in numerators[-2:0:-1]:
            quotients.append(k.add(k.multiply(quotients[-1], self.values), row))
        return k.multiply(np.stack(quotients[::-1]), self._weights)

    def interpolator(self) -> Limbs:
        """The matrix that takes values at the nodes to coefficients."""
        vanishing = self.field.encode(self.vanishing.coeffs())
        return self.weighted_quotients(np.repeat(vanishing[:, None], len(self.values), axis=1))


_cached_nodes = lru_cache(maxsize=128)(Nodes)


def nodes_numbered(field: FiniteField, numbers: tuple[int, ...]) -> Nodes:
    """The elements with these numbers, as nodes."""
    return (_cached_nodes if len(numbers) <= MOST_CACHED_NODES else Nodes)(field, numbers)


def nodes_avoiding(field: FiniteField, count: int, polynomial: Limbs) -> Nodes:
    """The first `count` elements that are not roots of a polynomial of degree below `count`."""
    first = nodes_numbered(field, tuple(range(count)))
    if first.evaluate(polynomial).any(axis=1).all():
        return first
    k = field.arithmetic
    candidates = field.encode([element(field, number) for number in range(count + len(polynomial))])
    values = k.dots(polynomial[None], k.powers(candidates, len(polynomial)))[0]
    return nodes_numbered(field, tuple(np.flatnonzero(values.any(axis=1))[:count].tolist()))
