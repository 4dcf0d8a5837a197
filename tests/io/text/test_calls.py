"""Calls are opaque variables, known functions, or errors that say which option would help."""

import pytest

import sparsefactor as sf
from sparsefactor import InputError
from sparsefactor._algebra.fields import QQ
from sparsefactor._io.text import parse, read_expression, read_field, read_input
from sparsefactor._io.text.names import head_of, is_call

pytestmark = pytest.mark.filterwarnings("error")


def read(text, field=None, variables=None, **options):
    return sf.Poly(read_input(text, field and read_field(field), variables, **options))


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("log(x)^2 - x", ["log(x)", "x"]),
        ("G[{0, 1}, z]*G[{0,1},\n z]", ["G[{0,1},z]"]),
        ('GLI["a b]", {1, -1}] + 1', ['GLI["a b]",{1,-1}]']),
        ("Log[-s12]/Log[-(Mu^2/s12)]", ["Log[-(Mu^2/s12)]", "Log[-s12]"]),
        ("Log[a b] + Log[ab]", ["Log[a*b]", "Log[ab]"]),
        ("x*f(g(x), h[y])(1 + y)", ["f(g(x),h[y])", "x", "y"]),
        ("Derivative[1][f][x] + f'(x) + f()", ["Derivative[1][f][x]", "f'(x)", "f()"]),
        ("T(1,-1) + T(1, 1)", ["T(1,1)", "T(1,-1)"]),
        ("Sqrt[2]*Sqrt[s]*Sqrt[4]*Zeta[3]", ["Sqrt[2]", "Sqrt[s]", "Zeta[3]"]),
        ("Subscript[x, 1]*Rational[1, 2]*rat(y, 3)", ["x_1", "y"]),
        ("F[" + "x + " * 500 + "1]", ["F[" + "x+" * 500 + "1]"]),
    ],
)
def test_opaque_calls_are_named_by_their_text(text, names):
    assert set(read_expression(text, QQ, opaque=True).variables) == set(names)
    assert all(is_call(name) for name in names if head_of(name) != name)


def test_an_opaque_root_is_a_number_where_the_field_has_it():
    assert read_expression("Sqrt[2]*x", read_field("QQ(sqrt(2))"), opaque=True).variables == ("x",)


def test_only_the_calls_of_heads_are_opaque():
    assert parse("x(x + 1)*T(1,-1)*det(y)", QQ, heads=["T", "det"]).vocabulary.variables == (
        "T(1,-1)",
        "det(y)",
        "x",
    )
    assert read_expression("x*T(-1) + e", QQ, ["x"], heads=["T", "e"]).variables == (
        "x",
        "T(-1)",
        "e",
    )
    with pytest.raises(InputError, match="--opaque"):
        parse("T(1,-1)*log(x)", QQ, heads=["T"])


def test_a_listed_call_is_opaque():
    assert read("log( x )^2 - x", variables=["log(x)", "x"]).degrees == (2, 1)


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("1 + log(x)", 5),
        ("1 + Pbox(0,1,p1)", 5),
        ("f(1,000*x)", 1),
        ("x*G[{0,1},z]", 3),
        ('GLI["name", {1, 0}]', 1),
        ("Log[-s12]", 1),
        ("2*g({1, 2})", 3),
        ("f()", 1),
        ("F[" + "x + " * 500 + "1]", 1),
        ("sqrt(x + 1)", 1),
    ],
)
def test_without_the_option_a_call_is_an_error_that_names_it(text, column):
    with pytest.raises(InputError, match="--opaque or opaque=True") as caught:
        read(text)
    assert caught.value.column == column


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("rat(x^2 - 1, x + 1) + prf(1,2)", "x - 1/2"),
        ("y/rat(1, x)^2*rat(rat(x, 2), x)", "x^2*y/2"),
        ("x*expand(y + 1)*Power[2,3] + 1", "8*x*y + 8*x + 1"),
        ("Plus[x, Times[-1, Power[Plus[y, 1], 2]], Rational[1, 2]]", "x - (y + 1)^2 + 1/2"),
        ("Mul(Pow(Symbol('x', real=True), Integer(3)), Pow(x, Integer(-1)))", "x^2"),
        ("pow(x + 1, 2)*Power[4, Rational[1, 2]]", "2*(x + 1)^2"),
        (r"{x^2 - 1 \over x + 1}^2 + {{1}\over{2}}", "(x - 1)^2 + 1/2"),
        (r"x^2 - 1 \over x - 1", "x + 1"),
        (r"\frac12 x + \frac{y}3 + \frac y{1/x}", "x/2 + y/3 + x*y"),
        ("det([[a, b], [c, d]])", "a*d - b*c"),
        ("1 - 2*Det[{{a, b}, {c, d + 1}}]^2", "1 - 2*(a*d + a - b*c)^2"),
        ("matdet([a, b; c, d]);", "a*d - b*c"),
        ("f = x + y + matdet([a, b;\n c, d]);", "x + y + a*d - b*c"),
        ("determinant(matrix([a, b], [c, d]))", "a*d - b*c"),
        ("det(matrix{{a, b}, {c, d}})", "a*d - b*c"),
        ("LinearAlgebra:-Determinant(Matrix(2, 2, [a, b, c, d]))", "a*d - b*c"),
        ("linalg[det](matrix(2, 2, [[a, b], [c, d]]))", "a*d - b*c"),
        ("Determinant(Matrix(R, 2, [1, b, c, d]))", "d - b*c"),
        ("sp.Matrix([[a, b], [c, d]]).det()", "a*d - b*c"),
        ("matrix(QQ, [[a, b], [c, d]]).determinant()", "a*d - b*c"),
        (r"\begin{vmatrix} a & b \\ c & -d \end{vmatrix}", "-a*d - b*c"),
        ("\\det\\begin{pmatrix}\n a & b \\\\\n c & d \\\\\n\\end{pmatrix}", "a*d - b*c"),
        ("det([[det([[a]]), 0], [0, (b + 1)^2]])", "a*(b + 1)^2"),
        ("resultant(x^2 - a, x - b, x)", "b^2 - a"),
        ("Resultant[x^2 - a, x - b, x] + polresultant(x - a, x, x)", "b^2"),
        ("Discriminant[x^2 + b x + c, x]", "b^2 - 4*c"),
        ("discrim(x^2 - c, x) + poldisc(x^2 - c, x) + poly_discriminant(x^2 - c, x)", "12*c"),
    ],
)
def test_known_functions(text, same):
    assert read(text) == sf.Poly(same)


def test_an_eliminated_variable_need_not_be_listed():
    assert read("resultant(x - a, x - b, x)", variables=["b", "a"]).variables == ("b", "a")


@pytest.mark.parametrize(
    "text",
    [
        "[[a, b],\n [c, d]]\n",
        "(* a matrix *) m = {{a, b}, {c, d}};",
        "M := Matrix(2, 2, [[a, b], [c, d]]):",
        "[a, b; c, d]",
        "[a b; c d]",
        "[a b]\n\n[c d]\n",
        "[a, b]\n[c, d]",
        "a,b\r\nc,d\r\n",
        'a\t"b"\nc\td',
        "a,b,\nc,d",
        "sep=;\ra;b\r;\rc;d\r",
        "a, b;\nc, d;\n",
        "matrix m[2][2] = a, b, c, d;",
        r"\begin{bmatrix} a & b \\ c & d \end{bmatrix}",
    ],
)
def test_bare_matrices(text):
    assert read(text, determinant=True) == sf.Poly("a*d - b*c")


def test_a_decimal_comma_does_not_part_entries():
    with pytest.raises(InputError, match="decimal point"):
        read("a;0,5\n1,5;d\n", determinant=True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("det([[a, b], [c]])", "not equally long"),
        ("det([[a, b], c, d])", "not equally long"),
        ("det([[a, b]])", "not square"),
        ("det([a, b, c, d])", "not square"),
        ("det([a b; c d])", "put commas"),
        ("det(M)", "written out"),
        ("det([[a, b], [c, d]]", "never closed"),
        ("det([[a, b), [c, d]])", "does not match"),
        ("det([[a]], method=x)", "number of arguments"),
        ("resultant(f, g)", "name of a variable"),
        ("discriminant(x^2 - 1, x + 1)", "name of a variable"),
        ("rat(x)", "number of arguments"),
        ("rat(x, y, z)", "number of arguments"),
        ("rat(x, 0)", "zero"),
        ("Power[x, y]", "must be an integer"),
        ("(x + 1)^(1/2)", "must be an integer"),
        ("x*List[1, 2]", "a list"),
        ("Log[x", "never closed"),
    ],
)
def test_malformed_calls(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("Factor[x^2 + 1, Modulus -> 13]", "GF(13)"),
        ("Factor[x^2 + 1, Modulus -> 0]", "QQ"),
        ("Factor[x^2 + 1, GaussianIntegers -> True];", "QQ(i)"),
        ("Factor[x^2 + 1, Extension -> {Sqrt[2], Sqrt[3]}]", "QQ(sqrt(2), sqrt(3))"),
        ("Factor[x^2 + 1, Extension -> Automatic]", "QQ"),
        ("f = factor(x**2 + 1, x, extension=sqrt(2))", "QQ(sqrt(2))"),
        ("sympy.factor(x**2 + 1, modulus=5)", "GF(5)"),
        ("Poly(x**2 + 1, x, domain='ZZ')", "QQ"),
        ("Poly(x**2 + 1, x, domain='GF(7)')", "GF(7)"),
        ("factor(x^2 + 1, sqrt(2));", "QQ(sqrt(2))"),
        ("Factor(x^2 + 1) mod 13;", "GF(13)"),
        (r"x^2 + 1 \pmod{13}", "GF(13)"),
        ("x^2 + 1 (mod 13)", "GF(13)"),
        ("factormod(x^2 + 1, 5)", "GF(5)"),
        ("gfactor(x^2 + 1);", "QQ(i)"),
        ("(x^2 + 1).factor()", "QQ"),
        ("x^2 + 1//Factor", "QQ"),
    ],
)
def test_options_that_name_a_field_are_honoured(text, field):
    f = read(text)
    assert (str(f), f.field) == ("x^2 + 1", field)


@pytest.mark.parametrize(
    ("text", "field", "cause"),
    [
        ("Factor[x^2 + 1, Trig -> True]", None, "Trig -> True.*--field"),
        ("factor(x^4 + 1, a^2 - 2);", None, r"a\^2 - 2.*--field"),
        ("factor(x^2 + 1, complex)", None, "complex"),
        ("factor(x^2 + alpha, alpha)", None, "alpha"),
        ("Factor[x, Modulus -> 15]", None, "not a prime"),
        ("Factor[x, Modulus -> 5]", "GF(7)", r"names the field GF\(5\)"),
        ("Factor[x, Modulus -> 5, Extension -> I]", None, "several options"),
        ("1 + Factor[x, Modulus -> 5]", None, "whole input"),
        ("Factor[x, Modulus -> 5]*(y)", None, "whole input"),
        ("Expand[Factor[x, Modulus -> 5]]", None, "whole input"),
    ],
)
def test_other_options_are_refused(text, field, cause):
    with pytest.raises(InputError, match=cause):
        read(text, field)


@pytest.mark.parametrize(
    ("text", "field", "expected"),
    [
        ("Mod(2, 5)*x + Mod(y + 7, 5)^2", "GF(5)", "2*x + y^2 + 4*y + 4"),
        ("Mod(a + 1, a^2 - 2)*x + Mod(3, a^2 - 2)", "QQ[a]/(a^2-2)", "(a + 1)*x + 3"),
        ("Mod(Mod(1, 5)*a, Mod(1, 5)*a^2 + Mod(2, 5))^2*x", "GF(5)[a]/(a^2+2)", "3*x"),
        ("%i*x + i_*y + I*z + Complex[1, 2]", "QQ(i)", "i*x + i*y + i*z + 2*i + 1"),
        ("x*(1 + 2i) + y*(2im - 1j)", "QQ(i)", "(2*i + 1)*x + i*y"),
        ("sqrt(1 + sqrt(2))^2*x", "QQ(sqrt(1+sqrt(2)))", "(sqrt(2) + 1)*x"),
        ("((1 + sqrt(2))^(1/3))^3*x", "QQ(sqrt(2), (1+sqrt(2))^(1/3))", "(sqrt(2) + 1)*x"),
        ("I*(sqrt(3)*x + sqrt(12))", "QQ(sqrt(-3))", "sqrt(-3)*x + 2*sqrt(-3)"),
        ("zeta7^8*x", "QQ(zeta7)", "zeta7*x"),
    ],
)
def test_coefficients_that_show_their_field(text, field, expected):
    f = read(text, field)
    assert f == sf.Poly(expected, field=field)
    found = read(text, "auto")
    assert read_field(found.field).characteristic == read_field(field).characteristic
    assert read(str(found), field) == f


@pytest.mark.parametrize(
    ("text", "field", "cause"),
    [
        ("Mod(1, 5)*x", None, r'--field "GF\(5\)"'),
        ("Mod(1, 5)*x", "GF(7)", r'--field "GF\(5\)"'),
        ("Mod(1, 5)*x + Mod(1, 7)", "auto", "both kinds"),
        ("Mod(1, 6)*x", "auto", "not a prime"),
        ("Mod(a, a^2 - 2)*x", "QQ[a]/(a^2-3)", r"QQ\[a\]/\(a\^2 - 2\)"),
        ("x + 1i", None, r"QQ\(i\)"),
        ("x^2 + 2j*x", None, r"QQ\(i\)"),
        ("i_*x", None, r"QQ\(i\)"),
        ("%1*x", None, "earlier result"),
    ],
)
def test_coefficients_outside_the_field(text, field, cause):
    with pytest.raises(InputError, match=cause):
        read(text, field)


def test_a_letter_i_among_other_letters_is_a_variable():
    assert read("2i + 3j").variables == read("2i*j + i").variables == ("i", "j")
    assert read("h*i - j", "auto").field == "QQ"
