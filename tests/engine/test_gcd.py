"""gcd and square-free parts, against planted answers in every field and against FLINT."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles.engine import product, random_irreducible, random_terms

import sparsefactor as sf
from sparsefactor._algebra.fields import QQ, finite_field
from sparsefactor._algebra.flint_arrays import to_flint
from sparsefactor._engine.gcd import gcd
from sparsefactor._engine.square_free import square_free_product
from sparsefactor._types.poly import as_field

FIELDS = ["QQ", "GF(2)", "GF(3)", "GF(4)", "GF(32003)", "GF(2^89-1)", "QQ(i)", "QQ[a]/(a^3-2)"]
seeds = st.integers(0, 2**32)
few = settings(max_examples=max(settings().max_examples // 8, 1))


def irreducibles(rng, field, count):
    nvars, bits = rng.randint(2, 4), rng.choice([4, 4, 24])
    found = (
        random_irreducible(rng, field, nvars, 3, rng.randint(1, 2), bits, 2) for _ in range(count)
    )
    return sorted({g.canonical()[1] for g in found})


@pytest.mark.parametrize("name", FIELDS)
@few
@given(seed=seeds)
def test_planted_gcd(name, seed):
    rng = random.Random(seed)
    pieces = irreducibles(rng, as_field(name), 4)
    left, right = ([rng.choice([0, 1, 1, 2]) for _ in pieces] for _ in range(2))
    f, g, common = (
        product([h**e for h, e in zip(pieces, powers, strict=True)])
        for powers in (left, right, map(min, left, right))
    )
    assert gcd(f, g) == common.canonical()[1]


@pytest.mark.parametrize("name", FIELDS)
@few
@given(seed=seeds)
def test_planted_square_free_parts(name, seed):
    rng = random.Random(seed)
    powers = {g: rng.randint(1, 4) for g in irreducibles(rng, as_field(name), 3)}
    wanted = {e: product([g for g in powers if powers[g] == e]) for e in powers.values()}
    assert square_free_product([(product([g**e for g, e in powers.items()]), 1)]) == wanted


@given(seeds)
def test_gcd_agrees_with_flint(seed):
    rng = random.Random(seed)
    field, nvars = rng.choice([QQ, finite_field(2), finite_field(101)]), rng.randint(1, 5)
    a, b, c, d = (random_terms(rng, field, nvars, rng.randint(1, 6), 3) for _ in range(4))
    f, g = (h.canonical()[1] for h in (a * b * rng.choice([a, d]), a * c * rng.choice([a, c, d])))
    assert to_flint(gcd(f, g)) == to_flint(f).gcd(to_flint(g))


@pytest.mark.parametrize(
    ("inputs", "wanted"),
    [
        (("0", "0"), "0"),
        (("0", "-2*x - 4"), "x + 2"),
        (("6", "4"), "1"),
        (("x^3*y", "x*y^2*z + x^2*y"), "x*y"),
        (("x^2 - 1", "x^3 - 1", "x*y - y"), "x - 1"),
        (("x^6000000000000 - y^6", "x^4000000000000 - y^4"), "x^2000000000000 - y^2"),
        (("(x + y)^2*(x - y)", "(x + y)*(x - y)^2"), "x^2 - y^2"),
    ],
)
def test_gcd_examples(inputs, wanted):
    assert str(sf.gcd(*inputs)) == wanted


def test_square_free_parts_of_a_fraction_whose_pieces_overlap():
    result = sf.square_free("-3*(x^2 - y^2)^3*(x^2 + x*y)/(2*(x - y)^5*z^2)")
    assert [(str(g), e) for g, e in result.factors] == [("x*z - y*z", -2), ("x", 1), ("x + y", 4)]
    assert (str(result.unit), sf.square_free("0").unit) == ("-3/2", 0)


def test_limits_and_time_outs():
    with pytest.raises(sf.Timeout):
        sf.gcd(sf.Poly("x^2 - y^2"), sf.Poly("x^3 - y^3"), timeout=0)
    with pytest.raises(sf.LimitError, match="degree="):
        sf.gcd("x^1000000000039 + x + 1", "x^1000000000000 + x^2 + 1")
