"""The dense path: all factors at once, from one curve on which no two of their terms meet.

docs/methods/lifting.md follows the steps. One product, or one division, proves the answer.
"""

from .all_factors import split_dense

__all__ = ["split_dense"]
