"""Defining polynomials as they stand in the names of fields and in errors."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import flint

from .base import Element, Field


def spell(coefficients: Sequence[int], generator: str) -> str:
    """The polynomial with these coefficients, constant first, without spaces."""
    ring = flint.fmpz_mpoly_ctx.get(("x",))
    polynomial = ring.from_dict({(i,): c for i, c in enumerate(coefficients)})
    return str(polynomial).replace(" ", "").replace("x", generator)


def spell_product(factors: Iterable[tuple[Sequence[int], int]], generator: str) -> str:
    """A product of powers of such polynomials."""
    return "*".join(f"({spell(g, generator)})" + f"^{e}" * (e > 1) for g, e in factors)


def spell_over(field: Field, coefficients: Sequence[Element], generator: str) -> str:
    """The same for coefficients in a field, multiplied out."""
    names = [*field.symbols, generator]
    terms = []
    for power, element in reversed(list(enumerate(coefficients))):
        for monomial, c in sorted(field.in_symbols(element).items(), reverse=True):
            factors = [
                name if e == 1 else f"({name})^{e}" if "^" in name else f"{name}^{e}"
                for name, e in zip(names, (*monomial, power), strict=True)
                if e
            ]
            size = flint.fmpq(abs(c.numerator), c.denominator)
            if size != 1 or not factors:
                factors.insert(0, str(size))
            terms.append("+-"[c < 0] + "*".join(factors))
    return "".join(terms).removeprefix("+")
