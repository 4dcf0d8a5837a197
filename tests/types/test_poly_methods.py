"""The everyday methods of Poly, against SymPy."""

from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import sparsefactor as sf
from sparsefactor import InputError, Poly

NAMES = "x", "y", "z"
x, y, z = sympy.symbols(NAMES)
coefficients = st.integers(-(2**70), 2**70) | st.fractions(max_denominator=9)
monomials = st.tuples(*[st.integers(0, 3)] * 3)
polys = st.dictionaries(monomials, coefficients, max_size=4).map(
    lambda terms: Poly.from_terms(terms, NAMES)
)


@given(polys, polys, polys)
def test_substitution_is_simultaneous(f, g, h):
    wanted = f.to_sympy().subs({x: g.to_sympy(), z: h.to_sympy()}, simultaneous=True)
    assert f.subs({"x": g, z: str(h)}) == Poly(sympy.expand(wanted))


@given(polys, st.sampled_from(NAMES))
def test_derivative_degree_and_coefficients(f, name):
    symbol, theirs = sympy.Symbol(name), f.to_sympy()
    assert f.derivative(name) == Poly(sympy.expand(theirs.diff(symbol)))
    assert f.degree(name) == max(sympy.degree(theirs, symbol), 0)
    wanted = {e: Poly(c) for (e,), c in sympy.Poly(theirs, symbol).terms() if c}
    assert list(f.coefficients(name).items()) == list(wanted.items())


@given(polys, st.tuples(*[coefficients] * 3))
def test_values(f, point):
    wanted = f.to_sympy().subs(dict(zip((x, y, z), point, strict=True)))
    assert f(*point) == f(**dict(zip(NAMES, point, strict=True))) == Fraction(wanted.p, wanted.q)


def test_other_fields_and_huge_exponents():
    assert Poly("x^3*y + x^4", field="GF(3)").derivative("x") == Poly("x^3", field="GF(3)")
    assert Poly(f"x^{10**18} + y", field="GF(7)")(3, 1) == (pow(3, 10**18, 7) + 1) % 7
    assert Poly("x^2 + 1", field="QQ(i)")("i + 1") == Poly("1 + 2*i", field="QQ(i)")
    assert Poly("x^2 + 1")(Poly("i", field="QQ(i)")) == 0
    with pytest.raises(sf.LimitError):
        Poly(f"x^{10**18}")(3)


def test_an_absent_variable_is_harmless_but_a_bad_point_is_refused():
    f = Poly("x*y + 1")
    assert (f.degree("t"), f.derivative("t"), f.coefficients("t")) == (0, 0, {0: f})
    assert f.subs({"t": 1}) == f
    assert f.degree(Poly("y")) == 1
    for bad in (lambda: f(1), lambda: f(t=1), lambda: f(1.5, 2), lambda: f.degree(Poly("2*x"))):
        with pytest.raises(InputError):
            bad()


def test_a_result_unpacks():
    unit, factors = Poly("2*x^2 + 2").factor(field="GF(5)")
    assert (unit, [(str(g), e) for g, e in factors]) == (2, [("x + 2", 1), ("x + 3", 1)])
