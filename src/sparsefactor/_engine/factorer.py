"""How a path gets its smaller polynomials factored without importing the dispatcher."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TypeAlias

from .._algebra.terms import Terms

#: Gives each canonical irreducible factor of a polynomial once, with its multiplicity.
Factorer: TypeAlias = Callable[[Terms], Iterator[tuple[Terms, int]]]
