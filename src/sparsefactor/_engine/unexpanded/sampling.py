"""The images of a program on curves, from its values on a grid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..._algebra.fields import FiniteField
from ..._algebra.fields.extension import Homomorphism
from ..._algebra.limbs import Limbs
from ..._kernel import programs
from ..._runtime.limits import require_within
from ..curves.images import Image
from .program import Program
from .progression import progression

#: Interpolating an image and lifting in it hold about this many arrays of its size.
COPIES = 12
#: The kernel evaluates at this many points at once.
LANES = 32


@dataclass(frozen=True)
class Shape:
    """The least and the greatest exponent of each variable, and last of their sum, or bounds."""

    lows: Sequence[int]
    highs: Sequence[int]

    @property
    def spans(self) -> list[int]:
        """The degree in each variable, once the largest monomial is divided out."""
        return [high - low for low, high in zip(self.lows[:-1], self.highs[:-1], strict=True)]

    def weight_bounds(self, weights: Sequence[int]) -> tuple[int, int]:
        """Bounds on the weight of a term: spend its degree on the lightest or heaviest first."""
        light_first = sorted(zip(weights, self.spans, strict=True))
        bounds = []
        for total, variables in (self.lows[-1], light_first), (self.highs[-1], light_first[::-1]):
            left = max(total - sum(self.lows[:-1]), 0)
            bound = sum(weight * low for weight, low in zip(weights, self.lows, strict=False))
            for weight, span in variables:
                bound += weight * min(span, left)
                left -= min(span, left)
            bounds.append(bound)
        return bounds[0], bounds[1]


class Sample:
    """A program at a point of a finite field: the value of each term of its leaves."""

    def __init__(self, program: Program, shape: Shape, field: FiniteField, values: Limbs) -> None:
        self.program, self.shape, self.field = program, shape, field
        self._values = values

    @staticmethod
    def at(program: Program, shape: Shape, reduction: Homomorphism, point: Limbs) -> Sample:
        """The program at this point."""
        coefficients = reduction.reduce(program.limbs)
        return Sample(program, shape, reduction.field, coefficients).scaled(point)

    def scaled(self, factors: Limbs) -> Sample:
        """The program at the point whose coordinates are so many times these."""
        values = self.program.monomials.evaluate(self.field.arithmetic, self._values, factors)
        return Sample(self.program, self.shape, self.field, values)

    def weight_bounds(self, weights: Sequence[int]) -> tuple[int, int]:
        """Bounds on the powers of t on a curve."""
        if sum(weights) == 1:
            variable = weights.index(1)
            return self.shape.lows[variable], self.shape.highs[variable]
        least, most = self.shape.weight_bounds(weights)
        low, high = self.program.weight_bounds(self.program.monomials.weigh(weights))
        return max(least, low), min(most, high)

    def on_axis(self, variable: int) -> Limbs:
        """The coefficients in one variable, from its least exponent up."""
        return self.image([int(i == variable) for i in range(self.program.nvars)]).cells[:, 0, 0]

    def image(
        self, weights: Sequence[int], pivot: int | None = None, groups: Sequence[Sequence[int]] = ()
    ) -> Image:
        """The image on a curve, over the least power of the pivot, and each group's derivative."""
        program, k = self.program, self.field.arithmetic
        lowest, highest = self.weight_bounds(weights)
        length, depth = max(highest - lowest, 0) + 1, len(groups) + 1
        first_row, rows = 0, 1
        if pivot is not None:
            first_row, rows = self.shape.lows[pivot], self.shape.spans[pivot] + 1
        held = max(COPIES * length * rows, LANES * program.held)
        require_within("memory", 8 * k.width * depth * held, "the image on a curve")
        in_t, in_y = progression(self.field, length), progression(self.field, rows)

        layout = program.layout(tuple(weights), pivot)
        marks = (program.monomials.weigh(v).view(np.uint64).reshape(-1, 1, 1) for v in groups)
        jets = np.stack([self._values, *(k.multiply(self._values, k.encode(m)) for m in marks)], 1)
        require_within("memory", 8 * k.width * int(layout.powers[-1]), "the image on a curve")
        values = programs.on_grid(
            k,
            program.code,
            layout.leaf_ends,
            layout.run_ends,
            layout.run_rows,
            layout.cell_powers,
            k.scatter(layout.places, jets, layout.cells),
            in_t.powers(int(layout.powers[-1]) + 1)[layout.powers],
            k.powers(in_y.powers(rows), int(layout.run_rows.max()) + 1),
            length,
        )
        by_t = in_y.interpolate(values.reshape(-1, rows, k.width), first_row)
        cells = in_t.interpolate(by_t.reshape(length, -1, k.width).swapaxes(0, 1), lowest)
        return Image(cells.swapaxes(0, 1).reshape(length, depth, rows, k.width), lowest)
