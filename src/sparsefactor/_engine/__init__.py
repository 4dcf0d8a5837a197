"""Factoring: `dispatch` names every path, and the folders hold them."""

from .dispatch import irreducible_factors

__all__ = ["irreducible_factors"]
