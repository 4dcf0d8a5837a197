"""What other systems print is read as they mean it, or refused with the way to print it."""

import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sparsefactor as sf
from sparsefactor import InputError
from sparsefactor._io.text import is_plain_name, split_source, statements, stream_sources
from sparsefactor._io.text.source import Head

pytestmark = pytest.mark.filterwarnings("error")


def polynomials(text, **options):
    return [str(sf.Poly(source, **options)) for source in split_source(text)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a*b - c + d*e -- the last term - of + it\nz", ["a*b - c + d*e", "z"]),
        ("x -* a, b *- + y\n--------\n\n-- a title\nz", ["x + y", "z"]),
        ("x + 1 \\\\ in two words\ny % a remark\n", ["x + 1", "y"]),
        (
            "o1 = x + 1\n\no1 : QQ[x, y]\n\no2 = ideal (x, y)\n\no2 : Ideal of R",
            ["x + 1", "x", "y"],
        ),
        ("x + 1\n        Type: Polynomial(Integer)\n", ["x + 1"]),
        ("? x + 1\n%1 = y\ntime = 4 ms.\n", ["x + 1", "y"]),
        ("\x1b[0;35mx + 1\x1b[0m\n", ["x + 1"]),
        ("(%i1) display2d: false$\n(%o2) x\n -y\n(%o3) done\n(%o4)/R/ z", ["x - y", "z"]),
        ("[1]:\n   x + 1\n[2]:\n   y\n", ["x + 1", "y"]),
        ("julia> 3//4*x - 1//2", ["3/4*x - 1/2"]),
        (">> f = 2.*x.^2 + y./4\n\nans =\n \nz", ["2*x^2 + 1/4*y", "z"]),
        ("f = x + ...\n  y ...\n  - z;", ["x + y - z"]),
        ("      F =\n     & 12\n     & 3.D0*x\n      F = F - y\n      G = y", ["123*x - y", "y"]),
        ("f = x*&\n  &y + &\n  z", ["x*y + z"]),
        ("      t0 = x**2+1\n     #2*y\n", ["x^2 + 12*y"]),
        ("F = pow(x,2);\n F += - y;", ["x^2 - y"]),
        ("p1.p2^2 - Global`m + A`m", ["A`m - m + p1.p2^2"]),
        (r"\bar{x}_1 \hat y + \tilde{\alpha}", ["alphatilde + xbar_1*yhat"]),
        (r"m^{2}_{t} + m_t + x^3_1", ["m_t^2 + m_t + x_1^3"]),
        ("\\begin{align}\nf &= x \\,, \\\\\ng &= y \\,. \\tag{1}\n\\end{align}", ["x", "y"]),
        ("$$x\\,\n y-z\n \\,t$$", ["-t*z + x*y"]),
        ("[ x - 1,\n y\n]", ["x - 1", "y"]),
        ("```matlab\nsyms x y\nx + y\n```", ["x + y"]),
        ("x -- 2 terms\ny -- it's so", ["x", "y"]),
        (r"m_{\rm t} \mathbf{x}", ["m_t*xbold"]),
        ("Out[2]//FullForm= Plus[1, x]", ["x + 1"]),
        ("<|a -> x, b -> y|>", ["x", "y"]),
    ],
)
def test_ordinary_output(text, expected):
    assert polynomials(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "y + x\n-----\nx - y",
        "y + x\n            -----\n            x - y",
        "   x\n   -\n   y\n",
        "       x\n(%o1)  - + 1\n       y\n",
        "x\n       - + 1\n       y\n",
        "           x\n(%o1)  z - -\n           y\n",
        "  1\n  - x\n  2\n",
        " 2    2\nx  - y\n",
        "2    2\n      x  - y\n",
        "      2\no1 = x\n\no1 : R\n",
        "       2\n(x + 1)\n",
        " n\nx  + 1\n",
        "x  + y\n 1\n",
        "x + 1\n─────\n  y\n",
        "                 2\nOut[1]= 1 + x + x\n",
    ],
)
def test_drawn_output_is_refused(text):
    for read in polynomials, sf.factor:
        with pytest.raises(InputError, match=r"two-dimensional.*display2d"):
            read(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(in-package :maxima)\n(DSKSETQ $F '((MPLUS SIMP) $X 1))", "stringout"),
        ("FORM 4.3 (Jan 4 2023) Run: Mon\n    S x;\n    L F = x;\n\n   F =\n      x;", "form -q"),
        ("        x**2 + \n     -  y**2\n", "continuation mark"),
        ("x*(y + 5\n6*z)", "--lines join"),
        ("x + ...\n + y", "unexpected|expected"),
        ("o1 = x\n\no1 : ZZ/7[x]", "--field"),
        ('{{{1,{{2,"d"}}}},{{1,{1,{1,1}}}}}', "FIRE is damaged"),
    ],
)
def test_other_output_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        polynomials(text)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("x2-y2", "--variables"),
        ("(a+1)*x2y3+1", "--variables"),
        ("x -- y", "two minus signs"),
        ("(x^2 - 1)//(x - 1)", "remainder"),
        ("x^{(2)}", "exponent"),
        ("x.y + x", "multiple of x"),
        ("[a b]", "row of a matrix"),
        ("%pi*x", "not a constant"),
    ],
)
def test_a_guess_is_pointed_out(text, warning):
    with pytest.warns(UserWarning, match=warning):
        sf.Poly(text)


@pytest.mark.parametrize(
    ("text", "variables", "expected"),
    [
        ("x3-6/7x2y+xy12", "x,y", "x^3 - 6/7*x^2*y + x*y^12"),
        ("8e3+12de2+6e+1", "d,e", "12*d*e^2 + 8*e^3 + 6*e + 1"),
        ("x^2 + 2xy^3", "x,y", "x^2 + 2*x*y^3"),
        ("x2+x3", "x,x2", "x^3 + x2"),
    ],
)
def test_short_notation_with_listed_variables(text, variables, expected):
    assert str(sf.Poly(text, variables=variables)) == expected


@pytest.mark.parametrize("text", ["x1+y", "x2*y", "x^2 + y2", "1/xy", "x2z"])
def test_other_names_must_still_be_listed(text):
    with pytest.raises(InputError, match="not among"):
        sf.factor(text, variables="x,y")


@pytest.mark.parametrize("name", ["x", "s12", "x2", "I", "Pi", "Sin", "i_", "x2y3", "of", "zeta7"])
def test_plain_names_are_those_read_without_a_word(name):
    with warnings.catch_warnings(record=True, action="always") as issued:
        try:
            is_read = sf.Poly(f"{name} w*2").variables in ((name, "w"), ("w", name))
        except InputError:
            is_read = False
    assert is_plain_name(name) == (is_read and not issued)


def outline(text):
    return [(s.opens, s.head, s.text, s.closes) for s in split_source(text)]


def test_rules_and_lists_are_known():
    assert outline('t = {G["a", {1, -1}] -> x,\n {{y}, {z}}};') == [
        ((Head("t", "="),), Head('G["a",{1,-1}]', "->"), "x", 0),
        ((None, None), None, "y", 1),
        ((None,), None, "z", 3),
    ]
    assert outline("id T(1, -1) =\n + x\n;\nf(x, y) := y:") == [
        ((), Head("T(1,-1)", "=", "id"), "+ x", 0),
        ((), Head("f(x,y)", ":="), "y", 0),
    ]
    assert outline("T := table([(1, 2) = x, 3 = y]);") == [
        ((Head("T", ":="),), Head("(1,2)", "="), "x", 0),
        ((), Head("3", "="), "y", 1),
    ]
    assert outline("Dispatch[{j[1] :> x}]") == [((None,), Head("j[1]", ":>"), "x", 1)]
    assert outline("{j[1]: x, 'a b': y}") == [
        ((None,), Head("j[1]", "->"), "x", 0),
        ((), Head("a b", "->"), "y", 1),
    ]
    assert outline("[{a: x}]") == [((None, None), Head("a", "->"), "x", 2)]
    assert outline("x(y + 1) = 0") == [((), None, "x(y + 1) = 0", 0)]


def test_a_table_of_fire_is_read_as_rules():
    table = """{
    {
        {11, {{12, "(d-3)/s"}, {13, "2"}}},
        {12, {{12, "1"}}},
        {13, {}}
    },
    {{11, {1, {2, 1}}}, {12, {1, {1, 1}}}, {13, {1, {0, -1}}}}
    }"""
    assert [(s.line, s.name, s.text) for s in split_source(table)] == [
        (3, "G[1,{2,1}]", "G[1,{1,1}]*((d-3)/s) + G[1,{0,-1}]*(2)"),
        (4, "G[1,{1,1}]", "G[1,{1,1}]*(1)"),
        (5, "G[1,{0,-1}]", "0"),
    ]


ENTRIES = st.sampled_from(
    [
        "x",
        "α^2 - (y\n + 1)",
        'G["a, b", {1}] -> x*y - 1',
        "{a, b}",
        "n = [[1, 2], [3]]",
        "(* , *) z",
    ]
)
STATEMENTS = st.one_of(
    st.sampled_from(["f := x +\n y:\n", "id T(-1) = x;", "x\n", "# a; b\n", "{a, b;\n", "(x;\n"]),
    st.lists(ENTRIES, min_size=2).map(lambda entries: "t = {" + ",\n".join(entries * 9) + "};\n"),
)


@given(st.lists(STATEMENTS, min_size=1), st.integers(1, 300))
def test_a_stream_gives_the_same_sources(parts, size):
    data = "".join([*parts, "end;"] * 3).encode()
    blocks = (data[i : i + size] for i in range(0, len(data), size))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(statements, "PIECE", 100)
        patch.setattr(statements, "MARGIN", 40)
        streamed = [source for some in stream_sources(blocks) for source in some]
    assert streamed == list(split_source(data))


def test_a_stream_holds_only_a_piece_of_a_table():
    taken = []

    def blocks():
        yield b"rules = Dispatch[{"
        while True:
            taken.append(b"j[1] -> (x + 1)*j[2], " * 100)
            yield taken[-1]

    stream = stream_sources(blocks())
    given_out = sum(len(next(stream)) for _ in range(3))
    assert 0 < 100 * len(taken) - given_out < 300
