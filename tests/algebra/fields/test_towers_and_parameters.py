"""Towers, cyclotomic fields, nested radicals, parameters and "auto", as a user meets them."""

import pickle

import flint
import pytest
import sympy

import sparsefactor as sf
from sparsefactor._algebra.fields import primes
from sparsefactor._runtime.control import supervised

TEN_ROOTS = ", ".join(f"sqrt({p})" for p in sympy.primerange(30))
TALL_TOWER = "QQ[a,b,c]/(a^10-2, b^10-a, c^10-b)"


@pytest.mark.parametrize(
    ("text", "field", "degrees"),
    [
        ("x^5 - y^5", "QQ(zeta5)", [1] * 5),
        ("x^2 + 7*y^2", "QQ(zeta7)", [1, 1]),
        ("x^6 - 3*y^6", "QQ[a,b]/(b^3 - a, a^2 - 3)", [1, 1, 2, 2]),
        ("x^4 + y^4", "QQ(i)[w]/(w^2 - i)", [1] * 4),
        ("x^4 - 4*x^2*y^2 + 2*y^4", "QQ(sqrt(2 + sqrt(2)))", [1] * 4),
        ("x^6 - 2*x^3*y^3 - y^6", "QQ((1 + sqrt(2))^(1/3))", [1, 1, 2, 2]),
        ("x^4 - 2*x^2*y^2 - 5*y^4", "QQ(sqrt(1 + sqrt(2)*sqrt(3)))", [1, 1, 2]),
        ("x^2 - 2*y^2", "QQ(sqrt(1 + sqrt(2)*sqrt(3)))", [2]),
        ("x^2 + y^2", "QQ(I*sqrt(3))", [2]),
        ("x^2 - 70*y^2", "QQ(sqrt(2), sqrt(3), sqrt(5), sqrt(7))", [1, 1]),
        ("x^9 - y^9", "GF(2)[a,b]/(a^2 + a + 1, b^3 + a)", [1] * 9),
        ("x^5 - y^5", "GF(9)[b]/(b^2 - a)", [1] * 5),
        ("(s*x^2 - t^2*s^3*y^2)/(s + t)", "QQ(s, t)", [1, 1]),
        ("x^5 - t*y^5", "GF(5)(t)", [5]),
        ("x^2 + t^2*y^2", "QQ(i, t)", [1, 1]),
    ],
)
def test_answers_read_back_and_pickle(text, field, degrees):
    result = sf.factor(text, field=field)
    assert [g.total_degree for g, _ in result.factors] == degrees
    assert pickle.loads(pickle.dumps(result)) == result
    for style in "plain", "python", "mathematica", "maple":
        assert sf.factor(result.format(style), field=result.field) == result
    assert sf.Poly(f"({result}) - ({text})", field=field) == 0


@pytest.mark.parametrize(
    ("spelled", "field", "plain"),
    [
        ("I*sqrt(3)", "QQ(sqrt(-3))", "sqrt(-3)"),
        ("sqrt(2)*sqrt(3)", "QQ(sqrt(6))", "sqrt(6)"),
        ("sqrt(-2)*sqrt(-3)", "QQ(sqrt(6))", "-sqrt(6)"),
        ("(1 + I)^2*sqrt(3)", "QQ(sqrt(-3))", "2*sqrt(-3)"),
        ("sqrt(3 + 2*sqrt(2))", "QQ(sqrt(2))", "1 + sqrt(2)"),
        ("sqrt(3 - 2*sqrt(2))", "QQ(sqrt(2))", "sqrt(2) - 1"),
        ("zeta3", "QQ(zeta6)", "zeta6 - 1"),
        ("sqrt(5)", "QQ(zeta5)", "1 + 2*zeta5 + 2*zeta5^4"),
        # The radicand is a negative number that only exact arithmetic shows to be real.
        ("sqrt(zeta8 + zeta8^7 - 3/2)", "QQ(zeta8)", "zeta8^2 - zeta8/2 - zeta8^3/2"),
        ("sqrt(2)*sqrt(8)", "QQ", "4"),
    ],
)
def test_an_element_is_found_however_it_is_spelled(spelled, field, plain):
    assert sf.Poly(f"x + ({spelled})*y", field=field) == sf.Poly(f"x + ({plain})*y", field=field)


def test_a_polynomial_moves_to_any_field_that_holds_its_coefficients():
    f = sf.Poly("x + i*sqrt(3)", field="QQ(i, sqrt(3))")
    assert sf.Poly(f, field="QQ(sqrt(-3))") == sf.Poly("x + sqrt(-3)", field="QQ(sqrt(-3))")
    with pytest.raises(sf.InputError, match="not in the field"):
        sf.Poly(f, field="QQ(i)")


def test_the_suggested_field_holds_every_radical():
    text = "x^2 - sqrt(2)*x + sqrt(3)*y + sqrt(5)"
    with pytest.raises(sf.InputError, match=r'field="QQ\(sqrt\(3\), sqrt\(2\), sqrt\(5\)\)"'):
        sf.factor(text, field="QQ(sqrt(3))")


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("x + y", "QQ"),
        ("x + sqrt(4)", "QQ"),
        ("x + sqrt(2) + sqrt(8)*y", "QQ(sqrt(2))"),
        ("x + I*sqrt(3)", "QQ(sqrt(-3))"),
        ("x + sqrt(2)*y + sqrt(3)", "QQ(sqrt(2), sqrt(3))"),
        ("x + zeta5", "QQ(zeta5)"),
    ],
)
def test_auto_takes_the_least_field(text, field):
    assert sf.factor(text, field="auto").field == field


@pytest.mark.parametrize(
    ("given", "field"),
    [
        (sympy.QQ, "QQ"),
        (sympy.GF(7), "GF(7)"),
        (sympy.ZZ_I, "QQ(i)"),
        (sympy.QQ.algebraic_field(sympy.sqrt(-3)), "QQ(sqrt(-3))"),
        (sympy.QQ.algebraic_field(sympy.CRootOf(sympy.S("x**3 - x - 1"), 0)), "QQ[a]/(a^3-a-1)"),
        (sympy.GF(5).frac_field(sympy.Symbol("t")), "GF(5)(t)"),
        (flint.fmpq, "QQ"),
        (flint.fmpz_mod_ctx(11), "GF(11)"),
        (flint.fq_default_ctx(2, 2, "w"), "GF(2)[w]/(w^2+w+1)"),
    ],
)
def test_other_libraries_fields(given, field):
    assert sf.factor("x^2 + y^2", field=given) == sf.factor("x^2 + y^2", field=field)


@pytest.mark.parametrize(
    ("field", "error", "cause"),
    [
        ("QQ[a,b]/(a^2-3, b^2-12)", sf.InputError, r"b is reducible.*\(b-2\*a\)\*\(b\+2\*a\)"),
        ("GF(3)[a,b]/(a^2+1, b^2-2)", sf.InputError, "b is reducible"),
        ("QQ[a,a]/(a^2-2, a^3-2)", sf.InputError, "a is used twice"),
        ("GF(4)(a)", sf.InputError, "a is used twice"),
        ("QQ[a,b]/(a^2-2)", sf.InputError, "one defining polynomial"),
        ("QQ(t)[a]/(a^2-t)", sf.InputError, "parameters come last"),
        ("QQ[t]", sf.InputError, "a ring, not a field"),
        ("GF(7)(i)", sf.InputError, "not complex numbers"),
        (sympy.RR, sf.InputError, "not an exact field"),
        (sympy.GF(4), sf.InputError, "not a prime"),
        ("QQ(zeta10007)", sf.LimitError, "limit 1024"),
        ("QQ[a]/(a^5000-2)", sf.LimitError, "limit 1024"),
        (f"QQ({TEN_ROOTS})", sf.LimitError, "limit 256"),
        (TALL_TOWER, sf.LimitError, "limit 256"),
    ],
)
def test_refusals_name_the_cause(field, error, cause):
    with pytest.raises(error, match=cause):
        sf.factor("x + y", field=field)


@pytest.mark.parametrize("order", ["2^216091 - 1", "3^1000003"])
def test_a_huge_characteristic_obeys_the_time_out(order):
    with pytest.raises(sf.Timeout):
        sf.factor("x^2 + 1", field=f"GF({order})", timeout=0.2)


def test_a_context_that_cannot_be_interrupted_is_not_begun_late():
    with pytest.raises(sf.Timeout), supervised(timeout=0.2):
        primes.modular_context(2**216091 - 1)
