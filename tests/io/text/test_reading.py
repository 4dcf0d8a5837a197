"""Each notation is read as the polynomial that its writer meant, or refused with a reason."""

import contextlib
import warnings
from fractions import Fraction

import flint
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sparsefactor import Error, InputError, Limits
from sparsefactor._algebra.fields import QQ
from sparsefactor._io.text import (
    format_terms,
    natural_order,
    read_expression,
    read_field,
    read_polynomial,
    split_source,
)

pytestmark = pytest.mark.filterwarnings("error")


def plain(text, field="QQ", variables=None):
    names, f = read_polynomial(text, read_field(field), variables)
    return format_terms(f, names)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x**2 - y ** 2", "x^2 - y^2"),
        ("2 x^2 y - 2y^3", "2*x^2*y - 2*y^3"),
        ("(x+y)(x-y)", "x^2 - y^2"),
        ("(x+1)2 + 3(x+1)y", "3*x*y + 2*x + 3*y + 2"),
        ("x(x+1) + x", "x^2 + 2*x"),
        ("[x+1]*{x-1}", "x^2 - 1"),
        ("y + x + y - 0*z + x*x", "x^2 + x + 2*y"),
        ("--x + -y*-2 - +1", "x + 2*y - 1"),
        ("-x^2 + (-x)^3 + -2^2", "-x^3 - x^2 - 4"),
        ("1/2x + 3/4/5*y + (3*z)/(2*7)", "1/2*x + 3/20*y + 3/14*z"),
        ("0.1*x + .5*y + 2.*z + 1.25e2 + 1e-3*t", "1/1000*t + 1/10*x + 1/2*y + 2*z + 125"),
        ("0x^2 + 0xy*x*y + 10x1 + Fraction(-1, 2)*y", "10*x1 - 1/2*y"),
        ("(2)*x + (3) - y*(4)", "2*x - 4*y + 3"),
        ("Out[3]//InputForm=\n  x^2 - 1", "x^2 - 1"),
        ("1.5*^3*x + 2*^-1", "1500*x + 1/5"),
        (
            "x*y^2^2*z**2**2 + x*y^2.0 z + m[1]*m[1][2]^3*αβ1",
            "m[1]*m[1][2]^3*αβ1 + x*y^4*z^4 + x*y^2*z",
        ),
        ("x*-y + x/y*y z + x*y^-1*y^(2)", "x*z"),
        ("007*x^02", "7*x^2"),
        ("2^3^2*x^2^3", "512*x^8"),
        ("x^(1+2)*y^(4/2)*z^2.0*2^-2^1", "1/4*x^3*y^2*z^2"),
        ("sqrt(0) + 1^(1/3) + 4^(-3/2)", "9/8"),
        ("x^0 + (x+y)^0 + 0^0", "3"),
        ("x^3/x + x^-1*x^(2) + y/(1/y)", "x^2 + x + y^2"),
        ("(x^2 - y^2)/(x - y)", "x + y"),
        ("1/(x-1) - x/(x-1)", "-1"),
        ("x/(x+y) + y/(y+x) + 1/(1/x + 1/x)", "1/2*x + 1"),
        ("1/(x-1) - 1/(x+1) - 2/(x^2-1)", "0"),
        ("α² − 4·β¹² × x⁻¹x ÷ 2", "α^2 - 2*β^12"),
        ("x₁x₂ +\u00a0x₁₀", "x₁*x₂ + x₁₀"),
        ("m[1]^2 - m[ 1, 2 ]*s[a,b] + m[1]", "-m[1,2]*s[a,b] + m[1]^2 + m[1]"),
        ("x(1)*x(2)(3) + x(1, 2)", "x(1)*x(2)(3) + x(1,2)"),
        ("$.1^2 - P.2*x' + t$12", "$.1^2 - P.2*x' + t$12"),
        ("Subscript[x, 1, 2] + x_{1,2} + x_1_2", "3*x_1_2"),
        (r"\[Alpha]^2 \[CapitalDelta]1 + \[Lambda]", "Δ1*α^2 + λ"),
        (r"\frac{x^{2}}{2}\cdot\left(y + 1\right)", "1/2*x^2*y + 1/2*x^2"),
        (r"$\alpha_1\beta_{i}\,x_{1}x_{2}$", "alpha_1*beta_i*x_1*x_2"),
        (r"x/\frac{1}{2} + \frac{1}{\frac{1}{y}}^2", "2*x + y^2"),
        (r"\begin{align} f &= x \\ &- y \end{align}", "x - y"),
        ("Rational(1, 2)*x + Rational[1, 3] + sqrt(4)*y + (1/8)^(1/3)", "1/2*x + 2*y + 5/6"),
        ("f := 10\\\n00*x\\\ny^2\\\r\n1:", "1000*xy^21"),
        ("F = 123\\\n      456*x;", "123456*x"),
        ("x (* a (* nested *) one *) + /* b */ y # c\n + z // a comment", "x + y + z"),
        ("x^2\n- y^2", "x^2 - y^2"),
        ("Factor[x^2 - 1] + expand((y + 1)*Integer(2))", "x^2 + 2*y + 1"),
        (r"\left\{x + 1\right\} \div 2", "1/2*x + 1/2"),
        (r"Subscript[\[Alpha], 2]^2", "α_2^2"),
        ("x^2 - y^2 = 0", "x^2 - y^2"),
        ('"x^2 - y^2"', "x^2 - y^2"),
        ("\ufeffp(x, y) = x*y;\n", "x*y"),
    ],
)
def test_notations(text, expected):
    assert plain(text) == expected


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        ("(x + y", 1, 1, "never closed"),
        ("x +\n  (y*(z + 1)", 2, 3, "never closed"),
        ("x + y)", 1, 6, "closes nothing"),
        ("(x + y]", 1, 7, "does not match"),
        ("x + ", 1, 4, "ends too soon"),
        ("α² + * y", 1, 6, "expected a number"),
        ("1 000*x", 1, 3, "operator is missing"),
        ("(x+1)^1 2", 1, 9, "operator is missing"),
        ("0,5*x", 1, 2, "decimal point"),
        ("1_000*x", 1, 2, "subscript"),
        ("x + 0x10", 1, 5, "another base"),
        ("0XFF*y", 1, 1, "another base"),
        ("0b101*x", 1, 1, "another base"),
        ("0o17 + x", 1, 1, "another base"),
        ("(2) x - 1", 1, 1, "number of a line"),
        ("[12]\t-x + 1", 1, 1, "number of a line"),
        ("x^2 - y^2   (3)\n", 1, 13, "number of a line"),
        ("R.<x,y> = QQ[]", 1, 1, "ring"),
        ("P<x> := PolynomialRing(GF(7));", 1, 1, "ring"),
        ("Poly(x**2 - 1, x, modulus=7)", 1, 6, "names the field GF"),
        ("data/table.txt", 1, 6, "pathlib.Path"),
        ("x//2", 1, 2, "single /"),
        ("x % 7", 1, 3, "GF"),
        ("x & y", 1, 3, "unexpected character"),
        ("%i*x", 1, 1, r"QQ\(i\)"),
        ("x + y ≤ 1", 1, 7, "less-than"),
        ("x (* y", 1, 3, "comment is never closed"),
        ("1 + sin(x)", 1, 5, "sin"),
        ("Log[x] + 1", 1, 1, "Log"),
        (r"\cos x", 1, 1, "cos"),
        ("x + O(x^2)", 1, 5, "function"),
        ("f(x) + 1", 1, 1, "function"),
        ("__import__('os')", 1, 1, "function"),
        ("x[y+1]", 1, 1, "index"),
        ("m[1 2]", 1, 1, "comma is missing"),
        ("sqrt(x)", 1, 1, "under a root"),
        ("x + sqrt(2)", 1, 5, r"QQ\(sqrt\(2\)\)"),
        ("x + (-2)^(1/3)", 1, 5, r"QQ\(\(-2\)\^\(1/3\)\)"),
        ("x^n", 1, 3, "exponent"),
        ("x^0.5", 1, 3, "exponent"),
        ("x^(1/0)", 1, 3, "zero"),
        ("1 + x/(y - y)", 1, 7, "zero"),
        ("1/(1/0)", 1, 3, "zero"),
        ("(x/0)^0", 1, 1, "zero"),
        ("x^2 = y^2", 1, 5, "equation"),
        ("x^2e+1 + e", 1, 3, "power of ten"),
        ("x\ny", 2, 1, "second polynomial"),
        ("f := 12\\\n34*x + )", 2, 8, "expected a number"),
        ("x +\r\r ?", 3, 2, "unexpected character"),
    ],
)
def test_errors_name_the_place_and_the_cause(text, line, column, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read_expression(text, QQ)
    assert (caught.value.line, caught.value.column) == (line, column)


@pytest.mark.parametrize(
    ("text", "warning", "expected"),
    [
        ("x^2 + I", "I is read as a variable", "I + x^2"),
        ("Pi*x", "Pi is read as a variable", "Pi*x"),
        ("x(y + 1)", "read as the product", "x*y + x"),
        ("x^2 + 2xy", "'xy' is read as one variable", "x^2 + 2*xy"),
        ("x2y3 - 1", "'x2y3' is read as one variable", "x2y3 - 1"),
        ("x(2) + x", "not as a multiple", "x + x(2)"),
        ("x/2y", "whole fraction", "1/2*x*y"),
        ("(x\ny + 1)", "line break", "x*y + 1"),
        ("2e+1 + x", "power of ten", "x + 20"),
        ("factor x*y - 1", "words", "factor*x*y - 1"),
        ("2. x - 1", "label of a line", "2*x - 1"),
        ("1 x - 1", "label of a line", "x - 1"),
        ("(b) x - 1", "label of a line", "b*x - 1"),
        ("17\tx - 1", "gap", "17*x - 1"),
        ("f1   x - 1", "gap", "f1*x - 1"),
        ("1.5D+3*x", "power of ten", "3/2*D + 3*x"),
        ("1 + `x - y`", "since it is quoted", "Symbol('x - y') + 1"),
        ("Some polynomials", "words", "Some*polynomials"),
    ],
)
def test_doubtful_text_is_read_with_a_warning(text, warning, expected):
    with pytest.warns(UserWarning, match=warning) as issued:
        assert plain(text) == expected
    assert issued[0].filename == __file__


def test_declared_variables_fix_the_order_and_silence_doubts():
    assert plain("I + log*y(I + 1)", variables=["y", "log", "I", "z"]) == "y*`log`*I + y*`log` + I"
    with pytest.raises(InputError, match="column 5: 'y' is not among"):
        plain("x + y", variables=["x"])


def test_natural_order():
    names = ["x", "x1", "x2", "x10", "x" + "9" * 5000, "x[2]", "x[10]", "y"]
    assert list(natural_order(reversed(names))) == names


@pytest.mark.parametrize(
    ("text", "field", "expected"),
    [
        ("6*x + 7*y + 1", "GF(7)", "6*x + 1"),
        ("x/2 - 8*y + 7*z", "GF(7)", "4*x + 6*y"),
        ("x^(3+4)*2^(10^18)", "GF(7)", "2*x^7"),
        (
            "(x + y)^(2^40 + 1) + 0",
            "GF(2)",
            f"x^{2**40 + 1} + x^{2**40}*y + x*y^{2**40} + y^{2**40 + 1}",
        ),
        ("(a+1)*x*y + a^2*x + y/a", "GF(4)", "(a + 1)*x*y + (a + 1)*x + (a + 1)*y"),
        ("a^3*x + a*y", "QQ[a]/(3*a^3-2)", "2/3*x + a*y"),
        (r"sqrt(2) + Sqrt[2] + \sqrt{2} + √2 + 2^(1/2) + 2**0.5", "QQ(sqrt(2))", "6*sqrt(2)"),
        ("sqrt(8)*x + x/sqrt(2)", "QQ(sqrt(2))", "5/2*sqrt(2)*x"),
        ("2^(1/3)*∛2*x + 2^(-1/3)", "QQ(2^(1/3))", "(2^(1/3))^2*x + 1/2*(2^(1/3))^2"),
        ("I*x + i^(10^18 + 2) + sqrt(-1)*y", "QQ(i)", "i*x + i*y - 1"),
    ],
)
def test_coefficients_in_a_field(text, field, expected):
    assert plain(text, field) == expected


@pytest.mark.parametrize("text", ["x/7", "x/(3 + 4)", "1/(1/14)", "x*7^-1", "x/(7*x + 7)"])
def test_a_vanishing_denominator_is_refused(text):
    with pytest.raises(InputError, match=r"vanishes in GF\(7\)"):
        plain(text, "GF(7)")


@pytest.mark.parametrize("digits", [18, 19, 20, 38, 39, 500, 10_000, 10_001, 60_000])
def test_integers_of_any_length(digits):
    number = ("9876543210" * digits)[:digits]
    assert plain(f"{number}*x - {number}") == f"{number}*x - {number}"
    assert plain(f"x/{number}") == f"1/{number}*x"
    _, f = read_polynomial(f"-{number}.5", QQ)
    assert f.leading_coefficient == -flint.fmpz(number) - flint.fmpq(1, 2)


@pytest.mark.parametrize(
    ("degree", "kind"),
    [(255, np.uint8), (256, np.uint16), (2**32 - 1, np.uint32), (2**63 - 1, np.uint64)],
)
def test_exponents_have_the_narrowest_type(degree, kind):
    _, f = read_polynomial(f"x^{degree - 1}*y*x + 1", QQ)
    assert f.exponents.dtype == kind
    assert f.monomials() == [(degree, 1), (0, 0)]


def test_products_and_powers_stay_in_pieces():
    e = read_expression("((x + y)^1000000*(x - y))^3/(x + 1)^2/y", QQ)
    pieces = {format_terms(f, e.variables): power for f, power in e.pieces if not f.is_constant}
    assert pieces == {"x + y": 3_000_000, "x - y": 3, "x + 1": -2, "y": -1}


def test_a_true_fraction_is_not_a_polynomial():
    with pytest.raises(InputError, match="denominator"):
        plain("(x + 1)/(x - 1)")


@pytest.mark.parametrize(
    "base",
    [
        "2/3*x - 5*y",
        "x*y^2 - 3*y + 1/2",
        "1 + x + x^2 + y",
        "x^6 - 2*x^2 + 1/3",
        "x^3 - x*y^4 + y^6",
    ],
)
@pytest.mark.parametrize("p", [0, 7, 41, 1009])
def test_high_powers_agree_with_flint(base, p):
    names = ("x", "y")
    if p:
        power = flint.nmod_mpoly(base, flint.nmod_mpoly_ctx.get(names, modulus=p)) ** 40
    else:
        power = flint.fmpq_mpoly(base, flint.fmpq_mpoly_ctx.get(names)) ** 40
    assert plain(f"({base})^40", f"GF({p})" if p else "QQ") == str(power)


def test_deeply_nested_sums():
    depth = 20_000
    left = "(" * depth + "0" + "".join(f" + x^{i})" for i in range(depth))
    assert read_polynomial(left, QQ)[1].coefficients() == [1] * depth
    right = "".join(f"x^{i} - (" for i in range(depth)) + "0" + ")" * depth
    assert read_polynomial(right, QQ)[1].coefficients() == [-1, 1] * (depth // 2)


def test_deep_horner_form():
    expected = " + ".join(f"x^{i}" for i in range(400, 1, -1)) + " + x + 1"
    assert plain("1 + x*(" * 400 + "1" + ")" * 400) == expected


@pytest.mark.parametrize(
    "level", ["({})*x + 3", "y - 2/3*x*({})", "x*({})*y^2 + (x + y)^2", "(1 + x*({}))*(2*y)^3"]
)
@pytest.mark.parametrize("outside", ["{}", "({})*(x + 1) + 1", "({})^2 + 1", "(({}) + 1/x)*x"])
def test_horner_forms_agree_with_flint(level, outside):
    text = "(1 + x + y)^22"
    for _ in range(30):
        text = level.format(text)
    text = outside.format(text)
    context = flint.fmpq_mpoly_ctx.get(("x", "y"))
    expected = flint.fmpq_mpoly(text.replace(" + 1/x)*x", ")*x + 1"), context)
    assert plain(text) == str(expected)


def test_a_product_around_a_horner_form_stays_in_pieces():
    pieces = read_expression("y^(10^15)*((1 + x + y)^22 + 1)", QQ).pieces
    assert sorted((len(f), power) for f, power in pieces) == [(1, 10**15), (276, 1)]


def test_the_longest_numbers_are_worked_out_in_a_child_process():
    f = read_polynomial("1" + "0" * 600_000 + "*x - 3^600000*y", QQ)[1]
    assert f.coefficients() == [flint.fmpz(10) ** 600_000, -(flint.fmpz(3) ** 600_000)]
    with pytest.raises(InputError, match="column 12: division by zero"):
        read_polynomial("3^600000*x + y/0", QQ)


def test_a_quotient_may_have_huge_gaps():
    assert plain("(x^(10^12 + 2)*y - x^(10^12)*y + x - 1)/(x - 1)") == (
        "x^1000000000001*y + x^1000000000000*y + 1"
    )


def test_a_heading_is_read_with_a_warning():
    with pytest.warns(UserWarning, match="line 1, column 1: this word"):
        assert (
            len([read_expression(s, QQ) for s in split_source("poly\nx - 1\nalpha\nf = mass")]) == 4
        )
    assert plain("mass") == "mass"


# Random expressions, each with its value at one point as computed by Python's fractions.

POINT = {"x": Fraction(1009, 7), "y": Fraction(-313, 101), "z": Fraction(10007, 17)}
LEAVES = st.one_of(
    st.sampled_from(sorted(POINT.items())),
    st.sampled_from([1, 2, 3, 10, 2**63, 10**30]).map(lambda n: (str(n), Fraction(n))),
    st.sampled_from(["0", "0.25", "12.5"]).map(lambda text: (text, Fraction(text))),
)


@st.composite
def sums(draw, operands):
    text, total = "", 0
    for _ in range(draw(st.integers(1, 3))):
        sign = draw(st.sampled_from(["+", " - "]))
        text, product = text + sign, 1 if sign == "+" else -1
        for position in range(draw(st.integers(1, 3))):
            operand, value = draw(operands)
            power = draw(st.sampled_from([1, 1, 1, 2, 0, -1] if value else [1, 2]))
            exponent = draw(st.sampled_from(["^{}", "**({})", "^({}+0)"])).format(power)
            divides = position and value and draw(st.integers(0, 3)) == 0
            text += (
                ("/" if divides else "*" if position else "") + operand + exponent * (power != 1)
            )
            product *= value ** (-power if divides else power)
        total += product
    return f"({text})", total


@settings(max_examples=settings().max_examples * 3)
@given(sums(LEAVES | sums(LEAVES | sums(LEAVES))))
def test_any_expression_keeps_its_value(example):
    text, value = example
    found = Fraction(1)
    for f, power in read_expression(text, QQ, list(POINT)).pieces:
        x, y, z = POINT.values()
        terms = (Fraction(int(c.p), int(c.q)) * x**i * y**j * z**k for (i, j, k), c in f.items())
        found *= sum(terms, Fraction(0)) ** power
    assert found == value


FRAGMENTS = [
    *"xyaI019 \n+-*/^()[]{},;:=._'\"`$#\\²√α₁\0\ud800",
    *["**", "e", "(*", "*)", r"\frac", r"\[", "sqrt", "^(1/2)", "9" * 19, "Symbol(", r"\mathit{"],
]


@settings(max_examples=settings().max_examples * 10)
@given(st.lists(st.sampled_from(FRAGMENTS)).map("".join), st.sampled_from(["QQ", "GF(9)", "QQ(i)"]))
def test_any_text_is_read_or_refused_with_our_own_error(text, field):
    limits = Limits(terms=1000, bits=1000, degree=20)
    with limits, warnings.catch_warnings(action="ignore"), contextlib.suppress(Error):
        expression = read_expression(text, read_field(field))
        assert all(f.nvars == len(expression.variables) and k for f, k in expression.pieces)
