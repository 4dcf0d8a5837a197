"""`absolute_factors`: the factors over the algebraic closure."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from typing import Any

from .._engine.absolute import absolute_factor
from .._runtime.control import Progress, supervised
from .._runtime.errors import InputError
from .._runtime.pickling import public
from .._types.parameters import refuse_parameters
from .._types.poly import Poly, PolyLike
from .._types.result import Factorization, warn_unless_exact
from .factor import factor


@public
def absolute_factors(
    f: PolyLike,
    *,
    field: str | None = None,
    variables: Iterable[Any] | None = None,
    timeout: float | None = None,
    progress: Progress = None,
    threads: int | None = None,
) -> tuple[tuple[Poly, int, int], ...]:
    """The irreducible factors over the algebraic closure: one from each set of conjugates.

    Each comes with its multiplicity and the number of its conjugates, in the order of `factor`.
    It is over its least field: the input's own, or an extension by a root of a small polynomial,
    whose degree is that number. The arguments are those of `factor`, and so is the check at points
    of a determinant or the like that is too large to multiply out. That check gives a warning.

    Examples:
        >>> ((g, multiplicity, conjugates),) = absolute_factors("x^2 - 8*y^2")
        >>> g, g.field, conjugates
        (x - 2*a*y, 'QQ[a]/(a^2-2)', 2)
    """
    with supervised(timeout, progress, threads):
        result = factor(f, field=field, variables=variables)
        factors = over_the_closure(result)
    warn_unless_exact(result.verified)
    return factors


def over_the_closure(result: Factorization) -> tuple[tuple[Poly, int, int], ...]:
    """`absolute_factors`, from the factors over the input's own field."""
    refuse_parameters(result._field, "absolute_factors")
    if result.unit == 0:
        raise InputError("every polynomial divides zero, so it has no absolute factors")
    generator = _new_name({*result.variables, *result._field.symbols})
    found = ((absolute_factor(g._terms, generator), e) for g, e in result.factors)
    return tuple((Poly._wrap(g, result.variables), e, count) for (g, count), e in found)


def _new_name(taken: set[str]) -> str:
    names = itertools.chain("abcd", (f"a{i}" for i in itertools.count(1)))
    return next(name for name in names if name not in taken)
