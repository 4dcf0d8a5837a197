"""Decide which atoms of an expression are variables, and which are elements of the field."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from ..._algebra.fields import Element, Field
from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from .atoms import Name, Number, number_in, read_atom, read_digits
from .names import natural_order, quoted_name
from .source import Passage, quoted

#: A name that is more likely a variable than a function: a letter other than f, g, h and O, with
#: any digits, or a name with an index.
_LIKELY_VARIABLE = re.compile(r"[^\WfghFGHO][\d_]*|.+[\])]")


class Constants(dict[int, Element]):
    """Integers are converted when asked for: a sum may be refused long before its last one."""

    def __init__(self, atoms: Sequence[tuple[str, int]], field: Field) -> None:
        self._atoms, self._field = atoms, field

    def most_digits(self, factors: Iterable[tuple[int, int]]) -> int:
        """About how long a product of powers of atoms can be, judged by their spellings."""
        return sum(len(self._atoms[atom][0]) * abs(power) for atom, power in factors)

    def __missing__(self, atom: int) -> Element:
        value = self[atom] = self._field(read_digits(self._atoms[atom][0]))
        return value


class Vocabulary:
    """For each atom, `columns` has its variable, or -1 if it has a value in `constants`."""

    def __init__(
        self,
        passage: Passage,
        atoms: Sequence[tuple[str, int]],
        field: Field,
        variables: Sequence[str] | None,
    ) -> None:
        self._passage, self._field = passage, field
        self._declared = frozenset(variables or ())
        self.constants = Constants(atoms, field)
        #: The name and first offset of each atom that is a variable.
        self._uses: dict[int, tuple[Name, int]] = {}
        for atom, (spelling, offset) in enumerate(atoms):
            if spelling.isdigit() and spelling.isascii():
                continue
            checkpoint()
            try:
                meaning = self._meaning(spelling)
            except InputError as error:
                raise passage.error(offset, error.message) from None
            if isinstance(meaning, Name):
                self._uses[atom] = meaning, offset
            else:
                self.constants[atom] = meaning

        #: The first offset of each variable.
        self.offsets = {name.text: offset for name, offset in reversed(self._uses.values())}
        if variables is None:
            self._check_calls()
        self.variables = natural_order(self.offsets) if variables is None else tuple(variables)
        column = {name: i for i, name in enumerate(self.variables)}
        self.columns = [-1] * len(atoms)
        for atom, (name, offset) in self._uses.items():
            if name.text not in column:
                listed = quoted(", ".join(self.variables))
                raise passage.error(
                    offset, f"{quoted(name.text)} is not among the variables {listed}"
                )
            self.columns[atom] = column[name.text]

    def _meaning(self, spelling: str) -> Name | Element:
        bare = spelling.removesuffix("(")
        if bare in self._declared and not bare[0].isdigit() and quoted_name(bare) is None:
            return Name(bare)
        atom = read_atom(spelling)
        if isinstance(atom, Number):
            return number_in(self._field, atom)
        symbols = self._field.symbols
        if atom.text in self._declared:
            return atom
        if atom.text in symbols:
            return symbols[atom.text]
        if atom.text == "I" and not atom.quoted and "i" in symbols and symbols["i"] ** 2 == -1:
            return symbols["i"]
        if spelling[0] in "\"'`" and re.search(r"[-+*/^]", atom.text):
            raise InputError(
                f"{quoted(spelling)} would be one variable; remove the quotation marks"
            )
        return atom

    def _check_calls(self) -> None:
        """x(y + 1) is a product if x is a variable elsewhere; otherwise x may be a function."""
        calls = [(name.text, offset) for name, offset in self._uses.values() if name.called]
        plain = calls and {name.text for name, _ in self._uses.values() if not name.called}
        for name, offset in calls:
            if name in plain:
                continue
            if not _LIKELY_VARIABLE.fullmatch(name):
                raise self._passage.error(
                    offset,
                    f"{quoted(name)} looks like a function, but the input must be a polynomial; "
                    "for a product, put * before the bracket",
                )
            self._passage.warn(offset, f"{name}(...) is read as the product {name}*(...)")
