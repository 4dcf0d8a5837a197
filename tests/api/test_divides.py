import math
import random

import pytest
from oracles.lacunary import poly, random_polynomial, ring

import sparsefactor as sf

N = 10**18


def flint_multiplicity(g, f):
    count = 0
    while True:
        f, remainder = divmod(f, g)
        if remainder:
            return count
        count += 1


@pytest.mark.parametrize("p", [0, 2, 3, 101])
def test_agrees_with_repeated_division(p, effort, no_shortcuts):
    rng = random.Random(p)
    for _ in range(round(25 * effort)):
        context = ring(rng.randint(1, 3), p)
        g, a, b = (random_polynomial(rng, context, rng.randint(2, 4), d) for d in (2, 9, 30))
        f = a * g ** rng.randint(0, 9) + b * g ** rng.randint(0, 9)
        if f:
            expected = flint_multiplicity(g, f)
            assert sf.multiplicity(poly(g), poly(f)) == expected, (g, f)
            assert sf.divides(poly(g), poly(f)) == (expected > 0)


@pytest.mark.parametrize("p", [0, 2, 3])
@pytest.mark.parametrize("split_degree", [0, 1024])
def test_a_product_agrees_with_its_expansion(p, split_degree, effort, monkeypatch):
    monkeypatch.setattr("sparsefactor._engine.multiplicities.SPLIT_DEGREE", split_degree)
    rng, context = random.Random(p), ring(2, p)
    x, y = context.gens()
    pool = [x, x - y, x + y, x**2 + y**2, x**3 - y**3, x - 1, x + 1, x**2 + x + 1, x * y + x + 1]
    field = f"GF({p})" if p else "QQ"
    for _ in range(round(20 * effort)):
        g = rng.choice([x**2 - y**2, x**4 - y**4, x**3 - 1, x**3 - x, math.prod(pool[1::3])])
        powers = [(h, rng.randint(1, 4)) for h in rng.sample(pool, 6)]
        text = "*".join(f"({h})^{e}" for h, e in powers)
        expected = flint_multiplicity(g, math.prod(h**e for h, e in powers))
        assert sf.multiplicity(str(g), text, field=field) == expected, (g, text)
        assert sf.divides(str(g), text, field=field) == (expected > 0)


def test_a_product_too_large_to_expand_is_settled_by_one_piece_or_refused():
    f = f"(x^4000 - 1)^{10**9}*(x^3000 + x + 1)^{10**9}"
    assert sf.divides("x^2000 - 1", f)
    with pytest.raises(sf.LimitError, match="over the limit"):
        sf.multiplicity("x^2000 - 1", f)


@pytest.mark.parametrize(
    ("g", "f", "field", "expected"),
    [
        ("x - y", f"x^{N} - y^{N}", "QQ", 1),
        ("x - 2*y", f"x^{N} - y^{N}", "QQ", 0),
        ("x^2 + x + 1", f"x^{N} - 1", "QQ", 0),
        ("x^4 - 1", f"x^{2 * N} - 2*x^{N} + 1", "QQ", 2),
        ("x^1000000000 - y^1000000000", f"x^{N} - y^{N}", "QQ", 1),
        ("x^999999999 - y^999999999", f"x^{N} - y^{N}", "QQ", 0),
        (f"x^{N} + y + 1", f"x^{2 * N} - y^2 - 2*y - 1", "QQ", 1),
        (f"x^{N} + y + 1", f"x^{2 * N} - y^2 - 2*y - 2", "QQ", 0),
        ("x^2000 + y + 1", f"x^{N} + x*y^{N} + 1", "QQ", 0),
        ("x^2*(x - 1)", f"x^{N} - x^3", "QQ", 1),
        ("x^2*y", f"x^{N}*y^7", "QQ", 7),
        ("2*x - 2", f"x^{N} - {N}*x + {N - 1}", "QQ", 2),
        ("z - 1", f"x^{N} - 1", "QQ", 0),
        ("x - i*y", f"x^{N + 2} + y^{N + 2}", "QQ(i)", 1),
        ("x - 1", f"x^{N} - 1", "GF(5)", 5**18),
        ("x - 3", f"x^{2**61 - 2} - 1", f"GF({2**61 - 1})", 1),
        ("x + y + 1", f"x^{3**39} + y^{3**39} + 1", "GF(3)", 3**39),
        ("x + y + 1", f"x^{2**60} + x", "GF(2)", 0),
        ("x + y + 1", f"y^{2**40 + 1} + (x^{2**40} + 1)*(x + 1)", "GF(2)", 1),
        ("x + y + 1", "y^65538 - (x^65537 + 1)*(x + 1)", "GF(65537)", 1),
        ("x^2 - y^2", f"(x - y)^{N}*(x^{N} - y^{N})^5", "QQ", 5),
        ("x^2 - 1", "(x - 1)*(x + 1)", "QQ", 1),
        ("x^2 - y^2", "(x - y)^3*(x + y)^2", "QQ", 2),
        ("x^2 + 1", "(x + 1)^5", "GF(2)", 2),
        ("x^2 + 1", f"(x - i)^{N}*(x^{N + 1} + i)", "QQ(i)", 1),
        ("x^3*y - x*y^3", "x^5*y^2*(x - y)^4*(x + y)^3", "QQ", 2),
        ("x^2000 - 1", f"(x^1000 - 1)^2*(x^1000 + 1)^3*(x + y + 1)^{N}", "QQ", 2),
        ("x^2048 + 1", "(x + 1)^5000", "GF(2)", 2),
        ("x^2001 - x", "(x^4000 - 1)^3*x^2", "QQ", 2),
        ("x^2000 - 1", f"(x^4000 - 1)^{N}*(x + 2)", "QQ", N),
        ("x^2000 - 1", f"(x^400 - 1)^{N}", "GF(5)", N // 5),
        ("x^2000 - 1", f"(x - 1)^{N}*(x + 2)", "QQ", 0),
        ("x^2001 - x", "(x^4000 - 1)^3", "QQ", 0),
        ("x + 1", "(x^2 - 1)/(x - 1)", "QQ", 1),
        ("0", "x", "QQ", 0),
        ("x", "5", "QQ", 0),
    ],
)
def test_known_multiplicities(g, f, field, expected):
    assert sf.multiplicity(g, f, field=field) == expected
    assert sf.divides(g, f, field=field) == (expected > 0)


@pytest.mark.parametrize("g", ["x - 2", "x + 1", "x^2 + x + 1", "x*y + x + 2"])
def test_gap_theorems_decide_without_a_witness(g, monkeypatch):
    monkeypatch.setattr("sparsefactor._engine.lacunary.exact_tests.has_witness", lambda *_: False)
    multiple = sf.Poly(f"({g})*(x^{N}*y + 3*x^500 + y^{N})")
    assert sf.divides(g, multiple)
    assert not sf.divides(g, multiple + sf.Poly(f"x^{N // 2} + 3"))


def test_zero_and_constants():
    assert [sf.divides(g, f) for g, f in [(0, 0), ("x", 0), (3, "x"), (0, 3)]] == [1, 1, 1, 0]
    for g, f in [("x", 0), (3, "x")]:
        with pytest.raises(sf.InputError):
            sf.multiplicity(g, f)


def test_text_is_read_in_the_field_of_the_other_argument():
    assert sf.divides(sf.Poly("x + 1", field="GF(2)"), "x^2 + 1")
    assert sf.divides("x + 1", sf.Poly("x^2 + 1", field="GF(2)"))
    assert not sf.divides("x + 1", "x^2 + 1")
