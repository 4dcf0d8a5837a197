"""Sending each polynomial down the cheapest path that is sure to finish."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial

from .._algebra.descent import choose_end
from .._algebra.terms import Terms
from .._runtime.control import checkpoint, report
from .._runtime.limits import current_limits
from .content import has_monomial_coefficient, remove_content
from .curves import split_primitive
from .lacunary.cofactor import is_lacunary, split_guessed
from .one_variable import univariate_factors
from .shortcuts.growth import grow_factors
from .shortcuts.inflation import inflated_factors
from .shortcuts.lattice import LOW_DEGREE, smaller_coordinates
from .shortcuts.perfect_powers import sparse_root
from .shortcuts.polygons import polygon_is_indecomposable
from .shortcuts.summands import no_summand_is_a_factor
from .shortcuts.translates import split_into_translates
from .small import small_factors

#: With terms of this total degree even the narrowest curve is long, as it is at high degree.
LONG_TERM_DEGREE = 150
#: On this many terms a failed guess costs a tenth of lifting one factor.
FEW_TERMS = 3000
#: In a fuller box than this, the terms of a product always meet.
SPARSE_CELLS_FOR_EACH_TERM = 256
#: In a box with a term in every so many cells, polygons and translates hardly ever succeed.
CROWDED_CELLS_FOR_EACH_TERM = 8
#: Above this degree the curves take longer than the few passes of a failed growth.
THIN_DEGREE = 64
#: In a fuller box, too many terms of a product meet for its factors to be grown.
THIN_CELLS_FOR_EACH_TERM = 4


def irreducible_factors(f: Terms, method: str = "auto") -> Iterator[tuple[Terms, int]]:
    """Each canonical irreducible factor of a nonzero f, once, with its multiplicity.

    The method "curves" takes only those shortcuts that spare it a high degree.
    """
    for variable, valuation in enumerate(f.valuations):
        if valuation:
            checkpoint()
            yield Terms.variable(f.field, f.nvars, variable), valuation
    yield from _factors(f.strip(), method)


def _factors(
    f: Terms, method: str, *, reduced: bool = False, guessed: bool = False
) -> Iterator[tuple[Terms, int]]:
    """The same for f without monomial factors: the first of these paths that applies.

    If `reduced`, its coordinates are to stay. If `guessed`, its small factors have been sought.
    """
    used = [variable for variable, degree in enumerate(f.degrees) if degree]
    again = partial(_factors, method=method, reduced=reduced)
    if not used:
        return
    if len(used) < f.nvars:
        for g, multiplicity in again(f.select(used), guessed=guessed):
            yield g.embed(used, f.nvars), multiplicity
    elif method == "auto" and (found := small_factors(f)) is not None:
        yield from found
    elif _plainly_irreducible(f):
        yield f.canonical()[1], 1
    elif _worth_translates(f, method) and (halves := split_into_translates(f)):
        yield from _merged(map(again, halves))
    elif not reduced and (smaller := smaller_coordinates(f)):
        report("changing coordinates", len(f))
        yield from inflated_factors(*smaller, partial(again, reduced=True))
    elif not guessed and _is_thin(f) and (root := sparse_root(f)):
        yield from ((g, root[1] * multiplicity) for g, multiplicity in again(root[0]))
    elif not guessed and _is_thin(f) and (halves := grow_factors(f)):
        yield from _merged(map(again, halves))
    elif not guessed and _worth_guessing(f, method):
        small, rest = split_guessed(f, partial(_factors, method=method))
        yield from small.items()
        # Where dividing by a small factor would fill a gap, it is still in the rest.
        others = _factors(rest, method, reduced=reduced and not small, guessed=True)
        yield from ((g, multiplicity) for g, multiplicity in others if g not in small)
    elif f.nvars == 1:
        yield from univariate_factors(f)
    elif (
        f.nvars == 2 and _is_thin(f) and no_summand_is_a_factor(f, partial(_factors, method=method))
    ):
        yield f.canonical()[1], 1
    else:
        yield from _descend(f, method)


def _worth_guessing(f: Terms, method: str) -> bool:
    """Whether to look for small factors first. The curves alone do so only if they must."""
    return is_lacunary(f) and (method == "auto" or max(f.degrees) > current_limits().degree)


def _worth_translates(f: Terms, method: str) -> bool:
    """Whether the guess is cheap beside the curves: f is short, or its curves would be long."""
    if method == "auto" and len(f) <= FEW_TERMS:
        return not _is_crowded(f)
    long = max(f.degrees) > LOW_DEGREE or (
        method == "auto" and int(f.exponents[0].sum()) > LONG_TERM_DEGREE
    )
    return long and f.box >= SPARSE_CELLS_FOR_EACH_TERM * len(f)


def _is_thin(f: Terms) -> bool:
    """Whether a dense image of f would be long and mostly empty."""
    return max(f.degrees) > THIN_DEGREE and f.box >= THIN_CELLS_FOR_EACH_TERM * len(f)


def _is_crowded(f: Terms) -> bool:
    return f.box <= CROWDED_CELLS_FOR_EACH_TERM * len(f)


def _merged(parts: Iterable[Iterable[tuple[Terms, int]]]) -> Iterable[tuple[Terms, int]]:
    total: Counter[Terms] = Counter()
    for part in parts:
        total.update(dict(part))
    return total.items()


def _plainly_irreducible(f: Terms) -> bool:
    # With degree 1 and a monomial as a coefficient, there is no room for a content.
    if 1 in f.degrees and has_monomial_coefficient(f, f.degrees.index(1)):
        return True
    return not _is_crowded(f) and polygon_is_indecomposable(f)


def _descend(f: Terms, method: str) -> Iterator[tuple[Terms, int]]:
    report("descent", len(f))
    end = choose_end(f)
    end_factors = list(_factors(end.coefficient.strip(), method))
    counts, f = remove_content(f, end, end_factors)
    yield from ((g, count) for (g, _), count in zip(end_factors, counts, strict=True) if count)
    left = [g for (g, most), count in zip(end_factors, counts, strict=True) if count < most]
    if f.degrees[end.pivot] == 1 or (any(counts) and polygon_is_indecomposable(f)):
        yield f.canonical()[1], 1
    elif any(counts) and not all(f.degrees):
        yield from _factors(f, method)
    else:
        for g, multiplicity in split_primitive(f, end.pivot, end.trailing, left):
            yield g.canonical()[1], multiplicity
