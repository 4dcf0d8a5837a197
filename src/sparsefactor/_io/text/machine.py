"""Run the steps of a parsed text. Products are multiplied out only where a sum needs it."""

from __future__ import annotations

from ..._algebra.expansion import Pieces, add, constant_power, expand
from ..._algebra.expression import Expression
from ..._algebra.fields import QQ, Element, Field
from ..._algebra.fields.elements import division_by_zero
from ..._algebra.sizes import require_few_denominators
from ..._algebra.terms import Terms
from ..._kernel.text import ParseError, Program
from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from ..._runtime.limits import MAX_EXPONENT, current_limits
from .atoms import Number, number_in
from .flat_sums import read_flat_sum
from .horner import LONG_SUM, Horner
from .problems import explain, exponent_too_large
from .source import Passage
from .vocabulary import Vocabulary

#: Exponents inside exponents are read by recursion. Any real tower is over the limits long before.
TALLEST_TOWER = 32
#: So many summands take a tenth of a second to read, which is worth a look at what they are.
MANY_SUMMANDS = 1024


class Machine:
    """Runs the steps of a program, which is `height` levels up in a tower of exponents."""

    def __init__(self, passage: Passage, field: Field, height: int = 0) -> None:
        self.passage, self.field, self.height = passage, field, height

    def run(self, program: Program, vocabulary: Vocabulary) -> Pieces:
        nvars = len(vocabulary.variables)
        program.bind(vocabulary.columns, nvars)
        stack: list[Pieces | Horner] = []
        steps = program.steps()
        # A hopeless sum of fractions is refused as soon as enough of them have been read.
        longest_sum = max((step[1] for step in steps if step[0] == "sum"), default=0)
        next_check = MANY_SUMMANDS
        for operation, value, offset, begin, end in steps:
            checkpoint()
            if longest_sum >= len(stack) >= next_check:
                require_few_denominators([entry for entry in stack if isinstance(entry, list)])
                next_check *= 2
            if operation == "leaf":
                try:
                    table = program.table(value)
                except ParseError as error:
                    raise explain(self.passage, *error.args) from None
                stack.append(read_flat_sum(self.passage, table, self.field, vocabulary.constants))
            elif operation == "sum":
                stack[-value:] = [self._sum(stack[-value:], nvars)]
            elif operation == "product":
                stack[-value:] = [_product(stack[-value:])]
            elif operation == "power":
                stack[-1] = self._power(_pieces(stack[-1]), value, offset)
            else:
                stack[-1] = self._raise(_pieces(stack[-1]), nvars, value, offset, begin, end)
        return _pieces(stack[0])

    def _sum(self, entries: list[Pieces | Horner], nvars: int) -> Pieces | Horner:
        horner, summands = _deepest_and_others(entries)
        if horner and horner.add(summands):
            return horner
        total = add(self.field, nvars, [*summands, horner.pieces()] if horner else summands)
        return Horner(total[0][0]) if len(total) == 1 and len(total[0][0]) >= LONG_SUM else total

    def _power(self, pieces: Pieces, power: int, offset: int) -> Pieces:
        if power < 0 and not all(len(f) for f, _ in pieces):
            raise self.passage.error(offset, division_by_zero(self.field).message)
        if any(abs(k * power) > MAX_EXPONENT for _, k in pieces):
            raise exponent_too_large()
        return [
            (constant_power(f, k * power), 1) if f.is_constant else (f, k * power)
            for f, k in (pieces if power else ())
        ]

    def _raise(
        self, pieces: Pieces, nvars: int, sign: int, offset: int, begin: int, end: int
    ) -> Pieces:
        exponent = self._rational(begin, end)
        if exponent is not None and exponent.denominator == 1:
            return self._power(pieces, sign * int(exponent.numerator), offset)
        caret = max(self.passage.data.rfind(mark, offset, begin) for mark in (b"^", b"**"))
        if exponent is None or (base := self._rational(offset, caret)) is None:
            message = f"an exponent must be an integer, not {self.passage.quote(begin, end)}"
            raise self.passage.error(begin, message)
        try:
            root = number_in(self.field, Number(base, exponent))
        except InputError as error:
            raise self.passage.error(offset, error.message) from None
        return self._power([(Terms.constant(self.field, nvars, root), 1)], sign, offset)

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
        pieces = Machine(part, QQ, self.height + 1).run(program, vocabulary)
        return expand(Expression(QQ, (), tuple(pieces))).leading_coefficient


def _product(entries: list[Pieces | Horner]) -> Pieces | Horner:
    horner, factors = _deepest_and_others(entries)
    *others, product = sorted(factors, key=len)
    product.extend(piece for pieces in others for piece in pieces)
    if horner and horner.multiply(product):
        return horner
    product.extend(horner.pieces() if horner else ())
    return product


def _deepest_and_others(entries: list[Pieces | Horner]) -> tuple[Horner | None, list[Pieces]]:
    forms = [entry for entry in entries if isinstance(entry, Horner)]
    deepest = max(forms, key=lambda form: len(form.levels), default=None)
    return deepest, [_pieces(entry) for entry in entries if entry is not deepest]


def _pieces(entry: Pieces | Horner) -> Pieces:
    return entry.pieces() if isinstance(entry, Horner) else entry
