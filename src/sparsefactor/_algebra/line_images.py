"""An image of a polynomial in one variable, which rules out nearly every false divisor at once."""

from __future__ import annotations

import itertools
from functools import lru_cache
from typing import Any

from .. import _kernel
from .fields import Field
from .fields.residues import into_large_field
from .klivans_spielman import scattered
from .limbs import Limbs
from .terms import Terms

#: The variables become these powers of t in turn, so that a homogeneous divisor is not lost.
WEIGHTS = range(1, 8)
#: A longer image costs more than the divisions that it would save.
LONGEST_IMAGE = 1 << 14


def has_line_image(f: Terms) -> bool:
    """Whether the degree is low enough."""
    return max(WEIGHTS) * f.total_degree <= LONGEST_IMAGE


def line_image(f: Terms) -> Any:
    """f(a1*t^w1, a2*t^w2, ...) over a finite field, up to a constant and a power of t.

    It is a python-flint polynomial, or None if the degree is too high.
    """
    if not has_line_image(f):
        return None
    weights, point = _curve(f.field, f.nvars)
    into = into_large_field(f.field)
    field, k = into.field, into.field.arithmetic
    monomials = _kernel.Monomials(f.exponents, f.degrees)
    powers = monomials.weigh(weights)
    powers -= powers.min()
    values = monomials.evaluate(k, into.reduce(f.limbs), point)
    sums = k.scatter(powers, values, int(powers.max()) + 1)
    return field.decode_polynomial(sums)


@lru_cache(maxsize=64)
def _curve(field: Field, nvars: int) -> tuple[list[int], Limbs]:
    large = into_large_field(field).field
    point = list(itertools.islice(filter(None, scattered(large, 0)), nvars))
    return list(itertools.islice(itertools.cycle(WEIGHTS), nvars)), large.encode(point)
