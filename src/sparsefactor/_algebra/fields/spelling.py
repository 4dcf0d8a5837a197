"""Defining polynomials as they stand in the names of fields and in errors."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import flint


def spell(coefficients: Sequence[int], generator: str) -> str:
    """The polynomial with these coefficients, constant first, without spaces."""
    ring = flint.fmpz_mpoly_ctx.get(("x",))
    polynomial = ring.from_dict({(i,): c for i, c in enumerate(coefficients)})
    return str(polynomial).replace(" ", "").replace("x", generator)


def spell_product(factors: Iterable[tuple[Sequence[int], int]], generator: str) -> str:
    """A product of powers of such polynomials."""
    return "*".join(f"({spell(g, generator)})" + f"^{e}" * (e > 1) for g, e in factors)
