"""What every field must do. A new kind of field adds a line to FIELDS and inherits the rest."""

import math
import random
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from sparsefactor import InputError
from sparsefactor._io.text import format_element, read_field, read_polynomial

PRIMES = [2, 3, 2**31 - 1, 2**31 + 11, 2**63 - 25, 2**63 + 29, 2**64 - 59, 2**64 + 13]
FIELDS = [
    "QQ",
    *(f"GF({p})" for p in [*PRIMES, 2**127 - 1, 2**521 - 1]),
    "GF(4)",
    "GF(2^8)",
    "GF(3^5)",
    "GF(2^70)",
    f"GF({2**63 - 25}^2)",
    f"GF({2**127 - 1})[i]/(i^2+1)",
    "GF(7)[t]/(3*t^2+3)",
    "GF(7)[t]/(t-3)",
    "QQ[a]/(2*a-3)",
    "QQ[a]/(a^3-2)",
    "QQ[w]/(w^2+4/27)",
    "QQ[a]/(1000*a^8+a^5+233*a+1)",
    "QQ(i)",
    "QQ(sqrt(2), sqrt(3), sqrt(6))",
    "QQ(2^(1/3), sqrt(-3))",
    "QQ(zeta7)",
    "QQ(zeta3, zeta4, sqrt(3))",
    "QQ[a,b]/(a^2-2, 3*b^3-a)",
    "QQ[a,b,c]/(a-2, b^2-a, c-b)",
    "QQ(i)[w]/(w^2-i/3)",
    "GF(2)[a,b]/(a^2+a+1, b^2+b+a)",
    "GF(2)[a,b,c]/(a^2+a+1, b^3+b+1, c+a*b)",
    f"GF({2**127 - 1})[i,w]/(i^2+1, w^3-5)",
    "GF(9)[b]/(b^2-a)",
    "QQ(s, t)",
    "GF(7)(t)",
    "QQ(i)(t)",
]

seeds = st.integers(0, 2**32)
few = settings(max_examples=6)


@pytest.fixture(params=FIELDS, ids=lambda spelling: spelling[:32], scope="module")
def field(request):
    return read_field(request.param)


def elements(field, seed, count):
    """Elements whose coordinates crowd the edges of machine words and of the field."""
    rng = random.Random(seed)

    def integer():
        edge = rng.choice([0, 0, 2**31, 2**63, 2**64, field.characteristic, rng.getrandbits(130)])
        return rng.choice([1, -1]) * edge + rng.randint(-2, 2)

    denominators = [1] if field.characteristic else [1, 1, -6, 2**64 + 1]
    return [
        field.from_coordinates([integer() for _ in range(field.degree)], rng.choice(denominators))
        for _ in range(count)
    ]


def times(f, g):
    product = [0] * (len(f) + len(g) - 1)
    for i, a in enumerate(f):
        for j, b in enumerate(g):
            product[i + j] += a * b
    return product


def keyed(field, factors):
    return sorted(([field.coordinates(c) for c in g], e) for g, e in factors)


@few
@given(seeds)
def test_axioms(field, seed):
    a, b, c = elements(field, seed, 3)
    assert (a + b) * c == c * b + a * c
    assert (a * b) * c == a * (b * c)
    assert a - b == -(b - a)
    assert a + field.zero == a == a * field.one
    assert a + 1 != a
    assert a**3 == a * a * a
    if b != 0:
        assert a / b * b == a
        assert b**-2 * b * b == b**0 == 1


@few
@given(seeds, st.sampled_from([0, -1, 2**31, -(2**63), 2**64 + 1]))
def test_integers_mix_with_elements(field, seed, n):
    (a,) = elements(field, seed, 1)
    assert a + n == n + a == a + field(n)
    assert a * n == n * a == a * field(n)
    assert n - a == field(n) - a == -(a - n)
    if field(n) != 0:
        assert a / n == a / field(n)
    if a != 0:
        assert n / a == field(n) / a


@few
@given(seeds)
def test_products_agree_with_sympy(field, seed):
    p = field.characteristic
    domain = sympy.GF(p) if p else sympy.QQ
    ring = sympy.ring("t", domain)[0]

    def lifted(numerators, denominator=1):
        return ring.from_list(list(numerators)[::-1]) * (domain.one / domain(denominator))

    a, b = elements(field, seed, 2)
    left, right, product = (lifted(*field.coordinates(x)) for x in (a, b, a * b))
    assert left * right % lifted(field.modulus) == product


@few
@given(seeds)
def test_coordinates_are_canonical(field, seed):
    a, b = elements(field, seed, 2)
    numerators, denominator = field.coordinates(a * b)
    assert len(numerators) == field.degree
    assert all(type(c) is int for c in [*numerators, denominator])
    assert field.from_coordinates(numerators, denominator) == a * b
    if field.characteristic:
        assert denominator == 1
        assert all(0 <= c < field.characteristic for c in numerators)
    else:
        assert denominator > 0
        assert math.gcd(denominator, *numerators) == 1


@few
@given(seeds)
def test_elements_are_spelled_in_the_generators(field, seed):
    (a,) = elements(field, seed, 1)
    total = field.zero
    for exponents, c in field.in_symbols(a).items():
        powers = zip(field.symbols.values(), exponents, strict=True)
        assert c != 0
        total += math.prod((s**e for s, e in powers), start=field(c))
    assert total == a
    variables, terms = read_polynomial(format_element(field, a), field, None)
    assert (variables, terms.leading_coefficient) == ((), a)


def test_constants(field):
    assert field.in_symbols(field.zero) == {}
    assert field.coordinates(field.zero) == ([0] * field.degree, 1)
    assert field(field.characteristic) == 0
    assert field(Fraction(3, 5)) * 5 == field(3)
    assert field.modulus[-1] == 1


def test_zero_has_no_inverse(field):
    with pytest.raises(ZeroDivisionError):
        field.one / field.zero
    with pytest.raises(InputError):
        field.from_coordinates([1] * field.degree, field.characteristic)


def test_name_reads_back(field):
    again = read_field(field.name)
    assert (again, hash(again), again.modulus) == (field, hash(field), field.modulus)
    assert field != read_field("GF(5)")


def test_constants_have_no_factors(field):
    assert field.factor_univariate([field(-1)]) == []


@settings(max_examples=2)
@given(seeds)
def test_univariate_factors_are_the_ones_multiplied(field, seed):
    (a,) = elements(field, seed, 1)
    expected = [([a, field.one], 2), ([a + 1, field.one], 3)]
    f = [field(-5)]
    for g, e in expected:
        for _ in range(e):
            f = times(f, g)
    assert keyed(field, field.factor_univariate(f)) == keyed(field, expected)


def test_the_modulus_has_its_root(field):
    theta = field.from_coordinates([0, 1, *[0] * field.degree][: field.degree])
    if field.degree == 1:
        theta = field(-field.modulus[0])
    factors = field.factor_univariate([field(c) for c in field.modulus])
    assert ([-theta, field.one], 1) in factors
    assert sum(len(g) - 1 for g, _ in factors) == field.degree
