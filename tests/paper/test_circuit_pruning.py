import math
import random
from collections import Counter

import flint
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from oracles.circuits import FIELDS, all_divisors, irreducible, monic

import sparsefactor as sf
from sparsefactor import Poly, _engine
from sparsefactor._algebra.fields import finite_field
from sparsefactor._paper.circuits import probe, pruning


@pytest.fixture(autouse=True, scope="module")
def without_the_engine():
    with pytest.MonkeyPatch.context() as patch:
        patch.delattr(_engine, "irreducible_factors")
        yield


def factors_of(f, **options):
    result = sf.factor(Poly(f, **options), method="circuits")
    assert result.expand() == Poly(f, **options)
    return {monic(g): e for g, e in result.factors}


pieces = st.dictionaries(
    st.tuples(*[st.integers(0, 1)] * 2, st.integers(0, 2)),
    st.sampled_from([1, -1, 2]),
    min_size=1,
    max_size=3,
)


@given(st.lists(pieces, min_size=2, max_size=3), st.sampled_from([0, 7, 101]))
def test_factors_agree_with_flint(parts, p):
    names = ("x", "y", "z")
    ring = flint.nmod_mpoly_ctx.get(names, modulus=p) if p else flint.fmpq_mpoly_ctx.get(names)
    f = math.prod(map(ring.from_dict, parts))
    assume(max(f.degrees()) <= 4)
    assert factors_of(f) == {monic(Poly(g)): e for g, e in f.factor()[1]}


@pytest.mark.parametrize("field", FIELDS)
def test_constructed_factors_and_divisors(field):
    rng, names = random.Random(field), ["v", "w", "x", "y", "z"]
    factors = Counter(irreducible(rng, names, field) for _ in range(3))
    f = math.prod(factors.elements())
    assert factors_of(f) == factors
    found = list(map(monic, sf.divisors(f, max_terms=4, method="circuits")))
    assert Counter(found) == Counter(g for g in all_divisors(factors.items()) if len(g) <= 4)


def test_a_sparse_divisor_with_a_denser_factor_is_found():
    found = sf.divisors("x*(x^3 - y^3)*(z + y + 1)", max_terms=2, method="circuits")
    assert list(found) == list(map(Poly, ["1", "x - y", "x^3 - y^3"]))


def test_divisors_that_exist_only_in_the_extension_are_left_out():
    f = Poly("(z^2 + 1)*(y^2 + x^2*y + x^2)", "GF(3)")
    assert sf.candidate_circuits(f).field != f.field
    expected = {Poly("z^2 + 1", "GF(3)"): 1, Poly("y^2 + x^2*y + x^2", "GF(3)"): 1}
    assert factors_of(f) == expected
    assert set(sf.divisors(f, method="circuits")) == all_divisors(expected.items())


def test_factoring_does_not_walk_the_whole_list():
    assert len(factors_of("x^40 - 1", field="GF(41)")) == 40


@pytest.mark.parametrize("bits", [100, 1100])
def test_large_coefficients(bits):
    g, h = Poly(f"{2**bits + 1}*x*y - {3 ** (bits // 2)}"), Poly(f"x + y/{2**bits - 1} + 1")
    assert factors_of(g * h) == {monic(g): 1, monic(h): 1}


def test_a_prime_that_divides_a_denominator_is_passed_over(monkeypatch):
    bad = probe._modular_probe(finite_field(1009))
    monkeypatch.setattr(pruning, "probes", lambda f: iter([bad, next(probe.probes(f))]))
    g, h = Poly("x*y + 1/1009"), Poly("x + y + 1")
    assert factors_of(g * h) == {g: 1, h: 1}


def test_spurious_candidates_that_vanish_at_the_point_need_no_reconstruction(monkeypatch):
    # The tangent plane at the point divides f on every line through the point.
    g = Poly("12*y^2 - " + " - ".join(f"x{i}" for i in range(12)))
    monkeypatch.delattr(pruning, "guesses")
    found = sf.candidate_circuits(g)
    assert set(found.point.values()) == {1}
    assert found.classify() == (1, None, None, -g)


def test_spurious_candidates_that_pass_the_screen_are_still_dropped(monkeypatch):
    monkeypatch.setattr(pruning.Screen, "passes", lambda *_: True)
    assert sf.candidate_circuits("(x + 1)*y + x + 2").classify()[1:3] == (None, None)
    assert factors_of("y^2 - x") == {Poly("x - y^2"): 1}
