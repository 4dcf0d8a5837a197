"""How far the steps that are dense in the degree may go."""

from __future__ import annotations

from ..._algebra.terms import Terms
from ..._runtime.limits import current_limits, exceeded, require_within

#: Up to this degree the engine factors, and the kernel divides, faster than any search here.
SMALL_DEGREE = 32
#: Up to this degree, factoring a piece outright is quick enough to try on a guess.
MODERATE_DEGREE = 256
#: When the degree of f is at most this multiple of the degree sought, its factors outside the box
#: cost little more than those inside.
OUTRIGHT_RATIO = 4
#: Root finding and division are nearly linear in the degree, unlike the factoring that the limit
#: `degree` is set for, so they may pass it by this factor.
LINEAR_ALLOWANCE = 20
#: A quotient with more than this many times the terms of the dividend is filling a gap.
SPARSE_QUOTIENT_RATIO = 16


def top_degree(f: Terms) -> int:
    """The greatest degree in one variable."""
    return max(f.degrees, default=0)


def require_reach(size: int, what: str, reason: str) -> None:
    """Raise a LimitError if a step that is nearly linear in `size` would be too large."""
    if size > LINEAR_ALLOWANCE * current_limits().degree:
        raise exceeded("degree", f"{what}, {size}, divided by {LINEAR_ALLOWANCE},", reason)


def sparse_quotient(f: Terms, g: Terms) -> Terms | None:
    """f / g, or None; LongDivision if it has far more terms than f, or if that is not yet known."""
    return f.divide(g, most_terms=SPARSE_QUOTIENT_RATIO * len(f))


def require_dense(f: Terms) -> None:
    """Raise a LimitError if f, which no shortcut has settled, is too large to factor outright."""
    require_within(
        "degree",
        top_degree(f),
        f"the degree {top_degree(f)} of a part with {len(f)} terms",
        "it has no gap wide enough to cut, and its images do not settle its factors of low degree",
    )
