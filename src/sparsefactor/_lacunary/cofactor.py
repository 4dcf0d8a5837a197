"""Full factoring at high degree: the engine, once some small factors are out of its way."""

from __future__ import annotations

import math
from collections.abc import Iterator

from .. import _engine
from .._control import report
from .._limits import current_limits
from .._products import LongDivision
from .._terms import Terms
from .found import Found
from .guesses import likely_multiples
from .reach import MODERATE_DEGREE, sparse_quotient, top_degree

#: Sets the distances at which terms count as neighbours: 4, 16 and 64.
GUESSED_DEGREE = 4
#: With fewer possible monomials than this for each term, no vertex has a neighbourhood of its own.
LEAST_SPARSENESS = 16


def irreducible_factors(f: Terms, method: str = "auto") -> Iterator[tuple[Terms, int]]:
    """What the engine gives, also where it would be slow or would refuse for the degree.

    The small factors are only guessed, so a refusal stays quick; the engine proves the rest.
    """
    given: dict[Terms, int] = {}
    while _is_lacunary(f, method) and (small := _guessed_factors(f.strip(), given)):
        given |= small
        yield from small.items()
        for g, power in small.items():
            f = _divided(f, g, power)
    yield from ((g, e) for g, e in _engine.irreducible_factors(f, method) if g not in given)


def _divided(f: Terms, g: Terms, power: int) -> Terms:
    """f / g^power. If that fills a gap, the sparsest quotient on the way: x^N - 1 is best whole."""
    sparsest = f
    try:
        for _ in range(power):
            quotient = sparse_quotient(f, g)
            assert quotient is not None
            f, sparsest = quotient, min(quotient, sparsest, key=len)
    except LongDivision:
        return sparsest
    return f


def _is_lacunary(f: Terms, method: str) -> bool:
    if top_degree(f) <= (MODERATE_DEGREE if method == "auto" else current_limits().degree):
        return False
    return math.prod(degree + 1 for degree in f.degrees) >= LEAST_SPARSENESS * len(f)


def _guessed_factors(f: Terms, given: dict[Terms, int]) -> dict[Terms, int]:
    """The new factors of f in the first likely part that has any."""
    report("splitting off small factors", len(f))
    found = Found(f, [MODERATE_DEGREE] * f.nvars)
    for piece in likely_multiples(f, GUESSED_DEGREE):
        found.test_factors_of(piece)
        if new := {g: power for g, power in found.factors.items() if g not in given}:
            return new
    return {}
