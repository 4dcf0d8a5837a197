"""Factors of low degree in polynomials of any degree. docs/low-degree.md has the proofs."""

from .candidates import candidate_factors
from .cofactor import irreducible_factors
from .multiplicities import multiplicity, multiplicity_in_product
from .search import low_degree_factors

__all__ = [
    "candidate_factors",
    "irreducible_factors",
    "low_degree_factors",
    "multiplicity",
    "multiplicity_in_product",
]
