"""Files are decoded and cut into their polynomials."""

import bz2
import gzip
import lzma

import pytest

from sparsefactor import InputError, LimitError, Limits
from sparsefactor._algebra.fields import QQ
from sparsefactor._io.text import format_terms, read_expression, read_polynomial, split_source
from sparsefactor._kernel.text import split

pytestmark = pytest.mark.filterwarnings("error")


def polynomials(data, **options):
    read = (read_polynomial(source, QQ) for source in split_source(data, **options))
    return [format_terms(f, names) for names, f in read]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x + 1\n\n# a comment\n(y)\r\n2\rz", ["x + 1", "y", "2", "z"]),
        ("x +\ny\nz*\n2", ["x + y", "2*z"]),
        ("x\n*y\n+ 1", ["x*y + 1"]),
        ("x\n  - y", ["x - y"]),
        ("x\n- y;\nz\n- 1;", ["x - y", "z - 1"]),
        ("f = x\n- y\ng = z", ["x - y", "z"]),
        ("f := x: g := y:\nz:\n", ["x", "y", "z"]),
        ("f: x$ g:\ny$", ["x", "y"]),
        ("* FORM\nSymbols x, y;\nLocal F = x;\nPrint;\n.end\n", ["x"]),
        ("// Singular\nideal i = x^2,2*y;\n_[1]=z", ["x^2", "2*y", "z"]),
        ("{{x, y}, {(z)*2}, {1,2}}", ["x", "y", "2*z", "1", "2"]),
        ("[x\n- 1,\ny,\n]\n(z, 2)", ["x - 1", "y", "z", "2"]),
        ("{x + 1}*{y}", ["x*y + y"]),
        (
            "x*y + 1/2 - y /* a; b */ + 1 // note; d\nf(x, y) -> x*y^2 - y^2,3",
            ["x*y - y + 3/2", "x*y^2 - y^2", "3"],
        ),
        ("[x; y]", ["x", "y"]),
        ("S x, y;\nL F = S x;", ["S*x"]),
        ("-- Macaulay2\n> f := x;\n>>> y", ["x", "y"]),
        ("{a -> x, b -> y}", ["x", "y"]),
        ("Matrix([[x, y], [z, 1]])", ["x", "y", "z", "1"]),
        ('["x^2", "y + 1"]', ["x^2", "y + 1"]),
        ("% LaTeX\n$$x^{2}$$\n\\[ y \\]", ["x^2", "y"]),
    ],
)
def test_layouts(text, expected):
    assert polynomials(text) == expected


def test_sources_know_their_place_and_name():
    sources = split_source("α; Local F = x;\n  g(x, y) := {y,\n z}\n1")
    assert [(s.text, s.line, s.column, s.name) for s in sources] == [
        ("α", 1, 1, None),
        ("x", 1, 14, "F"),
        ("y", 2, 15, "g"),
        ("z", 3, 2, "g"),
        ("1", 4, 1, None),
    ]


def test_a_doubtful_line_needs_the_flag():
    text = "x^2 - 1\n-y^2 + 2\n"
    with pytest.raises(InputError, match=r"line 2, column 1: .*--lines join.*--lines split"):
        polynomials(text)
    assert polynomials(text, lines="join") == ["x^2 - y^2 + 1"]
    assert polynomials(text, lines="split") == ["x^2 - 1", "-y^2 + 2"]


@pytest.mark.parametrize(
    ("text", "guess", "expected"),
    [
        ("x\n*y\n+ 1\n- z", "line 4, .* part of the polynomial above", ["x*y - z + 1"]),
        ("x^2\n - y", "line 2, .* part of the polynomial above", ["x^2 - y"]),
        ("x\n\n+ y", "line 3, .* part of the polynomial above", ["x + y"]),
        ("x\ny\n+z", "line 2, .* starts with \\+", ["x", "y + z"]),
        ("x\n-y\nz", "line 2, .* new polynomial", ["x", "-y", "z"]),
        ("2*x\n     y^2", "indented line .* new polynomial", ["2*x", "y^2"]),
        (" - x*\n      y\n - z\n       + 1", "line 3, .* new", ["-x*y", "-z + 1"]),
        ("x*\n      y\n - z", "line 3, .* new polynomial", ["x*y", "-z"]),
    ],
)
def test_a_guess_at_a_line_break_is_pointed_out(text, guess, expected):
    with pytest.warns(UserWarning, match=guess):
        assert polynomials(text) == expected


def test_two_dimensional_output_is_refused():
    with pytest.raises(InputError, match=r"line 1, column 2: .*linear form"):
        polynomials(" 2\nx  + y\n")


def test_text_cut_at_a_fixed_column():
    whole = "+".join(f"{10**20 + i}*x^{i}" for i in range(9, 1, -1))
    text = "\n".join(whole[i : i + 64] for i in range(0, len(whole), 64))
    with pytest.warns(UserWarning, match="--lines join"):
        split_source(text)
    assert polynomials(text, lines="join") == [whole.replace("+", " + ")]


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        ("x;\n  y + ?;\nz", 2, 7, "unexpected character"),
        ("x;\nf = ;\nz", 2, 5, "no polynomial"),
        ("x;\n(y;\nz", 2, 1, "never closed"),
        ("{x,\nz, y^2", 1, 1, "never closed"),
        ("{x, z}*2", 1, 6, "expected a number"),
        ("x;\nring r = 7, (x, y), dp;\nz", 2, 1, "--field"),
        ("x\n1,5*y\nz", 2, 2, "decimal point"),
        ("x\ny + 1 = 2\nz", 2, 7, "equation"),
    ],
)
def test_a_bad_polynomial_fails_alone_at_its_place_in_the_file(text, line, column, cause):
    good, errors = [], []
    for source in split_source(text):
        try:
            good += read_expression(source, QQ).variables
        except InputError as error:
            errors.append((error.line, error.column, cause in error.message))
    assert (good, errors) == (["x", "z"], [(line, column, True)])


@pytest.mark.parametrize("text", ["", "\n", "# nothing\n", ";", "\ufeff"])
def test_an_empty_file(text):
    with pytest.raises(InputError, match="empty"):
        split_source(text.encode())


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_compression(encoding, compress):
    assert polynomials(compress("x² – 2·y\r\nz\r\n".encode(encoding))) == ["x^2 - 2*y", "z"]


def test_text_encoded_twice_is_mended():
    assert polynomials("x² · α".encode().decode("cp1252").encode()) == ["x^2*α"]


def test_a_letter_of_an_unknown_code_page_is_pointed_out():
    with pytest.warns(UserWarning, match="Windows-1252"):
        split_source("x² + 1".encode("cp437"))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(b"x + 1", mtime=0)[:-6], "gzip data is damaged"),
        (lzma.compress(b"x + 1")[:20] + bytes(40), "lzma data is damaged"),
        ("x + 1".encode("utf-16")[:-1], "not valid utf-16"),
        (b"PK\x03\x04\x14\x00\x00\x00\x08\x00", "not text"),
    ],
)
def test_damaged_files(data, cause):
    with pytest.raises(InputError, match=cause):
        split_source(data)


def test_decompression_is_bounded():
    with Limits(memory=10**6), pytest.raises(LimitError, match="decompressed"):
        split_source(gzip.compress(b" " * 10**6))


def test_the_statistics_of_form_are_skipped():
    output = """
Time =       0.00 sec    Generated terms =          2
               F         Terms in output =          2
                         Bytes used      =         68

   F =
       - y^2 + x^2;

x # 1 sec out of 2
  0.00 sec out of 0.00 sec
"""
    assert polynomials(output) == ["x^2 - y^2", "x"]


def test_an_item_starts_after_an_empty_one():
    *_, (_, end, *_), (begin, _, _, start, *_) = split(b"{x,\n y", "split", "")
    assert end <= start <= begin
