"""The root of a sparse perfect power, term by term, at any degree."""

from __future__ import annotations

import math
from contextlib import suppress

import flint
import numpy as np

from ..._algebra.line_images import line_image
from ..._algebra.terms import Terms
from .allowance import Allowance, Exhausted

#: A root whose terms seldom meet has about sqrt(2 * terms of f) terms at most. We allow this many
#: times as many, and leave denser powers to the dense paths.
ROOT_ALLOWANCE = 2


def sparse_root(f: Terms) -> tuple[Terms, int] | None:
    """A g and a prime e such that f, which no variable divides, is a constant times g^e."""
    corners = [*f.degrees, *f.exponents[0].tolist(), *f.exponents[-1].tolist()]
    common = math.gcd(*corners)
    if common > 1 and (image := line_image(f)) is not None and image.degree() > 0:
        common = math.gcd(common, *(int(e) for _, e in image.factor_squarefree()[1]))
    for prime, _ in flint.fmpz(common).factor():
        # The e-th power of two terms already has e + 1.
        if prime < len(f) and prime != f.field.characteristic:
            with suppress(Exhausted):
                root = _root(f.scale(1 / f.leading_coefficient), int(prime), Allowance(f))
                if root is not None:
                    return root, int(prime)
    return None


def _root(f: Terms, power: int, allowance: Allowance) -> Terms | None:
    """With g known from the top down, f - g^e starts with e g_1^(e - 1) times the next term."""
    lead = f.exponents[0].astype(np.int64)
    offset, top = lead - lead // power, np.array(f.degrees) // power
    g = f.take(slice(1)).shift((-offset).tolist())
    for _ in range(ROOT_ALLOWANCE * math.isqrt(2 * len(f)) + 1):
        allowance.spend(len(f))
        raised = g
        for _ in range(power - 1):
            raised *= g
            if len(raised) > ROOT_ALLOWANCE * len(f):
                return None
        if not len(remainder := f - raised):
            return g
        monomial = remainder.exponents[0].astype(np.int64) - offset
        if (monomial < 0).any() or (monomial > top).any():
            return None
        g += remainder.take(slice(1)).shift((-offset).tolist()).scale(1 / f.field(power))
    return None
