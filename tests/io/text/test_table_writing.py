"""A table keeps its rules, names and lists in every style, and stays loadable when cut short."""

import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica

import sparsefactor as sf
from sparsefactor._io.text import STYLES, split_source
from sparsefactor._io.text.tables import TableWriter, sum_text
from sparsefactor._types.collected import term_text

TABLES = [
    "{j[2,1] -> (3 - d)/s*j[1,1] - j[1,0]/2, j[0,1] -> 0}",
    "rules = {j[1] -> j[2]*(x^2 - 1), j[3] -> 1/2};\nf = x*j[1];",
    "{{x*j[1], 1}, {j[2]^2, {y}}}",
    "amplitude := j(1, 2)*(x + 1)/y;",
    "id T(1,-1) = j(0)*rat(x^2 - 1, x + 1);",
    "x*j[1];\ny*j[2];",
]


def written(table, style, left_out=(), stop=None):
    writer, text = TableWriter(style), ""
    for i, source in enumerate(list(split_source(table))[:stop]):
        terms = [term_text(*term, style) for term in sf.collect(source, ["j"])]
        text += (
            writer.skip(source) if i in left_out else writer.entry(source, sum_text(terms, style))
        )
    return text + writer.close()


def contents(table):
    return [(s.name, len(s.opens), s.closes, sf.collect(s, ["j"])) for s in split_source(table)]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("table", TABLES)
def test_tables_read_back(table, style):
    assert contents(written(table, style)) == contents(table)


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("plain", "r = {\n  a -> j[1]*(2*x),\n  b -> -j[2] + 1/2\n};\n"),
        ("mathematica", "r = {\n  a -> j[1]*(2*x),\n  b -> -j[2] + 1/2\n};\n"),
        ("maple", "r := [\n  a = j[1]*(2*x),\n  b = -j[2] + 1/2\n];\n"),
        ("python", "r = {\n  a: j[1]*(2*x),\n  b: -j[2] + Rational(1, 2)\n}\n"),
    ],
)
def test_each_style(style, expected):
    assert written("r = {a -> 2*x*j[1], b -> 1/2 - j[2]};", style) == expected


def test_form_keeps_its_keywords():
    assert written(TABLES[4], "plain") == "id T(1,-1) = j(0)*(x - 1);\n"


def test_another_parser_loads_the_same_rules():
    before, after = (parse_mathematica(t) for t in (TABLES[0], written(TABLES[0], "mathematica")))
    for old, new in zip(before, after, strict=True):
        assert old.func == new.func
        assert [sympy.cancel(a - b) for a, b in zip(old.args, new.args, strict=True)] == [0, 0]


def test_python_evaluates_a_list_that_mixes_rules_and_values():
    text = written("{{a -> 1, 2}, {3, b -> 4}}", "python")
    assert eval(text, {"a": "a", "b": "b"}) == [{"a": 1, 2: 2}, [3, {"b": 4}]]


@pytest.mark.parametrize("style", STYLES)
def test_a_table_cut_short_is_shut_and_says_so(style):
    text = written("{{a -> x, b -> y}, {c -> z}}", style, stop=1)
    assert "incomplete" in text.splitlines()[-1]
    assert contents(text) == contents("{{a -> x}}")


@pytest.mark.parametrize("left_out", [[0], [1], [2], [0, 2]])
def test_entries_can_be_left_out(left_out):
    rules = ["a -> x", "b -> y", "c -> z"]
    kept = [rule for i, rule in enumerate(rules) if i not in left_out]
    text = written("{" + ", ".join(rules) + "}", "plain", left_out)
    assert text == written("{" + ", ".join(kept) + "}", "plain")
