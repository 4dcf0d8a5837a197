"""The array polynomial against dictionaries of field elements."""

import random
from collections import defaultdict
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sparsefactor._algebra.fields import QQ, finite_field, standard_field
from sparsefactor._algebra.terms import Terms
from sparsefactor._runtime.errors import LimitError
from sparsefactor._runtime.limits import Limits

PRIMES = [2, 3, 2**31 - 1, 2**63 - 25, 2**63 + 29, 2**64 - 59, 2**64 + 13, 2**127 - 1, 2**521 - 1]
FIELDS = [
    *[QQ] * 6,
    *map(finite_field, PRIMES),
    standard_field(2, 8),
    standard_field(3, 5),
    standard_field(2, 20),
    standard_field(2**61 - 1, 2),
    standard_field(2**89 - 1, 3),
    finite_field(3, (1, 0, 1)),  # its generator is not primitive, so it gets no tables
]
EDGES = [
    sign * (2**bits + step)
    for bits in (31, 62, 63, 64, 127, 128)
    for step in (-1, 0)
    for sign in (1, -1)
]
INTEGERS = [
    st.integers(-3, 3),
    st.integers(-(2**40), 2**40),
    st.sampled_from(EDGES),
    st.integers(-(2**300), 2**300),
]


@st.composite
def polynomials(draw, count):
    field = draw(st.sampled_from(FIELDS))
    nvars = draw(st.sampled_from([0, 1, 2, 3, 5, 40]))
    degree = draw(st.sampled_from([1, 4, 200, 2**20, 2**61]))
    monomials = st.tuples(*[st.integers(0, degree)] * min(nvars, 5)).map(lambda m: (m * 8)[:nvars])
    found = []
    for _ in range(count):
        numerators = st.lists(
            draw(st.sampled_from(INTEGERS)), min_size=field.degree, max_size=field.degree
        )
        denominators = st.just(1) if field.characteristic else st.sampled_from([1, 1, 2, 6, 2**70])
        elements = st.builds(field.from_coordinates, numerators, denominators)
        found.append(
            Terms.from_dict(field, nvars, draw(st.dictionaries(monomials, elements, max_size=8)))
        )
    return found


def from_pairs(like, pairs):
    total = defaultdict(lambda: like.field.zero)
    for monomial, coefficient in pairs:
        total[monomial] += coefficient
    return Terms.from_dict(like.field, like.nvars, total)


def plain_product(f, g):
    pairs = ((tuple(map(int.__add__, m, n)), a * b) for m, a in f.items() for n, b in g.items())
    return from_pairs(f, pairs)


@given(polynomials(2))
def test_sums_and_products(pair):
    f, g = pair
    assert f + g == from_pairs(f, [*f.items(), *g.items()])
    assert f * g == plain_product(f, g)
    assert (f + g) - g == f
    assert hash((f + g) - g) == hash(f)


@given(polynomials(3))
def test_division_is_exact_or_refused(triple):
    f, g, h = triple
    if not len(g):
        return
    assert plain_product(f, g).divide(g) == f
    if len(g) > 1 and len(h) and max(f.degrees + g.degrees + h.degrees) <= 4:
        # Only a monomial divides a monomial.
        assert (plain_product(f, g) + h.take(slice(1))).divide(g) is None


@pytest.mark.parametrize("field", FIELDS[5:], ids=str)
def test_dense_operands(field):
    base = Terms.from_dict(
        field,
        3,
        {m: field(c) for m, c in {(1, 0, 0): 1, (0, 1, 0): -1, (0, 0, 1): 5, (0, 0, 0): 7}.items()},
    )
    f, g = base**6 + base, base**5
    assert f * g == plain_product(f, g)
    assert (f * g).divide(f) == g


def test_a_quotient_can_outgrow_the_dividend():
    x, one = Terms.variable(QQ, 1, 0), Terms.constant(QQ, 1, QQ.one)
    f, g = (x**30 - one) ** 40, (x - one) ** 40
    quotient = f.divide(g)
    assert quotient.bits > f.bits + 128
    assert quotient == Terms.from_dict(QQ, 1, {(i,): QQ.one for i in range(30)}) ** 40


def test_a_coefficient_alone_can_spoil_a_division():
    f = Terms.from_dict(QQ, 1, {(2,): QQ(1), (0,): QQ(1)})
    assert f.divide(Terms.from_dict(QQ, 1, {(1,): QQ(3), (0,): QQ(1)})) is None
    assert f.divide(Terms.from_dict(QQ, 1, {(1,): QQ(2), (0,): QQ(1)})) is None


@given(polynomials(1))
def test_canonical_form(single):
    (f,) = single
    unit, g = f.canonical()
    assert g.scale(unit) == f
    if len(f) and f.field is QQ:
        values = [Fraction(str(c)) for c in g.coefficients()]
        assert values[0] > 0
        assert all(v.denominator == 1 for v in values)
        assert np.gcd.reduce(np.array([abs(v.numerator) for v in values], object)) == 1
    elif len(f):
        assert g.leading_coefficient == 1


@given(polynomials(1))
def test_ranges_and_rearrangements(single):
    (f,) = single
    if not len(f) or not f.nvars:
        return
    columns = list(zip(*f.monomials(), strict=True))
    assert f.degrees == list(map(max, columns))
    assert f.valuations == list(map(min, columns))
    assert f.total_degree == max(map(sum, f.monomials()))
    assert f.strip().shift(f.valuations) == f
    assert f.strip().reverse(0).reverse(0) == f.strip()
    backwards = range(f.nvars)[::-1]
    assert f.select(backwards) == from_pairs(f, ((m[::-1], c) for m, c in f.items()))
    assert f.select(backwards).embed(backwards, f.nvars) == f


def test_limits_stop_a_product():
    f = Terms.sum([Terms.variable(QQ, 20, i) for i in range(20)])
    with Limits(terms=100), pytest.raises(LimitError, match="terms=100"):
        f * f
    with pytest.raises(LimitError, match="2\\^63"):
        f.shift([2**62] * 20) ** 2


@pytest.mark.parametrize("nvars", [0, 1, 3])
def test_very_long_coefficients(nvars):
    rng = random.Random(nvars)
    f, g = (
        Terms.from_dict(
            QQ, nvars, {(i,) * nvars: QQ(6**3000 * rng.getrandbits(9000)) for i in range(3)}
        )
        for _ in range(2)
    )
    assert f * g == plain_product(f, g)
    assert (f * g).divide(g) == f
    assert int(f.canonical()[0]) % 6**3000 == 0
    if nvars:
        assert (f * g + Terms.constant(QQ, nvars, QQ.one)).divide(g) is None


@pytest.mark.parametrize("common", [2**64, 2**200, 3**90, -(6**70), 2**64 + 1])
def test_a_long_content_is_divided_out(common):
    primitive = {(2,): QQ(5), (1,): QQ(-(7**40)), (0,): QQ(-1)}
    f = Terms.from_dict(QQ, 1, {m: c * common for m, c in primitive.items()})
    assert f.canonical() == (common, Terms.from_dict(QQ, 1, primitive))
