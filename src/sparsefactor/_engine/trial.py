"""Trial division that ends soon at any degree."""

from __future__ import annotations

import itertools
import math
from typing import Any

from .._control import checkpoint
from .._curves.schedule import field_elements
from .._descent import HUGE_DEGREE_ADVICE
from .._fields.residues import into_large_field
from .._limits import current_limits, exceeded
from .._products import LongDivision
from .._terms import Terms


def trial_quotient(f: Terms, g: Terms) -> Terms | None:
    """f / g, or None. At huge degree, dividing x^N by x - 1 would not fail before term N."""
    limit = current_limits().degree
    if max(f.degrees) <= limit:
        return f.divide(g)
    try:
        return f.divide(g, most_terms=len(f) + limit)
    except LongDivision:
        if _leaves_remainder(f, g):
            return None
        raise exceeded("degree", "the length of a quotient", HUGE_DEGREE_ADVICE) from None


def _leaves_remainder(f: Terms, g: Terms) -> bool:
    """Whether f is no multiple of g once all variables but one have values in a finite field."""
    degree, variable = min((degree, i) for i, degree in enumerate(g.degrees) if degree)
    if degree > current_limits().degree:
        return False
    reduction = into_large_field(f.field)
    field = reduction.field
    point = list(itertools.islice(field_elements(field), f.nvars))
    point[variable] = field.one
    x = field.polynomial([field.zero, field.one])

    def image(h: Terms, modulus: Any) -> Any:
        total = field.polynomial([])
        for monomial, c in zip(h.monomials(), field.decode(reduction.reduce(h.limbs)), strict=True):
            checkpoint()
            total += x.pow_mod(monomial[variable], modulus) * math.prod(
                map(pow, point, monomial), start=c
            )
        return total

    divisor = image(g, x ** (degree + 1))
    return bool(divisor.degree() == degree and image(f, divisor) % divisor != 0)
