"""Run the steps of a parsed text. Products are multiplied out only where a sum needs it."""

from __future__ import annotations

from contextlib import suppress
from typing import Any, TypeAlias

from ..._algebra.expansion import Pieces, expand, raised
from ..._algebra.expression import Expression
from ..._algebra.factor_table import Factoring, FactorTable
from ..._algebra.fields import QQ, Element, Field
from ..._algebra.fields.constants import read_constant, spell_constant
from ..._algebra.fields.elements import division_by_zero
from ..._algebra.fraction_sums import LONGEST_REMEMBERED, Summation
from ..._algebra.terms import Terms
from ..._kernel.text import ParseError, Program, Table
from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from ..._runtime.limits import current_limits
from .atoms import Number, Radical, number_in
from .flat_sums import read_flat_sum
from .horner import LONG_SUM, Horner
from .problems import explain
from .source import Passage
from .vocabulary import Constants, Vocabulary

#: Exponents inside exponents are read by recursion. Any real tower is over the limits long before.
TALLEST_TOWER = 32

Value: TypeAlias = Pieces | Horner


class Machine:
    """Runs the steps of a program, which is `height` levels up in a tower of exponents.

    With `factoring`, sums of fractions are taken over their least common denominator.
    """

    def __init__(
        self, passage: Passage, field: Field, factoring: Factoring | None = None, height: int = 0
    ) -> None:
        self.passage, self.field, self.height = passage, field, height
        self.table = FactorTable(factoring)

    def expression(self, program: Program, vocabulary: Vocabulary) -> Expression:
        """The value of the program, with what its sums have shown to be irreducible."""
        pieces = self.run(program, vocabulary)
        known = self.table.irreducible_among(f for f, power in pieces if power < 0)
        return Expression(self.field, vocabulary.variables, tuple(pieces), known)

    def run(self, program: Program, vocabulary: Vocabulary) -> Pieces:
        """The value of the program."""
        program.bind(vocabulary.columns, len(vocabulary.variables))
        return as_pieces(self._run(program, vocabulary.constants, len(vocabulary.variables)))

    def _run(self, program: Program, constants: Constants, nvars: int) -> Any:
        self.nvars, self.constants = nvars, constants
        self.summation = Summation(self.field, nvars, self.table)
        stack: list[Any] = []
        leaves: dict[int, Any] = {}
        for operation, value, offset, begin, end in program.steps():
            if operation == "leaf":
                leaf = leaves.get(value)
                if leaf is None:
                    checkpoint()
                    try:
                        table = program.table(value)
                    except ParseError as error:
                        raise explain(self.passage, *error.args) from None
                    leaf = self._leaf(table)
                    if len(table) <= LONGEST_REMEMBERED:
                        leaves[value] = leaf
                stack.append(leaf.copy())
            elif operation == "product":
                checkpoint()
                stack[-value:] = [self._product(stack[-value:])]
            elif operation == "power":
                stack[-1] = self._power(stack[-1], value, offset)
            elif operation == "sum":
                stack[-value:] = [self._sum(stack[-value:])]
            elif operation == "raise":
                stack[-1] = self._raise(stack[-1], value, offset, begin, end)
            else:
                stack[-value:] = [self._call(operation, stack[-value:], offset)]
        return stack[0]

    def _leaf(self, table: Table) -> Any:
        return read_flat_sum(self.passage, table, self.field, self.constants)

    def _sum(self, entries: list[Value]) -> Any:
        horner, summands = _deepest_and_others(entries)
        if horner and horner.add(summands):
            return horner
        total = self.summation.add([*summands, horner.pieces()] if horner else summands)
        is_long = len(total) == 1 and total[0][1] == 1 and len(total[0][0]) >= LONG_SUM
        return Horner(total[0][0]) if is_long else total

    def _product(self, entries: list[Value]) -> Any:
        horner, factors = _deepest_and_others(entries)
        product = max(factors, key=len)
        for pieces in factors:
            if pieces is not product:
                product += pieces
        if horner and horner.multiply(product):
            return horner
        product.extend(horner.pieces() if horner else ())
        return product

    def _power(self, base: Value, power: int, offset: int) -> Any:
        pieces = as_pieces(base)
        if power < 0 and not all(len(f) for f, _ in pieces):
            raise self.passage.error(offset, division_by_zero(self.field).message)
        return raised(pieces, power)

    def _call(self, operation: str, entries: list[Any], offset: int) -> Any:
        raise self.passage.error(offset, f"a {operation} cannot stand here")

    def _raise(self, value: Value, sign: int, offset: int, begin: int, end: int) -> Any:
        exponent = self._rational(begin, end)
        if exponent is not None and exponent.denominator == 1:
            return self._power(value, sign * int(exponent.numerator), offset)
        caret = max(self.passage.data.rfind(mark, offset, begin) for mark in (b"^", b"**"))
        if exponent is None or (number := self._root(value, offset, caret, exponent)) is None:
            message = f"an exponent must be an integer, not {self.passage.quote(begin, end)}"
            raise self.passage.error(begin, message)
        try:
            root = number_in(self.field, number)
        except InputError as error:
            raise self.passage.error(offset, error.message) from None
        return self._power([(Terms.constant(self.field, self.nvars, root), 1)], sign, offset)

    def _root(self, base: Any, begin: int, end: int, exponent: Element) -> Number | Radical | None:
        """A fractional power of the base that is written there; None if it has variables."""
        pieces = base if isinstance(base, list) else [(None, 1)]
        if all(isinstance(f, Terms) and f.is_constant for f, _ in pieces):
            written = self.passage.part(begin, end).data.decode(errors="replace")
            with suppress(InputError):  # decimals and the like are left to the parser
                return Radical(spell_constant(read_constant(f"({written})^({exponent})")))
        rational = self._rational(begin, end)
        return None if rational is None else Number(rational, exponent)

    def _rational(self, begin: int, end: int) -> Element | None:
        """The value of part of the text over QQ, whatever the field; None if it has variables."""
        if self.height == TALLEST_TOWER:
            raise self.passage.error(begin, f"more than {TALLEST_TOWER} exponents are stacked here")
        part = self.passage.part(begin, end)
        try:
            program = Program(part.data, current_limits().nesting)
        except ParseError as error:
            raise explain(part, *error.args) from None
        vocabulary = Vocabulary(part, program.atoms(), QQ, None)
        if vocabulary.variables:
            return None
        pieces = Machine(part, QQ, height=self.height + 1).run(program, vocabulary)
        return expand(Expression(QQ, (), tuple(pieces))).leading_coefficient


def _deepest_and_others(entries: list[Value]) -> tuple[Horner | None, list[Pieces]]:
    plain = [entry for entry in entries if isinstance(entry, list)]
    if len(plain) == len(entries):
        return None, plain
    forms = [entry for entry in entries if isinstance(entry, Horner)]
    deepest = max(forms, key=lambda form: len(form.levels))
    return deepest, [as_pieces(entry) for entry in entries if entry is not deepest]


def as_pieces(entry: Value) -> Pieces:
    """A value of the machine as a plain product."""
    return entry.pieces() if isinstance(entry, Horner) else entry
