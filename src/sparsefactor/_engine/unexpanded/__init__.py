"""Determinants, resultants and circuits, factored without multiplying them out.

docs/methods/unexpanded.md follows the steps.
"""

from .pieces import FormulaPieces, multiplied_out

__all__ = ["FormulaPieces", "multiplied_out"]
