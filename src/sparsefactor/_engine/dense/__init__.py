"""The dense path: all factors at once, from one curve on which no two of their terms meet.

docs/methods/lifting.md follows the steps. One product, or one division, proves the answer.
"""

from .splitting import dense_factors

__all__ = ["dense_factors"]
