"""Sharing out the factors of the end coefficient c among the factors of f."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..._algebra.fields.residues import into_large_field
from ..._algebra.klivans_spielman import scattered
from ..._algebra.terms import Terms
from .hensel import Seed, tables_for
from .images import Evaluated, Image, Pivot, Pivoted, Site
from .schedule import Unlucky
from .separation import Separation


@dataclass(frozen=True)
class Share:
    """A factor's end coefficient, up to a monomial and a constant, and a guess at its size."""

    lead: Terms
    size: int


def shares(
    f: Evaluated, seeds: Sequence[Seed], end_factors: Sequence[Terms], attempt: int
) -> list[Share]:
    """The share of each seed.

    Lifting with c as leading coefficient gives g times the factors of c that do not belong to g.
    """
    terms = f.f.terms
    one = Terms.constant(terms.field, terms.nvars, terms.field.one)
    if not end_factors:
        return [Share(one, seed.degree) for seed in seeds]
    separation = Separation(f.site, end_factors, attempt)
    image = f.on_curve(separation.weights)
    powers = np.flatnonzero(image.occupied[:, -1])
    end = Image(image.cells[powers[0] : powers[-1] + 1, :, -1:], 0)
    in_end, _ = separation.multiplicities(end.cells)
    found = []
    for seed in seeds:
        lifted = tables_for(f, seed).lift(image, end)
        foreign, cells = separation.multiplicities(lifted.cells)
        lead = one
        for factor, total, others in zip(end_factors, in_end, foreign, strict=True):
            if total > others:
                lead *= factor ** (total - others)
        found.append(Share(lead, max(cells, len(lead)) * seed.degree))
    return found


def content_bounds(f: Terms, pivot: int, end_factors: Sequence[Terms]) -> list[int] | None:
    """Upper bounds, nearly always attained, on how often each factor of c divides f itself."""
    reduction = into_large_field(f.field)
    point = itertools.islice(scattered(reduction.field, 4), f.nvars)
    site = Site(reduction, list(point), Pivot(pivot, trailing=False))
    try:
        separation = Separation(site, end_factors, 0)
        image = Evaluated(Pivoted(f, site.pivot), site).on_curve(separation.weights)
        return separation.multiplicities(image.cells)[0]
    except Unlucky:
        return None
