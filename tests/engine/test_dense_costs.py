"""Which of the dense path and the curves takes a product that fills much of its box."""

import itertools
import random

import pytest
from oracles.engine import engine_factors, expected, random_terms

from sparsefactor._algebra.fields import QQ, finite_field
from sparsefactor._algebra.terms import Terms
from sparsefactor._engine.dense import all_factors, split_dense

FIELDS = [QQ, finite_field(3), finite_field(32003)]


def on_the_dense_path(f):
    end = f.coefficient(0, f.degrees[0]).strip()
    return split_dense(f, 0, False, list(engine_factors(end, "auto")))


@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize(("nvars", "terms", "degree"), [(4, 300, 12), (6, 300, 4), (13, 500, 1)])
def test_sparse_factors_are_left_to_the_curves(field, nvars, terms, degree):
    rng = random.Random(nvars)
    g, h = (random_terms(rng, field, nvars, terms, degree) for _ in range(2))
    f = g * h
    assert f.box <= all_factors.DENSE_CELLS_FOR_EACH_TERM * len(f)
    assert on_the_dense_path(f) is None
    assert engine_factors(f, "auto") == expected([g, h])


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_full_factors_are_lifted_at_once(field):
    rng = random.Random(0)
    monomials = [m for m in itertools.product(range(21), repeat=3) if sum(m) <= 20]
    g, h = (
        Terms.from_dict(field, 3, {m: field(rng.choice([1, -1])) for m in monomials})
        for _ in range(2)
    )
    assert dict(on_the_dense_path(g * h)) == expected([g, h])
