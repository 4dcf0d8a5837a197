"""Interpolation at fixed nodes of a finite field, and Hensel lifting by values at those nodes."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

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
        vanishing = field.polynomial([field.one])
        for y in elements:
            vanishing *= field.polynomial([-y, field.one])
        #: The product of all Y - y_j. A cached python-flint polynomial could outlive its context.
        self.vanishing = field.encode(vanishing.coeffs())
        self._weights = k.invert(self.evaluate(field.encode(vanishing.derivative().coeffs())))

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
        return self.weighted_quotients(np.repeat(self.vanishing[:, None], len(self.values), axis=1))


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


class NodeLifter:
    """Lifts a monic factor u of F(0, Y), at a cost quadratic in the orders and in the degree.

    With `inverse` that of u's cofactor modulo u, the error e at each order gives G's part of that
    order as e * inverse modulo u, plus the multiple of u that makes its leading coefficient right.
    The kernel knows e by its values at nodes, so `solver` is that map on the Lagrange polynomials.
    """

    def __init__(self, field: FiniteField, rows: int, u: Any, inverse: Any) -> None:
        self._k = k = field.arithmetic
        self._factor = field.encode(u.coeffs())
        nodes = nodes_avoiding(field, rows, self._factor)
        self._powers = nodes.powers
        self._inverses = k.invert(nodes.evaluate(self._factor))
        # Modulo u, R / (Y - y) is the exact quotient of R - R(y) / u(y) * u.
        vanishing = field.decode_polynomial(nodes.vanishing)
        residue = padded(field, vanishing * inverse % u, u.length())
        multiples = k.multiply(nodes.evaluate(residue), self._inverses)
        numerators = k.subtract(
            np.repeat(residue[:, None], rows, axis=1),
            k.dots(self._factor[:, None], multiples[:, None]),
        )
        self._solver = nodes.weighted_quotients(numerators)

    def lift(self, series: Limbs, leads: Limbs) -> Limbs:
        """As `Hensel.lift_series`, for a leading coefficient that starts with 1."""
        return self._k.lift(series, leads, self._powers, self._solver, self._factor, self._inverses)


def padded(field: FiniteField, polynomial: Any, length: int) -> Limbs:
    """The first coefficients of a python-flint polynomial, as the kernel holds them."""
    coefficients = polynomial.coeffs()[:length]
    return field.encode(coefficients + [field.zero] * (length - len(coefficients)))
