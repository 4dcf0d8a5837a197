"""Fields are read as people spell them."""

import pytest

from sparsefactor import InputError, LimitError
from sparsefactor._io.text import read_field


@pytest.mark.parametrize(
    ("spellings", "name"),
    [
        (["QQ", "Q", "ZZ", "Z", " QQ "], "QQ"),
        (["GF(7)", "GF( 7 )", "GF(7^1)", "GF7", "F_7", "Z/7"], "GF(7)"),
        (["GF(2^61-1)", "GF(2**61 - 1)"], f"GF({2**61 - 1})"),
        (["GF(2^521-1)"], f"GF({2**521 - 1})"),
        (["GF(256)", "GF(2^8)", "GF(16^2)"], "GF(2)[a]/(a^8+a^4+a^3+a^2+1)"),
        (["GF(3)[t]/(t^2+1)", "GF(3)[t] / (t**2/2 - 1)"], "GF(3)[t]/(t^2+1)"),
        (["QQ[a]/(a^3-2)", "Q[a]/<a^3 - 2>"], "QQ[a]/(a^3-2)"),
        (["QQ(i, sqrt(2))", "Q(i,√2)", "QQ[i, 2^(1/2)]"], "QQ(i, sqrt(2))"),
    ],
)
def test_spellings(spellings, name):
    assert {read_field(spelling).name for spelling in [*spellings, name]} == {name}


def test_a_power_of_a_large_prime():
    field = read_field("GF((2^61-1)^6)")
    assert (field.characteristic, field.degree) == (2**61 - 1, 6)


@pytest.mark.parametrize(
    ("spelling", "cause"),
    [
        ("RR", "unknown field"),
        ("GF(15)", "not a prime"),
        ("GF(6^2)", "not a prime"),
        ("Z/4", "not a prime"),
        ("GF(1)", "prime power"),
        ("GF(-7)", "prime power"),
        ("GF(7/2)", "prime power"),
        ("GF(p)", "prime power"),
        ("GF(1 7)", "operator"),
        ("GF(2)[a]/(a^2+1)", "reducible"),
        ("GF(2)[a]/(a^2/2+1)", "vanishes"),
        ("GF(4)[b]/(b^2+b+1)", "reducible"),
        ("QQ[a]/(a^2-1)", "reducible"),
        ("QQ[a]/(x^2+1)", "'x' is not among"),
        ("QQ[a]/(3)", "constant"),
        ("QQ(sqrt(x))", "cannot adjoin"),
    ],
)
def test_bad_fields(spelling, cause):
    with pytest.raises(InputError, match=cause):
        read_field(spelling)


@pytest.mark.parametrize("spelling", ["GF(2^10^10)", "GF(2^(10^7))", "QQ[a]/(a^(10^12)-2)"])
def test_huge_fields(spelling):
    with pytest.raises(LimitError, match="limit"):
        read_field(spelling)
