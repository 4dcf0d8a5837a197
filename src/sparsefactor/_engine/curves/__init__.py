"""The sparse engine: factors read off from their images on curves through one base point.

docs/methods/engine.md follows the steps. A bad choice of point, prime or curve costs time and never
correctness, because each factor is divided out exactly.
"""

from .attempts import split_primitive
from .leading import content_bounds

__all__ = ["content_bounds", "split_primitive"]
