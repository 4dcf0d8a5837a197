"""Lifting a factor of the image at the base point to a factor of the image on a curve."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..._algebra.fields import Element, FiniteField
from ..._algebra.limbs import Limbs, to_limbs
from ..._algebra.series import shift
from ..._algebra.transforms import has_word_coordinates, residues_for_each_element
from ..._runtime.lazy import lazy
from .factor_tree import Pair, made_monic, with_leads
from .images import Image, Source
from .lagrange import NodeLifter
from .polygon_sides import Outline
from .schedule import Unlucky

#: Orders lifted beyond the proved degree. They all vanish if the lift is a polynomial, and hardly
#: ever otherwise.
CHECK_ORDERS = 2
#: For each cell, the quadratic loop takes a step for each order and this many for each row.
STEPS_FOR_EACH_ROW = 4
#: Transforms take as long as this many of those steps, for each residue that an element needs.
STEPS_FOR_EACH_RESIDUE = 400


@dataclass(frozen=True)
class Seed:
    """A monic polynomial u in Y, such that u^copies is the image at the base point of g^copies.

    In characteristic p, `copies` is prime to p, and u and g are polynomials in Y^stride for a
    power of p. Elsewhere the stride is 1.
    """

    coefficients: Sequence[Element]
    copies: int
    stride: int = 1

    @staticmethod
    def from_factor(field: FiniteField, u: Sequence[Element], multiplicity: int) -> Seed:
        """The seed for a monic irreducible factor of an image over a finite field."""
        stride = math.gcd(multiplicity, field.characteristic ** multiplicity.bit_length())
        return Seed((field.polynomial(u) ** stride).coeffs(), multiplicity // stride, stride)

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
    """Solves F = G H in power series, given F and G = u at order 0 and G's leading coefficient."""

    def __init__(self, field: FiniteField, at_point: Limbs, seed: Seed) -> None:
        self.field, self.seed = field, seed
        at_point = hasse_derivative(field, at_point, seed.derivative_order)
        self._rows = len(at_point)
        self._u = u = field.polynomial(seed.coefficients)
        self._cofactor, remainder = divmod(field.decode_polynomial(at_point), u)
        common, self._inverse, _ = (self._cofactor % u).xgcd(u)
        if remainder != 0 or common != 1:
            raise Unlucky

    def lift_series(self, f: Limbs, leads: Limbs) -> Limbs:
        """G from F, and from each later polynomial DF, for a derivation D, also DG.

        The axes are the order, the polynomial and Y; `leads` lacks the last.
        """
        field, k, scale = self.field, self.field.arithmetic, leads[0, 0]
        if not scale.any():
            raise Unlucky
        f = hasse_derivative(field, f, self.seed.derivative_order)
        # In characteristic p, a derivative can lose its top rows at the base point alone.
        rows = self.seed.degree + self._cofactor.length()
        if self._transforms_pay(len(f)) and not f[:, :, rows:].any():
            monic = made_monic(field, f[:, :, :rows])
            if self._cofactor.degree():
                monic = self._pair.lift(monic)[0]
            return with_leads(field, monic, leads)
        return k.multiply(self._by_nodes.lift(f, k.multiply(leads, k.invert(scale))), scale)

    def _transforms_pay(self, orders: int) -> bool:
        field = self.field
        steps = orders + STEPS_FOR_EACH_ROW * self._rows
        if steps < STEPS_FOR_EACH_RESIDUE or not has_word_coordinates(field):
            return False
        residues = residues_for_each_element(field, orders * self._rows)
        return steps * _step_cost(field) > STEPS_FOR_EACH_RESIDUE * residues

    @lazy
    def _by_nodes(self) -> NodeLifter:
        return NodeLifter(self.field, self._rows, self._u, self._inverse)

    @lazy
    def _pair(self) -> Pair:
        return Pair(self.field, self._u, self._cofactor / self._cofactor.leading_coefficient())

    def lift(self, image: Image, lead: Image) -> Image:
        """The same for polynomials in t, through series in t - 1. Unlucky if G is no polynomial."""
        field = self.field
        below, above = Outline.of_cells(image.occupied).reach(self.seed.degree, self.seed.copies)
        length = below + len(lead.cells) + above
        leads = np.zeros((below + len(lead.cells), *lead.cells.shape[1::2]), np.uint64)
        leads[below:] = lead.cells[:, :, 0]
        precision = length + CHECK_ORDERS
        lifted = self.lift_series(
            shift(field, image.cells, precision), shift(field, leads, precision)
        )
        if lifted[length:].any():
            raise Unlucky
        return Image(shift(field, lifted[:length], length, backwards=True), lead.lowest - below)


def _step_cost(field: FiniteField) -> float:
    """The time for a product in the quadratic loop, where that modulo a 62-bit prime is 1."""
    if field.degree == 1:
        return 1 if field.characteristic >> 32 else 0.4
    return 3 if field.arithmetic.width == 1 else 2 * field.degree**2


def tables_for(f: Source, seed: Seed) -> Hensel:
    """The tables that lift this seed in f. They are built once, however many curves use them."""
    key = seed.copies, seed.stride, f.site.field.encode(seed.coefficients).tobytes()
    if key not in f.lifting_tables:
        f.lifting_tables[key] = Hensel(f.site.field, f.at_point[0], seed)
    tables: Hensel = f.lifting_tables[key]
    return tables
