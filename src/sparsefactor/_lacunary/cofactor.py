"""Divide out the small factors that are easy to guess; what is left is easier in every way."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from .. import _engine
from .._control import report
from .._errors import LimitError, Timeout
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
    guessed: dict[Terms, int] = {}
    if _is_lacunary(f) and (method == "auto" or top_degree(f) > current_limits().degree):
        if (settled := _by_shortcuts(f, method)) is not None:
            yield from settled
            return
        guessed, f = split_guessed(f)
    yield from guessed.items()
    yield from ((g, e) for g, e in _engine.irreducible_factors(f, method) if g not in guessed)


def _by_shortcuts(f: Terms, method: str) -> list[tuple[Terms, int]] | None:
    """The engine's answer, if it needs no dense step of high degree."""
    limits = current_limits()
    try:
        with replace(limits, degree=min(limits.degree, MODERATE_DEGREE)):
            return list(_engine.irreducible_factors(f, method))
    except Timeout:
        raise
    except LimitError:
        return None


def split_guessed(f: Terms) -> tuple[dict[Terms, int], Terms]:
    """Some irreducible factors with their multiplicities, and a divisor that has all the others."""
    guessed: dict[Terms, int] = {}
    while _is_lacunary(f) and (new := _new_factors(f.strip(), guessed)):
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


def _is_lacunary(f: Terms) -> bool:
    if top_degree(f) <= MODERATE_DEGREE:
        return False
    return f.box >= LEAST_SPARSENESS * len(f)


def _new_factors(f: Terms, known: Mapping[Terms, int]) -> dict[Terms, int]:
    """The new factors of f in the first likely part that has any."""
    report("splitting off small factors", len(f))
    found = Found(f, [MODERATE_DEGREE] * f.nvars)
    for piece in likely_multiples(f, GUESSED_DEGREE):
        found.test_factors_of(piece)
        if new := {g: power for g, power in found.factors.items() if g not in known}:
            return new
    return {}
