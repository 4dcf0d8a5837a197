"""`collect` gives each monomial the coefficient that `factor` gives for its summands alone."""

import pickle

import flint
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import sparsefactor as sf
from sparsefactor._algebra import factor_table
from sparsefactor._api import collect as collecting
from sparsefactor._api.collect import Collector
from sparsefactor._io.text import split_source

MONOMIALS = ["1", "G[1]", "G[2]", "G[1]^2", "G[1]*G[2]", "e", "e*G[2]"]
FRACTIONS = [
    "1",
    "-1",
    "x",
    "1/x",
    "(x + y)",
    "1/(x + y)",
    "x/(x^2 - y^2)",
    "-1/(x - y)",
    "(y - 1)^2",
]
summands = st.lists(st.tuples(st.sampled_from(MONOMIALS), st.sampled_from(FRACTIONS)), min_size=1)


def shown(f, by="G", **options):
    return [(str(monomial), str(c)) for monomial, c in sf.collect(f, by, **options)]


@pytest.mark.parametrize("field", ["QQ", "GF(2)", "GF(7)", "QQ(i)"])
@settings(max_examples=25)
@given(summands)
def test_each_coefficient_is_the_sum_of_its_own_summands(field, pairs):
    expected = {}
    for monomial in MONOMIALS:
        own = sf.factor(" + ".join(["0", *(f for m, f in pairs if m == monomial)]), field=field)
        if own.unit != 0:
            expected[sf.Poly(monomial, field=field)] = own
    text = " + ".join(f"{f}*{m}" for m, f in pairs)
    terms = sf.collect(text, ["G", "e"], field=field)
    assert (dict(terms), len(terms)) == (expected, len(expected))


@settings(max_examples=25)
@given(summands, summands, st.integers(0, 3))
def test_products_and_powers_keep_their_value(left, right, power):
    first, second = (" + ".join(f"{m}*{f}" for m, f in pairs[:4]) for pairs in (left, right))
    text = f"({first})^{power}*({second})/(x + 2) - y*({first})"
    terms = sf.collect(text, "G, e")
    assert not any({"e", "G[1]", "G[2]"} & set(c.variables) for _, c in terms)
    assert sf.factor(text + "".join(f" - ({m})*({c})" for m, c in terms)).unit == 0


def test_monomials_descend_in_natural_order():
    terms = shown("1 + G[10] + G[2] + G[2]^2 + G[2]*G[10]")
    assert [m for m, _ in terms] == ["G[2]^2", "G[2]*G[10]", "G[2]", "G[10]", "1"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0", []),
        ("G[1]/x - G[1]/x", []),
        ("x^2 - 1", [("1", "(x - 1)*(x + 1)")]),
        ("G", [("G", "1")]),
        ("G(1, 2)*x + G(1,2)", [("G(1,2)", "x + 1")]),
        ('G["a b", {1, -1}]/2', [('G["a b",{1,-1}]', "1/2")]),
        ("G[1]*rat(x^2 - 1, x + 1)", [("G[1]", "x - 1")]),
        ("G2*G[2]", [("G[2]", "G2")]),
        ("G[1]^2/G[1]", [("G[1]", "1")]),
        ("G[1]/(G[2] - G[2] + x)", [("G[1]", "1/x")]),
        ("(G[1]/x)^(2*3)", [("G[1]^6", "1/x^6")]),
        ("(x*G[1])^(10^12)", [("G[1]^1000000000000", "x^1000000000000")]),
    ],
)
def test_small_inputs(text, expected):
    assert shown(text) == expected


def test_one_call_can_be_collected_without_its_fellows():
    assert shown("G[1]*G[2] + G[1]", ["G[1]"]) == [("G[1]", "G[2] + 1")]


@pytest.mark.parametrize(
    "text", ["x/G[1]", "x + 1/(G[1] + 1)", "(x*G[1] + G[2])^-2", "rat(1, G[1])"]
)
def test_a_collected_name_in_a_denominator(text):
    with pytest.raises(sf.InputError, match=r"line 1.*'G\[1\]' is in a denominator"):
        sf.collect(text, ["G"])


def test_other_calls_need_opaque():
    with pytest.raises(sf.InputError, match="opaque"):
        sf.collect("G[1]*log(x)", ["G"])
    assert shown("G[1]*log(x)", opaque=True) == [("G[1]", "log(x)")]


def test_the_order_of_variables_may_leave_out_the_collected_names():
    assert shown("G[1]*(x - y)", variables=["y", "x"]) == [("G[1]", "-(y - x)")]


def test_other_kinds_of_input(tmp_path):
    x, e = sympy.symbols("x e")
    text, expected = "e^2*x^2 - e^2 + 2*x", [("e^2", "(x - 1)*(x + 1)"), ("1", "2*x")]
    (tmp_path / "f.txt").write_text(text)
    in_flint = flint.fmpz_mpoly(text, flint.fmpz_mpoly_ctx.get(("e", "x")))
    for f in sf.Poly(text), sympy.sympify(text), in_flint, tmp_path / "f.txt":
        assert shown(f, ["e"]) == expected
    terms = sf.collect((e + 1) ** 2 / (x + 1) - 1 / (x + 1), [e])
    assert [m.to_sympy() * c.to_sympy() for m, c in terms] == [e**2 / (x + 1), 2 * e / (x + 1)]
    with pytest.raises(sf.InputError, match="'e' is in a denominator"):
        sf.collect(x / (e + 1), [e])


def test_bad_arguments_and_limits():
    with pytest.raises(sf.InputError, match="at least one"):
        sf.collect("x", [])
    with pytest.raises(sf.LimitError, match="terms="):
        sf.collect("(G[1] + G[2])^(10^9)", ["G"])
    with pytest.raises(sf.Timeout):
        sf.collect("(G[1] + G[2] + G[3] + x)^300", ["G"], timeout=0.05)


def test_results_can_be_pickled():
    terms = sf.collect("G[1]/(x^2 - 1) + 2", ["G"])
    assert pickle.loads(pickle.dumps(terms)) == terms


def test_sharing_factors_between_rules_changes_no_answer(monkeypatch):
    monkeypatch.setattr(collecting, "MOST_TABLES", 2)
    below = [sf.Poly(f"(x + y + z{i % 3} + 1)^3*(x - {i % 4})*(y + 2)") for i in range(12)]
    sources = list(split_source(";".join(f"G[1]*(x - 1)/({g})" for g in below)))
    collector = Collector(["G", "H"], method="curves")
    assert [collector.split(s).terms() for s in sources] == [
        sf.collect(s.text, "G") for s in sources
    ]
    assert list(collector.unseen) == ["H"]


def test_a_factor_is_listed_once_when_the_table_starts_afresh(monkeypatch):
    monkeypatch.setattr(factor_table, "MOST_TERMS_KEPT", 8)
    monkeypatch.setattr(factor_table, "MOST_TRIED", 0)
    text = "(x^2 - y^2)*(x^3 + y^3)*(x^2 - 1)/(x^3 - y^3)/(x^3 - 1)"
    assert sf.collect(f"G[1]*{text}", "G", method="curves")[0][1] == sf.factor(text)


def test_coefficients_in_one_variable_with_long_numbers():
    below = sf.Poly("*".join(f"({10**20 + i}*d - {i})^2" for i in range(1, 5)) + "*(2*d^2 - 3)")
    text = f"(s^2 - 1)*({sf.Poly(f'(6 - 4*d^2)*(d^3 + {7**60})')})/({below})"
    assert sf.collect(f"G[1]*{text}", "G")[0][1] == sf.factor(text)
