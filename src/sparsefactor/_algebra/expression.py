"""An input as it was written: a product of powers, not yet multiplied out."""

from __future__ import annotations

from dataclasses import dataclass

from .fields import Field
from .terms import Terms


@dataclass(frozen=True)
class Expression:
    """The product of `pieces`, each a polynomial in all the `variables` with a nonzero power.

    Negative powers form the denominator, and their polynomials are not zero. Pieces may be
    constant, reducible or share factors. No pieces means 1.
    """

    field: Field
    variables: tuple[str, ...]
    pieces: tuple[tuple[Terms, int], ...]
    #: Those of the pieces that are canonical and already proved irreducible.
    irreducible: frozenset[Terms] = frozenset()
