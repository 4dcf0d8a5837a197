"""SymPy and python-flint objects go in and come back as they were."""

import pickle

import flint
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import I, Rational, sqrt
from sympy.abc import x, y, z

import sparsefactor as sf
from sparsefactor import InputError, Poly

GF4 = flint.fq_default_ctx(2, 2, "w")


def comes_back(f, **options):
    result = sf.factor(f, **options)
    for copy in (result, pickle.loads(pickle.dumps(result))):
        assert sympy.expand(sympy.numer(sympy.together(copy.to_sympy() - f))) == 0
    return result


def test_symbols_keep_their_identity():
    twins = [x, sympy.Symbol("x", positive=True), sympy.Dummy("x"), sympy.Dummy("x")]
    odd = [sympy.Symbol(name) for name in ("x_1", "I", "two words", r"\alpha", "v0", "1+")]
    others = [sympy.IndexedBase("m")[1, 2], sympy.Function("f")(x)]
    unknowns = twins + odd + others
    result = comes_back(sympy.expand(sum(unknowns) * (twins[0] - twins[1])))
    assert len(set(result.variables)) == len(unknowns)
    assert sorted(len(g) for g, _ in result.factors) == [2, len(unknowns)]


def test_fractions_and_products():
    assert comes_back(1 / x - 1 / y) == sf.factor("(y - x)/(x*y)")
    assert sf.factor((x**2 - y**2) ** 10**9 / 3) == sf.factor("(x^2 - y^2)^1000000000/3")
    assert sf.factor(2 * x + 2 * y).to_sympy() == sympy.factor(2 * x + 2 * y)
    assert Poly(sympy.Integer(10) ** 5000 * x - Rational(1, 2)) == Poly("10^5000*x - 1/2")
    assert sympy.sympify(Poly(x + y)) == x + y


@given(st.dictionaries(st.tuples(*[st.integers(0, 11)] * 4), st.fractions(-2, 2), max_size=6))
def test_expression_is_the_tree_that_sympy_would_build(terms):
    unknowns = [z, sympy.Dummy("x"), sympy.Symbol("x10", positive=True), x]
    f = sum(c * sympy.prod(map(pow, unknowns, m)) for m, c in terms.items())
    assert Poly.from_terms(terms, unknowns).to_sympy() == f
    assert Poly(sympy.S(f)).to_sympy() == f


def test_deep_expression():
    f = x
    for _ in range(2000):
        f = sympy.Add(f, 1, evaluate=False)
    assert Poly(f) == Poly("x + 2000")


@pytest.mark.parametrize(
    ("f", "field"),
    [
        ((x + I * y) * (x - 2 * I * y), "QQ(i)"),
        ((x + I * sympy.Symbol("i")) * (x - 2), "QQ(i)"),
        ((x + sqrt(2) * y) * (x + sqrt(3)), "QQ(sqrt(2), sqrt(3))"),
        ((x + I * sqrt(3) * y) * (x**2 + y**2), "QQ(sqrt(-3))"),
        ((x + 2 ** Rational(1, 3)) * (y + 1), "QQ(2^(1/3))"),
        ((x + sqrt(1 + sqrt(2))) * (x * y + 1), "QQ(sqrt(1+sqrt(2)))"),
        ((x + sympy.CRootOf(z**3 - z - 1, 0)) * (y + 1), "QQ[a]/(a^3-a-1)"),
    ],
)
def test_algebraic_coefficients_choose_the_field(f, field):
    result = comes_back(sympy.expand(f))
    assert (result.field, len(result.factors)) == (field, 2)


def test_field_given_with_an_expression():
    assert len(comes_back(x**2 - 6 * y**2, field="QQ(sqrt(2), sqrt(3))").factors) == 2
    assert sf.factor(x**2 + y**2, field="GF(5)") == sf.factor("x^2 + y^2", field="GF(5)")
    a = sympy.Symbol("a", real=True)
    assert comes_back(x * y - a * y, field="QQ[a]/(a^2-2)").variables == ("x", "y")


@pytest.mark.parametrize(
    ("options", "field", "count"),
    [
        ({}, "QQ", 1),
        ({"domain": "QQ"}, "QQ", 1),
        ({"modulus": 5}, "GF(5)", 2),
        ({"gaussian": True}, "QQ(i)", 2),
        ({"extension": sqrt(2)}, "QQ(sqrt(2))", 2),
        ({"extension": [sqrt(2), I]}, "QQ(i, sqrt(2))", 4),
    ],
)
def test_poly_keeps_its_generators_and_domain(options, field, count):
    f = sympy.Poly(x**4 + y**4, y, z, x, **options)
    result = sf.factor(f)
    assert (result.field, result.variables, len(result.factors)) == (field, ("y", "z", "x"), count)
    factors = [g.to_sympy_poly() for g, _ in result.factors]
    assert {g.domain for g in factors} == {f.domain}
    assert sympy.prod(factors) == f


@pytest.mark.parametrize(
    "number",
    [
        sqrt(-3),
        sqrt(2) + sqrt(3) * I,
        sqrt(6),
        sympy.exp(2 * sympy.pi * I / 3),
        sympy.cos(sympy.pi / 7),
        sympy.CRootOf(z**3 - z - 1, 0),
    ],
    ids=str,
)
def test_a_domain_is_never_enlarged(number):
    domain = sympy.QQ.algebraic_field(number)
    line = sympy.Poly({(1, 0): domain.one, (0, 1): domain.unit}, x, y, domain=domain)
    f = line * sympy.Poly(x**2 - 5 * y**2, x, y, domain=domain)
    result = sf.factor(f)
    assert Poly(f)._terms.field.degree == domain.mod.degree()
    assert [g.total_degree for g, _ in result.factors] == [1, 2]
    assert abs((result.factors[0][0].to_sympy() - x - number * y).subs({x: 1, y: 1}).n()) < 1e-9
    assert sf.factor(result.to_sympy(), field=result.field).factors == result.factors


@pytest.mark.parametrize(
    ("number", "field", "text"),
    [
        (I * sqrt(3), "QQ(sqrt(-3))", "sqrt(-3)"),
        (sympy.exp(2 * sympy.pi * I / 3), "QQ(sqrt(-3))", "(sqrt(-3) - 1)/2"),
        ((1 + I) * (sqrt(3) + I * sqrt(3)), "QQ(sqrt(-3))", "2*sqrt(-3)"),
        (sympy.GoldenRatio, "QQ(sqrt(5))", "(1 + sqrt(5))/2"),
        (sqrt(3 + 2 * sqrt(2)), "QQ(sqrt(2))", "1 + sqrt(2)"),
        (2 * sympy.cos(2 * sympy.pi / 7), "QQ(zeta7)", "zeta7 + zeta7^6"),
        (sympy.CRootOf(z**3 - 2, 0), "QQ(2^(1/3))", "2^(1/3)"),
    ],
    ids=str,
)
def test_an_element_is_accepted_however_it_is_spelled(number, field, text):
    assert Poly(x + number, field=field) == Poly(f"x + {text}", field=field)


def test_a_conjugate_outside_the_field_is_refused():
    with pytest.raises(InputError, match="not known to lie"):
        Poly(x + sympy.CRootOf(z**3 - 2, 1), field="QQ(2^(1/3))")


def test_opaque_parts_are_variables():
    f = sympy.log(x + 1) ** 2 - (sympy.pi * sqrt(y)) ** 2 * y
    result = comes_back(f, opaque=True)
    assert (result.variables, len(result.factors)) == (("log(x+1)", "pi", "y"), 2)


def test_collect_takes_the_calls_of_a_head():
    f = sympy.log(x + 1) / (y - 1) - sympy.log(x + 1) / (y + 1) + x * y
    (call, first), (one, second) = sf.collect(f, by=["log"])
    assert (call.to_sympy(), one) == (sympy.log(x + 1), 1)
    assert (first.to_sympy(), second.to_sympy()) == (2 / ((y - 1) * (y + 1)), x * y)


def test_determinants_stay_unexpanded():
    unknowns = sympy.symbols("u:4", positive=True)
    matrix = sympy.Matrix(4, 4, lambda i, j: unknowns[i] ** j)
    result = sf.factor(x * sympy.Determinant(matrix), variables=[x, *unknowns])
    assert len(result.factors) == 7
    assert sympy.expand(result.to_sympy() - x * matrix.det()) == 0
    assert Poly(sympy.Determinant(sympy.Matrix([[x, I], [I, x]]))) == Poly("x^2 + 1", "QQ(i)")
    with pytest.raises(InputError, match="not a matrix"):
        sf.factor(matrix)


def test_parameters_ring_elements_and_chosen_unknowns():
    assert Poly(sympy.Poly(x * y + z, z)).variables == ("z", "x", "y")
    _, u, v = sympy.ring("u v", sympy.GF(7))
    assert Poly(u**2 - v) == Poly("u^2 - v", field="GF(7)")
    _, u, v = sympy.field("u v", sympy.QQ)
    assert sf.factor((u**2 - 1) / v) == sf.factor("(u^2 - 1)/v")
    f = sympy.sin(x) ** 2 - sympy.pi**2
    assert len(comes_back(f, variables=[sympy.sin(x), sympy.pi]).factors) == 2


def test_a_tower_keeps_its_relations_in_a_sympy_poly():
    g = Poly("x - b + a*y", field="QQ[a,b]/(a^2-2, b^2-a)").to_sympy_poly()
    _, a, minus_b = g.rep.coeffs()
    assert (a * a, minus_b * minus_b) == (g.domain.convert(2), a)


def test_named_generator_becomes_a_root_in_a_sympy_poly():
    g = Poly("x - a", field="QQ[a]/(2*a^2-3)")
    assert g.to_sympy() == x - sympy.Symbol("a")
    assert (g.to_sympy_poly() - x) ** 2 * 2 == 3


@pytest.mark.parametrize(
    ("f", "field", "message"),
    [
        (x + 0.5, None, "inexact"),
        (sympy.sin(x), None, "sin"),
        (sqrt(x), None, "sqrt"),
        (x + sympy.pi, None, "pi"),
        (x + sympy.oo, None, "finite"),
        (x + sympy.Symbol("A", commutative=False), None, "commuting"),
        (sympy.Eq(x, 1), None, "expected a polynomial"),
        (x + I, "QQ", "not in the field QQ"),
        (x / 7, "GF(7)", "7"),
        (sympy.Poly(x + 1, modulus=6), None, "prime"),
    ],
)
def test_refused_expressions(f, field, message):
    with pytest.raises(InputError, match=message) as caught:
        sf.factor(f, field=field)
    assert caught.value.line is None


def test_different_symbols_of_one_name_are_not_confused():
    with pytest.raises(InputError, match="two different"):
        Poly(x) + Poly(sympy.Symbol("x", positive=True))


@pytest.mark.parametrize("ordering", ["lex", "degrevlex"])
@pytest.mark.parametrize(
    ("kind", "options"),
    [
        (flint.fmpz_mpoly_ctx, {}),
        (flint.fmpq_mpoly_ctx, {}),
        (flint.nmod_mpoly_ctx, {"modulus": 2**64 - 59}),
        (flint.fmpz_mod_mpoly_ctx, {"modulus": 2**127 - 1}),
    ],
)
def test_flint_factors_return_to_their_context(kind, options, ordering):
    v, u, _ = kind.get(("v", "u", "unused"), ordering=ordering, **options).gens()
    f = (v + 2**70 * u**2) * (v * u - 3)
    assert Poly(f).field == (f"GF({options['modulus']})" if options else "QQ")
    (g, _), (h, _) = sf.factor(f).factors
    assert g.variables == ("v", "u", "unused")
    assert g.to_flint() * h.to_flint() == f
    assert Poly(f * 0).to_flint() == f * 0
    assert Poly((Poly(f) / 2).to_flint()) * 2 == Poly(f)
    assert pickle.loads(pickle.dumps(g)) == g


@pytest.mark.parametrize(
    ("f", "text", "field"),
    [
        (flint.fmpz_poly([1, 0, -2]), "1 - 2*x^2", "QQ"),
        (flint.fmpq_poly([1, 3], 2), "(1 + 3*x)/2", "QQ"),
        (flint.nmod_poly([1, 3], 5), "1 + 3*x", "GF(5)"),
        (flint.fmpz_mod_poly_ctx(2**89 - 1)([1, -1]), "1 - x", f"GF({2**89 - 1})"),
        (flint.fq_default_poly_ctx(GF4)([1, GF4.gen()]), "1 + w*x", "GF(2)[w]/(w^2+w+1)"),
    ],
)
def test_univariate_flint(f, text, field):
    assert Poly(f) == Poly(text, field)


def test_refused_flint():
    with pytest.raises(InputError, match="prime"):
        sf.factor(flint.nmod_poly([1, 3], 15))
    with pytest.raises(sf.LimitError, match="exponent"):
        Poly(flint.fmpz_mpoly_ctx.get(("x",)).gen(0) ** 2**70)
    with pytest.raises(InputError, match="no multivariate"):
        Poly("x", field="GF(4)").to_flint()
