"""A map from four variables to n that keeps sparse polynomials recoverable."""

from __future__ import annotations

from collections.abc import Sequence

from ..._runtime.control import checkpoint
from ..._runtime.limits import require_within
from ..._runtime.pickling import stored
from ..coefficient_lists import univariate
from ..fields import Element, Field
from ..terms import Terms
from .sample_points import element, lagrange_basis, require_elements
from .weights import curves, curves_to_separate


@stored
class Generator:
    """G_i = (sum over j of L_j(z1) * z2^w_i(j)) * (1 + (z3 - 1) * M_i(z4)).

    L and M are Lagrange bases on the field's first elements. So z1 selects a curve, z2 moves
    along it, and z4 selects the one variable that is multiplied by z3.
    """

    def __init__(self, field: Field, nvars: int, terms: int) -> None:
        self.field = field
        self.nvars = nvars
        self.curves = curves_to_separate(nvars, terms)
        require_within("degree", self.curves, "the degree of the generator")
        require_elements(field, max(self.curves, nvars), "the generator")

    def __call__(self, z1: Element, z2: Element, z3: Element, z4: Element) -> list[Element]:
        point = [self.field.zero] * self.nvars
        family = curves(self.nvars, self.curves)
        for share, weights in zip(self._basis_at(self.curves, z1), family, strict=True):
            checkpoint()
            if share != 0:
                point = [x + share * z2**w for x, w in zip(point, weights, strict=True)]
        marks = self._basis_at(self.nvars, z4)
        return [x * (1 + (z3 - 1) * mark) for x, mark in zip(point, marks, strict=True)]

    def polynomials(self) -> list[Terms]:
        """Each G_i, expanded in the four variables."""
        field = self.field
        require_within("terms", 2 * (self.curves * self.nvars) ** 2, "the expanded generator")
        selectors = [
            self._in_variable(0, b) for b in lagrange_basis(field, self._nodes(self.curves))
        ]
        family = list(curves(self.nvars, self.curves))
        one, z3 = Terms.constant(field, 4, field.one), Terms.variable(field, 4, 2)
        return [
            Terms.sum([s.shift([0, w[i], 0, 0]) for s, w in zip(selectors, family, strict=True)])
            * (one + (z3 - one) * self._in_variable(3, mark))
            for i, mark in enumerate(lagrange_basis(field, self._nodes(self.nvars)))
        ]

    def _nodes(self, count: int) -> list[Element]:
        return [element(self.field, index) for index in range(count)]

    def _in_variable(self, variable: int, coefficients: Sequence[Element]) -> Terms:
        return univariate(self.field, coefficients).embed([variable], 4)

    def _basis_at(self, count: int, z: Element) -> list[Element]:
        nodes = self._nodes(count)
        if z in nodes:
            return [self.field(int(z == node)) for node in nodes]
        values = []
        for node in nodes:
            checkpoint()
            above = below = self.field.one
            for other in nodes:
                if other != node:
                    above, below = above * (z - other), below * (node - other)
            values.append(above / below)
        return values
