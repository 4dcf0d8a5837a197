"""Multiplying out gates exactly, term by term, within an allowance of work."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..._algebra.expansion import multiplied
from ..._algebra.formula import Determinant, Gate, Node, Product, fold, in_rows
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint, report
from ..._runtime.limits import require_within
from .blocks import permutation_sign

#: Work is counted in pairs of terms multiplied. A call from Python costs as much as this many,
CALL_COST = 10_000
#: and a term of a result, which is stored and later sorted, as much as this many.
TERM_COST = 30
#: Expansion by minors keeps a minor for each set of the columns that are begun and not finished.
#: Beyond this many such columns, elimination with exact division is the lesser evil.
MOST_OPEN_COLUMNS = 18


class TooCostly(Exception):
    """Multiplying out would take more work than was allowed."""


class Multiplier:
    """Multiplies out gates that neither divide nor eliminate, or raises TooCostly."""

    def __init__(self, allowance: float = math.inf) -> None:
        self._allowance = allowance

    def value(self, root: Node) -> Terms:
        """The polynomial that the root computes."""
        return fold(root, lambda f: f, self._gate)

    def _spend(self, work: int) -> None:
        checkpoint()
        self._allowance -= work
        if self._allowance < 0:
            raise TooCostly

    def _times(self, f: Terms, g: Terms) -> Terms:
        self._spend(CALL_COST + len(f) * len(g) * f.limbs.shape[-1] * g.limbs.shape[-1])
        product = f * g
        self._spend(TERM_COST * len(product))
        return product

    def _total(self, parts: Sequence[Terms]) -> Terms:
        self._spend(CALL_COST)
        total = Terms.sum(parts)
        require_within("terms", len(total), "multiplying out the input")
        return total

    def _gate(self, gate: Gate, operands: list[Terms]) -> Terms:
        if isinstance(gate, Determinant):
            return self._determinant(in_rows(operands, gate.order))
        if not isinstance(gate, Product):
            return self._total(operands)
        field, nvars = operands[0].field, operands[0].nvars
        powers = list(zip(operands, gate.powers, strict=True))
        if self._allowance == math.inf:
            return multiplied(field, nvars, powers)
        product = multiplied(field, nvars, [(f, e) for f, e in powers if len(f) <= 1])
        for f, power in powers:
            for _ in range(power if len(f) > 1 else 0):
                product = self._times(product, f)
        return product

    def _determinant(self, rows: list[list[Terms]]) -> Terms:
        order, most_open = _narrow_order(rows)
        if most_open > MOST_OPEN_COLUMNS:
            return self._by_elimination(rows)
        value = self._by_minors([rows[i] for i in order])
        return value if permutation_sign(order) > 0 else -value

    def _by_minors(self, rows: list[list[Terms]]) -> Terms:
        """All minors of the first rows are one polynomial: an extra variable marks each column."""
        first, n = rows[0][0], len(rows)
        nvars = first.nvars
        last_row = [max(i for i in range(n) if len(rows[i][j]) or not i) for j in range(n)]
        minors = Terms.constant(first.field, nvars + n, first.field.one)
        for i, row in enumerate(rows):
            report("multiplying out", len(minors))
            used = minors.exponents[:, nvars:]
            lacking = used[:, [j for j in range(n) if last_row[j] == i]] == 0
            missing, parts, held = lacking.sum(axis=1), [minors.take(slice(0))], 0
            for j, entry in enumerate(row):
                if not len(entry):
                    continue
                # A column that ends in this row is used now or never.
                fits = (used[:, j] == 0) & (missing == (last_row[j] == i))
                odd = used[:, j + 1 :].sum(axis=1, dtype=np.uint8) % 2 == 1
                marked = entry.embed(range(nvars), nvars + n).shift(
                    [int(k == nvars + j) for k in range(nvars + n)]
                )
                for chosen, signed in (fits & ~odd, marked), (fits & odd, -marked):
                    if chosen.any():
                        parts.append(self._times(minors.take(chosen), signed))
                        held += parts[-1].exponents.nbytes + parts[-1].limbs.nbytes
                        require_within("memory", 3 * held, "multiplying out the determinant")
            minors = self._total(parts)
        return minors.with_exponents(minors.exponents[:, :nvars])

    def _by_elimination(self, rows: list[list[Terms]]) -> Terms:
        """Bareiss's method, with the shortest entry as the pivot."""
        first = rows[0][0]
        self._spend(CALL_COST * len(rows) ** 3 // 3)
        previous, sign = Terms.constant(first.field, first.nvars, first.field.one), 1
        while rows:
            sizes = [(len(f), i, j) for i, row in enumerate(rows) for j, f in enumerate(row)]
            report("multiplying out", terms := sum(size for size, _, _ in sizes))
            require_within("terms", terms, "multiplying out the determinant")
            if not terms:
                return rows[0][0]
            _, i, j = min(size for size in sizes if size[0])
            sign *= (-1) ** (i + j)
            top = rows.pop(i)
            pivot = top.pop(j)
            for row in rows:
                below = -row.pop(j)
                for k, above in enumerate(top):
                    cross = self._total([self._times(row[k], pivot), self._times(below, above)])
                    quotient = cross.divide(previous)
                    assert quotient is not None
                    row[k] = quotient
            previous = pivot
        return previous if sign > 0 else -previous


def _narrow_order(rows: Sequence[Sequence[Terms]]) -> tuple[list[int], int]:
    """An order of the rows that opens few columns at a time, and the most that are ever open."""
    left = {i: {j for j, f in enumerate(row) if len(f)} for i, row in enumerate(rows)}
    lengths = [sum(map(len, row)) for row in rows]
    order, begun, most_open = [], set[int](), 0
    while left:
        checkpoint()
        order.append(min(left, key=lambda i: (len(left[i] - begun), -lengths[i])))
        begun |= left.pop(order[-1])
        most_open = max(most_open, len(begun & set().union(*left.values())))
    return order, most_open
