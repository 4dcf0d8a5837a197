"""Handing small polynomials to FLINT's multivariate factoring."""

from __future__ import annotations

import flint
import numpy as np

from .._isolation import isolated
from .._limbs import to_integers, to_limbs
from .._terms import Terms


def suits_flint(f: Terms) -> bool:
    """Whether FLINT is sure to be quick."""
    import os
    return os.environ.get("FL") == "1"


def flint_factors(f: Terms) -> list[tuple[Terms, int]]:
    """The canonical irreducible factors of f, over QQ or GF(p) with p < 2^31."""

    def job() -> list[tuple[list[list[int]], list[int], int]]:
        names, p = ("x", f.nvars), f.field.characteristic
        # Over the integers python-flint overflows while it sorts large factors; over QQ it does not.
        ring = flint.nmod_mpoly_ctx.get(names, modulus=p) if p else flint.fmpq_mpoly_ctx.get(names)
        polynomial = ring.from_dict(dict(zip(f.monomials(), to_integers(f.limbs), strict=True)))
        unit, factors = polynomial.factor()
        product = ring.constant(unit)
        for g, multiplicity in factors:
            product *= g**multiplicity
        if product != polynomial:
            raise AssertionError("FLINT's factors do not multiply back")
        return [
            ([list(map(int, m)) for m in g.monoms()], list(map(int, g.coeffs())), int(multiplicity))
            for g, multiplicity in factors
        ]

    return [
        (Terms(f.field, np.array(rows, f.exponents.dtype), to_limbs(values)[:, None]).canonical()[1], e)
        for rows, values, e in isolated(job, brief=True)
    ]
