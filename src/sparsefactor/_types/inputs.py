"""The way in for every kind of input and argument."""

from __future__ import annotations

import numbers
import os
from collections.abc import Collection, Iterable, Sequence
from typing import Any, TypeAlias

import flint

from .._algebra.expression import Expression
from .._algebra.fields import AUTO, QQ, Field
from .._algebra.formula import Formula
from .._algebra.terms import Terms
from .._engine import irreducible_factors
from .._io import interop
from .._io.conversion import checked_names, in_field, in_variables, parameters_last, with_parameters
from .._io.interop.field_objects import spelling_of
from .._io.text import (
    Source,
    read_field,
    read_input,
    split_source,
)
from .._runtime.errors import InputError
from .parameters import refuse_parameters

#: Text, a path, a Poly, a rational number, or a SymPy or python-flint object.
PolyLike: TypeAlias = Any

RATIONAL = (int, numbers.Rational, flint.fmpz, flint.fmpq)
#: The inputs that have no field of their own.
TEXTUAL = (str, Source, os.PathLike)


class NamedTerms:
    """What a Poly holds. Over a field with parameters, those are its last variables."""

    __slots__ = ("_terms", "_variables")
    _terms: Terms
    _variables: tuple[str, ...]


def as_field(field: str | Field | None) -> Field | None:
    """The field that a `field=` argument names."""
    if field is None or isinstance(field, Field):
        return field
    return read_field(field if isinstance(field, str) else spelling_of(field))


def plain_field(field: str | Field | None, what: str) -> Field:
    """The field of a call that has no input to take one from, and no use for parameters."""
    over = as_field(field) or QQ
    if over is AUTO:
        raise InputError(f"{what} has no input to take a field from, so it cannot be 'auto'")
    refuse_parameters(over, what)
    return over


def as_names(variables: Iterable[Any]) -> tuple[str, ...]:
    """The names that a `variables=` argument lists, as text or as SymPy symbols."""
    if isinstance(variables, Sequence) and any(map(interop.is_sympy, variables)):
        from .._io.interop.sympy_input import name_symbols

        variables = name_symbols(variables)
    return checked_names(variables)


def as_expression(
    source: PolyLike,
    field: str | Field | None = None,
    variables: Iterable[Any] | None = None,
    *,
    opaque: bool = False,
    heads: Collection[str] = (),
) -> Expression:
    """Any kind of input as a product of powers, with nothing multiplied out that need not be."""
    given = as_input(source, field, variables, opaque=opaque, heads=heads)
    return _multiplied_out(given) if isinstance(given, Formula) else given


def as_input(
    source: PolyLike,
    field: str | Field | None = None,
    variables: Iterable[Any] | None = None,
    *,
    opaque: bool = False,
    heads: Collection[str] = (),
    determinant: bool = False,
) -> Expression | Formula:
    """The same, but a determinant or another formula stays as it is.

    With `determinant`, a text is a bare matrix.
    """
    if isinstance(source, Formula):
        return source
    over = as_field(field)
    names = None if variables is None else as_names(variables)
    if over and names and (clash := over.symbols.keys() & set(names)):
        raise InputError(f"{min(clash)} is a generator of {over}, so it cannot be a variable")
    if names is not None and (own := over or _field_of(source)):
        names = with_parameters(names, own)
    given = _read(source, over, names, opaque, heads, determinant)
    if isinstance(given, Formula):
        # Only the factors of an expanded polynomial can be sorted from those in the parameters.
        return parameters_last(_multiplied_out(given)) if given.field.parameters else given
    return parameters_last(given)


def _multiplied_out(formula: Formula) -> Expression:
    from .._engine.unexpanded import multiplied_out

    return multiplied_out(formula)


def _field_of(source: PolyLike) -> Field | None:
    if isinstance(source, NamedTerms):
        return source._terms.field
    return source.field if isinstance(source, Expression) else None


def _read(
    source: PolyLike,
    over: Field | None,
    names: tuple[str, ...] | None,
    opaque: bool,
    heads: Collection[str],
    determinant: bool,
) -> Expression | Formula:
    if hasattr(source, "_formula"):  # a determinant or a circuit, which are defined above this
        given: Expression | Formula = source._formula(over, names)
        return given
    if isinstance(source, NamedTerms):
        expression = Expression(source._terms.field, source._variables, ((source._terms, 1),))
    elif isinstance(source, Expression):
        expression = source
    elif isinstance(source, TEXTUAL):
        text = only_polynomial(source) if isinstance(source, os.PathLike) else source
        return read_input(
            text,
            over,
            names,
            opaque=opaque,
            heads=heads,
            determinant=determinant,
            factorer=irreducible_factors,
        )
    elif interop.is_sympy(source):
        from .._io.interop.sympy_input import read_sympy

        wanted = None if over is AUTO else over
        read = read_sympy(
            source, wanted, names or (), opaque=opaque, heads=heads, factorer=irreducible_factors
        )
        if isinstance(read, Formula):
            return read
        expression = read
    elif isinstance(source, RATIONAL) and not isinstance(source, bool):
        expression = Expression(QQ, (), ((Terms.constant(QQ, 0, QQ(source)), 1),))  # type: ignore[arg-type]
    elif interop.is_flint(source):
        expression = interop.read_flint(source)
    else:
        raise InputError(
            "expected text, a path, a Poly, an exact number, or a SymPy or python-flint "
            f"polynomial, not {type(source).__name__}"
        )
    if over is not None:
        expression = in_field(expression, over)
    return expression if names is None else in_variables(expression, names)


def read_file(path: str | os.PathLike[str]) -> bytes:
    """The contents of a file; InputError if it cannot be read."""
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)}: {error.strerror}") from None


def only_polynomial(path: os.PathLike[str]) -> Source:
    """The one polynomial of a file; InputError if it holds more."""
    sources = list(split_source(read_file(path)))
    if len(sources) != 1:
        raise InputError(f"{os.fspath(path)} holds {len(sources)} polynomials, not one")
    return sources[0]
