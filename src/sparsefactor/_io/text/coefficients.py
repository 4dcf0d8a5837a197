"""Run a parsed text with some names set apart, so that unrelated coefficients never meet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..._algebra.factor_table import FactorTable
from ..._algebra.fields import Field
from ..._algebra.unsummed import Unsummed
from ..._kernel.text import Program, Table
from ..._runtime.errors import InputError
from .flat_sums import split_flat_sum
from .machine import Machine, as_pieces
from .source import Passage, quoted
from .vocabulary import Vocabulary


def in_denominator(name: str) -> str:
    """The message for a collected name that something is divided by."""
    return (
        f"the collected name {quoted(name)} is in a denominator; "
        "collect only names in which the input is a polynomial"
    )


class KnownFunction(Exception):
    """The text has a determinant or a resultant, which must be multiplied out before collecting."""


class CoefficientMachine(Machine):
    """A machine whose values are `Unsummed` wherever one of the `collected` names occurs."""

    def __init__(
        self, passage: Passage, field: Field, table: FactorTable, collected: Sequence[str]
    ) -> None:
        super().__init__(passage, field)
        self.table, self._collected = table, collected
        #: For each atom that is a collected name, its place among those.
        self._places: dict[int, int] = {}

    def coefficients(
        self, program: Program, vocabulary: Vocabulary, others: Sequence[str]
    ) -> Unsummed:
        """The value of the program, with coefficients in the `others` of its variables."""
        place = {name: i for i, name in enumerate(self._collected)}
        column = {name: i for i, name in enumerate(others)}
        columns = list(vocabulary.columns)
        for atom, old in enumerate(vocabulary.columns):
            if old >= 0:
                name = vocabulary.variables[old]
                columns[atom] = column.get(name, -1)
                if name in place:
                    self._places[atom] = place[name]
        program.bind(columns, len(others))
        return _unsummed(self._run(program, vocabulary.constants, len(others)))

    def _leaf(self, table: Table) -> Any:
        split = split_flat_sum(self.passage, table, self.field, self.constants, self._places)
        for key, (pieces, offset) in split.items():
            for place, power in key:
                if power < 0:
                    raise self._in_denominator(place, offset)
            if not key and len(split) == 1:
                return pieces
        return Unsummed({key: [pieces] for key, (pieces, _) in split.items()})

    def _sum(self, entries: list[Any]) -> Any:
        sums = [entry for entry in entries if isinstance(entry, Unsummed)]
        if not sums:
            return super()._sum(entries)
        total = max(sums, key=len)
        for entry in entries:
            if entry is not total:
                total.absorb(_unsummed(entry))
        return total

    def _product(self, entries: list[Any]) -> Any:
        plain = [entry for entry in entries if not isinstance(entry, Unsummed)]
        if len(plain) == len(entries):
            return super()._product(entries)
        product, *others = (entry for entry in entries if isinstance(entry, Unsummed))
        for other in others:
            product = product.times(other, self.summation)
        if plain:
            product = product.scaled(as_pieces(super()._product(plain)), self.summation)
        return product

    def _power(self, base: Any, power: int, offset: int) -> Any:
        if not isinstance(base, Unsummed):
            return super()._power(base, power, offset)
        if power >= 0:
            return base.power(power, self.summation)
        coefficients = base.settled(self.summation)
        for key in filter(None, coefficients):
            raise self._in_denominator(key[0][0], offset)
        return super()._power(coefficients.get((), self.summation.zero), power, offset)

    def _call(self, operation: str, entries: list[Any], offset: int) -> Any:
        raise KnownFunction

    def _in_denominator(self, place: int, offset: int) -> InputError:
        return self.passage.error(offset, in_denominator(self._collected[place]))


def _unsummed(value: Any) -> Unsummed:
    return value if isinstance(value, Unsummed) else Unsummed({(): [as_pieces(value)]})
