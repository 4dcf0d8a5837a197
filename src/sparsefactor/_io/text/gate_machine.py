"""Run the steps of a text that may hold determinants, resultants or sums too large to expand."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from ..._algebra.expression import Expression
from ..._algebra.formula import (
    Determinant,
    Formula,
    Gate,
    Node,
    Sum,
    arranged,
    elimination,
    product_of,
)
from ..._algebra.terms import Terms
from ..._kernel.text import Program
from ..._runtime.errors import InputError, LimitError, Timeout
from ..._runtime.limits import MAX_EXPONENT
from .machine import Machine
from .problems import exponent_too_large
from .vocabulary import Vocabulary

#: Every summand is multiplied by the denominators of all the others. With more of them than this,
#: a sum that the limits refuse is out of reach as a formula too.
MOST_DENOMINATORS = 300


class FormulaMachine(Machine):
    """A machine whose products may hold gates, for what it cannot or may not multiply out."""

    _has_gates = False

    def value(
        self, program: Program, vocabulary: Vocabulary, variables: Sequence[str] | None
    ) -> Expression | Formula:
        """The value of the program, which is a formula if a gate was needed."""
        self._names = vocabulary.variables
        product = self.expression(program, vocabulary)
        if not self._has_gates:
            return product
        return arranged(self.field, self._names, self._node(list(product.pieces)), variables)

    def _call(self, operation: str, entries: list[Any], offset: int) -> Any:
        self._has_gates = True
        operands = tuple(map(self._node, entries))
        if operation == "determinant":
            return [(Determinant(operands, math.isqrt(len(operands))), 1)]
        variable = operands[-1]
        if isinstance(variable, Gate) or variable.is_constant:
            raise self.passage.error(offset, f"the last argument of a {operation} is no variable")
        index = variable.degrees.index(1)
        try:
            return [(elimination(operands[:-1], index, self._names[index]), 1)]
        except InputError as error:
            raise self.passage.error(offset, error.message) from None

    def _sum(self, entries: list[Any]) -> Any:
        if not (self._has_gates and any(map(_holds_gate, entries))):
            try:
                return super()._sum([e.copy() if isinstance(e, list) else e for e in entries])
            except Timeout:
                raise
            except LimitError:
                if len({f for e in entries for f, k in _listed(e) if k < 0}) > MOST_DENOMINATORS:
                    raise
                self._has_gates = True
        return [(Sum(tuple(map(self._node, entries))), 1)]

    def _product(self, entries: list[Any]) -> Any:
        if self._has_gates and any(map(_holds_gate, entries)):
            return [piece for entry in entries for piece in _listed(entry)]
        return super()._product(entries)

    def _power(self, base: Any, power: int, offset: int) -> Any:
        if not (self._has_gates and _holds_gate(base)):
            return super()._power(base, power, offset)
        gates = [(node, k * power) for node, k in base if isinstance(node, Gate) and power]
        if any(abs(k) > MAX_EXPONENT for _, k in gates):
            raise exponent_too_large()
        plain = [piece for piece in base if not isinstance(piece[0], Gate)]
        return super()._power(plain, power, offset) + gates

    def _node(self, entry: Any) -> Node:
        pieces = _listed(entry)
        return (
            product_of(pieces) if pieces else Terms.constant(self.field, self.nvars, self.field.one)
        )


def _listed(entry: Any) -> list[tuple[Node, int]]:
    return entry if isinstance(entry, list) else list(entry.pieces())


def _holds_gate(entry: Any) -> bool:
    return isinstance(entry, list) and any(isinstance(node, Gate) for node, _ in entry)
