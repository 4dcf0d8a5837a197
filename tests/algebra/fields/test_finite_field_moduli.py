"""Standard moduli, and the moduli that are refused before they reach FLINT."""

import pytest
import sympy

from sparsefactor import InputError
from sparsefactor._algebra.fields import finite_field, standard_field


@pytest.mark.parametrize(
    "n",
    [
        0,
        1,
        -7,
        561,
        3215031751,  # a strong pseudoprime to the bases 2, 3, 5 and 7
        2**64 + 1,
        (2**61 - 1) ** 2,
        (2**521 - 1) * (2**127 - 1),
    ],
)
def test_composite_characteristic(n):
    with pytest.raises(InputError, match="not a prime"):
        finite_field(n)


@pytest.mark.parametrize(
    ("p", "modulus", "message"),
    [
        (2, (1, 0, 1), r"reducible.*\(a\+1\)\^2"),
        (5, (1, 0, 1), r"reducible.*\(a\+2\)\*\(a\+3\)"),
        (2**127 - 1, (-1, 0, 1), "reducible"),
        (3, (1, 3, 6), "constant"),
        (3, (0,), "constant"),
    ],
)
def test_bad_defining_polynomial(p, modulus, message):
    with pytest.raises(InputError, match=message):
        finite_field(p, modulus)


@pytest.mark.parametrize(
    ("p", "k", "modulus"),
    [
        (2, 2, "a^2+a+1"),
        (2, 8, "a^8+a^4+a^3+a^2+1"),
        (3, 2, "a^2+2*a+2"),
        (5, 3, "a^3+3*a+3"),
        (2, 64, "a^64+a^4+a^3+a+1"),
        (2**31 - 1, 2, "a^2+1"),
    ],
)
def test_standard_moduli_never_change(p, k, modulus):
    assert standard_field(p, k).name == f"GF({p})[a]/({modulus})"


@pytest.mark.parametrize(("p", "k"), [(2, 33), (3, 21), (65537, 3), (2**61 - 1, 4)])
def test_large_standard_modulus_is_the_first_irreducible(p, k):
    base, count = min(p, 256), 0
    while True:
        count += 1
        digits = [count // base**i % base for i in range(k)] + [1]
        if sympy.Poly(digits[::-1], sympy.Symbol("a"), modulus=p).is_irreducible:
            break
    assert standard_field(p, k).modulus == tuple(digits)
