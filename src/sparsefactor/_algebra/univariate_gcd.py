"""Greatest common divisors in one variable over a finite field, at any length."""

from __future__ import annotations

import numpy as np

from .._kernel import transforms as kernel
from .._runtime.control import current_run
from .._runtime.isolation import isolated
from .fields import FiniteField
from .limbs import Limbs
from .transforms import definition, has_word_coordinates

#: FLINT's gcd takes under 0.3 s up to this length times the words of an element and its degree.
BRIEF_GCD_WORDS = 20_000


def is_brief_gcd(field: FiniteField, length: int) -> bool:
    """Whether FLINT may be left to itself on polynomials of this length."""
    return length * field.arithmetic.width * field.degree <= BRIEF_GCD_WORDS


def monic_gcd(field: FiniteField, a: Limbs, b: Limbs) -> Limbs:
    """The gcd of two polynomials, not both zero. Coefficients run from the constant up."""
    if field.degree == 1 and has_word_coordinates(field):
        # From 10,000 coefficients on, this is several times as fast as FLINT's.
        a, b = np.ascontiguousarray(a), np.ascontiguousarray(b)
        return kernel.gcd(definition(field), a, b, current_run().threads)

    def in_flint() -> Limbs:
        return field.encode(field.decode_polynomial(a).gcd(field.decode_polynomial(b)).coeffs())

    return isolated(in_flint, brief=is_brief_gcd(field, max(len(a), len(b))))
