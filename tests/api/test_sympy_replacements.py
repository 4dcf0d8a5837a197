"""`sparsefactor.sympy` gives what SymPy gives, down to the order and the form."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Add, I, Mul, Rational, exp, pi, sin, sqrt
from sympy.abc import a, t, x, y, z

import sparsefactor as sf
from sparsefactor import sympy as ours

A, B = sympy.symbols("A B", commutative=False)
P = sympy.Symbol("p", positive=True)
N = sympy.Symbol("n", integer=True)
F = sympy.Function("f")

CASES = [
    (0, (), {}),
    (Rational(-3, 2), (), {}),
    (x, (), {}),
    ("x**2 - 1", (), {}),
    (2 * x + 2 * y, (), {}),
    (-x - y, (), {}),
    (-2 * x - 2 * y, (), {}),
    (x / 2 + y / 3, (), {}),
    (x**3 * y / 4 - x * y**3, (), {}),
    (a**2 - x**2, (), {}),
    (a**2 - x**2, (a, x), {}),
    (a**2 - x**2, (), {"wrt": a}),
    ((x**2 - 1) ** 2 * (x + 1) * (2 * y + 2) ** 3, (), {}),
    ((x + 1) * (x - 1) - x**2, (), {}),
    ((x + y) ** 2 - 4, (), {}),
    ((x**2 - 1) / (x**2 + 4 * x + 4), (), {}),
    (1 / x - 1 / y, (), {}),
    (sin(x) ** 2 - 1, (), {}),
    (exp(2 * x) - 1, (), {}),
    (x**2 - pi**2, (), {}),
    (x - sqrt(x), (), {}),
    (2**x * (x**2 - 1), (), {}),
    (sqrt(2) * (x**2 - 1), (), {}),
    (x**2 + 2 * sqrt(2) * x + 2, (), {}),
    (x**2 + 2 * sqrt(2) * x + 2, (x,), {}),
    (sqrt(P**2 + 2 * P + 1) * (x**2 - 1), (), {}),
    ((x**2 - 1) ** t, (), {}),
    ((x**2 - 1) ** N * (x + 1), (), {}),
    ((2 * x**2 - 2) ** N, (), {}),
    ((2 * P**2 - 2) ** t * (P + 1) ** 2, (), {}),
    ((1 - x**2) ** Rational(3, 2), (), {}),
    (Add(Mul(0, x, evaluate=False), Mul(0, y, evaluate=False), evaluate=False), (), {}),
    (Add(Mul(x, x, evaluate=False), -1, evaluate=False), (x,), {}),
    (Add(x, x, 2, evaluate=False), (x,), {}),
    (Add(Mul(2, 3, x, evaluate=False), 3, evaluate=False), (x,), {}),
    (1 / (x**2 - 1) + y / (x + 1) - 1 / (2 - 2 * x), (), {}),
    (1 / (1 + 1 / x) - F(x) ** 2 * x / (x + 1), (), {}),
    (sympy.PurePoly(x**2 - y**2), (), {}),
    (sympy.PurePoly(x**3 - x**2, x), (), {"polys": True}),
    (0.25 * x**2 - 1, (), {}),
    (1.5 * (x**2 - 1), (), {}),
    (x**2 + 2 * I * x - 1, (), {}),
    ((1 + I) * (x**2 - 1), (), {}),
    (sympy.expand((2 * x + I * y) * ((1 + I) * x + 3)), (), {}),
    (x**2 * y**2 - x**2 - y**2 + 1, (x,), {}),
    (x**3 * y**2 - x * y**4, (x,), {}),
    (y**2 - x**2 * t**2, (y, z), {}),
    (x**2 / 4 - y**2, (x,), {"domain": "QQ[y]"}),
    (x**2 - y**2, (x,), {"domain": "ZZ(y)"}),
    (4 * x**2 - 1, (), {"domain": "QQ"}),
    (4 * x**2 - 1, (), {"field": True}),
    (x**2 - 1, (), {"domain": "RR"}),
    (4 * x**2 + y**2, (), {"gaussian": True}),
    (4 * x**2 + 1, (), {"domain": "ZZ_I"}),
    (x**4 + 1, (), {"extension": sqrt(2)}),
    (2 * x**2 - y**2, (), {"extension": sqrt(2)}),
    (x**4 + 1, (), {"extension": I}),
    (x**4 - 10 * x**2 + 1, (), {"extension": [sqrt(2), sqrt(3)]}),
    (x**2 + 2 * sqrt(2) * x + 2, (), {"extension": True}),
    (x**3 - 2 * y**3, (), {"extension": 2 ** Rational(1, 3)}),
    (-2 * x / 3 + 6 * y - 1, (a,), {}),
    (sympy.expand(3 * x * (a + y) * (x**2 - 2) / 4), (a,), {}),
    (x**2 - 1, (), {"polys": True}),
    ((x**2 - 1) / (2 * y**2 - 2), (), {"frac": True}),
    (exp(x) + x / y + 1, (), {"fraction": False}),
    (sin(x**2 - 1) + 2 ** (x**2 + 2 * x + 1), (), {"deep": True}),
    (sympy.Poly(2 * x**3 * y - 2 * x * y**3), (), {}),
    (sympy.Poly(x**2 - y**2, x), (), {"polys": False}),
    (sympy.Poly(3, x), (), {}),
    (sympy.Eq(x**2 - 1, y**2 + y), (), {}),
    ([x**2 - 1, (y**2 - y, 2)], (), {}),
    (sympy.Matrix([[x**2 - 1, 2]]), (), {}),
    (sympy.Integral(2 * y * x**2 - 2 * y, x), (), {}),
    (A * x**2 - A, (), {}),
    (x**2 - 1, (), {"no_such_option": 1}),
    (x**2 - 1, (x, x), {}),
    (x**2 / 2 - sqrt(2), (x,), {"domain": "ZZ"}),
]
MODULAR_CASES = [
    ((9 * x**2 + 2) * (x**2 + 1), (), {"modulus": 7}),
    (-4 * x**3 / 3 - 8 * x / 3 - Rational(2, 3), (), {"modulus": 7}),
    (x**2 + 1, (), {"modulus": 2}),
    (3 * x**6 - 3, (), {"modulus": 7}),
    (3 * x**6 + 4, (), {"modulus": 7}),
    (x**4 - 1, (), {"modulus": 5, "symmetric": False}),
    (x**2 + 1, (), {"domain": "GF(13)"}),
    (7 * x**2 + x, (), {"modulus": 7}),
    (sympy.Poly(x**2 + 1, modulus=5), (), {}),
]


def outcome(function, f, gens, options):
    try:
        result = function(f, *gens, **options)
    except Exception as error:
        return type(error)
    return result, str(result), sympy.srepr(result) if "PurePoly" in str(f) else None


@pytest.mark.parametrize("name", ["factor", "factor_list", "sqf_list", "cancel"])
@pytest.mark.parametrize("case", CASES, ids=str)
def test_agrees_with_sympy(name, case):
    mine, theirs = outcome(getattr(ours, name), *case), outcome(getattr(sympy, name), *case)
    if theirs is TypeError and name.endswith("_list"):  # it cannot sort symbolic exponents
        constant, factors = mine[0]
        at = {N: 3, t: 2}
        assert sympy.expand((constant * Mul(*(g**e for g, e in factors)) - case[0]).subs(at)) == 0
    else:
        assert mine == theirs


def test_agrees_with_sympy_modulo_a_prime():
    # SymPy's own factor_list fails on these while it uses python-flint, so it runs without.
    calls = [
        f"{name}(S({str(f)!r}), **{options})"
        for name in ("factor", "factor_list")
        for f, _, options in MODULAR_CASES
    ]
    code = "from sympy import *" + "".join(f"; print({c})" for c in calls)
    theirs = subprocess.run(
        [sys.executable, "-c", code],
        env=os.environ | {"SYMPY_GROUND_TYPES": "python"},
        capture_output=True,
        text=True,
        check=True,
    )
    assert theirs.stdout.splitlines() == [
        str(function(f, **options))
        for function in (ours.factor, ours.factor_list)
        for f, _, options in MODULAR_CASES
    ]


monomials = st.sampled_from([1, x, y, a, x * y, x**2, a * y**2])
coefficients = st.sampled_from([1, -1, 2, -6, Rational(3, 2)])
sums = st.lists(st.tuples(coefficients, monomials), min_size=1, max_size=3).map(
    lambda terms: sympy.Add(*(c * m for c, m in terms))
)


@given(st.lists(sums, min_size=1, max_size=3), st.booleans(), st.sampled_from([(), (y,), (a, x)]))
def test_random_products_agree_with_sympy(pieces, expand, gens):
    f = sympy.Mul(*pieces)
    f = sympy.expand(f) if expand else f
    assert ours.factor(f, *gens) == sympy.factor(f, *gens)
    assert ours.factor_list(f, *gens) == sympy.factor_list(f, *gens)
    assert ours.sqf_list(f * pieces[0], *gens) == sympy.sqf_list(f * pieces[0], *gens)


@settings(max_examples=20)
@given(
    st.tuples(*[sums.filter(bool)] * 3),
    st.sampled_from([(), (x,), (y, a)]),
    st.sampled_from([{}, {}, {"field": True}]),
)
def test_random_divisors_agree_with_sympy(pieces, gens, options):
    common, f, g = pieces
    if gens:  # over QQ[t] the constant in SymPy's gcd follows no rule
        common, f, g = 2 * common, 2 * f, 2 * g
    f, g = sympy.expand(common * f), sympy.expand(common * g)
    for inputs in (f, g), ([f, g, common],):
        assert ours.gcd(*inputs, *gens, **options) == sympy.gcd(*inputs, *gens, **options)
    for fraction in f / g, 1 / f - x / g, (f, g):
        assert ours.cancel(fraction, *gens, **options) == sympy.cancel(fraction, *gens, **options)


@pytest.mark.parametrize(
    ("f", "g", "options"),
    [
        (0, 0, {}),
        (12, 18, {}),
        (0, -2 * x, {}),
        (6 * x - 6, 4, {}),
        (x**2 - 2, x**2 + 2 * sqrt(2) * x + 2, {"extension": True}),
        (2 * x**2 + 2, (2 + 2 * I) * x - 2 + 2 * I, {}),
        (x**2 + 1, x**2 + 3 * x + 2, {"modulus": 5}),
        (x**2 - 1.0, x - 1.0, {}),
        (sin(x) ** 2 - 1, sin(x) + 1, {}),
        (2 * sqrt(2), 3 * sqrt(2), {}),
        (sympy.Poly(x**2 - y**2, x), x + y, {}),
        (sympy.PurePoly(x**2 - 1), sympy.PurePoly(x - 1), {}),
    ],
    ids=str,
)
def test_gcd_and_pairs_agree_with_sympy(f, g, options):
    assert outcome(ours.gcd, f, (g,), options) == outcome(sympy.gcd, f, (g,), options)
    assert outcome(ours.cancel, (f, g), (), options) == outcome(sympy.cancel, (f, g), (), options)


def test_a_huge_power_is_not_multiplied_out():
    f = (x**2 + 4 * x + 4) ** 10**7 * (x**2 + 1)
    assert ours.factor(f) == (x + 2) ** (2 * 10**7) * (x**2 + 1)
    assert ours.factor_list(f) == (1, [(x + 2, 2 * 10**7), (x**2 + 1, 1)])


def test_extensions_on_which_sympy_fails():
    root = sqrt(-3)
    square = x**2 + 2 * root * x * y - 3 * y**2
    assert ours.factor_list(square, extension=root) == (1, [(x + root * y, 2)])
    assert ours.sqf_list(square, extension=root) == (1, [(x + root * y, 2)])
    assert ours.factor(square, x, extension=root) == (x + root * y) ** 2
    assert ours.gcd(square, x**2 + 3 * y**2, extension=root) == x + root * y
    assert ours.factor(x**2 + y**2, extension=root) == x**2 + y**2
    assert ours.factor_list(x - x * sqrt(5), extension=sqrt(5)) == (1 - sqrt(5), [(x, 1)])


def test_a_long_sum_of_fractions_telescopes():
    f = Add(*(1 / sympy.expand((x + k * y) * (x + (k + 1) * y)) for k in range(60)))
    assert ours.cancel(f) == 60 / (x**2 + 60 * x * y)
    assert ours.factor(f) == 60 / (x * (x + 60 * y))


def test_several_variables_modulo_a_prime_which_sympy_refuses():
    assert ours.factor(x**3 + y**3 + z**3, modulus=3) == (x + y + z) ** 3


def test_timeout():
    with pytest.raises(sf.Timeout):
        ours.factor(x**2 - 1, timeout=0)


def test_timeout_stops_sympy_itself_in_any_thread():
    endless = (sin(x) + sin(y) + sin(z) + sin(t) + 1) ** 200 + 1
    with ThreadPoolExecutor(1) as thread, pytest.raises(sf.Timeout):
        thread.submit(ours.factor, endless, timeout=0.05).result()
