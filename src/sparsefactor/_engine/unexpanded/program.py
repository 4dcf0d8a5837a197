"""Gates as a straight-line program for the kernel, and the bounds that their shape gives."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ... import _kernel
from ..._algebra.formula import Determinant, Gate, Product, bottom_up
from ..._algebra.limbs import resized
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from ..._runtime.lazy import lazy
from .leaf_layout import LeafLayout

Floats: TypeAlias = NDArray[np.float64]

#: The kernel's numbers for the gates.
SUM, PRODUCT, DETERMINANT = range(3)
#: Logarithms of a point's coordinates are rounded up to multiples of one over this.
LOGARITHM_SCALE = 64
#: Layouts are kept for this many terms in all, which is a few megabytes.
LAID_OUT_TERMS = 2**18


class Program:
    """Sums, products and determinants of polynomials without fractions.

    The leaves fill the first registers and each gate the next. Their terms are in one table.
    """

    def __init__(self, root: Gate) -> None:
        nodes = list(bottom_up(root))
        distinct: dict[Terms, int] = {}
        registers = {
            id(f): distinct.setdefault(f, len(distinct)) for f in nodes if not isinstance(f, Gate)
        }
        self.leaves = list(distinct)
        self.field, self.nvars = self.leaves[0].field, self.leaves[0].nvars
        self._gates: list[tuple[Gate, NDArray[np.intp]]] = []
        code: list[int] = []
        for gate in (node for node in nodes if isinstance(node, Gate)):
            operands = [registers[id(operand)] for operand in gate.operands]
            registers[id(gate)] = len(self.leaves) + len(self._gates)
            self._gates.append((gate, np.array(operands)))
            if isinstance(gate, Determinant):
                code += [DETERMINANT, len(operands), *operands, gate.order]
            elif isinstance(gate, Product):
                code += [PRODUCT, len(operands), *operands, *gate.powers]
            else:
                code += [SUM, len(operands), *operands]
        self._code = code
        self._layouts: dict[tuple[tuple[int, ...], int | None], LeafLayout] = {}
        self.has_determinant = any(isinstance(node, Determinant) for node in nodes)
        width = max(f.limbs.shape[-1] for f in self.leaves)
        self.limbs = np.concatenate([resized(f.limbs, width) for f in self.leaves])
        self.exponents = np.concatenate([f.exponents for f in self.leaves])
        self.monomials = _kernel.Monomials(
            self.exponents, _kernel.exponent_ranges(self.exponents)[1]
        )
        self._lengths = np.array([len(f) for f in self.leaves])
        #: The leaf of each term.
        self.owners = np.repeat(np.arange(len(self.leaves)), self._lengths)

    def layout(self, weights: tuple[int, ...], pivot: int | None) -> LeafLayout:
        """The leaves on a curve. The latest are kept, as the axes are asked for again and again."""
        if (weights, pivot) not in self._layouts:
            if len(self._layouts) * len(self.owners) > LAID_OUT_TERMS:
                self._layouts.clear()
            powers = self.monomials.weigh(weights)
            rows = np.zeros_like(powers) if pivot is None else self.exponents[:, pivot]
            self._layouts[weights, pivot] = LeafLayout(len(self.leaves), self.owners, rows, powers)
        return self._layouts[weights, pivot]

    @lazy
    def code(self) -> NDArray[np.int64]:
        """The gates, as `_kernel.programs.on_grid` reads them."""
        return np.array(self._code, np.int64)

    @lazy
    def cost(self) -> int:
        """About how many products one evaluation takes."""
        orders = (gate.order for gate, _ in self._gates if isinstance(gate, Determinant))
        return len(self._code) + len(self.owners) + sum(order**3 // 3 for order in orders)

    @lazy
    def held(self) -> int:
        """About how many values one evaluation holds at once."""
        return len(self._code) + len(self.leaves)

    @lazy
    def exponent_bounds(self) -> tuple[list[int], list[int]]:
        """Lower and upper bounds on the exponents of each variable, and last on their sum."""
        lows = [[*f.valuations, sum(f.valuations)] for f in self.leaves]
        highs = [[*f.degrees, f.total_degree] for f in self.leaves]
        bounds = self._highest(np.hstack([-np.array(lows, float), np.array(highs, float)]))
        return [-b for b in bounds[: self.nvars + 1]], bounds[self.nvars + 1 :]

    def weight_bounds(self, term_weights: NDArray[np.int64]) -> tuple[int, int]:
        """Bounds on the weights of the terms of the result, given those of the leaves' terms."""
        least, most = self._highest(self._by_leaf(np.stack([-term_weights, term_weights], axis=1)))
        return -least, most

    def _by_leaf(self, values: NDArray[np.int64]) -> Floats:
        """The greatest of each column among the terms of each leaf."""
        greatest = np.zeros((len(self.leaves), values.shape[1]))
        filled = self._lengths > 0
        starts = np.cumsum(self._lengths) - self._lengths
        greatest[filled] = np.maximum.reduceat(values, starts[filled])
        return greatest

    def _highest(self, of_leaves: Floats) -> list[int]:
        """For each column, a bound on a degree of the result from that degree of each leaf."""
        values = np.concatenate([of_leaves, np.empty((len(self._gates), of_leaves.shape[1]))])
        values[np.flatnonzero(self._lengths == 0)] = -np.inf
        for register, (gate, operands) in enumerate(self._gates, len(self.leaves)):
            checkpoint()
            if isinstance(gate, Determinant):
                matrix = values[operands].reshape(gate.order, gate.order, -1)
                value = np.minimum(_cover(matrix), _cover(matrix.swapaxes(0, 1)))
            elif isinstance(gate, Product):
                value = np.array(gate.powers, float) @ values[operands]
            else:
                value = values[operands].max(axis=0)
            # Anything larger is refused, and must not overflow on the way there.
            values[register] = np.clip(value, -(2.0**200), 2.0**200)
        return list(map(int, values[-1]))

    def bits_at(self, point: Sequence[int]) -> int:
        """A bound on the bits of any coefficient, once each variable is scaled by an integer."""
        scales = [math.ceil(math.log2(abs(a)) * LOGARITHM_SCALE) for a in point]
        scaling = self._by_leaf(self.monomials.weigh(scales)[:, None])[:, 0] / LOGARITHM_SCALE
        values = np.concatenate([self._leaf_norms + scaling, np.empty(len(self._gates))])
        for register, (gate, operands) in enumerate(self._gates, len(self.leaves)):
            checkpoint()
            if isinstance(gate, Determinant):
                matrix = values[operands].reshape(gate.order, gate.order)
                value = min(np.logaddexp2.reduce(matrix, axis).sum() for axis in (0, 1))
            elif isinstance(gate, Product):
                value = np.array(gate.powers, float) @ values[operands]
            else:
                value = np.logaddexp2.reduce(values[operands])
            values[register] = min(value, 2.0**200)
        return math.ceil(float(values[-1]) * 1.001) + 1  # with room for rounding

    @lazy
    def _leaf_norms(self) -> Floats:
        return np.array([log_norm(f) for f in self.leaves])


def _cover(matrix: Floats) -> Floats:
    """The sum of some u_i and v_j with u_i + v_j >= each entry. No permutation's sum is more."""
    rows = matrix.max(axis=1)
    return np.asarray(rows.sum(axis=0) + (matrix - rows[:, None]).max(axis=0).sum(axis=0))


def log_norm(f: Terms) -> float:
    """The logarithm of a norm of f's numerator. That of a product is at most the product.

    It is the sum of the sizes of all coordinates, times what reducing a product can add.
    """
    if not len(f):
        return -math.inf
    field = f.field
    growth = (field.degree - 1) * math.log2(1 + max(map(abs, field.modulus)))
    return f.bits + math.log2(len(f) * field.degree) + growth
