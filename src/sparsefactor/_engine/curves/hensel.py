"""Lifting a factor of the image at the base point to a factor of the image on a curve."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from ..._algebra.fields import Element, FiniteField
from ..._algebra.limbs import Limbs, to_limbs
from .images import Evaluated, Image
from .lagrange import nodes_avoiding
from .schedule import Unlucky

#: Orders lifted beyond the proved degree. They all vanish if the lift is a polynomial, and hardly
#: ever otherwise.
CHECK_ORDERS = 2


@dataclass(frozen=True)
class Seed:
    """A monic polynomial u in Y, such that u^copies is the image at the base point of g^copies.

    In characteristic p, `copies` is prime to p, and u and g are polynomials in Y^stride for a
    power of p. Elsewhere the stride is 1.
    """

    coefficients: Sequence[Element]
    copies: int
    stride: int = 1

    @property
    def degree(self) -> int:
        """The degree of u, and of g in Y."""
        return len(self.coefficients) - 1

    @property
    def derivative_order(self) -> int:
        """The order of the Hasse derivative of f in which g is a simple factor."""
        return (self.copies - 1) * self.stride


def hasse_derivative(field: FiniteField, polynomials: Limbs, order: int) -> Limbs:
    """The derivative over order!, which exists in any characteristic. Y is the last axis."""
    if not order:
        return polynomials
    binomials = _binomials(field, order, polynomials.shape[-2])
    return field.arithmetic.multiply(polynomials[..., order:, :], binomials)


@lru_cache(maxsize=64)
def _binomials(field: FiniteField, order: int, rows: int) -> Limbs:
    values = [math.comb(row, order) for row in range(order, rows)]
    return field.arithmetic.encode(to_limbs(values)[:, None])


class Hensel:
    """Solves F = G H in power series, given F and G = u at order 0 and G's leading coefficient.

    With H_0 the cofactor of u, the error e at each order gives G's part of that order as
    e / H_0 modulo u, plus the multiple of u that makes its leading coefficient right. The kernel
    knows e by its values at nodes, so `solver` is that map on the Lagrange polynomials.
    """

    def __init__(self, field: FiniteField, at_point: Limbs, seed: Seed) -> None:
        self.field, self.seed = field, seed
        k = field.arithmetic
        at_point = hasse_derivative(field, at_point, seed.derivative_order)
        u = field.polynomial(seed.coefficients)
        cofactor, remainder = divmod(field.polynomial(field.decode(at_point)), u)
        common, inverse, _ = (cofactor % u).xgcd(u)
        if remainder != 0 or common != 1:
            raise Unlucky
        self._factor = field.encode(seed.coefficients)
        nodes = nodes_avoiding(field, len(at_point), self._factor)
        self._powers = nodes.powers
        self._inverses = k.invert(nodes.evaluate(self._factor))
        # Modulo u, R / (Y - y) is the exact quotient of R - R(y) / u(y) * u.
        residue = padded(field, nodes.vanishing * inverse % u, seed.degree + 1)
        multiples = k.multiply(nodes.evaluate(residue), self._inverses)
        numerators = k.subtract(
            np.repeat(residue[:, None], len(at_point), axis=1),
            k.dots(self._factor[:, None], multiples[:, None]),
        )
        self._solver = nodes.weighted_quotients(numerators)

    def lift_series(self, series: Limbs, leads: Limbs) -> Limbs:
        """G from F, and from each later polynomial DF, for a derivation D, also DG.

        The axes are the order, the polynomial and Y; `leads` lacks the last.
        """
        k, scale = self.field.arithmetic, leads[0, 0]
        if not scale.any():
            raise Unlucky
        lifted = k.lift(
            hasse_derivative(self.field, series, self.seed.derivative_order),
            k.multiply(leads, k.invert(scale)),
            self._powers,
            self._solver,
            self._factor,
            self._inverses,
        )
        return k.multiply(lifted, scale)

    def lift(self, image: Image, lead: Image) -> Image:
        """The same for polynomials in t, through series in t - 1. Unlucky if G is no polynomial."""
        k = self.field.arithmetic
        below, above = _reach(image, self.seed)
        length = below + len(lead.cells) + above
        leads = np.zeros((below + len(lead.cells), *lead.cells.shape[1::2]), np.uint64)
        leads[below:] = lead.cells[:, :, 0]
        precision = length + CHECK_ORDERS
        series = self.lift_series(
            k.shift(image.cells, precision, False), k.shift(leads, precision, False)
        )
        if series[length:].any():
            raise Unlucky
        return Image(k.shift(series[:length], length, True), lead.lowest - below)


def tables_for(f: Evaluated, seed: Seed) -> Hensel:
    """The tables that lift this seed in f. They are built once, however many curves use them."""
    key = seed.copies, seed.stride, f.site.field.encode(seed.coefficients).tobytes()
    if key not in f.lifting_tables:
        f.lifting_tables[key] = Hensel(f.site.field, f.at_point[0], seed)
    tables: Hensel = f.lifting_tables[key]
    return tables


def padded(field: FiniteField, polynomial: Any, length: int) -> Limbs:
    """The first coefficients of a python-flint polynomial, as the kernel holds them."""
    return field.encode([polynomial[i] for i in range(length)])


def _reach(image: Image, seed: Seed) -> tuple[int, int]:
    """How far the powers of t in G can go below and above those in its leading coefficient.

    The Newton polygon of G^copies is made of sides of the image's, so it rises no higher and no
    more steeply.
    """
    occupied = image.occupied[:, ::-1]
    depths = np.flatnonzero(occupied.any(axis=0))
    reaches = []
    for side in occupied, occupied[::-1]:
        starts = side.argmax(axis=0)
        rises = starts[0] - starts[depths[1:]]
        steepest = int((rises * seed.degree // depths[1:]).max(initial=0))
        reaches.append(min(steepest, int(rises.max(initial=0)) // seed.copies))
    return reaches[0], reaches[1]
