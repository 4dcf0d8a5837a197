"""The sparse engine: factors read off from their images on curves through one base point.

docs/engine.md follows the steps. A bad choice of point, prime or curve costs time and never
correctness, because each factor is divided out exactly.
"""

from .leading import content_bounds
from .splitting import split_primitive

__all__ = ["content_bounds", "split_primitive"]
