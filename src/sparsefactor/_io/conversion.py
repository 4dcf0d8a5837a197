"""Move an expression to another field or other variables."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache, partial
from typing import Any

from .._algebra.expansion import expand
from .._algebra.expression import Expression
from .._algebra.fields import AUTO, QQ, Element, Field
from .._algebra.fields.constants import read_constant, spell_constant
from .._algebra.fields.elements import element_power
from .._algebra.fields.radicals import (
    RadicalField,
    complex_floor,
    constant_in,
    enlarged,
    require_room,
)
from .._algebra.fields.towers import moved
from .._algebra.specialisation import partly_mapped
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


def with_parameters(names: tuple[str, ...], field: Field) -> tuple[str, ...]:
    """The names, with all the parameters of the field at the end."""
    if not field.parameters:
        return names
    return (*(name for name in names if name not in field.parameters), *field.parameters)


def parameters_last(expression: Expression) -> Expression:
    """The expression with all the parameters of its field as its last variables."""
    return in_variables(expression, with_parameters(expression.variables, expression.field))


def in_field(expression: Expression, field: Field) -> Expression:
    """The image of an expression in `field`. As in text, a generator's name means the generator.

    Between fields of complex numbers it is the coefficients that must fit, not the whole field.
    """
    source = expression.field
    if source == field or field is AUTO:
        return expression
    if (embed := embedding(source, field)) is not None:
        return _mapped(expression, field, embed)
    if not (isinstance(source, RadicalField) and _takes_radicals(field)):
        raise InputError(f"coefficients in {source} cannot be taken into {field}")
    generators = list(map(spell_constant, source.generators))
    return read_with_constants(partial(in_field, expression), field, generators)


def _mapped(
    expression: Expression, field: Field, embed: Callable[[Element], Element]
) -> Expression:
    names = expression.variables
    kept = [i for i, name in enumerate(names) if name not in field.symbols]
    generators = [(i, field.symbols[name]) for i, name in enumerate(names) if name in field.symbols]

    def image(f: Terms) -> Terms:
        same = f.field.degree == field.degree == 1 or f.field.ground == field.ground
        if same and not generators:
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


def embedding(source: Field, target: Field) -> Callable[[Element], Element] | None:
    """The map between fields that keeps integers, radicals and the names of generators, if any."""
    if source.characteristic not in (0, target.characteristic):
        return None
    root = target.zero
    if source.degree > 1:
        values: list[Element] = [_generator_in(source, name, target) for name in source.symbols]
        if any(value is None for value in values):
            return None
        for powers, c in source.in_symbols(source.root).items():
            root += math.prod(map(pow, values, powers), start=target(c))
        if value_at(target, source.modulus, root) != 0:
            return None

    def embed(element: Element) -> Element:
        numerators, denominator = source.coordinates(element)
        return value_at(target, numerators, root) * target(Fraction(1, denominator))

    return embed


def _generator_in(source: Field, name: str, target: Field) -> Element | None:
    if name in complex_floor(source).symbols:
        return constant_in(target, name)
    return target.symbols.get(name)


def value_at(field: Field, coefficients: Sequence[Any], point: Element) -> Element:
    """The value of a polynomial with rational coefficients, given constant first."""
    value = field.zero
    for c in reversed(coefficients):
        checkpoint()
        value = value * point + field(c)
    return value


def common_field(fields: Iterable[Field]) -> Field:
    """The largest of the fields or, if they are made of radicals, the least that holds them all."""
    fields = list(fields)
    largest = max(fields, key=lambda f: (f.characteristic, f.degree, len(f.symbols)), default=QQ)
    if _takes_radicals(largest):
        for field in fields:
            if isinstance(field, RadicalField):
                largest = _holding(largest, map(spell_constant, field.generators))
    return largest.with_parameters(list({p: None for f in fields for p in f.parameters}))


def read_with_constants(
    read: Callable[[Field], Expression], field: Field, spellings: Iterable[str]
) -> Expression:
    """Read an input that has these radicals, of which the field may hold only combinations.

    `read` gets a field that has them all. For AUTO, the answer is over the least field.
    """
    spellings = list(dict.fromkeys(spellings))
    if field is AUTO:
        return _over_least_field(read(_holding(QQ, spellings)))
    missing = [text for text in spellings if constant_in(field, text) is None]
    if not missing:
        return read(field)
    shown = spell_constant(read_constant(missing[0]))
    problem = f"{shown!r} is not in the field {field}"
    if not _takes_radicals(field):
        raise InputError(problem + ("; write it in the generator" if field.symbols else ""))
    larger = _holding(field, missing)
    lowered = _lowered(read(larger), field, lambda c: moved(larger, field, c))
    if lowered is None:
        raise InputError(f'{problem}; use --field "{larger}" or field="{larger}"')
    return lowered


def _takes_radicals(field: Field) -> bool:
    return field.ground == QQ or isinstance(field, RadicalField)


def _holding(field: Field, spellings: Iterable[str]) -> Field:
    """The field with those of the constants that it lacks."""
    spellings = list(spellings)
    require_room(field, spellings)
    for text in spellings:
        if constant_in(field, text) is None:
            field = enlarged(field, [text])
    return field


def _over_least_field(expression: Expression) -> Expression:
    """Use only the products of radicals that occur, such as sqrt(-3) for I*sqrt(3)."""
    field = expression.field
    if field.degree == 1:
        return expression
    monomials = {
        monomial
        for f, _ in expression.pieces
        for c in set(f.coefficients())
        for monomial in field.in_symbols(c)
        if any(monomial)
    }
    if sum(sum(monomial) == 1 for monomial in monomials) == len(field.symbols):
        return expression
    products = [
        "*".join(f"({symbol})^{e}" for symbol, e in zip(field.symbols, monomial, strict=True) if e)
        for monomial in sorted(monomials, key=lambda monomial: (sum(monomial), monomial[::-1]))
    ]
    least = _holding(QQ, products)
    return in_field(expression, least) if least.degree < field.degree else expression


def _lowered(
    expression: Expression, field: Field, lower: Callable[[Element], Element | None]
) -> Expression | None:
    """The expression over a subfield, if its value lies there."""
    source, nvars = expression.field, len(expression.variables)
    lower = cache(lower)
    kept: list[tuple[Terms, int]] = []
    above: list[tuple[Terms, int]] = []
    below: list[tuple[Terms, int]] = []
    unit = source.one
    for f, power in expression.pieces:
        if not len(f):
            return Expression(field, expression.variables, ((Terms.constant(field, nvars, 0), 1),))
        lead, monic = f.canonical()
        unit *= element_power(source, lead, power)
        if (g := partly_mapped(monic, field, lower)) is not None:
            kept.append((g, power))
        else:
            (above if power > 0 else below).append((monic, abs(power)))
    # Pieces that do not fit one by one may be conjugates, whose product does.
    rest = [(Terms.constant(source, nvars, unit), 1)]
    for pieces, sign in (above, 1), (below, -1):
        if len({f for f, _ in pieces}) == 1:  # a monic root of a polynomial is over its field
            return None
        rest.append((expand(Expression(source, expression.variables, tuple(pieces))), sign))
    for f, power in rest:
        if (g := partly_mapped(f, field, lower)) is None:
            return None
        kept.append((g, power))
    one = Terms.constant(field, nvars, field.one)
    return Expression(field, expression.variables, tuple(p for p in kept if p[0] != one))
