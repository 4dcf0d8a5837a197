"""The engine behind `factor`."""

from __future__ import annotations

from collections.abc import Iterator

from .._terms import Terms
from .dense import flint_factors


def irreducible_factors(f: Terms, method: str = "auto") -> Iterator[tuple[Terms, int]]:
    """Each canonical irreducible factor of a nonzero f, once, with its multiplicity."""
    if not f.is_constant:
        yield from flint_factors(f, brief=len(f) < 100)
