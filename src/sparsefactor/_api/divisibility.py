"""`divides` and `multiplicity`."""

from __future__ import annotations

import os

from .._algebra.terms import Terms
from .._engine import multiplicities
from .._runtime.control import Progress, supervised
from .._runtime.errors import InputError
from .._runtime.pickling import public
from .._types.parameters import refuse_parameters
from .._types.poly import Poly, PolyLike, align, as_expression, as_poly
from .low_degree import nonzero


@public
def divides(
    g: PolyLike,
    f: PolyLike,
    *,
    field: str | None = None,
    timeout: float | None = None,
    progress: Progress = None,
) -> bool:
    """Whether f is g times a polynomial over the field.

    If g has low degree, f may have any degree: the quotient is not written.

    Examples:
        >>> divides("x - y", "x^1000000000000 - y^1000000000000")
        True
        >>> divides("x + y + 1", "x^1000000000000 + y^1000000000000 + 1")
        False
    """
    with supervised(timeout, progress):
        divisor, pieces = _read(g, f, field)
        if any(not len(piece) for piece, _ in pieces):
            return True
        if divisor.is_constant:
            return bool(len(divisor))
        return _multiplicity(divisor, pieces, most=1) > 0


@public
def multiplicity(
    g: PolyLike,
    f: PolyLike,
    *,
    field: str | None = None,
    timeout: float | None = None,
    progress: Progress = None,
) -> int:
    """The greatest e for which g^e divides f. g need not be irreducible.

    Raises:
        InputError: f is zero or g is a nonzero constant, so that there is no greatest.

    Examples:
        >>> multiplicity("x - 1", "x^2000000000000 - 2*x^1000000000000 + 1")
        2
    """
    with supervised(timeout, progress):
        divisor, pieces = _read(g, f, field)
        for piece, _ in pieces:
            nonzero(piece)
        if not len(divisor):
            return 0
        if divisor.is_constant:
            raise InputError("the divisor is a constant, so every power of it divides")
        return _multiplicity(divisor, pieces)


def _read(g: PolyLike, f: PolyLike, field: str | None) -> tuple[Terms, list[tuple[Terms, int]]]:
    """g, and f as a product of positive powers, over one field and in the same variables."""
    text = (str, os.PathLike)
    if field is None and isinstance(f, text) and not isinstance(g, text):
        field = as_poly(g).field
    expression = as_expression(f, field)
    refuse_parameters(expression.field, "a search for divisors")
    powers = [(Poly._wrap(h, expression.variables), e) for h, e in expression.pieces if e]
    if not powers or any(e < 0 for _, e in powers):
        powers = [(as_poly(expression), 1)]
    divisor, *pieces = align(g, *(piece for piece, _ in powers), field=field)
    return divisor._terms, [(h._terms, e) for h, (_, e) in zip(pieces, powers, strict=True)]


def _multiplicity(g: Terms, pieces: list[tuple[Terms, int]], most: int | None = None) -> int:
    pieces = [(piece, power) for piece, power in pieces if not piece.is_constant]
    if [power for _, power in pieces] == [1]:
        return multiplicities.multiplicity(g, pieces[0][0], most)
    return multiplicities.multiplicity_in_product(g, pieces, most)
