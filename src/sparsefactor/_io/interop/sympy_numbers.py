"""Place the algebraic numbers of a SymPy expression in a field, which never grows unasked."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import flint
import sympy
from sympy.polys.polyerrors import BasePolynomialError

from ..._algebra.expression import Expression
from ..._algebra.fields import AUTO, QQ, Element, Field, number_field
from ..._algebra.fields.radicals import adjoin, complex_floor, constant_in
from ..._algebra.formula import Formula
from ..._runtime.errors import InputError
from ..._runtime.isolation import isolated
from ..conversion import read_with_constants, value_at
from .sympy_domains import rational
from .sympy_fields import constant_text
from .sympy_output import write_number

#: Digits computed beyond those that tell the conjugates of a number apart.
SPARE_DIGITS = 6

#: Reads the input over a field, given the value there of each of its numbers.
Reading: TypeAlias = Callable[[Field, Sequence[Element]], Any]


def read_with_numbers(
    read: Reading, numbers: Sequence[Any], field: Field | None, generator: str, settled: bool
) -> tuple[Expression | Formula, dict[str, Any]]:
    """The input over `field`, or over the least field that holds its coefficients.

    Where that needs a named generator, the second result has its value in SymPy. A `settled`
    input cannot be brought down from a larger field, so its field holds each of the numbers.
    """
    has_values = field is not None and field.symbols.keys() == complex_floor(field).symbols.keys()
    texts = [_text(number, rewrite=has_values) for number in numbers]
    if None not in texts:
        spellings = list(filter(None, texts))
        if settled:
            over = field or adjoin(spellings)
            values = [constant_in(over, text) for text in spellings]
            for number, value in zip(numbers, values, strict=True):
                if value is None:
                    raise _outside(number, over)
            return read(over, values), {}
        return read_with_constants(
            lambda over: read(over, [constant_in(over, text) for text in spellings]),
            field or AUTO,
            spellings,
        ), {}
    if field is not None and has_values:
        return read(field, [_value_among_roots(field, number) for number in numbers]), {}
    name = generator if field is None else next(iter(field.symbols))
    own, values, theta = _primitive_field(numbers, name)
    if field is not None and own != field:
        raise _outside(numbers[texts.index(None)], field)
    return read(own, values), {name: theta}


def not_polynomial(node: Any) -> InputError:
    """The error for a part of an expression that we cannot read."""
    if not node.is_finite and node.is_number:
        return InputError(f"{node} is not a finite number")
    return InputError(
        f"{node} is neither a symbol nor an algebraic number; to treat it as an unknown, "
        "pass opaque=True, list it in variables=, or use sparsefactor.sympy.factor"
    )


def _text(number: Any, rewrite: bool) -> str | None:
    """With `rewrite`, a cosine is spelled too, though in a larger field than its own."""
    text = constant_text(number)
    if text is None and rewrite:
        text = constant_text(number.rewrite(sympy.exp)) or constant_text(number.rewrite(sympy.sqrt))
    return text


def _outside(number: Any, field: Field) -> InputError:
    return InputError(f"the coefficient {number} is not known to lie in {field}")


def _minimal_polynomial(number: Any) -> list[Fraction]:
    try:
        m = sympy.minimal_polynomial(number, polys=True)
    except (BasePolynomialError, NotImplementedError):
        raise not_polynomial(number) from None
    return list(map(rational, reversed(m.all_coeffs())))


def _value_among_roots(field: Field, number: Any) -> Element:
    """Any algebraic number, in a field whose elements have complex values."""
    m = isolated(lambda: _minimal_polynomial(number))
    factors = field.factor_univariate(list(map(field, m))) if not field.characteristic else []
    roots = [-g[0] for g, _ in factors if len(g) == 2]

    def place() -> int | None:
        # All are roots of m, so two that are much closer than any two of those are the same.
        enclosed: Any = flint.fmpq_poly(list(map(QQ, m))).complex_roots()
        balls = [ball for ball, _ in enclosed]
        gaps = [abs(a - b).lower() for a, b in itertools.combinations(balls, 2)]
        gap = min([1.0, *map(float, gaps)])
        digits = SPARE_DIGITS + int(math.log10(max(1.0, *(float(abs(b)) for b in balls)) / gap))
        value = number.evalf(digits)
        distances = [abs(value - write_number(field, root).evalf(digits)) for root in roots]
        return next((i for i, distance in enumerate(distances) if distance < gap / 4), None)

    if not roots or (index := isolated(place)) is None:
        raise _outside(number, field)
    return roots[index]


def _primitive_field(numbers: Sequence[Any], generator: str) -> tuple[Field, list[Element], Any]:
    """The field of any algebraic numbers, their values there, and the value of its generator."""

    def job() -> tuple[list[Fraction], list[int], list[list[Fraction]]]:
        for number in numbers:
            _minimal_polynomial(number)  # this names the one that has none
        m, weights, values = sympy.primitive_element(numbers, ex=True, polys=True)
        spelled = [list(map(rational, reversed(value))) for value in [m.all_coeffs(), *values]]
        return spelled[0], list(map(int, weights)), spelled[1:]

    minimal_polynomial, weights, values = isolated(job)
    field = number_field(minimal_polynomial, generator)
    theta = sympy.Add(*(w * number for w, number in zip(weights, numbers, strict=True)))
    return field, [value_at(field, value, field.symbols[generator]) for value in values], theta
