"""Factors over the algebraic closure, of a polynomial that is irreducible over its own field."""

from .conjugates import absolute_factor, is_absolutely_irreducible

__all__ = ["absolute_factor", "is_absolutely_irreducible"]
