"""The smallest parts of an expression: names, numbers and radicals."""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import flint

from ..._algebra.fields import QQ, Element, Field
from ..._algebra.fields.elements import element_power
from ..._algebra.fields.radicals import radical_in
from ..._algebra.sizes import BRIEF_DIGITS, bits_for_digits
from ..._runtime.errors import InputError
from ..._runtime.isolation import isolated
from ..._runtime.limits import require_within
from .names import plain_name, quoted_name
from .source import quoted

#: Longer spellings are not worth remembering.
LONGEST_CACHED = 100

_RATIONAL = r"[+-]?[0-9]+(?:/[0-9]+)?"
_ROOT = re.compile(
    rf"(?:sqrt|Sqrt|\\sqrt(?:\[(?P<index>[1-9][0-9]*)\])?|√|(?P<cube>cbrt|CubeRoot|∛))"
    rf"[(\[{{]?(?P<base>{_RATIONAL})[)\]}}]?"
)
_RATIONAL_POWER = re.compile(r"([0-9]+)(?:\^|\*\*)\(([+-]?[0-9]+/[+-]?[0-9]+)\)")
_RATIO = re.compile(r"(?:Rational|Fraction|QQ)[(\[]([+-]?[0-9]+),([+-]?[0-9]+)[)\]]")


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


def read_digits(digits: str) -> flint.fmpz:
    """An integer of any length within the limit on bits."""
    require_within("bits", bits_for_digits(len(digits) - 1), "a number")
    if len(digits) <= BRIEF_DIGITS:
        return flint.fmpz(digits)
    return flint.fmpz(isolated(lambda: int(flint.fmpz(digits))))


def _atom(spelling: str) -> Name | Number:
    bare = spelling.removesuffix("(")
    if bare.replace(".", "").isdigit() and bare.isascii():
        return Number(flint.fmpq(read_digits(bare.replace(".", ""))))
    if bare.isidentifier():
        return Name(plain_name(bare), called=bare != spelling)
    if name := quoted_name(bare):
        return Name(name, quoted=True)
    if re.search(r"\w\s+\w", bare):
        raise InputError(f"an operator or a comma is missing inside {quoted(bare)}")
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


def _rational_power(number: Number) -> Element | None:
    """The value, if it is rational, as that of sqrt(4) is."""
    base, power, index = number.base, int(number.exponent.numerator), number.exponent.denominator
    if index == 1 or base in (0, 1):
        return element_power(QQ, base, power)
    if base < 0 or index > base.height_bits():
        return None
    root = flint.fmpq(base.numerator.root(int(index)), base.denominator.root(int(index)))
    return element_power(QQ, root, power) if root ** int(index) == base else None
