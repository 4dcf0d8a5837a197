"""The images of a program on curves, from its values on a grid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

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
        least, most = self.shape.weight_bounds(weights)
        if np.count_nonzero(weights) < 2:
            return least, most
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

        leaf_ends, run_ends, run_rows, powers, jets = self._leaves(weights, pivot, groups)
        distinct, term_ratios = np.unique(powers, return_inverse=True)
        require_within("memory", 8 * k.width * int(distinct[-1]), "the image on a curve")
        values = programs.on_grid(
            k,
            program.code,
            leaf_ends,
            run_ends,
            run_rows,
            term_ratios,
            jets,
            in_t.powers(int(distinct[-1]) + 1)[distinct],
            k.powers(in_y.powers(rows), int(run_rows.max()) + 1),
            length,
        )
        by_t = in_y.interpolate(values.reshape(-1, rows, k.width), first_row)
        cells = in_t.interpolate(by_t.reshape(length, -1, k.width).swapaxes(0, 1), lowest)
        return Image(cells.swapaxes(0, 1).reshape(length, depth, rows, k.width), lowest)

    def _leaves(
        self, weights: Sequence[int], pivot: int | None, groups: Sequence[Sequence[int]]
    ) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64], NDArray[np.int64], Limbs]:
        """The leaves on the curve, as the kernel reads them. Terms that meet there are added."""
        program, k = self.program, self.field.arithmetic
        powers = program.monomials.weigh(weights)
        rows = 0 * powers if pivot is None else program.exponents[:, pivot].astype(np.int64)
        row_count, power_count = int(rows.max()) + 1, int(powers.max()) + 1
        keys = (program.owners * row_count + rows) * power_count + powers
        cells, places = np.unique(keys, return_inverse=True)
        runs, run_lengths = np.unique(cells // power_count, return_counts=True)
        leaf_ends = np.searchsorted(runs // row_count, np.arange(len(program.leaves)), "right")
        marks = (program.monomials.weigh(v).view(np.uint64).reshape(-1, 1, 1) for v in groups)
        marked = [k.multiply(self._values, k.encode(mark)) for mark in marks]
        jets = k.scatter(places, np.stack([self._values, *marked], axis=1), len(cells))
        return leaf_ends, np.cumsum(run_lengths), runs % row_count, cells % power_count, jets
