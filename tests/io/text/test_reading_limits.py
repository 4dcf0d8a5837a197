"""What is too large is refused before the work is done, and nothing smaller is."""

import itertools

import pytest

from sparsefactor import InputError, LimitError, Limits, Timeout
from sparsefactor._algebra.fields import QQ
from sparsefactor._io.text import read_expression, read_field, read_polynomial, split_source
from sparsefactor._runtime.control import supervised


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("(a+b+c+d+e+f)^100000 + 1", "terms="),
        ("*".join(f"(x{i} + 1)" for i in range(40)) + " + 1", "terms=|memory="),
        ("(a+b+c+d)^150*(u+v+w+x)^150 + 1", "terms="),
        ("(a+b+c+d)^200*(a+b+c+e)^200 + 1", "terms="),
        ("*".join(f"(x{i} + x{i + 1} + 1)" for i in range(30)) + " + 1", "terms=|memory="),
        ("(x + 1)^100000 + 1", "memory="),
        ("(x^(10^12) - 1)/(x - 1)", "quotient.*terms="),
        ("(y^(10^12) - x^(10^12))/(x^2 + y^2)", "quotient.*terms="),
        ("+".join(f"1/(x + {i})" for i in range(9000)), "denominators.*terms="),
        ("+".join(f"1/(x{i} + 1)" for i in range(60)), "terms=|memory="),
        ("+".join(f"x^{i}/{i}" for i in range(1, 100_000)), "memory="),
        ("9^9^9^9*x", "bits="),
        ("1e999999999999*x", "bits="),
        ("(1 + 1)^(10^12)", "bits="),
        ("(2*x + 0)^(10^12) + 1", "bits="),
        ("2^60000000*3^40000000", "bits="),
        ("x^9223372036854775808", r"2\^63"),
        ("x^9223372036854775807*x", r"2\^63"),
        ("x^9223372036854775807 + 1/x", r"2\^63"),
        ("(x^4294967296)^4294967296 + 1", r"2\^63"),
        ("(x + 1)^(10^30)", r"2\^63"),
        ("(" * 100_001 + "x" + ")" * 100_001, "nesting="),
    ],
    ids=lambda value: value[:30],
)
def test_refusals(text, limit):
    with pytest.raises(LimitError, match=limit):
        read_polynomial(text, QQ)


def test_a_power_of_an_algebraic_number_is_bounded():
    with pytest.raises(LimitError, match="bits="):
        read_expression("(1 + i)^(10^12)", read_field("QQ(i)"))


def test_limits_can_be_lowered():
    for limits, text in [
        (Limits(nesting=2), "(((x)))"),
        (Limits(terms=9), "(x + y + z)^3 + 1"),
        (Limits(bits=64), "1" * 30),
        (Limits(memory=10), "x + y + z + 1"),
    ]:
        read_expression(text, QQ)
        with limits, pytest.raises(LimitError):
            read_expression(text, QQ)


@pytest.mark.parametrize(
    ("opening", "closing"), [("(", ")"), ("-(", ")"), ("{", "}^1"), ("1*(", ")")]
)
def test_the_deepest_nesting(opening, closing):
    text = opening * 100_000 + "x - y" + closing * 100_000
    assert read_polynomial(next(split_source(text)), QQ) == read_polynomial("x - y", QQ)


def test_a_tower_of_exponents_ends_in_a_message():
    with pytest.raises(InputError, match="stacked"):
        read_expression("x" + "^1" * 5000, QQ)


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("*".join(f"(x{i} - x{j})" for i, j in itertools.combinations(range(7), 2)), 5040),
        ("(x^1000 + x^2000 + x^3000 + x^4000 + 1)^60", 241),
        ("(x^3 + x^2*y + x*y^2 + y^3)^100", 301),
    ],
    ids=["vandermonde", "sublattice", "homogeneous"],
)
def test_products_whose_terms_merge_are_not_refused(text, terms):
    with Limits(terms=4 * terms):
        assert len(read_polynomial(text, QQ)[1]) == terms


def test_the_deadline_reaches_the_kernel():
    text = "x +\n" * 100_000 + "1"
    with pytest.raises(Timeout), supervised(timeout=1e-9):
        split_source(text)
