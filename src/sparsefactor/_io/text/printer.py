"""Print polynomials, field elements and products."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import lru_cache

import flint
import numpy as np

from ..._algebra.fields import Element, Field
from ..._algebra.fields.constants import HALF, Power, Signs, read_constant, spell_constant
from ..._algebra.fields.radicals import complex_floor
from ..._algebra.limbs import to_integers
from ..._algebra.terms import Terms
from ..._kernel.text import print_integers, print_texts
from ..._runtime.control import checkpoint
from .styles import STYLES, Style

#: The kernel's conversion to decimal is quadratic; FLINT's is the faster from this many limbs.
KERNEL_LIMBS = 24


def format_terms(f: Terms, variables: Sequence[str], style: str = "plain") -> str:
    """The polynomial as a sum of terms."""
    signs = STYLES[style]
    if f.field.degree > 1 and f.is_constant:
        return signs.exact(_element(f.field, f.leading_coefficient, signs, variables))
    names, exponents = list(map(signs.name, variables)), f.exponents
    if count := len(f.field.parameters):  # they are part of the coefficient, so they come first
        names, exponents = names[-count:] + names[:-count], np.roll(exponents, count, axis=1)
    if f.denominator == 1 and f.field.degree == 1 and f.limbs.shape[2] <= KERNEL_LIMBS:
        return print_integers(exponents, f.limbs, names, signs.notation)
    coefficients = _coefficients(f, signs, variables)
    if coefficients and not f.exponents[-1].any():
        coefficients[-1] = signs.exact(coefficients[-1])
    return print_texts(exponents, coefficients, names, signs.notation)


def format_element(field: Field, element: Element, style: str = "plain") -> str:
    """The element as a number, or as a polynomial in the generators of the field."""
    signs = STYLES[style]
    return signs.exact(_element(field, element, signs, ()))


def format_product(
    field: Field,
    unit: Element,
    factors: Sequence[tuple[Terms, int]],
    variables: Sequence[str],
    style: str = "plain",
) -> str:
    """The unit times the powers, of which the negative ones form a denominator."""
    signs = STYLES[style]
    if not factors or unit == 0:
        return signs.exact(_element(field, unit, signs, variables))
    if unit == 1 and len(factors) == 1 and factors[0][1] == 1:
        return format_terms(factors[0][0], variables, style)
    above: list[str] = []
    below: list[str] = []
    for f, power in factors:
        text = format_terms(f, variables, style)
        is_variable = len(f) == 1 and text in map(signs.name, variables)
        if not is_variable:
            text = signs.brackets % text
        side = above if power > 0 else below
        side.append(text if abs(power) == 1 else signs.power % (text, abs(power)))

    if field.degree == 1 and (below or signs.denominator_last):
        (numerator,), denominator = field.coordinates(unit)
        if denominator != 1:
            below.insert(0, _digits(denominator))
            unit = field(numerator)
    constant = signs.exact(_coefficient(field, unit, signs, variables))
    sign, constant = ("-", constant[1:]) if constant.startswith("-") else ("", constant)
    top = signs.times.join(above if constant == "1" and above else [constant, *above])
    if not below:
        return sign + top
    bottom = signs.times.join(below)
    needs_brackets = len(below) > 1 and signs.fraction.endswith("%s")
    return sign + signs.fraction % (top, signs.brackets % bottom if needs_brackets else bottom)


def _coefficients(f: Terms, signs: Style, variables: Sequence[str]) -> list[str]:
    """The text of each coefficient; equal ones are written once."""
    flat, degree = to_integers(f.limbs), f.field.degree
    rows = list(zip(*(flat[i::degree] for i in range(degree)), strict=True))
    texts = dict.fromkeys(rows, "")
    for row in texts:
        checkpoint()
        if degree == 1:
            common = math.gcd(row[0], f.denominator)
            texts[row] = _rational(row[0] // common, f.denominator // common, signs)
        else:
            element = f.field.from_coordinates(row, f.denominator)
            texts[row] = _coefficient(f.field, element, signs, variables)
    return [texts[row] for row in rows]


def _coefficient(field: Field, element: Element, signs: Style, variables: Sequence[str]) -> str:
    """The element, in brackets if it is a sum."""
    text = _element(field, element, signs, variables)
    return signs.brackets % text if " + " in text or " - " in text else text


def _element(field: Field, element: Element, signs: Style, variables: Sequence[str]) -> str:
    if field.degree == 1:
        (numerator,), denominator = field.coordinates(element)
        return _rational(numerator, denominator, signs)
    terms = sorted(field.in_symbols(element).items(), reverse=True)
    exponents = np.array([m for m, _ in terms], np.uint64).reshape(len(terms), len(field.symbols))
    names = [
        _generator(field, symbol, signs, variables, any(m[i] > 1 for m, _ in terms))
        for i, symbol in enumerate(field.symbols)
    ]
    coefficients = [_rational(c.numerator, c.denominator, signs) for _, c in terms]
    if len(terms) > 1 and not any(terms[-1][0]):
        coefficients[-1] = signs.exact(coefficients[-1])
    return print_texts(exponents, coefficients, names, signs.notation)


def _rational(numerator: int, denominator: int, signs: Style) -> str:
    text = _digits(abs(numerator))
    if denominator != 1:
        text = signs.fraction % (text, _digits(denominator))
    return "-" + text if numerator < 0 else text


def _digits(n: int) -> str:
    # python-flint is the quicker on long numbers, and has no limit on their length.
    return str(n if n.bit_length() <= 64 * KERNEL_LIMBS else flint.fmpz(n))


def _generator(
    field: Field, symbol: str, signs: Style, variables: Sequence[str], is_raised: bool
) -> str:
    if symbol not in complex_floor(field).symbols:
        return signs.name(symbol)
    if symbol == "i":
        return (signs.imaginary_unit if "I" not in variables else None) or symbol
    return signs.name(symbol) if symbol.isidentifier() else _radical(symbol, signs, is_raised)


@lru_cache(maxsize=1024)
def _radical(symbol: str, signs: Style, is_raised: bool) -> str:
    is_latex = signs is STYLES["latex"]
    if is_latex and (root := re.fullmatch(r"([0-9]+)\^\(1/([0-9]+)\)", symbol)):
        return rf"\sqrt[{root[2]}]{{{root[1]}}}"
    fraction = "%s/%s" if is_latex else signs.ratio or signs.fraction
    notation = Signs(
        signs.times, signs.power, signs.brackets, fraction, signs.square_root, signs.imaginary_unit
    )
    constant = read_constant(symbol)
    text = spell_constant(constant, notation)
    if not isinstance(constant, Power):
        return signs.brackets % text
    is_bare = constant.exponent == HALF
    return text if is_bare or not (is_raised or is_latex) else signs.brackets % text
