"""Handing tiny polynomials to FLINT's multivariate factoring, which has less overhead.

FLINT works on dense images, so its cost is bounded by the box of exponents, which has a cell for
each monomial up to the degree in every variable. On larger boxes, even full ones, it is the slower.
"""

from __future__ import annotations

import math
from typing import Any

import flint

from ..._algebra.flint_arrays import from_flint, to_flint
from ..._algebra.terms import Terms
from ..._runtime.control import current_run, report
from ..._runtime.isolation import isolated

#: From here on python-flint overflows while it sorts the factors.
PRIME_BOUND = 2**31
#: With larger coefficients FLINT's lifting is ten times slower than ours.
MOST_BITS = 128
#: Beyond any of these bounds, FLINT took over a second on some small random products.
TINY_DEGREE = 32
TINY_BOX = 2**18
#: Converting more terms than this costs more than the engine's overhead.
TINY_TERMS = 1000
#: In a crowded box the engine needs more curves.
CROWDED_TERMS = 2500
#: Below this characteristic the engine works in an extension, with four times the overhead. FLINT
#: then keeps up on more terms, and on a larger box if that is spread over enough variables.
SMALL_CHARACTERISTIC = 2**11
SMALL_CHARACTERISTIC_TERMS = 4000
SMALL_CHARACTERISTIC_BOX = 2**25
CELLS_FOR_EACH_VARIABLE = 20
#: In a box with a term in every so many cells, polygons and translates hardly ever succeed.
CROWDED_CELLS_FOR_EACH_TERM = 8
#: A box this small takes FLINT under 0.2 s at any degree, so it needs no child process.
HARMLESS_BOX = 2**11


def is_crowded(f: Terms) -> bool:
    """Whether f fills so much of its box that its exponents tell nothing about its factors."""
    return f.box <= CROWDED_CELLS_FOR_EACH_TERM * len(f)


def suits_flint(f: Terms) -> bool:
    """Whether f, in which every variable occurs, is tiny."""
    p = f.field.characteristic
    if f.nvars == 1 or f.field.degree > 1 or p >= PRIME_BOUND or f.bits > MOST_BITS:
        return False
    terms, box = CROWDED_TERMS if is_crowded(f) else TINY_TERMS, TINY_BOX
    if 0 < p < SMALL_CHARACTERISTIC:
        terms = SMALL_CHARACTERISTIC_TERMS
        box = max(box, min(SMALL_CHARACTERISTIC_BOX, CELLS_FOR_EACH_VARIABLE**f.nvars))
    return len(f) <= terms and f.box <= (box if max(f.degrees) <= TINY_DEGREE else HARMLESS_BOX)


def flint_factors(f: Terms) -> list[tuple[Terms, int]]:
    """The canonical irreducible factors of a polynomial that suits FLINT."""

    def job() -> list[tuple[Any, Any, int]]:
        polynomial = to_flint(f)
        if not f.field.characteristic:
            # Over the integers python-flint overflows while it sorts large factors.
            polynomial = flint.fmpq_mpoly(polynomial, flint.fmpq_mpoly_ctx.get(("x", f.nvars)))
        unit, factors = polynomial.factor()
        if math.prod((g**e for g, e in factors), start=unit) != polynomial:
            raise AssertionError("FLINT's factors do not multiply back")
        if [e for _, e in factors] == [1]:
            return [(f.exponents, f.limbs, 1)]
        return [(*from_flint(g), int(e)) for g, e in factors]

    report("FLINT", len(f))
    brief = f.box <= HARMLESS_BOX or current_run().deadline is None
    found = isolated(job, brief=brief)
    return [(Terms(f.field, exponents, limbs).canonical()[1], e) for exponents, limbs, e in found]
