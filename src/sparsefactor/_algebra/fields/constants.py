"""Algebraic numbers as they are written, such as sqrt(1 + sqrt(2)): their trees and their text."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import flint

from ..._runtime.errors import InputError
from .elements import element_power
from .rationals import QQ

#: Each root doubles the degree of the field, so no usable number is nested as deeply as this.
DEEPEST_NESTING = 40

_TOKEN = re.compile(r"[0-9]+|\*\*|[%\\]?[A-Za-z][A-Za-z0-9_]*|\S")
_ROOT_OF_UNITY = re.compile(r"\\?zeta_?([1-9][0-9]*)")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_IMAGINARY_UNITS = {"i": "i", "I": "I", "%i": "i", "i_": "i"}
_SQUARE_ROOTS = ("sqrt", "Sqrt", r"\sqrt", "√")
#: Mathematica's and Julia's. SymPy's cbrt is the principal root.
_REAL_CUBE_ROOTS = ("CubeRoot", "∛")
_CUBE_ROOTS = ("cbrt", *_REAL_CUBE_ROOTS)

DOUBTFUL_SIGN = "a real cube root needs a plain sign; write it as a power of a positive number"

HALF = flint.fmpq(1, 2)
MINUS_ONE = flint.fmpq(-1)


@dataclass(frozen=True)
class Sum:
    """Two or more summands."""

    parts: tuple[Constant, ...]


@dataclass(frozen=True)
class Product:
    """Two or more factors, of which only the first may be rational."""

    parts: tuple[Constant, ...]


@dataclass(frozen=True)
class Power:
    """The principal value of base^exponent. A root of unity may have a `name`: i, I or zeta7."""

    base: Constant
    exponent: flint.fmpq
    name: str = ""


Constant: TypeAlias = "flint.fmpq | Sum | Product | Power"


def product_of(parts: Sequence[Constant]) -> Constant:
    """The product, with its rational factors multiplied out."""
    flat = [c for part in parts for c in (part.parts if isinstance(part, Product) else [part])]
    scale = math.prod((c for c in flat if isinstance(c, flint.fmpq)), start=flint.fmpq(1))
    others: list[Constant] = [c for c in flat if not isinstance(c, flint.fmpq)]
    factors = others if scale == 1 and others else [scale, *others]
    return Product(tuple(factors)) if len(factors) > 1 and scale else factors[0]


def power_of(base: Constant, exponent: flint.fmpq) -> Constant:
    """The power, worked out if it is an integer power of a rational number."""
    if exponent.denominator == 1 and isinstance(base, flint.fmpq):
        return flint.fmpq(element_power(QQ, base, int(exponent.numerator)))
    return base if exponent == 1 else Power(base, exponent)


def roots_inside(constant: Constant) -> Iterator[Power]:
    """The powers with a fractional exponent, each after those that are under it."""
    if isinstance(constant, Power):
        yield from roots_inside(constant.base)
        if constant.exponent.denominator > 1:
            yield constant
    elif not isinstance(constant, flint.fmpq):
        for part in constant.parts:
            yield from roots_inside(part)


def _is_plainly_positive(constant: Constant) -> bool:
    """Whether it is made of positive numbers alone."""
    if isinstance(constant, flint.fmpq):
        return constant > 0
    parts = [constant.base] if isinstance(constant, Power) else constant.parts
    return all(map(_is_plainly_positive, parts))


def names_a_constant(name: str) -> bool:
    """Whether this is the imaginary unit or a root of unity, such as zeta7."""
    return name in _IMAGINARY_UNITS or bool(_ROOT_OF_UNITY.fullmatch(name))


def read_constant(text: str) -> Constant:
    """Read rational numbers, i and zetaN, combined by + - * / ^ and roots."""
    return _Reader(text).whole()


class _Reader:
    """Recursive descent over the tokens, which are kept last first."""

    def __init__(self, text: str) -> None:
        self._text = text.strip()
        self._tokens = ["", *_TOKEN.findall(re.sub(r"\\left|\\right", "", text))[::-1]]
        self._depth = 0

    def whole(self) -> Constant:
        constant = self._sum()
        if self._tokens[-1]:
            raise self._error()
        return constant

    def _error(self, cause: str = "", verdict: str = "is not an algebraic number") -> InputError:
        cause = cause or "only numbers, i, zetaN and their roots can be combined here"
        shown = self._text if len(self._text) < 80 else self._text[:60] + "..."
        return InputError(f"{shown!r} {verdict}: {cause}")

    def _take(self, *wanted: str) -> str:
        return self._tokens.pop() if self._tokens[-1] in wanted else ""

    def _sum(self) -> Constant:
        parts = [self._product()]
        while self._tokens[-1] in ("+", "-"):
            parts.append(self._product())
        rational = [part for part in parts if isinstance(part, flint.fmpq)]
        if len(rational) == len(parts):
            return sum(rational, flint.fmpq(0))
        return Sum(tuple(parts)) if len(parts) > 1 else parts[0]

    def _product(self) -> Constant:
        parts = [self._signed_power()]
        while self._tokens[-1] not in ("", "+", "-", ",", *_CLOSING.values()):
            operator = self._take("*", "/", r"\cdot")
            if not operator and self._tokens[-1].isdigit():
                raise self._error("an operator is missing")
            factor = self._signed_power()
            parts.append(power_of(factor, MINUS_ONE) if operator == "/" else factor)
        return product_of(parts)

    def _signed_power(self) -> Constant:
        self._depth += 1
        if self._depth > DEEPEST_NESTING:
            raise self._error("it is nested too deeply")
        if sign := self._take("+", "-"):
            value = product_of([flint.fmpq(int(sign + "1")), self._signed_power()])
        else:
            value = self._primary()
            if self._take("^", "**"):
                value = power_of(value, self._rational(self._signed_power()))
        self._depth -= 1
        return value

    def _rational(self, exponent: Constant) -> flint.fmpq:
        if not isinstance(exponent, flint.fmpq):
            raise self._error("an exponent must be rational")
        return exponent

    def _primary(self) -> Constant:
        token = self._tokens.pop() if self._tokens[-1] else ""
        if token.isascii() and token.isdigit():
            return flint.fmpq(flint.fmpz(token))
        if token in _CLOSING:
            inside = self._sum()
            if not self._take(_CLOSING[token]):
                raise self._error()
            return inside
        if token in _IMAGINARY_UNITS:
            return Power(MINUS_ONE, HALF, _IMAGINARY_UNITS[token])
        if order := _ROOT_OF_UNITY.fullmatch(token):
            return Power(MINUS_ONE, flint.fmpq(2, flint.fmpz(order[1])), token.lstrip("\\"))
        if token == "Rational" and (opening := self._take("(", "[")):
            numerator, comma, denominator = self._sum(), self._take(","), self._sum()
            if not (comma and self._take(_CLOSING[opening])):
                raise self._error()
            return product_of([numerator, power_of(denominator, MINUS_ONE)])
        if token == r"\frac":
            return product_of([self._operand(), power_of(self._operand(), MINUS_ONE)])
        if token not in _SQUARE_ROOTS + _CUBE_ROOTS:
            raise self._error()
        exponent = HALF if token in _SQUARE_ROOTS else flint.fmpq(1, 3)
        if token == r"\sqrt" and self._tokens[-1] == "[":
            exponent = self._rational(power_of(self._primary(), MINUS_ONE))
        sign = flint.fmpq(-1 if self._take("-") else 1)
        radicand = product_of([sign, self._operand()])
        if token not in _REAL_CUBE_ROOTS or radicand == 0 or _is_plainly_positive(radicand):
            return power_of(radicand, exponent)
        if not _is_plainly_positive(opposite := product_of([MINUS_ONE, radicand])):
            raise self._error(DOUBTFUL_SIGN, "cannot be read")
        return product_of([MINUS_ONE, power_of(opposite, exponent)])

    def _operand(self) -> Constant:
        if self._tokens[-1] not in _CLOSING and not self._tokens[-1].isdigit():
            raise self._error()
        return self._primary()


@dataclass(frozen=True)
class Signs:
    """A notation for constants. Each template has a %s for each of its parts."""

    times: str = "*"
    power: str = "%s^%s"
    brackets: str = "(%s)"
    fraction: str = "%s/%s"
    square_root: str = "sqrt(%s)"
    #: None keeps the name that it was given.
    imaginary_unit: str | None = None


def spell_constant(constant: Constant, signs: Signs = Signs()) -> str:
    """The text, without spaces. In the default notation it reads back as the same tree."""
    if isinstance(constant, flint.fmpq):
        if constant.denominator == 1:
            return str(constant)
        sign = "-" if constant < 0 else ""
        return sign + signs.fraction % (abs(constant.numerator), constant.denominator)
    if isinstance(constant, Sum):
        return "+".join(_spell_part(part, signs) for part in constant.parts).replace("+-", "-")
    if isinstance(constant, Product):
        negated = constant.parts[0] == MINUS_ONE
        return "-" * negated + signs.times.join(
            _spell_part(part, signs) for part in constant.parts[negated:]
        )
    if constant.name:
        return (constant.name in _IMAGINARY_UNITS and signs.imaginary_unit) or constant.name
    if constant.exponent == HALF:
        return signs.square_root % spell_constant(constant.base, signs)
    base, exponent = (spell_constant(c, signs) for c in (constant.base, constant.exponent))
    return signs.power % (
        base if base.isalnum() else signs.brackets % base,
        exponent if exponent.isdigit() or "{" in signs.power else signs.brackets % exponent,
    )


def _spell_part(part: Constant, signs: Signs) -> str:
    text = spell_constant(part, signs)
    return signs.brackets % text if isinstance(part, Sum) else text


def symbol_of(generator: Constant) -> str:
    """The text of a generator, in brackets unless it is a single root."""
    is_root = isinstance(generator, Power) and (
        generator.name or generator.exponent.denominator > 1
    )
    return spell_constant(generator) if is_root else f"({spell_constant(generator)})"
