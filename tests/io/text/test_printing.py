"""What we print is valid in its own system, and reads back as the same polynomial."""

import flint
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.parsing.mathematica import parse_mathematica

import sparsefactor as sf
from sparsefactor._algebra.fields import QQ
from sparsefactor._algebra.terms import Terms
from sparsefactor._io.text import (
    STYLES,
    format_element,
    format_product,
    format_terms,
    read_expression,
    read_field,
    read_polynomial,
)

FIELDS = [
    *["QQ", "QQ", "GF(2)", "GF(2^127-1)", "GF(3^4)", "QQ[w_1]/(3*w_1^3-2)", "QQ[a]/(2*a-1)"],
    *["QQ(i, sqrt(2))", "QQ(2^(1/3), sqrt(-1/3))", "QQ((-2)^(1/3))", "QQ(3^(2/3))"],
    *["QQ(sqrt(1/2 + sqrt(2)))", "QQ((1 + sqrt(2))^(1/3))", "QQ(zeta5)", "QQ[u,v]/(u^2-2, v^2-u)"],
]
NAMES = [
    *["x", "e", "x1", "x_1", "x_01", "x_1_k", "x_", "_x", "m[1]", "m[1,2]", "s[a_1]", "x(1)", "x'"],
    *["α", "x₁", "alpha", "alpha_1", "lambda", "I", "sin", "x_{1}", "a b", "\\beta", "$.1", "2x"],
    *["[bold]", "a\"b'c`d", "{", "#", "Symbols", "a\nb", "ℌ", "x~"],
]
INTEGERS = st.sampled_from([0, 1, -1, 2**63, -(2**63), 10**19, 7**2000]) | st.integers()
EXPONENTS = st.sampled_from([0, 0, 1, 2, 10, 256, 2**40])


@st.composite
def polynomials(draw, field, nvars):
    def element():
        numerators = [draw(INTEGERS) for _ in range(field.degree)]
        denominator = 1 if field.characteristic else draw(st.sampled_from([1, 1, 6, 10**25]))
        return field.from_coordinates(numerators, denominator)

    monomials = draw(st.lists(st.tuples(*[EXPONENTS] * nvars), max_size=4))
    return Terms.from_dict(field, nvars, {monomial: element() for monomial in monomials})


@pytest.mark.filterwarnings("ignore:.*is read as")
@pytest.mark.parametrize("style", STYLES)
@settings(max_examples=settings().max_examples * 2)
@given(
    st.sampled_from(FIELDS), st.lists(st.sampled_from(NAMES), max_size=3, unique=True), st.data()
)
def test_printing_then_reading_is_the_identity(style, spelling, names, data):
    field = read_field(spelling)
    f = data.draw(polynomials(field, len(names)))
    assert read_polynomial(format_terms(f, names, style), field, names)[1] == f


@pytest.mark.filterwarnings("ignore:.*is read as")
@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("name", NAMES)
def test_names_read_back_without_being_declared(name, style):
    for power in 1, 2:
        f = Terms.variable(QQ, 1, 0) ** power
        assert read_polynomial(format_terms(f, [name], style), QQ) == ((name,), f)


@pytest.mark.parametrize("style", STYLES)
@given(st.sampled_from(FIELDS), st.lists(st.sampled_from([1, 1, 2, -1, -2]), max_size=3), st.data())
def test_products_read_back(style, spelling, powers, data):
    field, names = read_field(spelling), ["x", "y"]
    unit = data.draw(polynomials(field, 0)).leading_coefficient
    factors = [(data.draw(polynomials(field, 2).filter(len)), power) for power in powers]
    read = read_expression(format_product(field, unit, factors, names, style), field, names)
    sides = [Terms.constant(field, 2, unit), Terms.constant(field, 2, field.one)]
    for f, power in [*factors, *((f, -power) for f, power in read.pieces)]:
        sides[power < 0] *= f ** abs(power)
    assert sides[0] == sides[1]


@given(polynomials(QQ, 2))
def test_plain_text_is_what_flint_prints(f):
    ring = flint.fmpq_mpoly_ctx.get(("x", "y"))
    assert format_terms(f, ["x", "y"]) == str(ring.from_dict(dict(f.items())))


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("plain", "-2*x_1*(3/4*x_1^2 - i*sqrt(2)*y2)^2/(y2 + 1)"),
        ("python", "-2*x_1*(3*x_1**2/4 - I*sqrt(2)*y2)**2/(y2 + 1)"),
        ("maple", "-2*x_1*(3/4*x_1^2 - I*sqrt(2)*y2)^2/(y2 + 1)"),
        ("mathematica", "-2*Subscript[x, 1]*(3/4*Subscript[x, 1]^2 - I*Sqrt[2]*y2)^2/(y2 + 1)"),
        (
            "latex",
            r"-\frac{2 x_{1} \left(\frac{3}{4} x_{1}^{2} - i \sqrt{2} \mathit{y2}\right)^{2}}"
            r"{\left(\mathit{y2} + 1\right)}",
        ),
    ],
)
def test_each_style(style, expected):
    field, names = read_field("QQ(i, sqrt(2))"), ["x_1", "y2"]
    pieces = [("x_1", 1), ("3/4*x_1^2 - i*sqrt(2)*y2", 2), ("y2 + 1", -1)]
    factors = [(read_polynomial(text, field, names)[1], power) for text, power in pieces]
    assert format_product(field, field(-2), factors, names, style) == expected


@pytest.mark.parametrize(
    ("style", "parse"), [("python", sympy.sympify), ("mathematica", parse_mathematica)]
)
def test_sympy_reads_the_same_value(style, parse):
    text = "(1/2 - I*2**(2/3))*x**2*y - 3*2**(1/3)*y/5 + I/7"
    names, f = read_polynomial(text, read_field("QQ(i, 2^(1/3))"))
    assert sympy.expand(parse(format_terms(f, names, style)) - sympy.sympify(text)) == 0


@pytest.mark.parametrize("style", STYLES)
def test_a_name_with_an_operator_is_not_read_as_a_polynomial(style):
    names, f = ("x-y", "x", "y"), Terms.variable(QQ, 3, 0)
    assert read_polynomial(format_terms(f, names, style), QQ, names) == (names, f)


def test_elements():
    field = read_field("QQ[a]/(2*a^2-3)")
    assert format_element(field, 1 / field.symbols["a"] - 1) == "2/3*a - 1"
    assert format_element(field, field.zero) == "0"
    assert format_element(QQ, QQ(-(10**5000))) == "-1" + "0" * 5000


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("x^3 - 2*y^3", "QQ(2^(1/3))"),
        ("3*x^2 + y^2", "QQ(sqrt(-1/3))"),
        ("x^2/7 + x/7 + 1/14", "QQ(i)"),
        ("x^2 - (1/2 + sqrt(2))*y^2", "QQ(sqrt(1/2 + sqrt(2)))"),
        ("2/3", "QQ"),
        ("2/(3*x)", "QQ"),
    ],
)
def test_python_style_evaluates_without_floats(text, field):
    names = {**vars(sympy), "x": sympy.Symbol("x"), "y": sympy.Symbol("y")}
    expected = sympy.sympify(text)
    polynomial = [] if "/(" in text else [sf.Poly(text, field=field)]
    for f in sf.factor(text, field=field), *polynomial:
        value = sympy.sympify(eval(f.format("python"), names))
        assert not value.has(sympy.Float)
        assert sympy.expand(value - expected) == 0
