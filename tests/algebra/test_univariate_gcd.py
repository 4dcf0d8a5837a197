"""Greatest common divisors in one variable, against python-flint."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sparsefactor._algebra.fields import finite_field, standard_field
from sparsefactor._algebra.transforms import transform_primes
from sparsefactor._algebra.univariate_gcd import monic_gcd
from sparsefactor._runtime.control import supervised
from sparsefactor._runtime.errors import Timeout

PRIMES = [2, 3, 32003, next(transform_primes()), 2**63 - 25]


def random_polynomial(field, rng, length, density=1.0):
    def element():
        row = [rng.randrange(field.characteristic) for _ in range(field.degree)]
        return field.from_coordinates(row) if rng.random() < density else field.zero

    return field.polynomial([*(element() for _ in range(length - 1)), field.one])


def assert_as_in_flint(field, a, b):
    x, y = (field.encode([*f.coeffs(), field.zero]) for f in (a, b))
    for found in monic_gcd(field, x, y), monic_gcd(field, y, x):
        assert field.decode(found) == a.gcd(b).coeffs()


@given(
    st.sampled_from(PRIMES),
    st.lists(st.sampled_from([1, 2, 2, 3, 32, 33, 70, 300]), min_size=1, max_size=8),
    st.sampled_from([1.0, 0.03]),
)
def test_quotients_of_any_lengths(p, lengths, density):
    field, rng = finite_field(p), random.Random(str(lengths))
    a, *quotients = (random_polynomial(field, rng, n, density) for n in lengths)
    b = a * 0
    for quotient in quotients:
        a, b = a * quotient + b, a
    assert_as_in_flint(field, a, b)


@pytest.mark.parametrize("p", PRIMES)
@pytest.mark.parametrize(("length", "threads"), [(64, 1), (700, 1), (6000, 3)])
def test_long_common_factors(p, length, threads):
    field, rng = finite_field(p), random.Random(length)
    g, a, b = (random_polynomial(field, rng, length) for _ in range(3))
    with supervised(threads=threads):
        assert_as_in_flint(field, a * g, b * g)


@pytest.mark.parametrize("order", [(2, 11), (2**89 - 1, 1)], ids=str)
def test_fields_that_the_kernel_lacks(order):
    field, rng = standard_field(*order), random.Random(0)
    g, a, b = (random_polynomial(field, rng, 20) for _ in range(3))
    assert_as_in_flint(field, a * g, b * g)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_deadline_stops_a_long_gcd(threads):
    a, b = np.random.default_rng(0).integers(PRIMES[-1], size=(2, 10**6, 1), dtype=np.uint64)
    with pytest.raises(Timeout), supervised(timeout=0, threads=threads):
        monic_gcd(finite_field(PRIMES[-1]), a, b)
