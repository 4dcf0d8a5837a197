"""Few variables and a high degree: growing factors, roots, and ruling out polygons."""

import random

import flint
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles.engine import engine_factors, expected, flint_factors, random_irreducible, random_terms

from sparsefactor._algebra.fields import QQ, finite_field
from sparsefactor._engine import irreducible_factors
from sparsefactor._engine.shortcuts import allowance
from sparsefactor._engine.shortcuts.berlekamp import binary_factor_degrees
from sparsefactor._engine.shortcuts.growth import grow_factors
from sparsefactor._engine.shortcuts.perfect_powers import sparse_root
from sparsefactor._engine.shortcuts.polygons import polygon_is_indecomposable
from sparsefactor._engine.shortcuts.summands import no_summand_is_a_factor
from sparsefactor._runtime.limits import Limits
from sparsefactor._types.poly import as_field

FIELDS = ["QQ", "GF(2)", "GF(9)", "GF(32003)", "GF(2^89-1)", "QQ(i)"]
seeds = st.integers(0, 2**32)


@pytest.mark.parametrize("name", FIELDS)
def test_factors_grow_although_their_terms_meet(name):
    rng = random.Random(name)
    g, h = (random_terms(rng, as_field(name), 2, 50, 90).strip() for _ in range(2))
    assert len(g * h) < len(g) * len(h) - 20
    assert expected(grow_factors(g * h)) == expected([g, h])
    assert grow_factors(g * h + g * g + h) is None


@pytest.mark.parametrize("name", FIELDS)
@pytest.mark.parametrize("power", [2, 3])
def test_powers_of_huge_degree(name, power):
    rng = random.Random(f"{name}/{power}")
    g = random_irreducible(rng, as_field(name), 3, 8, 10**9)
    assert engine_factors(g**power, "auto") == expected([g] * power)
    assert sparse_root(g**power + g) is None


def test_a_root_is_given_up_where_the_curves_are_the_quicker():
    rng = random.Random(0)
    g, h = (random_irreducible(rng, QQ, 8, 12, 20).strip() for _ in range(2))
    assert sparse_root((g * h) ** 2) is None
    assert engine_factors((g * h) ** 2, "auto") == expected([g, g, h, h])
    # Beyond the limit on the degree nothing else would do.
    with Limits(degree=40):
        root, power = sparse_root((g * h) ** 2)
    assert (root.canonical()[1], power) == ((g * h).canonical()[1], 2)


def test_growth_ends_with_its_allowance(monkeypatch):
    rng = random.Random(0)
    g, h = (random_terms(rng, QQ, 2, 50, 90).strip() for _ in range(2))
    assert grow_factors(g * h) is not None
    monkeypatch.setattr(allowance, "WORK_FOR_EACH_CELL", 0)
    assert grow_factors(g * h) is None


@given(seeds)
def test_no_product_is_declared_irreducible(seed):
    rng = random.Random(seed)
    field = rng.choice([QQ, finite_field(2), finite_field(3), finite_field(101), as_field("GF(4)")])
    g, h = (
        random_terms(rng, field, 2, rng.randint(2, 7), rng.choice([1, 3, 12])) for _ in range(2)
    )
    f = (g * rng.choice([g, h, h, h])).strip()
    if min(len(g), len(h)) > 1 and all(f.degrees):
        assert not no_summand_is_a_factor(f, irreducible_factors)


@pytest.mark.parametrize("field", [QQ, finite_field(2), finite_field(32003)], ids=str)
def test_most_irreducibles_with_a_decomposable_polygon_are_proved(field):
    rng = random.Random(1)
    inputs = (random_terms(rng, field, 2, 30, 24).strip() for _ in range(20))
    hard = [f for f in inputs if not polygon_is_indecomposable(f)]
    proved = [f for f in hard if no_summand_is_a_factor(f, irreducible_factors)]
    assert len(proved) > len(hard) / 2 > 5
    assert all(list(flint_factors(f).values()) == [1] for f in proved)


@given(st.integers(1, 2**200))
def test_binary_factor_degrees_agree_with_flint(bits):
    f = flint.nmod_poly([int(digit) for digit in f"{bits:b}"[::-1]], 2)
    wanted = [
        d for g, e in f.factor()[1] for d in ([g.degree()] if e == 1 else [1] * g.degree() * e)
    ]
    assert sorted(filter(None, binary_factor_degrees(bits))) == sorted(wanted)
