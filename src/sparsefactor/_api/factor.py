"""`factor` and `is_irreducible`: from any input to the canonical answer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from .. import _engine
from .._algebra.expression import Expression
from .._algebra.fields import Element
from .._algebra.fields.elements import element_power
from .._algebra.formula import Formula
from .._algebra.terms import Terms
from .._runtime.control import Progress, checkpoint, out_of_memory, supervised
from .._runtime.errors import InputError, LimitError, Timeout
from .._runtime.limits import current_limits
from .._runtime.pickling import public
from .._types.inputs import as_input
from .._types.parameters import refuse_parameters
from .._types.poly import Poly, PolyLike
from .._types.result import (
    Factorization,
    Factors,
    Piece,
    Unfinished,
    collected,
    merged_factors,
    warn_unless_exact,
)
from .small_text import factor_small_text

METHODS = ("auto", "curves", "circuits")
VERIFICATIONS = ("auto", "exactly")
#: Factors up to this degree are found in moments, whatever the degree of the input.
SMALL_DEGREE = 2


@public
def factor(
    f: PolyLike,
    *,
    field: str | None = None,
    variables: Iterable[Any] | None = None,
    method: str = "auto",
    timeout: float | None = None,
    progress: Progress = None,
    threads: int | None = None,
    verify: str = "auto",
    opaque: bool = False,
) -> Factorization:
    """Write a polynomial or rational function as a unit times powers of irreducible polynomials.

    Over QQ each factor has coprime integer coefficients and a positive leading one; over other
    fields it is monic. Factors are sorted by total degree, term count, then terms. An input that
    is already a product is factored piece by piece, never multiplied out.

    Args:
        f: Text, a path, a Poly, a SymPy or python-flint object, a `determinant`, `resultant` or
            `discriminant`, or a Circuit.
        field: Such as "GF(7)" or "QQ(i)". The default is the input's own field, or QQ.
        variables: The order of the variables. The default is the input's own, or natural order.
        method: "auto" picks the fastest way; "curves" forces the sparse engine; "circuits" prunes
            the list of `candidate_circuits`. All give the same answer.
        timeout: Seconds after which to raise Timeout.
        progress: A function of (stage, terms), or True for a status line on a terminal.
        threads: How many cores a large input may use; the answer is the same.
        verify: "exactly" refuses a determinant, or the like, whose product is too large to prove.
            "auto" checks that one at points, and says so in `verified`.
        opaque: Whether every call in a text, such as log(x), is a variable.

    Raises:
        InputError: The input or an argument is not valid.
        LimitError: A limit or the time-out was reached. It holds the factors proved by then.

    Examples:
        >>> factor("x^4 + 4*y^4")
        (x^2 - 2*x*y + 2*y^2)*(x^2 + 2*x*y + 2*y^2)
        >>> factor("x^2 + y^2", field="GF(5)").factors
        ((x + 2*y, 1), (x + 3*y, 1))
        >>> factor("(x^2 - y^2)/(x + y)^3").factors
        ((x - y, 1), (x + y, -2))
    """
    check_method(method)
    if verify not in VERIFICATIONS:
        raise InputError(f"verify must be one of {', '.join(VERIFICATIONS)}, not {verify!r}")
    with supervised(timeout, progress, threads):
        plain = method == "auto" and not opaque
        if plain and (answer := factor_small_text(f, field, variables)) is not None:
            return answer
        given = as_input(f, field, variables, opaque=opaque)
        if isinstance(given, Formula):
            from .unexpanded_calls import factor_formula

            return factor_formula(given, partial(factors_by, method=method), verify == "exactly")
        return factor_expression(given, method)


@public
def is_irreducible(
    f: PolyLike,
    *,
    field: str | None = None,
    method: str = "auto",
    timeout: float | None = None,
    progress: Progress = None,
    threads: int | None = None,
    absolute: bool = False,
) -> bool:
    """Whether a polynomial is neither constant nor a product of two that are not constant.

    It takes the arguments of `factor`, and stops at the first proper factor. With `absolute`, the
    question is asked over the algebraic closure. An answer that rests on a check at points, as for
    a large determinant, comes with a warning.

    Examples:
        >>> is_irreducible("x^2 + y^2"), is_irreducible("x^2 + y^2", field="GF(5)")
        (True, False)
    """
    check_method(method)
    with supervised(timeout, progress, threads):
        expression = as_input(f, field)
        if absolute:
            return _is_absolutely_irreducible(expression, method)
        if isinstance(expression, Formula):
            from .unexpanded_calls import formula_is_irreducible

            answer, verified = formula_is_irreducible(
                expression, partial(factors_by, method=method)
            )
            warn_unless_exact(verified)
            return answer
        if any(not len(g) for g, _ in expression.pieces):
            return False
        pieces = [(g, power) for g, power in expression.pieces if not g.is_constant]
        if expression.field.parameters or any(power < 0 for _, power in pieces):
            return _is_one_factor(factor_expression(expression, method).factors)
        if [power for _, power in pieces] != [1]:
            return False
        return _some_factor(pieces[0][0], method).total_degree == pieces[0][0].total_degree


def _is_absolutely_irreducible(given: Expression | Formula, method: str) -> bool:
    from .._engine.absolute import is_absolutely_irreducible

    refuse_parameters(given.field, "absolute=True")
    result = factor(given, method=method)
    warn_unless_exact(result.verified)
    factors = result.factors
    return _is_one_factor(factors) and is_absolutely_irreducible(factors[0][0]._terms)


def _is_one_factor(factors: Factors) -> bool:
    if any(power < 0 for _, power in factors):
        raise InputError("expected a polynomial, but the denominator does not cancel")
    return [power for _, power in factors] == [1]


def _some_factor(f: Terms, method: str) -> Terms:
    """An irreducible factor. A small one will do where the degree is too high to find them all."""
    from .._engine.low_degree_search import low_degree_factors

    try:
        return next(factors_by(f, method))[0]
    except LimitError as refusal:
        if not isinstance(refusal, Timeout) and max(f.degrees) > current_limits().degree:
            for g, _ in low_degree_factors(f, SMALL_DEGREE, False):
                return g
        raise


def check_method(method: str) -> None:
    """Raise InputError unless this is one of METHODS."""
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"method must be one of {', '.join(METHODS)}, not {method!r}")


def factors_by(f: Terms, method: str) -> Iterator[tuple[Terms, int]]:
    """The irreducible factors of a polynomial that is not constant, by one of METHODS."""
    checkpoint()
    if method == "circuits":
        from .._paper import circuits

        return iter(circuits.irreducible_factors(f))
    return _engine.irreducible_factors(f, method)


def factor_expression(expression: Expression, method: str) -> Factorization:
    """`factor`, once its input is read."""
    field, variables = expression.field, expression.variables
    if any(not len(f) for f, _ in expression.pieces):
        return Factorization(field, variables, field.zero, ())
    powers = collected(expression.pieces)
    if len(powers) > 1:  # the easy ones first, in case the time runs out
        powers.sort(key=lambda power: (power[0].total_degree, len(power[0])))
    pieces = [Piece(Poly._wrap(f, variables), power, []) for f, power in powers]
    unit = field.one
    try:
        for piece in pieces:
            if expression.irreducible and piece.poly._terms in expression.irreducible:
                piece.found.append((piece.poly, 1))
            elif not piece.poly._terms.is_constant:
                for g, multiplicity in factors_by(piece.poly._terms, method):
                    piece.found.append((Poly._wrap(g, variables), multiplicity))
            unit *= _unit(piece)
        return Factorization(field, variables, unit, merged_factors(pieces))
    except (LimitError, MemoryError) as cause:
        error = cause if isinstance(cause, LimitError) else out_of_memory()
        error._unfinished = Unfinished(pieces)
        raise error from None


def _unit(piece: Piece) -> Element:
    """What a piece contributes to the unit, once all its factors are found."""
    field, unit = piece.poly._terms.field, piece.poly._terms.leading_coefficient
    if field.degree == 1 and not field.characteristic:  # elsewhere factors are monic
        for g, multiplicity in piece.found:
            unit /= g._terms.leading_coefficient**multiplicity
    return element_power(field, unit, piece.power)
