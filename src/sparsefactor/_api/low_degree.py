"""Factors of low degree: the exact ones, the paper's candidates, and how many there can be."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

from .._algebra.formula import Formula
from .._algebra.terms import Terms
from .._engine import low_degree_search
from .._paper import low_degree_list
from .._runtime.control import Progress, checkpoint, require_integer, supervised
from .._runtime.errors import InputError
from .._runtime.limits import require_within
from .._runtime.pickling import public
from .._types.inputs import as_input
from .._types.parameters import refuse_parameters
from .._types.poly import Poly, PolyLike, as_poly
from .._types.result import Factors, warn_unless_exact
from .unexpanded_calls import formula_low_degree_factors


@public
def low_degree_factors(
    f: PolyLike,
    degree: int,
    total: bool = False,
    *,
    field: str | None = None,
    variables: Iterable[Any] | None = None,
    timeout: float | None = None,
    progress: Progress = None,
) -> Factors:
    """Exactly the irreducible factors of at most this degree in each variable, with multiplicities.

    The degree of f may be as high as 2^63 - 1. The factors are normalised and sorted as by
    `factor`, whose other arguments these are. With `total`, `degree` bounds the total degree.
    For a determinant or the like that is too large to multiply out, the list is checked at points,
    with a warning.

    Raises:
        InputError: f is zero, or an argument is not valid.
        LimitError: The list could not be proved complete within the limits.

    Examples:
        >>> low_degree_factors("x^1000000000000000000 - y^1000000000000000000", 2)
        ((x - y, 1), (x + y, 1), (x^2 + y^2, 1))
        >>> low_degree_factors("x^1048576 + y^1048576 + 1", 1, field="GF(2)")
        ((x + y + 1, 1048576),)
    """
    degree = require_integer("degree", degree)
    if not isinstance(total, bool):
        raise InputError(f"total must be True or False, not {total!r}")
    with supervised(timeout, progress):
        expression = as_input(f, field, variables)
        if isinstance(expression, Formula):
            factors, verified = formula_low_degree_factors(expression, degree, total)
            warn_unless_exact(verified)
            return factors
        powers: Counter[Terms] = Counter()
        for piece, power in expression.pieces:
            for g, count in low_degree_search.low_degree_factors(nonzero(piece), degree, total):
                powers[g] += count * power
        names = expression.variables
        return tuple((Poly._wrap(g, names), powers[g]) for g in sorted(powers) if powers[g])


@public
def candidate_factors(
    f: PolyLike,
    degree: int,
    *,
    field: str | None = None,
    variables: Iterable[Any] | None = None,
    timeout: float | None = None,
    progress: Progress = None,
) -> tuple[Poly, ...]:
    """The list of the paper's Theorem 2, which is at most `divisor_bound` long.

    It holds, up to a scalar, every divisor of f that has at most this degree in each variable and
    no monomial factor. It may hold other polynomials too, as x + 1 here; `divides` tells which.

    Examples:
        >>> candidate_factors("(y + 1)*((x + 1)*y + x^5 + 2)", 1)
        (1, x + 1, y + 1, x*y + x + y + 1)
    """
    degree = require_integer("degree", degree)
    with supervised(timeout, progress):
        poly = as_poly(f, field, variables)
        listed = low_degree_list.candidate_factors(nonzero(poly._terms), degree)
        return tuple(Poly._wrap(g, poly.variables) for g in listed)


@public
def divisor_bound(terms: int, input_degree: int, factor_degree: int) -> int:
    """The most divisors of low degree that a polynomial with this many terms can have.

    That is (C(D, 0) + ... + C(D, d))^floor(log2(terms)), for individual degrees D of the input and
    d of the divisors. It counts 1, but neither scalar multiples nor multiples of a variable.

    Examples:
        >>> divisor_bound(4, 4, 1)
        25
    """
    levels = require_integer("terms", terms, least=1).bit_length() - 1
    top = require_integer("input_degree", input_degree)
    low = min(require_integer("factor_degree", factor_degree), top)
    if not levels:
        return 1
    require_within("bits", levels * min(top, low * top.bit_length()), "the size of the bound")
    if low == top:
        return 1 << top * levels
    choices = binomial = 1
    for size in range(low):
        checkpoint()
        binomial = binomial * (top - size) // (size + 1)
        choices += binomial
    return int(choices**levels)


def nonzero(f: Terms) -> Terms:
    """f itself; InputError if it is zero, or if its field has parameters."""
    refuse_parameters(f.field, "a search for divisors")
    if not len(f):
        raise InputError("the polynomial is zero, so everything divides it")
    return f
