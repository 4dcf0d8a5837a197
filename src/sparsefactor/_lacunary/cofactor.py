"""Full factoring at degrees that the engine refuses."""

from __future__ import annotations

import functools
from collections.abc import Iterator

from .. import _engine
from .._control import report
from .._errors import LimitError, Timeout
from .._limits import current_limits
from .._terms import Terms
from .found import Found
from .guesses import likely_multiples
from .reach import MODERATE_DEGREE, term_budget, top_degree

#: Sets the distances at which terms count as neighbours: 4, 16 and 64.
GUESSED_DEGREE = 4
#: A cofactor is written if it has at most this many terms, or this many times those of the input.
#: One that fills a gap of the input has far more, and trying takes only milliseconds.
WRITABLE_TERMS = 200_000
WRITABLE_RATIO = 8

_ADVICE = "--max-degree D or low_degree_factors lists the factors of low degree"


def irreducible_factors(f: Terms, method: str = "auto") -> Iterator[tuple[Terms, int]]:
    """What the engine gives, also where that needs factors of low degree to be split off first.

    Only cheap guesses are made here, so a refusal is quick. The engine still proves the rest.
    """
    given: dict[Terms, int] = {}
    rest = f
    while True:
        try:
            for g, power in _engine.irreducible_factors(rest, method):
                if g not in given:
                    given[g] = power
                    yield g, power
            return
        except LimitError as error:
            if isinstance(error, Timeout) or top_degree(rest) <= current_limits().degree:
                raise
            refusal = error
        smaller, split = _split(rest)
        yield from ((g, power) for g, power in split.items() if g not in given)
        given |= split
        if smaller is None:
            raise refusal if "--max-degree" in str(refusal) else LimitError(f"{refusal}; {_ADVICE}")
        rest = smaller


def _split(f: Terms) -> tuple[Terms | None, dict[Terms, int]]:
    """Some factors of low degree, and f without them; None if there is no cofactor to write."""
    report("splitting off small factors", len(f))
    found = Found(f.strip(), [MODERATE_DEGREE] * f.nvars)
    for piece in likely_multiples(found.f, GUESSED_DEGREE):
        found.test_factors_of(piece)
        if found.factors:
            break
    if found.factors:
        with term_budget(max(WRITABLE_TERMS, WRITABLE_RATIO * len(f))):
            powers = (g**power for g, power in found.factors.items())
            return f.divide(functools.reduce(Terms.__mul__, powers)), found.factors
    return None, found.factors
