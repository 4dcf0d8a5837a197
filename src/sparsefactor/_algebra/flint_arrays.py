"""Moving numerators between our arrays and python-flint, at a few microseconds a term."""

from __future__ import annotations

from typing import Any

import flint
import numpy as np

from .limbs import Limbs, to_integers, to_limbs
from .term_arrays import Exponents, TermArrays


def flint_ring(p: int, names: tuple[str, ...] | tuple[str, int]) -> Any:
    """The python-flint polynomials over the integers, or modulo a prime."""
    if not p:
        return flint.fmpz_mpoly_ctx.get(names)
    kind = flint.nmod_mpoly_ctx if p.bit_length() <= 64 else flint.fmpz_mod_mpoly_ctx
    return kind.get(names, modulus=p)


def to_flint(f: TermArrays, ring: Any = None) -> Any:
    """The numerator of a polynomial over QQ or a prime field, by default in numbered variables."""
    if ring is None:
        ring = flint_ring(f.field.characteristic, ("x", f.nvars))
    return ring.from_dict(dict(zip(f.monomials(), to_integers(f.limbs), strict=True)))


def from_flint(polynomial: Any) -> tuple[Exponents, Limbs]:
    """The arrays of a nonzero polynomial with integer coefficients."""
    kind = np.min_scalar_type(int(max(polynomial.degrees(), default=0)))
    exponents = np.array([list(map(int, monomial)) for monomial in polynomial.monoms()], kind)
    return exponents, to_limbs(list(map(int, polynomial.coeffs())))[:, None]
