"""Decide which atoms of an expression are variables, and which are elements of the field."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence

from ..._algebra.fields import AUTO, Element, Field
from ..._algebra.fields.radicals import constant_in, has_complex_values
from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from .atoms import Name, Number, Radical, number_in, read_atom, read_digits
from .names import OPAQUE_ADVICE, call_name, head_of, natural_order, quoted_name
from .source import Passage, quoted

#: A name that is more likely a variable than a function: a letter other than f, g, h and O, with
#: any digits, or a name with an index.
_LIKELY_VARIABLE = re.compile(r"[^\WfghFGHO][\d_]*|.+[\])]")
#: The parser's atoms for a name that directly follows a number, as in MATLAB's 2i.
_SUFFIXES = ("1i", "1j", "1im")
#: So many atoms take a few milliseconds to read.
ATOMS_PER_CHECK = 1024


class Constants(dict[int, Element]):
    """Atoms are converted when asked for: a sum may be refused long before its last one."""

    def __init__(self, atoms: Sequence[tuple[str, int]], field: Field) -> None:
        self._atoms, self.field = atoms, field
        #: Of the atoms other than integers; a Name is a generator.
        self.meanings: dict[int, Name | Number | Radical] = {}

    def most_digits(self, factors: Iterable[tuple[int, int]]) -> int:
        """About how long a product of powers of atoms can be, judged by their spellings."""
        return sum(len(self._atoms[atom][0]) * abs(power) for atom, power in factors)

    def __missing__(self, atom: int) -> Element:
        meaning = self.meanings.get(atom)
        if meaning is None:
            value = self.field(read_digits(self._atoms[atom][0]))
        elif isinstance(meaning, Name):
            value = self.field.symbols[meaning.text]
        else:
            value = number_in(self.field, meaning)
        self[atom] = value
        return value


class Vocabulary:
    """For each atom, `columns` has its variable, or -1 if it has a value in `constants`.

    The calls of `heads` are opaque, and neither they nor the heads need be among `variables`.
    """

    def __init__(
        self,
        passage: Passage,
        atoms: Sequence[tuple[str, int]],
        field: Field,
        variables: Sequence[str] | None,
        opaque: bool = False,
        heads: Collection[str] = (),
    ) -> None:
        self._passage, self._atoms, self._field = passage, atoms, field
        self._declared = frozenset(variables or ())
        self.constants = Constants(atoms, field)
        #: The first offset of each variable, and of each radical.
        self.offsets: dict[str, int] = {}
        self.radicals: dict[str, int] = {}
        names: dict[int, Name] = {}
        symbols, has_calls = field.symbols, False
        for atom, (spelling, offset) in enumerate(atoms):
            if spelling.isdigit() and spelling.isascii():
                continue
            if atom % ATOMS_PER_CHECK == ATOMS_PER_CHECK - 1:
                checkpoint()
            is_opaque = opaque or (bool(heads) and head_of(spelling) in heads)
            try:
                meaning = self._meaning(spelling, is_opaque)
            except InputError as error:
                raise passage.error(offset, error.message) from None
            if isinstance(meaning, Name) and (
                meaning.text not in symbols or meaning.text in self._declared
            ):
                names[atom] = meaning
                has_calls |= meaning.called
                self.offsets.setdefault(meaning.text, offset)
            else:
                self.constants.meanings[atom] = meaning
                if isinstance(meaning, Radical):
                    self.radicals.setdefault(meaning.text, offset)

        if variables is None:
            if has_calls:
                self._check_calls(names)
            self.variables = natural_order(self.offsets)
        else:
            self.variables = (*variables, *self._unlisted(variables, heads))
        column = {name: i for i, name in enumerate(self.variables)}
        self.columns = [-1] * len(atoms)
        for atom, name in names.items():
            self.columns[atom] = column[name.text]

    def _meaning(self, spelling: str, opaque: bool) -> Name | Number | Radical:
        if self._declared:
            bare = spelling.removesuffix("(")
            if bare in self._declared and not bare[0].isdigit() and quoted_name(bare) is None:
                return Name(bare)
        if spelling in _SUFFIXES:
            if self._is_imaginary_suffix(spelling[1:]):
                return self._imaginary_unit() or Radical("i")
            spelling = spelling[1:]
        atom = read_atom(spelling, opaque)
        if isinstance(atom, Name):
            is_free = atom.may_be_constant and atom.text not in self._declared
            return self._constant_or_name(atom) if is_free else atom
        if atom == Radical("i"):
            return self._imaginary_unit() or atom
        if opaque and isinstance(atom, Radical) and self._field is not AUTO:
            is_call = head_of(spelling).isalpha() and spelling.endswith((")", "]"))
            if is_call and constant_in(self._field, atom.text) is None:
                return Name(call_name(spelling))
        return atom

    def _constant_or_name(self, name: Name) -> Name | Radical:
        """i, I and zeta7 are numbers only where the field says so."""
        if name.text in self._field.symbols:
            return name
        if name.text == "I" and (unit := self._imaginary_unit()):
            return unit
        if name.text == "i" and (self._field is not AUTO or self._has_any("h", "j", "k")):
            return name
        if self._field is AUTO or has_complex_values(self._field):
            return Radical(name.text)
        return name

    def _imaginary_unit(self) -> Name | None:
        """The generator that is called i and squares to -1, if there is one."""
        symbols = self._field.symbols
        return next((Name(i) for i in "iI" if i in symbols and symbols[i] ** 2 == -1), None)

    def _is_imaginary_suffix(self, letter: str) -> bool:
        """Whoever writes * elsewhere, or the 1 of 1i, does not mean a product."""
        if letter in self._declared or letter in self._field.symbols or self._has_any(letter):
            return False
        data = self._passage.data
        return b"*" in data or re.search(rb"(?<![\w./])1(?:im?|j)\b", data) is not None

    def _has_any(self, *spellings: str) -> bool:
        return any(spelling in spellings for spelling, _ in self._atoms)

    def _unlisted(self, variables: Sequence[str], heads: Collection[str]) -> tuple[str, ...]:
        unlisted = [name for name in self.offsets if name not in self._declared]
        for name in unlisted:
            if head_of(name) not in heads:
                message = (
                    f"{quoted(name)} is not among the variables {quoted(', '.join(variables))}"
                )
                raise self._passage.error(self.offsets[name], message)
        return natural_order(unlisted)

    def _check_calls(self, names: dict[int, Name]) -> None:
        """x(y + 1) is a product if x is a variable elsewhere; otherwise x may be a function."""
        calls = [(name.text, self._atoms[atom][1]) for atom, name in names.items() if name.called]
        plain = {name.text for name in names.values() if not name.called}
        for name, offset in calls:
            if name in plain:
                continue
            if not _LIKELY_VARIABLE.fullmatch(name):
                raise self._passage.error(
                    offset,
                    f"{quoted(name)} looks like a function, but the input must be a polynomial; "
                    f"for a product, put * before the bracket; {OPAQUE_ADVICE}",
                )
            self._passage.warn(offset, f"{name}(...) is read as the product {name}*(...)")
