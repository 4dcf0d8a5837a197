"""Moving numerators between our arrays and python-flint, at a few microseconds a term."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import flint
import numpy as np

from ._limbs import Limbs, to_integers, to_limbs

if TYPE_CHECKING:
    from ._terms import Exponents, Terms


def to_flint(f: Terms) -> Any:
    """The numerator of a polynomial over QQ or a word-sized prime field."""
    names, p = ("x", f.nvars), f.field.characteristic
    ring: Any = flint.nmod_mpoly_ctx.get(names, modulus=p) if p else flint.fmpz_mpoly_ctx.get(names)
    return ring.from_dict(dict(zip(f.monomials(), to_integers(f.limbs), strict=True)))


def from_flint(polynomial: Any) -> tuple[Exponents, Limbs]:
    """The arrays of a nonzero polynomial with integer coefficients."""
    kind = np.min_scalar_type(int(max(polynomial.degrees(), default=0)))
    exponents = np.array([list(map(int, monomial)) for monomial in polynomial.monoms()], kind)
    return exponents, to_limbs(list(map(int, polynomial.coeffs())))[:, None]
