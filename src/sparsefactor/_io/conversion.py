"""Move an expression to another field or other variables."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from .._algebra.expression import Expression
from .._algebra.fields import Element, Field
from .._algebra.fields.elements import element_power
from .._algebra.fields.radicals import RadicalField, radical_in, read_radical
from .._algebra.terms import Monomial, Terms
from .._runtime.control import checkpoint
from .._runtime.errors import InputError


def checked_names(variables: Iterable[object] | str) -> tuple[str, ...]:
    """Variable names from a sequence, or from one string with commas or spaces between them."""
    if isinstance(variables, str):
        variables = _split_names(variables)
    elif not isinstance(variables, Iterable) or isinstance(variables, set | frozenset):
        raise InputError("variables must be a sequence of names, such as ['x', 'y']")
    names: dict[str, None] = {}
    for name in variables:
        if not isinstance(name, str) or not name:
            raise InputError(f"{name!r} is not the name of a variable")
        if name in names:
            raise InputError(f"the variable {name} is listed twice")
        names[name] = None
    return tuple(names)


def _split_names(text: str) -> list[str]:
    names, depth = [""], 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if depth == 0 and (character == "," or character.isspace()):
            names.append("")
        else:
            names[-1] += character
    return [name for name in names if name]


def in_variables(expression: Expression, variables: tuple[str, ...]) -> Expression:
    """The same expression in these variables, which must include all that occur in it."""
    if variables == expression.variables:
        return expression
    position = {name: i for i, name in enumerate(variables)}
    kept = [i for i, name in enumerate(expression.variables) if name in position]
    for terms, _ in expression.pieces:
        for name, degree in zip(expression.variables, terms.degrees, strict=True):
            if degree and name not in position:
                raise InputError(f"{name} is not among the variables ({', '.join(variables)})")
    targets = [position[expression.variables[i]] for i in kept]
    pieces = [(f.select(kept).embed(targets, len(variables)), e) for f, e in expression.pieces]
    # The old names may remember the user's own symbols.
    known = {name: name for name in expression.variables if type(name) is not str}
    return Expression(expression.field, tuple(known.get(v, v) for v in variables), tuple(pieces))


def in_field(expression: Expression, field: Field) -> Expression:
    """The image of an expression in `field`. As in text, a generator's name means the generator."""
    if expression.field == field:
        return expression
    embed = embedding(expression.field, field)
    names = expression.variables
    kept = [i for i, name in enumerate(names) if name not in field.symbols]
    generators = [(i, field.symbols[name]) for i, name in enumerate(names) if name in field.symbols]

    def image(f: Terms) -> Terms:
        if f.field.degree == field.degree == 1 and not generators:
            return Terms.from_arrays(field, f.exponents, f.limbs, f.denominator)
        terms: dict[Monomial, Element] = {}
        for monomial, coefficient in f.items():
            checkpoint()
            value = embed(coefficient)
            for i, generator in generators:
                value *= element_power(field, generator, monomial[i])
            key = tuple(monomial[i] for i in kept)
            terms[key] = terms[key] + value if key in terms else value
        return Terms.from_dict(field, len(kept), terms)

    pieces = tuple((image(f), power) for f, power in expression.pieces)
    if any(power < 0 and not len(f) for f, power in pieces):
        raise InputError(f"a denominator vanishes in {field}")
    return Expression(field, tuple(names[i] for i in kept), pieces)


def embedding(source: Field, target: Field) -> Callable[[Element], Element]:
    """The map between fields that keeps integers, radicals and the names of generators."""
    refusal = InputError(f"coefficients in {source} cannot be taken into {target}")
    if source.characteristic not in (0, target.characteristic):
        raise refusal
    root = target.zero
    if source.degree > 1:
        values: list[Element] = [_generator_in(source, name, target) for name in source.symbols]
        if any(value is None for value in values):
            raise refusal
        theta = source.from_coordinates([0, 1] + [0] * (source.degree - 2))
        for powers, c in source.in_symbols(theta).items():
            root += math.prod(map(pow, values, powers), start=target(c))
        if value_at(target, source.modulus, root) != 0:
            raise refusal

    def embed(element: Element) -> Element:
        numerators, denominator = source.coordinates(element)
        return value_at(target, numerators, root) * target(Fraction(1, denominator))

    return embed


def _generator_in(source: Field, name: str, target: Field) -> Element | None:
    if isinstance(source, RadicalField):
        radical = read_radical(name)
        base, exponent = (Fraction(int(q.p), int(q.q)) for q in (radical.base, radical.exponent))
        return radical_in(target, base, exponent)
    return target.symbols.get(name)


def value_at(field: Field, coefficients: Sequence[Any], point: Element) -> Element:
    """The value of a polynomial with rational coefficients, given constant first."""
    value = field.zero
    for c in reversed(coefficients):
        value = value * point + field(c)
    return value
