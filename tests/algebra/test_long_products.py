"""Products and quotients long enough for every table, batch and thread, against python-flint."""

import random

import pytest

from sparsefactor import _kernel
from sparsefactor._algebra.fields import QQ, finite_field
from sparsefactor._algebra.flint_arrays import to_flint
from sparsefactor._algebra.products import LongDivision
from sparsefactor._algebra.terms import Terms
from sparsefactor._runtime.control import supervised

#: Variables, their degree, and how many of them a term has.
SHAPES = [
    (1, 3000, 1),
    (2, 40, 2),
    (2, 2**40, 2),
    (4, 5, 4),
    (5, 300, 2),
    (9, 2, 9),
    (12, 1, 12),
    (25, 3, 25),
    (70, 2, 3),
]
#: A characteristic, and the bits of a coefficient.
RINGS = [(0, 1), (0, 40), (0, 80), (0, 200), (2, 1), (3, 2), (2**31 - 1, 31), (2**127 - 1, 127)]


def random_terms(rng, shape, ring, count):
    (nvars, degree, width), (p, bits) = shape, ring
    field, found = finite_field(p) if p else QQ, {}
    for _ in range(count):
        monomial = [0] * nvars
        for variable in rng.sample(range(nvars), width):
            monomial[variable] = rng.randint(0, degree)
        found[tuple(monomial)] = field(rng.choice([-1, 1]) * (rng.getrandbits(bits) | 1))
    return Terms.from_dict(field, nvars, found)


@pytest.mark.parametrize("shape", SHAPES, ids=str)
@pytest.mark.parametrize("ring", RINGS, ids=lambda ring: f"{ring[0]:.3g}-{ring[1]}")
def test_products_and_quotients(shape, ring):
    rng = random.Random(f"{shape}{ring}")
    f, g = (random_terms(rng, shape, ring, n) for n in rng.choice([(70, 70), (9, 500), (25, 200)]))
    product = f * g
    assert to_flint(product) == to_flint(f) * to_flint(g)
    assert (product.valuations, product.degrees) == _kernel.exponent_ranges(product.exponents)
    assert product.divide(f) == g
    assert product.divide(g) == f
    if shape[1] < 100:
        row = rng.randrange(len(product))
        assert (product - product.take(slice(row, row + 1))).divide(g) is None


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_threads_and_instruction_sets_change_nothing(shape):
    rng = random.Random(str(shape))
    f, g = (random_terms(rng, shape, (0, 2), n) for n in (500, 400))
    product = f * g
    with supervised(threads=3):
        assert f * g == product
        assert product.divide(g) == f
        if shape[1] < 100:
            row = len(product) // 2
            assert (product - product.take(slice(row, row + 1))).divide(g) is None
        with pytest.raises(LongDivision):
            product.divide(g, most_terms=len(f) - 1)
    _kernel.use_instruction_set("portable")
    try:
        assert f * g == product
        assert product.divide(f) == g
    finally:
        _kernel.use_instruction_set(_kernel.instruction_sets()[-1])


@pytest.mark.parametrize("power", [1, 2, 7, 20])
def test_dividing_by_a_power(power):
    rng = random.Random(power)
    g, h = (random_terms(rng, (3, 2, 3), (0, 5), n) for n in (3, 10))
    assert (g**power * h).divide_by_power(g, power) == h
    assert (g ** (power - 1) * h).divide_by_power(g, power) is None
