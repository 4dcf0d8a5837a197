"""The proofs and guesses that come before the curves."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles.engine import (
    engine_factors,
    expected,
    flint_factors,
    product,
    random_irreducible,
    random_terms,
)

import sparsefactor as sf
from sparsefactor._algebra.fields import QQ, finite_field
from sparsefactor._engine.shortcuts.polygons import polygon_is_indecomposable
from sparsefactor._engine.shortcuts.translates import split_into_translates

seeds = st.integers(0, 2**32)


def terms(text, field="QQ"):
    return sf.Poly(text, field=field)._terms


def stages(text, **options):
    seen = set()
    result = sf.factor(sf.Poly(text), progress=lambda stage, _: seen.add(stage), **options)
    return result, seen


@settings(max_examples=settings.default.max_examples * 20)
@given(seeds, st.sampled_from([1, 3, 50, 10**5, 10**15]), st.sampled_from([QQ, finite_field(2)]))
def test_no_product_has_an_indecomposable_polygon(seed, degree, field):
    rng = random.Random(seed)
    nvars = rng.randint(2, 5)
    pieces = [random_terms(rng, field, nvars, rng.randint(2, 5), degree).strip() for _ in range(2)]
    if min(map(len, pieces)) > 1:
        assert not polygon_is_indecomposable(product(pieces))


def test_polygons_prove_most_random_polynomials_irreducible():
    inputs = [random_terms(random.Random(seed), QQ, 6, 200, 10).strip() for seed in range(20)]
    assert sum(map(polygon_is_indecomposable, inputs)) >= 18


def test_translates_split_only_products():
    g, h = terms("x^90*y + 3*x*z^70 - y^55 + 2"), terms("x^7*y^80 - 5*z^33 + 1")
    assert {half.canonical()[1] for half in split_into_translates(g * h)} == {g, h}
    assert split_into_translates(g * h + g.take(slice(3, 4))) is None


@given(seeds)
def test_the_default_path_agrees_with_flint(seed):
    rng = random.Random(seed)
    field, nvars = rng.choice([QQ, finite_field(3), finite_field(32003)]), rng.randint(1, 6)
    pieces = [random_terms(rng, field, nvars, rng.randint(1, 5), 3) for _ in range(3)]
    f = product([*pieces, pieces[0]])
    assert engine_factors(f, "auto") == flint_factors(f)


def test_an_image_with_many_factors_is_no_search_of_subsets():
    x, y = ("*".join(f"({name} - {k})" for k in range(22)) for name in "xy")
    found = sf.factor(sf.Poly(f"{x} - {y}"), timeout=60).factors
    assert [str(g) for g, _ in found[:2]] == ["x - y", "x + y - 21"]
    assert [g.total_degree for g, _ in found[2:]] == [20]


@pytest.mark.parametrize(
    "extra", ["1", "(x1 + x2 + 1)^4 + x3^4", f"{3**90}*x1^2*x2 + x2^2*x3^2 + x1 + 5"]
)
def test_large_inputs_in_one_prime_or_falling_back(extra):
    rng, names = random.Random(2), [f"x{i}" for i in range(1, 11)]
    pieces = [random_irreducible(rng, QQ, 10, 110, 2) for _ in range(2)]
    pieces += [sf.Poly(extra, variables=names)._terms] * (extra != "1")
    f = sf.Poly._wrap(product(pieces), tuple(names))
    answer = sf.factor(f, threads=2)
    assert {g._terms: e for g, e in answer.factors} == expected(pieces)
    assert answer == sf.factor(f)


@pytest.mark.parametrize("field", ["QQ", "GF(2)"])
def test_a_vandermonde_determinant_loses_its_content_at_once(field):
    pairs = [f"x{i} - x{j}" for j in range(7) for i in range(j)]
    f = sf.Poly("*".join(f"({pair})" for pair in pairs), field=field)
    pieces = [sf.Poly(pair, field=field, variables=f.variables)._terms for pair in pairs]
    assert engine_factors(f._terms) == expected(pieces)
