"""The factors that the shape of a formula gives away, before anything large is computed."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from ..._algebra.fields import Field
from ..._algebra.fields.elements import division_by_zero
from ..._algebra.formula import (
    Determinant,
    Elimination,
    Gate,
    Node,
    Product,
    Sum,
    absent_variable,
    determinant_of,
    fold,
    in_rows,
)
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint, report
from ..._runtime.errors import InputError
from .bezout import discriminant_of, resultant_of
from .blocks import diagonal_blocks
from .factored import Factored, without_common_part

#: The content of a row is sought among the factors of its shortest entry, if that is sure to be
#: quick: it has at most so many terms and this degree.
CONTENT_TERMS = 2000
CONTENT_DEGREE = 64

T = TypeVar("T")
_Parts = Iterator[tuple[Factored, int]]


class Simplifier:
    """Turns a formula into a product of polynomials and of gates that neither divide nor eliminate.

    `factored` factors a polynomial or such a gate completely. It is asked about denominators, and
    about the arguments of resultants and discriminants.
    """

    def __init__(self, field: Field, nvars: int, factored: Callable[[Node], Factored]) -> None:
        self._field, self._nvars, self._factored = field, nvars, factored

    def simplified(self, root: Node) -> Factored:
        """The value of the root."""
        return fold(root, Factored.of, self._gate)

    def _gate(self, gate: Gate, operands: list[Factored]) -> Factored:
        if isinstance(gate, Product):
            parts = self._product(operands, gate.powers)
        elif isinstance(gate, Determinant):
            parts = self._determinant(in_rows(operands, gate.order))
        elif isinstance(gate, Elimination):
            parts = self._elimination(gate, operands)
        else:
            parts = self._sum(operands)
        return Factored.product(self._field, parts)

    def _constant(self, value: int) -> Factored:
        return Factored(self._field, self._field(value), {})

    def _whole(self, node: Node) -> Factored:
        if isinstance(node, Gate):
            return Factored(self._field, self._field.one, {node: 1})
        return Factored.of(node)

    def _irreducibles(self, f: Factored) -> Factored:
        parts = [(self._factored(node), power) for node, power in f.powers.items()]
        return Factored.product(self._field, [(Factored(self._field, f.unit, {}), 1), *parts])

    def _product(self, operands: Sequence[Factored], powers: Sequence[int]) -> _Parts:
        for operand, power in zip(operands, powers, strict=True):
            # Factored denominators have a least common multiple that can be read off.
            part = operand if power > 0 else self._irreducibles(operand)
            if power < 0 and part.is_zero:
                raise division_by_zero(self._field)
            yield part, power

    def _sum(self, operands: Sequence[Factored]) -> _Parts:
        common, rests = without_common_part(operands)
        nodes = [rest.as_node(self._nvars) for rest in rests]
        summands: list[Node] = [node for node in nodes if isinstance(node, Gate)]
        plain = [node for node in nodes if not isinstance(node, Gate)]
        total = plain[0] if len(plain) == 1 else Terms.sum(plain) if plain else None
        if total is not None and (len(total) or not summands):
            summands.append(total)
        yield common, 1
        if len(summands) == 1 and isinstance(summands[0], Gate):
            yield rests[[node is summands[0] for node in nodes].index(True)], 1
        else:
            yield self._whole(summands[0] if len(summands) == 1 else Sum(tuple(summands))), 1

    # Determinants

    def _determinant(self, rows: list[list[Factored]]) -> _Parts:
        report("block triangular form", len(rows) ** 2)
        sparse = [{j: entry for j, entry in enumerate(row) if not entry.is_zero} for row in rows]
        sign, blocks = diagonal_blocks([list(row) for row in sparse])
        yield self._constant(sign), 1
        for chosen, columns in blocks:
            if len(chosen) == 1:
                yield rows[chosen[0]][columns[0]], 1
            else:
                place = {j: k for k, j in enumerate(columns)}
                yield from self._block(
                    [
                        {place[j]: entry for j, entry in sparse[i].items() if j in place}
                        for i in chosen
                    ]
                )

    def _block(self, rows: list[dict[int, Factored]]) -> _Parts:
        """The contents of the rows, then of the columns, then the determinant of what is left."""
        for _ in "rows", "columns":
            for line in rows:
                common, rests = without_common_part(list(line.values()))
                line.update(zip(list(line), rests, strict=True))
                yield common, 1
            rows = _transposed(rows)
        nodes = [{j: entry.as_node(self._nvars) for j, entry in row.items()} for row in rows]
        for _ in "rows", "columns":
            for entries in nodes:
                yield from self._take_content(entries)
            nodes = _transposed(nodes)
        zero = Terms.constant(self._field, self._nvars, self._field.zero)
        filled = [[row.get(j, zero) for j in range(len(nodes))] for row in nodes]
        yield self._whole(determinant_of(filled)), 1

    def _take_content(self, line: dict[int, Node]) -> _Parts:
        """Divide a row or column, in place, by each factor that all its entries have."""
        checkpoint()
        entries = {j: f for j, f in line.items() if not isinstance(f, Gate)}
        if len(entries) < len(line):
            return
        monomial = [
            min(powers) for powers in zip(*(f.valuations for f in entries.values()), strict=True)
        ]
        for i, power in enumerate(monomial):
            if power:
                yield Factored.of(Terms.variable(self._field, self._nvars, i)), power
        entries = {j: f.shift([-power for power in monomial]) for j, f in entries.items()}
        shortest = min(entries.values(), key=len)
        highest = max(max(f.degrees, default=0) for f in entries.values())
        if 1 < len(shortest) <= CONTENT_TERMS and highest <= CONTENT_DEGREE:
            for g in self._factored(shortest).powers:
                assert isinstance(g, Terms)
                while len(g) > 1 and (quotients := _quotients(entries, g)):
                    entries = quotients
                    yield Factored.of(g), 1
        line.update(entries)

    # Resultants and discriminants

    def _elimination(self, gate: Elimination, operands: Sequence[Factored]) -> _Parts:
        arguments = [self._irreducibles(operand) for operand in operands]
        if any(argument.is_zero for argument in arguments):
            yield self._constant(0), 1
            return
        x = gate.variable
        contents, primitives = zip(*(self._by_variable(f, gate) for f in arguments), strict=True)
        degrees = [sum(g.degrees[x] * e for g, e in factors) for factors in primitives]
        if not any(degrees):
            raise absent_variable(gate.name, len(operands))
        if len(operands) == 2:
            yield from zip(contents, reversed(degrees), strict=True)
            for (f, a), (g, b) in itertools.product(*primitives):
                yield self._constant(0) if f == g else self.simplified(resultant_of(f, g, x)), a * b
        elif any(e > 1 for _, e in primitives[0]):
            yield self._constant(0), 1
        else:
            yield contents[0], 2 * degrees[0] - 2
            for f, _ in primitives[0]:
                yield self.simplified(discriminant_of(f, x)), 1
            for (f, _), (g, _) in itertools.combinations(primitives[0], 2):
                yield self.simplified(resultant_of(f, g, x)), 2

    def _by_variable(
        self, f: Factored, gate: Elimination
    ) -> tuple[Factored, list[tuple[Terms, int]]]:
        """The part of an argument that is free of the variable, and its other factors."""
        holding = {
            g: e for g, e in f.powers.items() if isinstance(g, Terms) and g.degrees[gate.variable]
        }
        if any(e < 0 for e in holding.values()):
            raise InputError(f"cannot eliminate {gate.name}: it is in a denominator")
        free = {g: e for g, e in f.powers.items() if g not in holding}
        return Factored(self._field, f.unit, free), list(holding.items())


def _transposed(lines: list[dict[int, T]]) -> list[dict[int, T]]:
    """For a square matrix that is held by its nonzero entries."""
    others: list[dict[int, T]] = [{} for _ in lines]
    for i, line in enumerate(lines):
        for j, entry in line.items():
            others[j][i] = entry
    return others


def _quotients(entries: dict[int, Terms], g: Terms) -> dict[int, Terms] | None:
    """Each entry over g, unless one leaves a remainder or, over a number field, fractions."""
    quotients = {}
    for j, f in entries.items():
        quotient = f.divide(g)
        if quotient is None or quotient.denominator > 1:
            return None
        quotients[j] = quotient
    return quotients
