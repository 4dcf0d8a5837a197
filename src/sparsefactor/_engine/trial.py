"""Trial division that ends soon at any degree."""

from __future__ import annotations

from .._algebra.descent import HUGE_DEGREE_ADVICE
from .._algebra.products import LongDivision
from .._algebra.terms import Terms
from .._algebra.witnesses import has_witness
from .._runtime.limits import current_limits, exceeded


def trial_quotient(f: Terms, g: Terms) -> Terms | None:
    """f / g, or None. At huge degree, dividing x^N by x - 1 would not fail before term N."""
    limit = current_limits().degree
    if max(f.degrees) <= limit:
        return f.divide(g)
    try:
        return f.divide(g, most_terms=len(f) + limit)
    except LongDivision:
        if min(degree for degree in g.degrees if degree) <= limit and has_witness(g, f):
            return None
        raise exceeded("degree", "the length of a quotient", HUGE_DEGREE_ADVICE) from None
