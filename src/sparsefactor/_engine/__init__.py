"""The engine behind `factor`: the descent, the shortcuts around it, and the choice among them."""

from .dispatch import irreducible_factors

__all__ = ["irreducible_factors"]
