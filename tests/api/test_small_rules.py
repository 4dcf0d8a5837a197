"""The kernel's way through `collect` gives what the general way gives, or leaves the text to it."""

import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sparsefactor as sf
from sparsefactor._api.collect import Collector
from sparsefactor._api.small_rules import collect_small_rule
from sparsefactor._io.text import Source
from sparsefactor._types.collected import term_record, term_text

BY = ("G", "e")
NUMBERS = ["0", "1", "2", "6", str(2**62), str(2**120)]
plain = st.recursive(
    st.sampled_from([*NUMBERS, *["x", "y", "s10", "s2", "(x + 1)", "(x - y)", "(2 - 2*x^2)"] * 2]),
    lambda inner: (
        st.tuples(inner, st.sampled_from([" + ", " - ", "*", "/"]), inner).map("".join)
        | st.tuples(inner, st.sampled_from(["", "^2", "^(-1)", "^(-2)"])).map("(%s)%s".__mod__)
        | st.tuples(inner, inner).map("rat(%s, %s)".__mod__)
    ),
    max_leaves=6,
)
collected = st.sampled_from(["G[1]", "G[2]", "G[10]", "G(0, -1)", 'G["a b", {1}]', "e", "e^2", "1"])
shapes = st.sampled_from(["{0}*({1})", "({1})*{0}", "({0}*x)/({1})", "({0} - {1})^2", "-{1}*{0}"])
summand = st.builds(str.format, shapes, collected, plain)
rules = st.lists(summand, min_size=1, max_size=4).map(
    lambda parts: " + ".join(map("({})".format, parts))
)


def outcome(text, method, variables=None):
    """All that a user could see. Only the default method takes the short way."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            terms = Collector(BY, None, variables, False, method).split(Source(text)).terms()
        except sf.Error as error:
            return str(error)
    shown = [(term_record(*t), term_text(*t), term_text(*t, "python")) for t in terms]
    return terms, shown, [str(warning.message) for warning in caught]


@settings(max_examples=settings().max_examples * 2)
@given(rules, st.sampled_from([None, ("y", "x", "s2", "z", "s10"), ("x",)]))
def test_both_ways_agree(text, variables):
    assert outcome(text, "auto", variables) == outcome(text, "curves", variables)


@pytest.mark.parametrize(
    "text",
    [
        "0",
        "3/4*G[1] - G[2]",
        "\n + G[1,0]*(((d-2)*s12^2)/(4*d-4))\n + G[0,1]*((s12)/(-d^2+4))",
        '((-24 + 8*D)*mt^6*\n  G["f", {0, 1}])/\n ((48 - 20*D + 2*D^2)*s^2)',
        "G(0,1)*prf( - x^2 + 1,x + 1)",
        "G[1]/(x - 1) - G[1]/(x + 1) + (e + x)^2",
    ],
)
def test_ordinary_rules_take_the_short_way(text):
    assert collect_small_rule(text, BY, None) is not None
    assert outcome(text, "auto") == outcome(text, "curves")


@pytest.mark.parametrize(
    "text",
    [
        *["G[1]*I", "xy", "(x2+y2)*G[1]", "G[1] x", "G[1][2]*x", "G[1]*", "G[1)*x", "G[1"],
        *["G[1]*x^2^3", "G[1]*2e3", "G[1]*x(1)", "G[1]*sqrt(4)", "G[1]*x + G[ 1]*y", "G[1]*x^0"],
        *['G["]"]*x', "G[1 (* ] *)]*x", "G[1 (* a *)]*x", "G[a b]*x", "G[]*x", "G[1]/0", "x/G[1]"],
        *["G[1]*x^5000", f"G[1]*{2**126}*x", f"G[1]*(x + {2**70})^2 + G[1]", "e^300*x", "G[01]*x"],
        *["(" * 200 + "G[1]*x" + ")" * 200, "*".join(f"x{i}" for i in range(70)) + " + G[1]"],
        "*".join(f"x{i}^5" for i in range(30)) + "*x1^3*G[1]",
    ],
    ids=lambda text: text[:20],
)
def test_odd_rules_get_the_general_answer(text):
    assert outcome(text, "auto") == outcome(text, "curves")
