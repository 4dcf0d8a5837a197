"""Divide out the small factors that are easy to guess; what is left is easier in every way."""

from __future__ import annotations

from collections.abc import Mapping

from ..._algebra.products import LongDivision
from ..._algebra.terms import Terms
from ..._runtime.control import report
from ..factorer import Factorer
from .found import Found
from .guesses import likely_multiples
from .reach import MODERATE_DEGREE, sparse_quotient, top_degree

#: Sets the distances at which terms count as neighbours: 4, 16 and 64.
GUESSED_DEGREE = 4
#: With fewer possible monomials than this for each term, no vertex has a neighbourhood of its own.
LEAST_SPARSENESS = 16


def split_guessed(f: Terms, factor: Factorer) -> tuple[dict[Terms, int], Terms]:
    """Some irreducible factors with their multiplicities, and a divisor that has all the others."""
    guessed: dict[Terms, int] = {}
    while is_lacunary(f) and (new := _new_factors(f.strip(), guessed, factor)):
        guessed |= new
        f = divided(f, new)
    return guessed, f


def divided(f: Terms, factors: Mapping[Terms, int]) -> Terms:
    """f without these powers of its factors, except where dividing would fill a gap."""
    for g, power in factors.items():
        sparsest = f
        try:
            for _ in range(power):
                quotient = sparse_quotient(f, g)
                assert quotient is not None
                f, sparsest = quotient, min(quotient, sparsest, key=len)
        except LongDivision:
            f = sparsest
    return f


def is_lacunary(f: Terms) -> bool:
    """Whether f has a high degree and few terms for it."""
    if top_degree(f) <= MODERATE_DEGREE:
        return False
    return f.box >= LEAST_SPARSENESS * len(f)


def _new_factors(f: Terms, known: Mapping[Terms, int], factor: Factorer) -> dict[Terms, int]:
    """The new factors of f in the first likely part that has any."""
    report("splitting off small factors", len(f))
    found = Found(f, [MODERATE_DEGREE] * f.nvars, factor)
    for piece in likely_multiples(f, GUESSED_DEGREE):
        found.test_factors_of(piece)
        if new := {g: power for g, power in found.factors.items() if g not in known}:
            return new
    return {}
