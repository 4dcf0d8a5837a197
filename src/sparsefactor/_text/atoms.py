"""What the names and numbers of an expression mean: a variable, or an element of the field."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import flint

from .._errors import InputError
from .._fields import QQ, Element, Field
from .._limits import require_within
from .expansion import element_power
from .names import natural_order, plain_name, quoted_name
from .source import Passage, quoted

#: Longer spellings are not worth remembering.
LONGEST_CACHED = 100
#: Slightly under log2(10).
BITS_PER_DIGIT = Fraction(332, 100)

_RATIONAL = r"[+-]?[0-9]+(?:/[0-9]+)?"
_ROOT = re.compile(
    rf"(?:sqrt|Sqrt|\\sqrt(?:\[(?P<index>[1-9][0-9]*)\])?|√|(?P<cube>cbrt|CubeRoot|∛))"
    rf"[(\[{{]?(?P<base>{_RATIONAL})[)\]}}]?"
)
_RATIONAL_POWER = re.compile(r"([0-9]+)(?:\^|\*\*)\(([+-]?[0-9]+/[+-]?[0-9]+)\)")
_RATIO = re.compile(r"(?:Rational|QQ)[(\[]([+-]?[0-9]+),([+-]?[0-9]+)[)\]]")


@dataclass(frozen=True)
class Name:
    """A variable or a generator. It is `called` if a bracket follows it directly."""

    text: str
    called: bool = False
    quoted: bool = False


@dataclass(frozen=True)
class Number:
    """A rational number to a rational power."""

    base: flint.fmpq
    exponent: flint.fmpq | int = 1


def read_atom(spelling: str) -> Name | Number:
    """What a spelling says, whatever the field."""
    return _cached_atom(spelling) if len(spelling) <= LONGEST_CACHED else _atom(spelling)


def _atom(spelling: str) -> Name | Number:
    bare = spelling.removesuffix("(")
    if bare.replace(".", "").isdigit() and bare.isascii():
        require_within("bits", int((len(bare) - 2) * BITS_PER_DIGIT), "a number")
        return Number(_rational(bare.replace(".", "")))
    if bare.isidentifier():
        return Name(plain_name(bare), called=bare != spelling)
    if name := quoted_name(bare):
        return Name(name, quoted=True)
    compact = "".join(bare.split())
    if root := _ROOT.fullmatch(compact):
        index = 3 if root["cube"] else flint.fmpz(root["index"] or 2)
        return Number(_rational(root["base"]), flint.fmpq(1, index))
    if power := _RATIONAL_POWER.fullmatch(compact):
        return Number(_rational(power[1]), _rational(power[2]))
    if ratio := _RATIO.fullmatch(compact):
        return Number(_rational(f"{ratio[1]}/{ratio[2]}"))
    if re.match(r"\\?[Ss]qrt\b|cbrt\b|[√∛]", compact):
        raise InputError(
            f"{quoted(bare)} is not allowed: only an integer or a fraction can be under a root"
        )
    return Name(plain_name(bare), called=bare != spelling)


_cached_atom = lru_cache(maxsize=1 << 14)(_atom)


def _rational(text: str) -> flint.fmpq:
    # python-flint converts digits quickly, and without Python's limit on their number.
    numerator, denominator = (flint.fmpz(p.lstrip("+")) for p in (*text.split("/"), "1")[:2])
    if denominator == 0:
        raise InputError("division by zero")
    return flint.fmpq(numerator, denominator)


def number_in(field: Field, number: Number) -> Element:
    """The number as an element; InputError for a radical that the field lacks."""
    if number.exponent == 1:
        return field(number.base)
    base, exponent = (
        Fraction(int(q.numerator), int(q.denominator)) for q in (number.base, number.exponent)
    )
    from .radicals import radical_in

    value = radical_in(field, base, exponent)
    if value is not None:
        return value
    if (root := _rational_power(number)) is not None:
        return field(root)
    if exponent == Fraction(1, 2):
        radical = "i" if base == -1 else f"sqrt({number.base})"
    else:
        bare = base > 0 and base.denominator == 1
        radical = f"{number.base if bare else f'({number.base})'}^({number.exponent})"
    message = f"{quoted(radical)} is not in the field {field}"
    if field == QQ or field.name.startswith("QQ("):
        larger = f"QQ({', '.join([*field.symbols, radical])})"
        raise InputError(f'{message}; use --field "{larger}" or field="{larger}"')
    raise InputError(message + ("; write it in the generator" if field.symbols else ""))


def _rational_power(number: Number) -> flint.fmpq | None:
    """The value, if it is rational, as that of sqrt(4) is."""
    base, power, index = number.base, int(number.exponent.numerator), number.exponent.denominator
    if (base < 0 and index > 1) or index > base.height_bits() + 1:
        return None
    root = (
        flint.fmpq(base.numerator.root(int(index)), base.denominator.root(int(index)))
        if index > 1
        else base
    )
    return element_power(QQ, root, power) if root ** int(index) == base else None


class Vocabulary:
    """The meaning of each atom of an expression: `columns` has its variable, or -1 if it has a
    value in `constants`."""

    def __init__(
        self,
        passage: Passage,
        atoms: Sequence[tuple[str, int]],
        field: Field,
        variables: Sequence[str] | None,
    ) -> None:
        self._passage, self._field = passage, field
        self._declared = frozenset(variables or ())
        self.constants: dict[int, Element] = {}
        #: The name and first offset of each atom that is a variable.
        self._uses: dict[int, tuple[Name, int]] = {}
        for atom, (spelling, offset) in enumerate(atoms):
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
            if not re.fullmatch(r"[^\WfghFGHO][\d_]*|.+[\])]", name):
                raise self._passage.error(
                    offset,
                    f"{quoted(name)} looks like a function, but the input must be a polynomial; "
                    "for a product, put * before the bracket",
                )
            self._passage.warn(offset, f"{name}(...) is read as the product {name}*(...)")
