"""Products and quotients in a full box, against sums of products of terms."""

import itertools
import random

import pytest
from oracles.engine import random_terms

from sparsefactor._algebra import kronecker, products
from sparsefactor._algebra.fields import QQ, finite_field, standard_field
from sparsefactor._algebra.fields.number import number_field
from sparsefactor._algebra.terms import Terms
from sparsefactor._algebra.transforms import transform_primes

CASES = [(QQ, 3), (QQ, 63), (QQ, 700), (standard_field(3, 4), 0)]
CASES += [(finite_field(p), 0) for p in (2, 32003, 2**63 - 25, 2**127 - 1)]


@pytest.fixture(autouse=True)
def whatever_the_cost(monkeypatch):
    monkeypatch.setattr(kronecker, "_pair_cost", lambda a, bits: 10**9)


def term_by_term(a, b):
    sums = {}
    for (m, x), (n, y) in itertools.product(a.items(), b.items()):
        monomial = tuple(map(int.__add__, m, n))
        sums[monomial] = sums.get(monomial, a.field.zero) + x * y
    return Terms.from_dict(a.field, a.nvars, sums)


def integral(rng, field, nvars, bits):
    f = random_terms(rng, field, nvars, 25, 12 // nvars, bits).canonical()[1]
    return f.shift([rng.choice([0, 0, 250, 2**40]) for _ in range(nvars)])


@pytest.mark.parametrize(("field", "bits"), CASES, ids=str)
@pytest.mark.parametrize("nvars", [1, 2, 4])
def test_products_and_quotients(field, bits, nvars):
    rng = random.Random(nvars)
    a, b = integral(rng, field, nvars, bits), integral(rng, field, nvars, bits)
    f = term_by_term(a, b)
    assert Terms(field, *kronecker.dense_product(a, b)) == f
    assert Terms(field, *kronecker.dense_product(a, a)) == term_by_term(a, a)
    assert Terms(field, *kronecker.dense_quotient(f, b)) == a
    for row in 0, len(f) // 2, len(f) - 1:
        assert kronecker.dense_quotient(f + f.take(slice(row, row + 1)), b) == "inexact"


# The first has factors modulo every prime, and the second has integers with denominators.
@pytest.mark.parametrize("modulus", [(1, 0, 0, 0, 1), (-5, 0, 1), (-(10**20), 3, 0, 7)], ids=str)
@pytest.mark.parametrize("bits", [3, 150])
def test_number_fields(modulus, bits, monkeypatch):
    monkeypatch.setattr(products, "_divide_integers", None)
    rng, field = random.Random(bits), number_field(modulus)
    a, b = (random_terms(rng, field, 2, 25, 6, bits).scale(1 / (field.root + 3)) for _ in range(2))
    f = term_by_term(a, b)
    assert (
        Terms.from_arrays(field, *kronecker.dense_product(a, b), a.denominator * b.denominator) == f
    )
    assert f.divide(b) == a
    for row in 0, len(f) // 2, len(f) - 1:
        assert (f + f.take(slice(row, row + 1))).divide(b) is None


def polynomial(terms):
    return Terms.from_dict(QQ, 2, {m: QQ(c) for m, c in terms.items()})


def test_a_quotient_in_one_variable_alone_is_refused():
    # With x = y^3 this is (y + 1) (y^2 + 1), but y^2 times y carries over into x.
    f = polynomial({(1, 0): 1, (0, 2): 1, (0, 1): 1, (0, 0): 1})
    assert kronecker.dense_quotient(f, polynomial({(0, 1): 1, (0, 0): 1})) == "inexact"


def test_a_remainder_that_the_first_primes_divide_is_seen():
    p, q = itertools.islice(transform_primes(), 2)
    g = polynomial({(1, 0): 1, (0, 1): 2, (0, 0): 3})
    f = term_by_term(g, g) + polynomial({(0, 0): p * q})
    assert kronecker.dense_quotient(f, g) == "inexact"


def test_a_quotient_with_longer_coefficients_than_the_dividend():
    f, g = polynomial({(30, 0): 1, (0, 0): -1}) ** 20, polynomial({(1, 0): 1, (0, 0): -1}) ** 20
    quotient = Terms(QQ, *kronecker.dense_quotient(f, g))
    assert quotient.bits > f.bits + 64
    assert term_by_term(quotient, g) == f


def test_constants_in_no_variables():
    a, b, f = (Terms.constant(QQ, 0, QQ(n)) for n in (3**200, 5**200, 15**200))
    assert Terms(QQ, *kronecker.dense_product(a, b)) == f
    assert Terms(QQ, *kronecker.dense_quotient(f, Terms.constant(QQ, 0, QQ.one))) == f
