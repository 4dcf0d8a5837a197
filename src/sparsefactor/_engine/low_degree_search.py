"""Every irreducible factor within a degree box, each proved, and a proof that none is missing."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._algebra.frobenius import frobenius_root
from .._algebra.terms import Terms
from .._runtime.control import report
from .._runtime.limits import require_within
from .dispatch import irreducible_factors
from .lacunary import branches, modular
from .lacunary.cofactor import divided
from .lacunary.edges import room_on_edges
from .lacunary.found import Found
from .lacunary.gaps import wide_gap
from .lacunary.guesses import likely_multiples
from .lacunary.lines import line_candidates
from .lacunary.reach import MODERATE_DEGREE, OUTRIGHT_RATIO, SMALL_DEGREE, require_dense, top_degree
from .lacunary.support import fits, lowest_layer, occurring, stack
from .shortcuts.lattice import line_step


def low_degree_factors(f: Terms, degree: int, total: bool = False) -> list[tuple[Terms, int]]:
    """The canonical irreducible factors of nonzero f of at most this individual or total degree.

    They come sorted, with multiplicities, and include the variables that divide f.
    """
    if not degree:
        return []
    factors = factors_within(f.strip(), [degree] * f.nvars)
    for variable, power in enumerate(f.valuations):
        if power:
            factors[Terms.variable(f.field, f.nvars, variable)] = power
    return [(g, factors[g]) for g in sorted(factors) if not total or g.total_degree <= degree]


def factors_within(f: Terms, box: Sequence[int]) -> dict[Terms, int]:
    """The irreducible factors in the box of f, which no variable divides, with multiplicities."""
    if f.is_constant:
        return {}
    found = Found(f, box, irreducible_factors)
    if top_degree(f) <= max(SMALL_DEGREE, OUTRIGHT_RATIO * max(found.box)):
        return _outright(f, box)
    require_within("degree", max(found.box), "the degree of the factors sought")
    report("seeking factors on lines", len(f))
    found.test(line_candidates(f, found.box, found.factor))
    _add_wide_factors(found)
    return found.factors


def _outright(f: Terms, box: Sequence[int]) -> dict[Terms, int]:
    return {g: power for g, power in irreducible_factors(f) if fits(g, box)}


def _add_wide_factors(found: Found) -> None:
    """Add the factors whose terms are not on a line; the others are known."""
    f = found.f
    if line_step(f) is not None:
        return
    part = _smaller_multiple(found)
    if part is None:
        settled = _settle(found)
        if not settled:
            require_dense(f)
            found.factors.update(_outright(f, found.box))
            return
        # The descent: a factor that is free of a variable divides each of its coefficients.
        part = f
        for variable in settled:
            powers, counts = np.unique(part.exponents[:, variable], return_counts=True)
            part = part.coefficient(variable, int(powers[counts.argmin()]))
    if len(part) > 2 and line_step(part) is None:
        found.test(factors_within(part.strip(), found.box))


def _smaller_multiple(found: Found) -> Terms | None:
    """A proper part or root of f that every wide factor in the box is proved to divide."""
    f, power = frobenius_root(found.f)
    if power > 1:
        return f
    gap = wide_gap(f, found.box)
    if gap is None:
        return None
    report("cutting at gaps", len(f))
    cluster = lowest_layer(stack(f, gap))
    return cluster if len(cluster) < len(f) else None


def _settle(found: Found) -> list[int]:
    """Add factors until some variables are proved to occur in no other; none if that fails."""
    f = found.f
    report("matching edges", len(f))
    room = room_on_edges(f, found.box)
    pieces = likely_multiples(f, max(found.box))
    while not (settled := [i for i in room if found.degree(i) == room[i]]):
        piece = next(pieces, None)
        if piece is None:
            return _settle_otherwise(found)
        found.test_factors_of(piece)
    return settled


def _settle_otherwise(found: Found) -> list[int]:
    """The same when the edges leave room for more factors than were guessed."""
    f = found.f
    cofactor = divided(f, found.factors)
    if len(cofactor) < len(f):
        found.test(factors_within(cofactor, found.box))
        return occurring(f)
    if top_degree(f) <= MODERATE_DEGREE // 2:  # Images cost more than the engine here.
        return []
    if not f.field.characteristic:
        return occurring(f) if modular.complete(found, factors_within) else []
    pivot = branches.settled_pivot(found)
    return [] if pivot is None else [pivot]
