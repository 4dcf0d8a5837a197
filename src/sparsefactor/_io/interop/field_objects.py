"""The fields and rings of SymPy and python-flint, as `field=` arguments."""

from __future__ import annotations

from typing import Any

import flint

from ..._algebra.fields import QQ, finite_field
from ..._runtime.errors import InputError

_RATIONAL_CONTEXTS = (flint.fmpz_mpoly_ctx, flint.fmpq_mpoly_ctx)
_MODULAR_CONTEXTS = (
    flint.fmpz_mod_ctx,
    flint.fmpz_mod_poly_ctx,
    flint.nmod_mpoly_ctx,
    flint.fmpz_mod_mpoly_ctx,
)


def spelling_of(field: Any) -> str:
    """The spelling of a SymPy domain, or of the coefficients of a python-flint context."""
    if field is flint.fmpz or field is flint.fmpq or isinstance(field, _RATIONAL_CONTEXTS):
        return QQ.name
    if isinstance(field, _MODULAR_CONTEXTS):
        return finite_field(int(field.modulus())).name
    if isinstance(field, flint.fq_default_poly_ctx):
        field = field.base_field()
    if isinstance(field, flint.fq_default_ctx):
        p = int(field.characteristic())
        if field.degree() == 1:
            return finite_field(p).name
        return finite_field(p, tuple(map(int, field.modulus().coeffs())), str(field.gen())).name
    if type(field).__module__.startswith("sympy.polys."):
        from .sympy_fields import domain_spelling

        return domain_spelling(field)
    raise InputError(
        "field must be text such as 'QQ', 'GF(7)' or 'QQ(i)', a SymPy domain or a python-flint "
        f"context, not {field!r}"
    )
