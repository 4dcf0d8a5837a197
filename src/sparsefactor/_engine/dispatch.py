"""Sending each polynomial down the cheapest path that is sure to finish."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from .._algebra.descent import choose_end
from .._algebra.terms import Terms
from .._runtime.control import checkpoint, report
from .._runtime.limits import current_limits
from .content import remove_content
from .curves import split_primitive
from .dense import split_dense
from .lacunary.cofactor import is_lacunary, split_guessed
from .one_variable import univariate_factors
from .shortcuts.growth import grow_factors
from .shortcuts.inflation import inflated_factors
from .shortcuts.lattice import smaller_coordinates
from .shortcuts.perfect_powers import sparse_root
from .shortcuts.polygons import is_primitive_and_linear, polygon_is_indecomposable
from .shortcuts.summands import no_summand_is_a_factor
from .shortcuts.translates import split_into_translates, worth_translates
from .shortcuts.zonotopes import edge_factors
from .small import small_factors, small_factors_at_length

#: On more terms than this, translates are found sooner than the kernel would finish.
FEW_TERMS = 300
#: In a box with a term in every so many cells, polygons hardly ever succeed.
CROWDED_CELLS_FOR_EACH_TERM = 8
#: Above this degree the curves take longer than the few passes of a failed growth.
THIN_DEGREE = 64
#: In a fuller box, too many terms of a product meet for its factors to be grown.
THIN_CELLS_FOR_EACH_TERM = 4
#: In two variables the dense path takes a box of this size in a few tenths of a second. A failed
#: guess costs as much, unless the box is emptier still.
CHEAP_PLANE_CELLS = 2**18
THIN_CELLS_IN_A_CHEAP_PLANE = 24


Factors: TypeAlias = Iterable[tuple[Terms, int]]


def irreducible_factors(f: Terms, method: str = "auto") -> Iterator[tuple[Terms, int]]:
    """Each canonical irreducible factor of a nonzero f, once, with its multiplicity.

    The method "curves" takes only those shortcuts that spare it a high degree.
    """
    for variable, valuation in enumerate(f.valuations):
        if valuation:
            checkpoint()
            yield Terms.variable(f.field, f.nvars, variable), valuation
    yield from _Dispatcher(auto=method == "auto").factors(f.strip())


class _Dispatcher(NamedTuple):
    """Each path takes an f that holds every variable, and gives its factors or else None."""

    auto: bool
    #: Whether the coordinates have been changed, and are now to stay.
    reduced: bool = False
    #: Whether this very f has been searched for sparse and small factors.
    searched: bool = False

    def factors(self, f: Terms) -> Iterator[tuple[Terms, int]]:
        """The factors of f, which no variable divides, by the first path that applies."""
        used = [variable for variable, degree in enumerate(f.degrees) if degree]
        if not used:
            return
        if len(used) < f.nvars:
            inner = self.factors(f.select(used))
            yield from ((g.embed(used, f.nvars), multiplicity) for g, multiplicity in inner)
            return
        for path in (
            self._edges,
            self._short_input,
            self._translates,
            self._small_input,
            self._exponents_alone,
            self._smaller_coordinates,
            self._sparse_root,
            self._growth,
            self._guessed_factors,
            self._small_input_at_length,
            self._one_variable,
            self._no_summand,
            self._descent,
        ):
            if (found := path(f)) is not None:
                yield from found
                return

    def _afresh(self, f: Terms) -> Iterator[tuple[Terms, int]]:
        return _Dispatcher(self.auto).factors(f)

    def _merged(self, parts: Iterable[Terms] | None) -> Factors | None:
        if parts is None:
            return None
        total: Counter[Terms] = Counter()
        for part in parts:
            total.update(dict(self._replace(searched=False).factors(part)))
        return total.items()

    def _edges(self, f: Terms) -> Factors | None:
        return edge_factors(f) if self.auto else None

    def _short_input(self, f: Terms) -> Factors | None:
        return small_factors(f) if self.auto and len(f) <= FEW_TERMS else None

    def _small_input(self, f: Terms) -> Factors | None:
        return small_factors(f) if self.auto and len(f) > FEW_TERMS else None

    def _small_input_at_length(self, f: Terms) -> Factors | None:
        return small_factors_at_length(f) if self.auto else None

    def _exponents_alone(self, f: Terms) -> Factors | None:
        if is_primitive_and_linear(f):
            return _whole(f)
        return _whole(f) if not _is_crowded(f) and polygon_is_indecomposable(f) else None

    def _translates(self, f: Terms) -> Factors | None:
        method = "auto" if self.auto else "curves"
        return self._merged(split_into_translates(f) if worth_translates(f, method) else None)

    def _smaller_coordinates(self, f: Terms) -> Factors | None:
        if self.reduced or not (smaller := smaller_coordinates(f)):
            return None
        report("changing coordinates", len(f))
        return inflated_factors(*smaller, _Dispatcher(self.auto, reduced=True).factors)

    def _sparse_root(self, f: Terms) -> Factors | None:
        if self.searched or not _is_thin(f) or not (root := sparse_root(f)):
            return None
        return ((g, root[1] * multiplicity) for g, multiplicity in self.factors(root[0]))

    def _growth(self, f: Terms) -> Factors | None:
        return self._merged(grow_factors(f) if not self.searched and _is_thin(f) else None)

    def _guessed_factors(self, f: Terms) -> Factors | None:
        needed = self.auto or max(f.degrees) > current_limits().degree
        if self.searched or not needed or not is_lacunary(f):
            return None
        small, rest = split_guessed(f, self._afresh)
        if not small:
            return None
        # Where dividing by a small factor would fill a gap, it is still in the rest.
        others = _Dispatcher(self.auto, searched=True).factors(rest)
        return itertools.chain(small.items(), ((g, e) for g, e in others if g not in small))

    def _one_variable(self, f: Terms) -> Factors | None:
        return univariate_factors(f) if f.nvars == 1 else None

    def _no_summand(self, f: Terms) -> Factors | None:
        proved = f.nvars == 2 and _is_thin(f) and no_summand_is_a_factor(f, self._afresh)
        return _whole(f) if proved else None

    def _descent(self, f: Terms) -> Factors:
        """Remove the content, then lift: all factors at once if they are dense, else on curves."""
        report("descent", len(f))
        end = choose_end(f)
        end_factors = list(self._afresh(end.coefficient.strip()))
        counts, f = remove_content(f, end, end_factors)
        yield from ((g, count) for (g, _), count in zip(end_factors, counts, strict=True) if count)
        left = [g for (g, most), count in zip(end_factors, counts, strict=True) if count < most]
        if f.degrees[end.pivot] == 1 or (any(counts) and polygon_is_indecomposable(f)):
            yield from _whole(f)
        elif any(counts) and not all(f.degrees):
            yield from self._afresh(f)
        elif self.auto and (found := split_dense(f, end.pivot, end.trailing, left)) is not None:
            yield from found
        else:
            for g, multiplicity in split_primitive(f, end.pivot, end.trailing, left):
                yield g.canonical()[1], multiplicity


def _whole(f: Terms) -> Factors:
    return [(f.canonical()[1], 1)]


def _is_thin(f: Terms) -> bool:
    """Whether a dense image of f would be long and mostly empty."""
    is_cheap = f.nvars == 2 and f.box <= CHEAP_PLANE_CELLS
    cells = (THIN_CELLS_IN_A_CHEAP_PLANE if is_cheap else THIN_CELLS_FOR_EACH_TERM) * len(f)
    if max(f.degrees) <= THIN_DEGREE or f.box < cells:
        return False
    return math.comb(f.total_degree + f.nvars, f.nvars) >= cells


def _is_crowded(f: Terms) -> bool:
    return f.box <= CROWDED_CELLS_FOR_EACH_TERM * len(f)
