"""Fields spelled by their generators."""

import cmath
import math
from fractions import Fraction

import pytest

import sparsefactor as sf
from sparsefactor._algebra.fields import QQ
from sparsefactor._algebra.fields.radicals import adjoin, constant_in


@pytest.mark.parametrize(
    ("generators", "name", "degree"),
    [
        (["i"], "QQ(i)", 2),
        ([" I "], "QQ(I)", 2),
        (["2**(1/2)", "Sqrt[2]", "√2", "sqrt( 4/2 )"], "QQ(sqrt(2))", 2),
        (["cbrt(2)", "(-3)^(1/2)"], "QQ(2^(1/3), sqrt(-3))", 6),
        (["sqrt(4)"], "QQ", 1),
        (["4^(1/4)"], "QQ(4^(1/4))", 2),
        (["(-1)^(2/5)"], "QQ((-1)^(2/5))", 4),
        (["(2/3)^(-1/3)"], "QQ((2/3)^(-1/3))", 3),
        (["sqrt(2)", "2^(1/4)", "i"], "QQ(sqrt(2), 2^(1/4), i)", 8),
        (["sqrt(2)", "sqrt(3)", "sqrt(6)"], "QQ(sqrt(2), sqrt(3), sqrt(6))", 4),
    ],
)
def test_spellings(generators, name, degree):
    field = adjoin(generators)
    assert (field.name, field.degree) == (name, degree)


@pytest.mark.parametrize(
    "values",
    [
        {"sqrt(2)": 2**0.5, "sqrt(3)": 3**0.5, "sqrt(6)": 6**0.5},
        {"sqrt(-2)": 2**0.5 * 1j, "sqrt(-3)": 3**0.5 * 1j, "sqrt(6)": 6**0.5},
        {"i": 1j, "sqrt(1/2)": 0.5**0.5, "(-1)^(1/4)": (-1) ** 0.25, "(-4)^(3/4)": (-4) ** 0.75},
        {"2^(1/3)": 2 ** (1 / 3), "(-2)^(1/3)": (-2) ** (1 / 3), "sqrt(-3)": 3**0.5 * 1j},
        {"sqrt(9)": 3, "2^(1/6)": 2 ** (1 / 6), "sqrt(8)": 8**0.5, "5^(-1/2)": 5**-0.5},
    ],
)
def test_arithmetic_matches_the_principal_complex_values(values):
    field = adjoin(list(values))
    assert list(field.symbols) == list(values)

    def value(element):
        return sum(
            float(c) * math.prod(map(pow, values.values(), exponents))
            for exponents, c in field.in_symbols(element).items()
        )

    for a in values:
        for b in values:
            exact = field.symbols[a] ** 3 / (field.symbols[b] + 2)
            assert cmath.isclose(value(exact), values[a] ** 3 / (values[b] + 2))


def test_branches_that_agree_to_many_digits():
    field = adjoin(["sqrt(2)", f"sqrt(2/{10**200})"])
    assert field.in_symbols(field.symbols[f"sqrt(1/{10**200 // 2})"]) == {
        (1, 0): Fraction(1, 10**100)
    }


def test_other_radicals_are_found_inside():
    field = adjoin(["sqrt(2)", "sqrt(-3)"])
    two, minus_three = field.symbols.values()
    assert constant_in(field, "sqrt(8)") == 2 * two
    assert constant_in(field, "sqrt(-2/3)") == two * minus_three / 3
    assert constant_in(field, "(-1)^(1/3)") == (1 + minus_three) / 2
    assert constant_in(field, "sqrt(3)") is None
    assert constant_in(QQ, "sqrt(2)") is None


@pytest.mark.parametrize(
    "generator",
    ["", "x", "pi", "sqrt(x)", "sqrt(0)", "2^(1/0)", "2^(4/2)", "2^i", "sqrt(1 2)"],
)
def test_bad_generator(generator):
    with pytest.raises(sf.InputError, match="cannot adjoin"):
        adjoin([generator])


@pytest.mark.parametrize("generator", ["2^(1/1000000000000)", "3^(1000000000000/7)"])
def test_huge_generator(generator):
    with pytest.raises(sf.LimitError):
        adjoin([generator])


@pytest.mark.parametrize(
    ("text", "value"),
    [("CubeRoot[-8]", "-2"), ("∛(-2)", "-2^(1/3)"), ("CubeRoot[-2*Sqrt[2]]", "-sqrt(2)")],
)
def test_a_real_cube_root_keeps_its_sign(text, value):
    field = "QQ(2^(1/6))"
    assert sf.Poly(f"x - {text}", field=field) == sf.Poly(f"x - ({value})", field=field)


def test_a_real_cube_root_of_doubtful_sign_is_refused():
    with pytest.raises(sf.InputError, match="plain sign"):
        sf.Poly("x - CubeRoot[1 - Sqrt[2]]", field="auto")
