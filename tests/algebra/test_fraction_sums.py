"""Sums of fractions have the right value, and meet no more than the least common denominator."""

import math
import random

import flint
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import sparsefactor as sf
from sparsefactor._algebra import factor_table
from sparsefactor._algebra.factor_table import FactorTable
from sparsefactor._algebra.fields import QQ
from sparsefactor._algebra.fraction_sums import Summation
from sparsefactor._engine import irreducible_factors

NAMES = ["x", "y", "z"]
LETTERS = ["x", "y", "x + 1", "x - y", "y - x", "x + y + z", "x*y + z", "z^2 + 1", "x^2 - y^2"]
NUMERATORS = ["1", "-1", "x", "y*z", "x + 1", "x - y", "z^2 + x", "x^2 - y^2", "0"]
FIELDS = ["QQ", "GF(2)", "GF(5)", "GF(2^127-1)", "GF(3^2)", "QQ(i)", "QQ[a]/(a^3-2)"]

summands = st.tuples(
    st.sampled_from(NUMERATORS), st.lists(st.sampled_from(LETTERS), max_size=3), st.booleans()
)


def poly(text, field="QQ"):
    return sf.Poly(text, field=field, variables=NAMES)


@pytest.mark.parametrize("field", FIELDS)
@settings(max_examples=15)
@given(st.lists(summands, min_size=2, max_size=7))
def test_a_sum_equals_that_over_the_product_of_all_denominators(field, fractions):
    texts, top, bottom = [], poly("0", field), poly("1", field)
    for numerator, letters, is_expanded in fractions:
        written = "*".join(f"({letter})" for letter in ["1", *letters])
        below = poly(written, field)
        texts.append(f"({numerator})/({below if is_expanded else written})")
        top, bottom = top * below + poly(numerator, field) * bottom, bottom * below
    options = {"field": field, "variables": NAMES}
    assert sf.factor(" + ".join(texts), **options) == sf.factor(f"({top})/({bottom})", **options)


@settings(max_examples=8)
@given(st.lists(summands, min_size=2, max_size=3), st.lists(summands, min_size=1, max_size=2))
def test_nested_sums_agree_with_sympy(outer, inner):
    def written(fractions):
        return " + ".join(f"({a})" + "".join(f"/({g})" for g in b) for a, b, _ in fractions)

    text = f"({written(outer)})*({written(inner)})^2 - 3/(1 + x/(y + 1)) + {written(inner)}"
    ring = sympy.field(NAMES, sympy.QQ)[0]
    expected, result = ring(sympy.sympify(text)), sf.factor(text)
    assert ring(result.to_sympy()) == expected
    assert sympy.Poly(expected.denom.as_expr(), *ring.symbols).total_degree() == sum(
        g.total_degree * -e for g, e in result.factors if e < 0
    )
    assert sf.factor(sympy.sympify(text), variables=result.variables) == result


def test_spurious_poles_cancel_before_they_meet():
    # Over their common denominator these summands would have 2^60 terms.
    steps = [f"y/(x{i} + 1) - y/(x{i + 1} + 1)" for i in range(60)]
    random.Random(0).shuffle(steps)
    with sf.Limits(terms=100):
        assert str(sf.factor(" + ".join(steps))) == "-y*(x0 - x60)/((x0 + 1)*(x60 + 1))"


def test_a_long_telescoping_sum_with_expanded_denominators():
    text = " + ".join(f"1/(x^2 + {2 * i + 1}*x + {i * (i + 1)})" for i in range(400))
    with sf.Limits(terms=1000):
        assert str(sf.factor(text)) == "400/(x*(x + 400))"


def test_many_different_poles():
    result = sf.factor(" + ".join(f"1/(x + {i})" for i in range(1, 81)))
    below = math.prod(flint.fmpz_poly([i, 1]) for i in range(1, 81))
    assert result.denominator.expand() == sf.Poly(str(below))
    assert result.numerator.expand() == sf.Poly(str(below.derivative()))


def test_summands_that_each_lack_one_pole():
    # Divided differences on 40 nodes take t^38 to 0 and t^39 to 1, so t^38*(x - t) to -1.
    nodes = range(40)
    text = " + ".join(
        "1" + "".join(f"/(x - {j})/({i - j})" for j in nodes if j != i) + f"*{i}^38" for i in nodes
    )
    assert sf.factor(text) == sf.factor("-1" + "".join(f"/(x - {j})" for j in nodes))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/(x - y) + 1/(y - x)", "0"),
        ("x/(x + y) + y/(x + y)", "1"),
        (
            "(x + y)^1000/(x - y) + (x + y)^1000/(x + 2*y)",
            "(x + y)^1000*(2*x + y)/((x - y)*(x + 2*y))",
        ),
        ("1/(((x + 3)*x + 3)*x + 1) - 1/(x + 1)^2", "-x/(x + 1)^3"),
        ("1/(x^(10^12) + y) + 1/y", "(x^1000000000000 + 2*y)/(y*(x^1000000000000 + y))"),
    ],
)
def test_known_sums(text, expected):
    assert str(sf.factor(text)) == expected


def test_a_denominator_too_hard_to_factor_is_kept_whole():
    assert sf.Poly("x^(10^12)/(x^(10^12) - 1) - 1/(x^(10^12) - 1)") == 1


def test_a_denominator_that_sums_to_zero():
    with pytest.raises(sf.InputError, match="column 3: division by zero"):
        sf.factor("1/(1/(x - y) + 1/(y - x))")


def test_known_factors_are_divided_out_before_the_engine_is_asked():
    asked = []

    def factoring(f):
        asked.append(f)
        return irreducible_factors(f)

    texts = "(x + y + z + 1)^3*(x - z)", "(x + y + z + 1)^4*(x - z)^2*(y + 5)"
    first, second = (poly(text)._terms for text in texts)
    total = Summation(QQ, 3, FactorTable(factoring)).add([[(first, -1)], [(second, -1)]])
    assert asked == [first, poly("y + 5")._terms]
    assert sorted((len(g), e) for g, e in total if e < 0) == [(2, -2), (2, -1), (4, -4)]


def test_a_table_that_forgets_gives_the_same_answer(monkeypatch):
    text = " + ".join(f"{i}/((x + {i % 5})*(y + {i % 7})*(x + y + {i % 3})^2)" for i in range(30))
    expected = sf.factor(text)
    monkeypatch.setattr(factor_table, "MOST_TERMS_KEPT", 40)
    monkeypatch.setattr(factor_table, "MOST_TRIED", 2)
    assert sf.factor(text) == expected
