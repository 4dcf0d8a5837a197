"""The guess that splits a product whose terms never met."""

import random

import pytest

from sparsefactor._algebra.fields import QQ, finite_field, standard_field
from sparsefactor._algebra.terms import Terms
from sparsefactor._engine.shortcuts.translates import split_into_translates

FIELDS = [QQ, finite_field(2), finite_field(2**127 - 1), standard_field(3, 4)]


def sparse(rng, field, degree, count):
    monomials = (tuple(rng.randint(0, degree) for _ in range(24)) for _ in range(count))
    terms = {monomial: field(6 * rng.getrandbits(70) + 1) for monomial in monomials}
    return Terms.from_dict(field, 24, terms).strip().canonical()[1]


@pytest.mark.parametrize("field", FIELDS, ids=lambda field: str(field)[:12])
@pytest.mark.parametrize("degree", [3, 2**50])
@pytest.mark.parametrize("counts", [(2, 2), (3, 200), (40, 40)], ids=str)
def test_a_product_is_split_and_a_spoiled_one_is_not(field, degree, counts):
    rng = random.Random(f"{degree}{counts}")
    g, h = (sparse(rng, field, degree, count) for count in counts)
    f = g * h
    assert set(split_into_translates(f)) == {g, h}
    assert split_into_translates(f - f.take(slice(len(f) // 2, len(f) // 2 + 1))) is None
