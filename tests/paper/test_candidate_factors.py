import math
import random

import pytest
from oracles.lacunary import all_divisors, canonical, poly, random_polynomial, ring

import sparsefactor as sf
from sparsefactor import _engine


def assert_holds_theorem(f, degree):
    listed = [g._terms for g in sf.candidate_factors(poly(f), degree)]
    assert len(set(listed)) == len(listed) <= sf.divisor_bound(len(f), max(f.degrees()), degree)
    assert all(max(g.degrees) <= degree and not any(g.valuations) for g in listed)
    for g in all_divisors(f):
        assert max(g.degrees()) > degree or canonical(g) in listed, (f, g)


@pytest.mark.parametrize("p", [0, 2, 3, 101])
@pytest.mark.parametrize("nvars", [1, 2, 3, 6])
def test_every_divisor_is_listed(p, nvars, effort):
    rng = random.Random(f"{p}/{nvars}")
    for _ in range(round(3 * effort)):
        degree = rng.randint(1, 2)
        pieces = [random_polynomial(rng, ring(nvars, p), 3, d) for d in (1, degree, 4)]
        assert_holds_theorem(math.prod(pieces) * rng.choice([1, pieces[0]]), degree)


def test_worked_example_with_its_spurious_candidates():
    listed = sf.candidate_factors("(y + 1)*((x + 1)*y + x^5 + 2)", 1)
    assert list(map(str, listed)) == ["1", "x + 1", "y + 1", "x*y + x + y + 1"]


def test_a_curve_that_kills_an_end_coefficient_is_skipped():
    x, y, z = ring(3).gens()
    assert_holds_theorem((z + 1) * ((y - x**3) * z + x + y + 1), 1)


def test_the_last_level_keeps_its_binomials():
    assert list(map(str, sf.candidate_factors("x^2 - 1", 1))) == ["1", "x - 1", "x + 1"]


def test_monomials_are_stripped_at_every_level():
    x, y, z = ring(3).gens()
    assert_holds_theorem(x * z * (y * z + 1) * (x * y * z + y + x**2), 1)


def test_factors_that_split_or_coincide_on_a_curve():
    x, y, z, u, v = ring(5).gens()
    assert_holds_theorem((v**2 - y) * (v**2 - x * y) * (v + z * u + 1) * (v + z + u), 2)


def test_only_images_in_three_variables_are_factored(monkeypatch):
    seen, real = [], _engine.irreducible_factors
    monkeypatch.setattr(_engine, "irreducible_factors", lambda f: seen.append(f.nvars) or real(f))
    listed = sf.candidate_factors("(x1*x5 + x2*x6 + 1)*(x3*x6^3 + x4^2*x1 + x5 + 2)", 1)
    assert "x1*x5 + x2*x6 + 1" in map(str, listed)
    assert set(seen) == {3}


def test_high_degree():
    f = "(x*z + y + 1)*(x^100000*z^7 + y^99999 + z^123457 + 2*x)"
    assert "x*z + y + 1" in map(str, sf.candidate_factors(f, 1))


@pytest.mark.parametrize(
    ("field", "degree", "count"),
    [
        ("GF(13)", 1, 25),
        ("GF(13)", 2, 121),
        ("GF(9)", 1, 25),
        ("QQ(i)", 1, 25),
        ("QQ(i)", 2, 121),
        ("QQ", 1, 9),
        ("QQ", 2, 25),
    ],
)
def test_the_bound_is_tight_given_the_roots_of_unity(field, degree, count):
    f = sf.Poly("(x^4 - 1)*(y^4 - 1)", field=field)
    assert sf.candidate_factors(f, degree) == tuple(sf.divisors(f, max_degree=degree))
    assert len(sf.candidate_factors(f, degree)) == count
    assert (count == sf.divisor_bound(4, 4, degree)) == (field != "QQ")


def test_bound_values():
    for terms, top, low in [(1, 9, 2), (7, 9, 2), (8, 9, 0), (8, 3, 5), (1440, 10**18, 2)]:
        choices = sum(math.comb(top, size) for size in range(low + 1))
        assert sf.divisor_bound(terms, top, low) == choices ** int(math.log2(terms))
    with pytest.raises(sf.InputError):
        sf.divisor_bound(0, 1, 1)
    with pytest.raises(sf.LimitError):
        sf.divisor_bound(4, 10**18, 10**17)
