"""Sharing out the factors of the end coefficient c among the factors of f."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._fields import FiniteField
from .._limbs import Limbs
from .._sparse import Weights
from .._terms import Terms
from .hensel import Hensel, Seed
from .images import Evaluated, Image, Pivoted
from .schedule import Unlucky, curve_weights, field_elements

#: Curves tried, each half as wide again, before the base point is blamed for mixing c's factors.
SEPARATING_TRIALS = 8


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
    terms, field = f.f.terms, f.site.field
    one = Terms.constant(terms.field, terms.nvars, terms.field.one)
    if not end_factors:
        return [Share(one, seed.degree) for seed in seeds]
    weights, divisors = _separating_curve(f, end_factors, attempt)
    image = f.on_curve(weights)
    powers = np.flatnonzero(image.occupied[:, -1])
    end = Image(image.cells[powers[0] : powers[-1] + 1, :, -1:], 0)
    in_end = _multiplicities(_in_t(field, end.cells), divisors)[0]
    at_point = f.at_point()[0]
    y = field.encode([next(field_elements(field, 1, attempt))])
    found = []
    for seed in seeds:
        lifted = Hensel(field, at_point, seed).lift(image, end).cells[:, 0]
        mixed = field.arithmetic.dots(lifted, field.arithmetic.powers(y, seed.degree + 1))
        foreign, own = _multiplicities(_in_t(field, mixed), divisors)
        lead = one
        for factor, total, others in zip(end_factors, in_end, foreign, strict=True):
            if total > others:
                lead *= factor ** (total - others)
        cells = sum(c != 0 for c in own.coeffs())
        found.append(Share(lead, max(cells, len(lead)) * seed.degree))
    return found


def _separating_curve(
    f: Evaluated, end_factors: Sequence[Terms], attempt: int
) -> tuple[Weights, list[Any]]:
    """A curve on which the factors of c stay coprime and not constant, with their images."""
    site, nvars = f.site, f.f.terms.nvars
    evaluated = [Evaluated(Pivoted(factor, site.pivot), site) for factor in end_factors]
    width = 1 + len(end_factors) // 2 + attempt
    for trial in range(SEPARATING_TRIALS):
        weights = curve_weights(nvars, site.pivot.variable, width, trial, attempt)
        images, product = [], site.field.polynomial([site.field.one])
        for factor in evaluated:
            image = _in_t(site.field, factor.on_curve(weights).cells)
            if image.degree() < 1 or product.gcd(image) != 1:
                break
            images.append(image)
            product *= image
        else:
            return weights, images
        width += width // 2 + 1
    raise Unlucky


def _in_t(field: FiniteField, cells: Limbs) -> Any:
    """The python-flint polynomial with these coefficients, without its factors t."""
    return field.polynomial(list(itertools.dropwhile(lambda c: c == 0, field.decode(cells))))


def _multiplicities(polynomial: Any, divisors: Sequence[Any]) -> tuple[list[int], Any]:
    """How often each divisor divides, and what is left."""
    if polynomial == 0:
        raise Unlucky
    counts = [0] * len(divisors)
    for i, divisor in enumerate(divisors):
        while (division := divmod(polynomial, divisor))[1] == 0:
            polynomial = division[0]
            counts[i] += 1
    return counts, polynomial
