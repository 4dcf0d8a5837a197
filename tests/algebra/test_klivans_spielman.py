import itertools
import math
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles.circuits import FIELDS

import sparsefactor as sf
from sparsefactor._algebra.klivans_spielman import curves, curves_to_separate

NAMES = ["x", "y", "z"]
sparse = st.dictionaries(
    st.tuples(*[st.integers(0, 3)] * 3), st.integers(-3, 3).filter(bool), max_size=5
)


def as_function(terms):
    return lambda *point: sum(c * math.prod(map(pow, point, m)) for m, c in terms.items())


@given(
    st.lists(st.integers(-(10**18), 10**18), min_size=4, max_size=4).filter(any),
    st.sampled_from([1, 31]),
)
def test_two_monomials_collide_on_few_curves(difference, multiple):
    family = curves(4, 30)  # Its prime is 31.
    degrees = [sum(w * d * multiple for w, d in zip(ws, difference, strict=True)) for ws in family]
    assert degrees.count(0) <= 3


@given(st.sets(st.tuples(*[st.integers(0, 2)] * 4), min_size=1, max_size=8))
def test_some_curve_separates_all_terms(monomials):
    family = curves(4, curves_to_separate(4, len(monomials)))
    images = ({sum(map(int.__mul__, ws, m)) for m in monomials} for ws in family)
    assert len(monomials) in map(len, images)


def test_hitting_set_hits_every_binomial_and_product_over_a_small_field():
    p, monomials = 53, list(itertools.product(range(2), repeat=2))
    binomials = [{a: 1, b: c} for a, b in itertools.combinations(monomials, 2) for c in range(1, p)]
    for factors, step in (1, 1), (2, 13):
        points = list(sf.hitting_set(2, 2, 1, factors=factors, field=f"GF({p})"))
        assert len(points) < p
        for parts in itertools.product(binomials[::step], repeat=factors):
            assert any(math.prod(as_function(g)(*x) for g in parts) % p for x in points)


def test_hitting_set_outlasts_a_polynomial_built_to_vanish_on_its_start():
    points = list(sf.hitting_set(1, terms=6, degree=5))
    assert [math.prod(x - k for k in range(1, 6)) for (x,) in points] == [0, 0, 0, 0, 0, 120]


def test_hitting_set_is_lazy():
    first = list(itertools.islice(sf.hitting_set(5, 10**9, 10**9, factors=100), 3))
    assert first[:2] == [(1,) * 5, (2,) * 5]


@pytest.mark.parametrize("field", ["QQ", "GF(101)", "GF(25)"])
def test_generator_agrees_with_its_polynomials(field):
    generator = sf.SparseGenerator(3, 2, field=field)
    circuits = list(map(sf.Circuit, generator.polynomials()))
    for z in (0, 2, 3, 1), (2, 3, 4, 2), (4, 2, 3, 9), (FIELDS[field], 3, 2, FIELDS[field]):
        point = dict(zip(["z1", "z2", "z3", "z4"], z, strict=True))
        assert generator(*z) == tuple(c.evaluate(point) for c in circuits)


def test_generator_selects_a_curve_and_marks_a_variable():
    generator = sf.SparseGenerator(3, 3)
    for j, weights in enumerate(curves(3, generator.curves)):
        for i in range(3):
            expected = [2**w * (7 if k == i else 1) for k, w in enumerate(weights)]
            assert list(generator(j, 2, 7, i)) == expected


@given(sparse, st.integers(0, 2))
def test_reconstruction(terms, slack):
    found = sf.reconstruct(as_function(terms), NAMES, max(len(terms), 1) + slack, 3)
    assert dict(found.terms()) == terms


@pytest.mark.parametrize("field", [*list(FIELDS)[3:5], "GF(5^6)", "QQ(i)"])
def test_reconstruction_over_other_fields(field):
    f = sf.Poly(f"x*y^2 - y*z + ({FIELDS.get(field, 'a')})*x + 3", field)
    circuit = sf.Circuit(f)

    def function(*point):
        return circuit.evaluate(dict(zip(NAMES, point, strict=True)))

    assert sf.reconstruct(function, NAMES, 4, 2, field=field) == f


def test_reconstruction_in_many_variables():
    rng, p = random.Random(1), 2**61 - 1
    terms = {tuple(rng.randrange(2) for _ in range(12)): rng.randrange(p) for _ in range(8)}
    found = sf.reconstruct(as_function(terms), [f"x{i}" for i in range(12)], 8, 1, field=f"GF({p})")
    assert dict(found.terms()) == terms


def test_reconstruction_is_not_fooled_by_early_zeros():
    f = sf.Poly("(x - 1)*(x - 2)*(x - 4)*(x - 8)")
    assert sf.reconstruct(lambda x: (x - 1) * (x - 2) * (x - 4) * (x - 8), "x", 5, 4) == f


@pytest.mark.parametrize(
    "function", [lambda x, y: (x + y + 1) ** 2, lambda x, y: x**3 * y, lambda x, y: x % 5 + y]
)
def test_functions_outside_the_bounds_are_refused(function):
    with pytest.raises(sf.InputError, match="not a polynomial with at most 3 terms"):
        sf.reconstruct(function, "x, y", 3, 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sf.hitting_set(3, 5, 2, field="GF(7)"), "too small.*62 elements"),
        (lambda: sf.hitting_set(3, 0, 2), "terms"),
        (lambda: sf.SparseGenerator(3, 5, field="GF(7)"), "too small"),
        (lambda: sf.reconstruct(lambda x, y: x, "x y", 4, 9, field="GF(7)"), "too small"),
        (lambda: sf.reconstruct(lambda x: x / 2, "x", 1, 1), "float"),
        (lambda: sf.reconstruct("x", "x", 1, 1), "function"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(sf.InputError, match=message):
        call()
