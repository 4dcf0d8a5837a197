"""python-flint polynomials, in and out."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any

import flint
import numpy as np

from ..._algebra.expression import Expression
from ..._algebra.fields import QQ, Field, finite_field
from ..._algebra.flint_arrays import flint_ring, to_flint
from ..._algebra.limbs import to_limbs
from ..._algebra.terms import Terms, exponent_type
from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from .origins import Name, Origin, rings_of

MULTIVARIATE = (flint.fmpz_mpoly, flint.fmpq_mpoly, flint.nmod_mpoly, flint.fmpz_mod_mpoly)
UNIVARIATE = (
    flint.fmpz_poly,
    flint.fmpq_poly,
    flint.nmod_poly,
    flint.fmpz_mod_poly,
    flint.fq_default_poly,
)
#: Exponents converted between two looks at the clock: some tens of milliseconds of work.
CHUNK = 200_000


def is_flint(value: object) -> bool:
    """Whether this is a python-flint polynomial."""
    return isinstance(value, MULTIVARIATE + UNIVARIATE)


def read_flint(f: Any) -> Expression:
    """The polynomial over its own field. A univariate one is in x, as python-flint prints it."""
    if isinstance(f, UNIVARIATE):
        terms = _read_univariate(f)
        return Expression(terms.field, ("x",), ((terms, 1),))
    context = f.context()
    field = _field_of(context)
    origin = Origin(ring=context, field=field)
    names = tuple(Name(name, origin) for name in context.names())
    if len(set(names)) < len(names):
        raise InputError("the python-flint context has two variables with the same name")
    exponents = np.empty((len(f), len(names)), exponent_type(max([0, *map(int, f.degrees())])))
    step = CHUNK // (len(names) + 1) + 1
    for start in range(0, len(f), step):
        checkpoint()
        rows = exponents[start : start + step]
        flat = itertools.chain.from_iterable(map(f.monomial, range(start, start + len(rows))))
        rows[:] = np.fromiter(map(int, flat), rows.dtype, rows.size).reshape(rows.shape)
    coefficients, denominator = f.coeffs(), 1
    if isinstance(f, flint.fmpq_mpoly):
        denominator = math.lcm(*{int(c.denominator) for c in coefficients})
        coefficients = [(c * denominator).numerator for c in coefficients]
    limbs = to_limbs(list(map(int, coefficients)))[:, np.newaxis]
    terms = Terms.from_arrays(field, exponents, limbs, denominator)
    return Expression(field, names, ((terms, 1),))


def _field_of(owner: Any) -> Field:
    return finite_field(int(owner.modulus())) if hasattr(owner, "modulus") else QQ


def _read_univariate(f: Any) -> Terms:
    field: Field
    if isinstance(f, flint.fq_default_poly):
        base = f.context().base_field()
        modulus = tuple(map(int, base.modulus().coeffs())) if base.degree() > 1 else None
        generator = str(base.gen()) if modulus and str(base.gen()) != "x" else "a"
        field = finite_field(int(base.characteristic()), modulus, generator)
        values = [field.from_coordinates(list(map(int, c.to_list()))) for c in f.coeffs()]
    else:
        field = _field_of(f)
        values = [field(int(c) if field.characteristic else c) for c in f.coeffs()]
    return Terms.from_dict(field, 1, {(i,): c for i, c in enumerate(values)})


def write_flint(f: Terms, variables: Sequence[str]) -> Any:
    """A multivariate python-flint polynomial over the same field."""
    if f.field.degree > 1:
        raise InputError(f"python-flint has no multivariate polynomials over {f.field}")
    context = _original_context(f, variables) or _new_context(f.field, tuple(map(str, variables)))
    result = to_flint(f, context)
    return result if f.denominator == 1 else result / f.denominator


def _original_context(f: Terms, variables: Sequence[str]) -> Any:
    """The context that the variables were read from, if the polynomial still belongs there."""
    for ring in rings_of(variables, f.field):
        holds = f.denominator == 1 or isinstance(ring, flint.fmpq_mpoly_ctx)
        if holds and hasattr(ring, "names") and ring.names() == tuple(variables):
            return ring
    return None


def _new_context(field: Field, names: tuple[str, ...]) -> Any:
    if not all(name.isascii() for name in names):
        raise InputError("python-flint takes only ASCII names for variables")
    if not field.characteristic:
        return flint.fmpq_mpoly_ctx.get(names)
    return flint_ring(field.characteristic, names)
