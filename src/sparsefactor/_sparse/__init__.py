"""The Klivans-Spielman constructions for sparse polynomials.

A. Klivans and D. Spielman, "Randomness efficient identity testing of multivariate polynomials",
STOC 2001.
"""

from .curves import Weights, curves, curves_to_isolate, curves_to_separate, growing_curves
from .generator import Generator
from .hitting import HittingSet
from .nodes import element, interpolation_weights
from .reconstruction import BlackBox, guesses, reconstruct

__all__ = [
    "BlackBox",
    "Generator",
    "HittingSet",
    "Weights",
    "curves",
    "curves_to_isolate",
    "curves_to_separate",
    "element",
    "growing_curves",
    "guesses",
    "interpolation_weights",
    "reconstruct",
]
