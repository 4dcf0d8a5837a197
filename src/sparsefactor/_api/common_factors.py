"""`gcd` and `square_free`, which need no factoring."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .._algebra.fields.elements import element_power
from .._algebra.terms import Terms
from .._engine.gcd import gcd_of
from .._engine.square_free import square_free_product
from .._runtime.control import Progress, supervised
from .._runtime.pickling import public
from .._types.parameters import grouped
from .._types.poly import Poly, PolyLike, align, as_expression, as_poly
from .._types.result import Factorization


@public
def gcd(
    f: PolyLike,
    g: PolyLike,
    *more: PolyLike,
    field: str | None = None,
    variables: Iterable[Any] | None = None,
    timeout: float | None = None,
    progress: Progress = None,
    threads: int | None = None,
) -> Poly:
    """The greatest common divisor, normalised like a factor. It is 0 only if all inputs are.

    The keywords are those of `factor`.

    Examples:
        >>> gcd("2*x^2 - 2*y^2", "4*x^3 - 4*y^3")
        x - y
        >>> gcd("x^2 + 1", "x^2 + x", field="GF(2)")
        x + 1
    """
    with supervised(timeout, progress, threads):
        polys = align(f, g, *more, field=field)
        if variables is not None:
            polys = [as_poly(poly, None, variables) for poly in polys]
        common = gcd_of(poly._terms for poly in polys)
        return Poly._wrap(_split_content(common)[1], polys[0]._variables)


@public
def square_free(
    f: PolyLike,
    *,
    field: str | None = None,
    variables: Iterable[Any] | None = None,
    timeout: float | None = None,
    progress: Progress = None,
    threads: int | None = None,
) -> Factorization:
    """A unit times powers of coprime square-free polynomials, one for each multiplicity.

    They are normalised like the factors of `factor`, whose arguments these are, and sorted by
    multiplicity. They need not be irreducible.

    Examples:
        >>> square_free("2*x^5 - 4*x^3 + 2*x").factors
        ((x, 1), (x^2 - 1, 2))
    """
    with supervised(timeout, progress, threads):
        expression = as_expression(f, field, variables)
        over, names = expression.field, expression.variables
        if any(not len(piece) for piece, _ in expression.pieces):
            return Factorization(over, names, over.zero, ())
        parts = square_free_product(expression.pieces)
        unit = over.one
        for piece, power in expression.pieces:
            unit *= element_power(over, piece.canonical()[0], power)
        split = [(h, power) for power, g in parts.items() for h in _split_content(g)]
        factors = tuple((Poly._wrap(g, names), e) for g, e in split if not g.is_constant)
        return Factorization(over, names, unit, factors)


def _split_content(f: Terms) -> tuple[Terms, Terms]:
    """The part of canonical f that holds only the field's parameters, and the rest."""
    if not f.field.parameters or not len(f):
        return f**0, f
    places = range(f.nvars - len(f.field.parameters), f.nvars)
    content = gcd_of(c for _, c in grouped(f)).embed(places, f.nvars)
    rest = f.divide(content)
    assert rest is not None
    return content, rest
