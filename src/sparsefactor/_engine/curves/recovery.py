"""Finding one factor over a finite field from its seed and its end coefficient."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import _kernel
from ..._algebra.klivans_spielman import Weights
from ..._algebra.limbs import Limbs
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint, report
from .hensel import Seed
from .images import Evaluated, Image, Pivoted, Site, Source
from .marks import Marks, choose_marks
from .schedule import Unlucky, curve_weights

#: A curve with fewer powers of t than this costs mostly overhead, so the first is no shorter.
SHORTEST_CURVE = 48
#: The next curve is wider by the first factor whose share of resolved cells the last one missed.
#: Lifting is quadratic in the width, so several crowded curves cost less than one roomy curve.
WIDENING = ((0.05, 3.0), (0.15, 2.0), (0.3, 1.4), (0.5, 1.1))
#: Up to this many powers of t a curve costs less than peeling it, so widening is bolder.
CHEAP_CURVE = 256
#: Once few cells are left, a curve with this many powers of t for each is wide enough.
POWERS_FOR_EACH_CELL = 3
#: With this many, terms hardly ever meet. If a few such curves resolve nothing, no width will: in
#: characteristic p, a root of t can pass for a power of t to any precision below p.
ROOMY_POWERS_FOR_EACH_CELL = 32
MOST_STALLS = 2
#: Wider curves merge fewer terms, so a few such steps end the bad luck.
WIDENING_AFTER_NO_IMAGE = 1.5


def recover(f: Source, seed: Seed, lead: Terms, attempt: int) -> Terms:
    """The factor of f, over the site's field, whose end coefficient is `lead` times a monomial.

    It is scaled to have exactly the numerator of `lead` there, and may be multiplied by a monomial.
    """
    site = f.site
    report("lifting", f.size)
    marks = choose_marks(f)
    end: Source = Evaluated(Pivoted(lead.shift(f.end_monomial), site.pivot), site)
    lift = marks.lifter(f, end, seed)
    width = _first_width(f, len(lead), attempt) if f.nvars > 2 else 1
    f, end = marks.apply(f), marks.apply(end)

    def image_on(weights: Weights) -> Image:
        return lift(f.on_curve(weights), end.on_curve(weights))

    return peel(marks, seed.degree, image_on, width, attempt)


def peel(
    marks: Marks,
    degree: int,
    image_on: Callable[[Weights], Image | None],
    width: float,
    attempt: int,
) -> Terms:
    """The polynomial of this degree in Y that has these marked images, from this width on.

    A curve that gives None is of no use, and the next is wider.
    """
    site = marks.site
    nvars, pivot = len(site.point), site.pivot.variable
    if nvars == 2:
        if (image := image_on(curve_weights(nvars, pivot, 1, 0, attempt))) is None:
            raise Unlucky
        return _polynomial(site, degree, *_cells_as_terms(image, pivot))
    peeling, stalls = marks.peeling(degree), 0
    for number in itertools.count():
        checkpoint()
        weights = curve_weights(nvars, pivot, round(width), number, attempt)
        if (image := image_on(weights)) is None:
            width *= WIDENING_AFTER_NO_IMAGE
            continue
        before, after = peeling.add(weights, image.cells.swapaxes(1, 2), image.lowest)
        if peeling.finished:
            break
        stalls += before == after and len(image.cells) > ROOMY_POWERS_FOR_EACH_CELL * after
        if stalls > MOST_STALLS:
            raise Unlucky
        width = max(width * _widening(before, after, len(image.cells)), 1)
    return _polynomial(site, degree, *peeling.terms())


def _first_width(f: Source, lead_terms: int, attempt: int) -> float:
    """A width at which the curve has a power of t for each term of the end coefficient."""
    trial_width = 64
    weights = curve_weights(f.nvars, f.site.pivot.variable, trial_width, 0, attempt)
    length = f.curve_length(weights)
    return math.ceil(trial_width * 2 * max(SHORTEST_CURVE, lead_terms) / max(length, trial_width))


def _widening(before: int, after: int, length: int) -> float:
    if 0 < POWERS_FOR_EACH_CELL * after < length and after < before:
        return min(max(POWERS_FOR_EACH_CELL * after, SHORTEST_CURVE) / length, 1.1)
    resolved = 1 - after / before if after else 0.5
    factor = next((factor for share, factor in WIDENING if resolved < share), 1.0)
    return factor**1.5 if length < CHEAP_CURVE else factor


def _cells_as_terms(image: Image, pivot: int) -> tuple[NDArray[Any], Limbs]:
    powers, rows = np.nonzero(image.occupied)
    columns = [np.maximum(powers + image.lowest, 0)]
    columns.insert(pivot, rows)
    return np.column_stack(columns), image.cells[powers, 0, rows]


def _polynomial(site: Site, degree: int, exponents: NDArray[Any], values: Limbs) -> Terms:
    """The polynomial whose terms have these values at the base point."""
    k, pivot = site.field.arithmetic, site.pivot
    if pivot.trailing:
        exponents[:, pivot.variable] = degree - exponents[:, pivot.variable]
    degrees = exponents.max(axis=0, initial=0).tolist()
    narrow = exponents.astype(np.min_scalar_type(max(degrees)))
    coefficients = _kernel.Monomials(narrow, degrees).evaluate(k, values, k.invert(site.point))
    return Terms.from_arrays(site.field, narrow, k.decode(coefficients))
