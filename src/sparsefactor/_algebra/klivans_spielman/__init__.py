"""The Klivans-Spielman constructions for sparse polynomials, which the paper builds on."""

from .generator import Generator
from .hitting import HittingSet
from .reconstruction import BlackBox, guesses, reconstruct
from .sample_points import element, interpolation_weights, scattered
from .weights import Weights, curves, curves_to_isolate, curves_to_separate, growing_curves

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
    "scattered",
]
