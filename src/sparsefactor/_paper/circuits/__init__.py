"""The paper's Theorem 1: a short list of constant-depth circuits that holds every divisor.

From the bottom up: `gates` is the graph and `lazy` its compressed nodes, which `evaluation`
computes and `lowering` measures and expands. `shift` and `roots` lift univariate factors,
`candidates` is Algorithms 1 and 2, and `pruning` picks out the true divisors.
"""

from .pruning import divisors, irreducible_factors

__all__ = ["divisors", "irreducible_factors"]
