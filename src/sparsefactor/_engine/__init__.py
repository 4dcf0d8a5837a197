"""Factoring: `dispatch` names every path, and the folders hold them."""

from __future__ import annotations

from collections.abc import Iterator

from .._algebra.terms import Terms


def irreducible_factors(f: Terms, method: str = "auto") -> Iterator[tuple[Terms, int]]:
    """Each canonical irreducible factor of a nonzero f, once, with its multiplicity."""
    # Loading the paths would add a tenth to the start-up, and a small text needs none of them.
    from . import dispatch

    return dispatch.irreducible_factors(f, method)
