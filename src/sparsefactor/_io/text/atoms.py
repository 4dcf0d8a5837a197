"""The smallest parts of an expression: names, numbers and radicals."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache

import flint

from ..._algebra.fields import QQ, Element, Field
from ..._algebra.fields.constants import (
    DOUBTFUL_SIGN,
    names_a_constant,
    read_constant,
    spell_constant,
)
from ..._algebra.fields.radicals import RadicalField, constant_in, enlarged
from ..._algebra.sizes import BRIEF_DIGITS, bits_for_digits
from ..._runtime.errors import InputError
from ..._runtime.isolation import isolated
from ..._runtime.limits import require_within
from .names import OPAQUE_ADVICE, call_name, head_of, plain_name, quoted_name
from .source import quoted, split_arguments

#: Longer spellings are not worth remembering.
LONGEST_CACHED = 200
#: Names that never mean anything but the square root of -1.
IMAGINARY_UNITS = frozenset({"%i", "i_", "ⅈ", r"\[ImaginaryI]", r"\imath"})

_ROOT = re.compile(r"\\sqrt|(?:sqrt|Sqrt|cbrt|CubeRoot)[(\[]|[√∛(]|[0-9.]+\s*(?:\^|\*\*)")
_RATIO = re.compile(r"(?:Rational|Fraction|QQ)[(\[]\s*([+-]?[0-9]+)\s*,\s*([+-]?[0-9]+)\s*[)\]]")
_LABEL = re.compile(r"%[a-z]?[0-9]+")
#: How the calls of FullForm and srepr are written with signs, when they stand for a number.
_TEMPLATES = {
    "Complex": "(({})+({})*I)",
    "Power": "({})^({})",
    "Pow": "({})^({})",
    "pow": "({})^({})",
    "power": "({})^({})",
    "Rational": "(({})/({}))",
    "Integer": "({})",
}
_JOINED_BY = {"Plus": "+", "Add": "+", "Times": "*", "Mul": "*"}
#: No number that a field can hold is nested more deeply.
DEEPEST_CALL = 20


@dataclass(frozen=True)
class Name:
    """A variable or a generator. It is `called` if a bracket follows it directly."""

    text: str
    called: bool = False
    quoted: bool = False
    #: It is i, I or a root of unity in a field that has complex values.
    may_be_constant: bool = False


@dataclass(frozen=True)
class Number:
    """A rational number to a rational power."""

    base: flint.fmpq
    exponent: flint.fmpq | int = 1


@dataclass(frozen=True)
class Radical:
    """An algebraic number, spelled as `constant_in` takes it."""

    text: str


def read_atom(spelling: str, opaque: bool = False) -> Name | Number | Radical:
    """What a spelling says, whatever the field."""
    return (_cached_atom if len(spelling) <= LONGEST_CACHED else _atom)(spelling, opaque)


def read_digits(digits: str) -> flint.fmpz:
    """An integer of any length within the limit on bits."""
    require_within("bits", bits_for_digits(len(digits) - 1), "a number")
    if len(digits) <= BRIEF_DIGITS:
        return flint.fmpz(digits)
    return flint.fmpz(isolated(lambda: int(flint.fmpz(digits))))


def _atom(spelling: str, opaque: bool) -> Name | Number | Radical:
    bare = spelling.removesuffix("(")
    if bare.replace(".", "").isdigit() and bare.isascii():
        return Number(flint.fmpq(read_digits(bare.replace(".", ""))))
    if bare in IMAGINARY_UNITS:
        return Radical("i")
    if name := quoted_name(bare):
        return Name(name, quoted=True)
    if ratio := _RATIO.fullmatch(bare):
        return Number(_ratio(ratio[1], ratio[2]))
    if _LABEL.fullmatch(bare):
        raise InputError(f"{bare} stands for an earlier result; write that out in its place")
    is_call = opaque and bare.endswith((")", "]")) and head_of(bare) not in ("", "Subscript")
    if _ROOT.match(bare) or (head_of(bare) in _TEMPLATES and bare.endswith((")", "]"))):
        try:
            return Radical(spell_constant(read_constant(_with_signs(bare))))
        except InputError as error:
            if not is_call:
                raise error if DOUBTFUL_SIGN in error.message else _not_a_radical(bare) from None
    if is_call:
        return Name(call_name(bare))
    if re.search(r"\w\s+\w", bare) and "\\" not in bare and '"' not in bare:
        raise InputError(f"an operator or a comma is missing inside {quoted(bare)}")
    name = bare if bare[0] == "%" else plain_name(bare)
    return Name(name, called=bare != spelling, may_be_constant=names_a_constant(name))


_cached_atom = lru_cache(maxsize=1 << 14)(_atom)


def _ratio(numerator: str, denominator: str) -> flint.fmpq:
    # python-flint converts digits quickly, and without Python's limit on their number.
    above, below = (flint.fmpz(part.lstrip("+")) for part in (numerator, denominator))
    if below == 0:
        raise InputError("division by zero")
    return flint.fmpq(above, below)


def _with_signs(text: str, depth: int = 0) -> str:
    """A number such as Power[2, Rational[1, 3]] or sqrt(0.5) in the notation of constants."""
    head = head_of(text)
    arguments = split_arguments(text[len(head) + 1 : -1])
    if arguments and depth < DEEPEST_CALL and (head in _TEMPLATES or head in _JOINED_BY):
        parts = [_with_signs(argument, depth + 1) for argument in arguments]
        if head in _JOINED_BY:
            return _JOINED_BY[head].join(f"({part})" for part in parts)
        if _TEMPLATES[head].count("{}") == len(parts):
            return _TEMPLATES[head].format(*parts)
    return re.sub(r"([0-9]*)\.([0-9]*)", lambda d: f"({d[1]}{d[2]}/1{'0' * len(d[2])})", text)


def _not_a_radical(spelling: str) -> InputError:
    if spelling[0] == "(" or head_of(spelling) in _TEMPLATES:
        return InputError(f"the exponent in {quoted(spelling)} must be an integer")
    return InputError(
        f"{quoted(spelling)} is not allowed: only a number can be under a root; {OPAQUE_ADVICE}"
    )


def number_in(field: Field, number: Number | Radical) -> Element:
    """The number as an element; InputError for a radical that the field lacks."""
    if isinstance(number, Number):
        if number.exponent == 1:
            return field(number.base)
        number = Radical(spell_constant(read_constant(f"({number.base})^({number.exponent})")))
    value = constant_in(field, number.text)
    if value is not None:
        return value
    message = f"{quoted(number.text)} is not in the field {field}"
    if field.ground == QQ or isinstance(field, RadicalField):
        larger = enlarged(field, [number.text])
        raise InputError(f'{message}; use --field "{larger}" or field="{larger}"')
    raise InputError(message + ("; write it in the generator" if field.symbols else ""))
