"""Proving that one polynomial does not divide another, at any degree of the second."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

from .._runtime.control import checkpoint
from .coefficient_lists import dense
from .fields import FiniteField
from .fields.extension import Embedding, extension_degree
from .fields.finite import is_prime
from .fields.residues import into_large_field
from .klivans_spielman import scattered
from .specialisation import at_point, pushed
from .terms import Terms

#: In a field this large, a point on g is a zero of a polynomial that g does not divide so seldom
#: that the exact test after it nearly always succeeds.
WITNESS_ORDER = 2**30
#: Extensions tried for a witness. An exponent such as q - 1 hides in one, but seldom in two.
WITNESS_FIELDS = 2


def has_witness(g: Terms, f: Terms) -> bool:
    """Whether an image in one variable over a finite field proves that g does not divide f."""
    pivot = min((degree, i) for i, degree in enumerate(g.degrees) if degree)[1]
    for seed, (g_image, f_image) in enumerate(_finite_images(g, f)):
        field = f_image.field
        assert isinstance(field, FiniteField)
        point = list(itertools.islice(scattered(field, seed), f.nvars))
        u = at_point(g_image, [pivot], point)
        if u.is_constant:
            continue
        if not vanishes_modulo(at_point(f_image, [pivot], point), u):
            return True
    return False


def _finite_images(g: Terms, f: Terms) -> Iterator[tuple[Terms, Terms]]:
    field = f.field
    if not isinstance(field, FiniteField):
        residue = into_large_field(field)
        yield pushed(g, residue), pushed(f, residue)
        return
    # A prime degree leaves no subfield for a point to fall into.
    degrees = itertools.count(extension_degree(field, WITNESS_ORDER))
    for degree in itertools.islice((k for k in degrees if k == 1 or is_prime(k)), WITNESS_FIELDS):
        large = Embedding(field, degree)
        yield pushed(g, large), pushed(f, large)


def vanishes_modulo(f: Terms, u: Terms) -> bool:
    """Whether u divides f, as a polynomial in its last variable, over a finite field."""
    field = f.field
    assert isinstance(field, FiniteField)
    modulus = field.polynomial(dense(u))
    x = field.polynomial([field.zero, field.one]) % modulus
    for _, line in itertools.groupby(f.items(), key=lambda term: term[0][:-1]):
        remainder: Any = field.polynomial([])
        for monomial, c in line:
            checkpoint()
            remainder += x.pow_mod(monomial[-1], modulus) * c
        if not remainder.is_zero():
            return False
    return True
