"""Whether the dense path or the curves would find factors of given degrees sooner.

Costs are in about a microsecond each, fitted to timings of both paths on several hundred products.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..._algebra.terms import Terms
from ..curves.marks import has_small_characteristic
from .box import Box, Shape

#: On the dense path: for each residue of a lift.
RESIDUE_COST = 1.0
#: Finding one factor's share of the end coefficient costs as much as this many more rows of it.
ROWS_FOR_A_SHARE = 8
#: On the curves: for each factor lifted, for each of its terms, and for each term of f in a pass.
FACTOR_COST = 2000
FACTOR_TERM_COST = 40
TERM_COST = 0.3
#: In small characteristic, each mark takes a lift of its own in an extension.
SMALL_CHARACTERISTIC_FACTOR = 3


def dense_cost(shape: Shape, box: Box, factors: int, residues: int) -> float:
    """For lifting so many factors in this box, with so many residues to an element."""
    shares = 0 if shape.end.is_constant else factors
    return RESIDUE_COST * residues * box.length * (shape.f.degree + ROWS_FOR_A_SHARE * shares)


def curves_cost(shape: Shape, degrees: Sequence[int], end_factors: Sequence[Terms]) -> float:
    """For factors of these degrees in Y, the last of which is left as a quotient."""
    f, fill = shape.f.terms, _likely_fill(shape, end_factors)

    def lifting(degree: int) -> float:
        # A factor is taken to have the same share of each variable's degree as of Y's.
        cells = math.prod(whole * degree / shape.f.degree + 1 for whole in f.degrees)
        return FACTOR_COST + TERM_COST * len(f) + FACTOR_TERM_COST * cells * fill

    cost = sum(map(lifting, degrees[:-1] or degrees))
    return cost * SMALL_CHARACTERISTIC_FACTOR if has_small_characteristic(f.field) else cost


def _likely_fill(shape: Shape, end_factors: Sequence[Terms]) -> float:
    """The share of its box that a factor fills.

    A product of sparse factors can be nearly full. Those of the end coefficient give that away,
    unless it has too few terms to be a fair sample of f.
    """
    f = shape.f.terms
    samples = [f]
    if end_factors and len(shape.end) * (shape.f.degree + 1) ** 2 >= len(f):
        samples.append(max(end_factors, key=lambda g: g.box))
    return min(len(g) / g.box for g in samples)
