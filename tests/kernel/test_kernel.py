"""Each kernel routine against python-flint or a few lines of Python."""

import itertools
import math
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sparsefactor import _kernel
from sparsefactor._algebra.fields import FiniteField, finite_field, standard_field
from sparsefactor._algebra.limbs import to_integers, to_limbs
from sparsefactor._engine.curves.hensel import Hensel, Seed
from sparsefactor._runtime.control import supervised
from sparsefactor._runtime.errors import Timeout

PRIMES = [
    2,
    65537,
    2**32 - 5,
    2**32 + 15,
    2**62 - 57,
    2**63 - 25,
    2**64 - 59,
    2**64 + 13,
    2**127 - 1,
    2**128 - 159,
    2**521 - 1,
]
EXTENSIONS = [(2, 11), (3, 7), (2, 24), (2, 63), (2, 64), (2**63 - 25, 2), (2**127 - 1, 3)]
FIELDS = [*map(finite_field, PRIMES), *itertools.starmap(standard_field, EXTENSIONS)]
every_field = pytest.mark.parametrize("field", FIELDS, ids=lambda field: str(field)[:24])


@pytest.fixture(params=_kernel.instruction_sets())
def _each_instruction_set(request):
    _kernel.use_instruction_set(request.param)
    yield
    _kernel.use_instruction_set(_kernel.instruction_sets()[-1])


def elements(field, count, seed=0):
    rng, p = random.Random(seed), field.characteristic
    draws = (
        [rng.choice([0, p - 1, rng.randrange(p), rng.randrange(p)]) for _ in range(field.degree)]
        for _ in range(count)
    )
    return list(map(field.from_coordinates, draws))


@every_field
def test_elementwise_arithmetic(field):
    k, a, b = field.arithmetic, elements(field, 60), elements(field, 20, 1)
    pairs = list(zip(a, itertools.cycle(b)))
    x, y = field.encode(a), field.encode(b)
    assert field.decode(k.add(x, y)) == [u + v for u, v in pairs]
    assert field.decode(k.subtract(x, y)) == [u - v for u, v in pairs]
    assert field.decode(k.multiply(x, y)) == [u * v for u, v in pairs]
    assert field.decode(k.invert(x)) == [u if u == 0 else 1 / u for u in a]
    assert field.decode(k.powers(y, 4)) == [v**i if i else field.one for v in b for i in range(4)]


@every_field
@given(st.lists(st.integers(-(2**700), 2**700) | st.integers(-(2**63), 2**63 - 1), max_size=4))
def test_reading_integers(field, values):
    encoded = field.arithmetic.encode(to_limbs(values)[:, None])
    assert field.decode(encoded) == list(map(field, values))


@every_field
@pytest.mark.usefixtures("_each_instruction_set")
@pytest.mark.parametrize("length", [1, 17, 131])
def test_sums_of_products_and_series(field, length):
    k, a, b = field.arithmetic, elements(field, length), elements(field, length, 1)
    x, y, largest = field.encode(a), field.encode(b), field.encode([field(-1)] * length)
    assert field.decode(k.dots(x[None], y[None])) == [sum(map(lambda u, v: u * v, a, b))]
    assert field.decode(k.dots(largest[None], largest[None])) == [field(length)]

    def coefficients(polynomial, count):
        return [polynomial[i] for i in range(count)]

    for step, precision in itertools.product([1, -1], [1, length // 2 + 1, length + 2]):
        shifted = field.polynomial(a).compose(field.polynomial([field(step), field.one]))
        wide = np.repeat(x[:, None], 9, axis=1)
        assert field.decode(k.shift(wide, precision, step < 0)[:, 8]) == coefficients(
            shifted, precision
        )


@pytest.mark.parametrize("field", FIELDS[1:], ids=lambda field: str(field)[:24])
def test_lifting_gives_the_factor_and_its_derivative(field):
    orders, u, cofactor = 40, [field.zero, field.one], [field.one, field.zero, field.one]

    def series(width, seed):
        return [field.polynomial(elements(field, width, seed + i)) for i in range(orders)]

    def times(a, b):
        return [sum(a[i] * b[j - i] for i in range(j + 1)) for j in range(orders)]

    def array(parts, width):
        flat = [part[j][i] for j in range(orders) for part in parts for i in range(width)]
        return field.encode(flat).reshape(orders, len(parts), width, -1)

    g, h, dg, dh = series(2, 0), series(3, 100), series(2, 200), series(3, 300)
    g[0], h[0] = field.polynomial(u), field.polynomial(cofactor)
    df = [a + b for a, b in zip(times(dg, h), times(g, dh), strict=True)]
    images, wanted = array([times(g, h), df], 4), array([g, dg], 2)
    lifted = Hensel(field, images[0, 0], Seed(u, 1)).lift_series(images, wanted[:, :, -1])
    assert np.array_equal(lifted, wanted)


@every_field
@pytest.mark.parametrize(("nvars", "degree"), [(3, 300), (40, 2)])
def test_passes_over_monomials(field, nvars, degree):
    rng, k = np.random.default_rng(0), field.arithmetic
    exponents = (rng.integers(0, degree + 1, (50, nvars)) * (rng.random((50, nvars)) < 0.5)).astype(
        np.uint16
    )
    index = _kernel.Monomials(exponents, [degree] * nvars)
    weights = rng.integers(-99, 99, nvars)
    assert np.array_equal(index.weigh(weights.tolist()), exponents @ weights)
    coefficients, point = elements(field, 50), elements(field, nvars, 1)
    values = [
        math.prod((a**e for a, e in zip(point, row, strict=True) if e), start=c)
        for c, row in zip(coefficients, exponents.tolist(), strict=True)
    ]
    found = index.evaluate(k, field.encode(coefficients), field.encode(point))
    assert field.decode(found) == values
    assert index.extent(weights.tolist()) == (min(exponents @ weights), max(exponents @ weights))
    keys = exponents @ abs(weights)
    derived = index.derive(k, found, [abs(weights).tolist()])
    assert field.decode(derived[:, 1]) == [
        v * int(key) for v, key in zip(values, keys, strict=True)
    ]
    spread = index.spread(k, derived, [-1] + [0] * (nvars - 1), -degree, degree + 1)
    cells = degree - exponents[:, 0].astype(np.int64)
    assert np.array_equal(spread, k.scatter(cells, derived, degree + 1))
    assert field.decode(k.scatter(np.arange(50) % 3, found, 3)) == [
        sum(values[i::3]) for i in range(3)
    ]


@pytest.mark.parametrize("field", [FIELDS[4], FIELDS[7]], ids=["word", "big"])
def test_threads_change_no_pass(field):
    exponents = np.random.default_rng(0).integers(0, 5, (70_001, 9), np.uint8)
    k, ones = field.arithmetic, field.encode([field.one]).repeat(len(exponents), axis=0)

    def passes(threads):
        with supervised(threads=threads):
            index = _kernel.Monomials(exponents, [4] * 9)
            values = index.evaluate(k, ones, field.encode(list(map(field, range(2, 11)))))
            outer = _kernel.outer_terms(exponents, range(9), range(9, 0, -1))
            derived = index.derive(k, values, [range(9)])
            return index.spread(k, derived, [1] * 9, 0, 37).tolist(), index.extent(range(9)), outer

    assert passes(3) == passes(1)


@pytest.mark.parametrize("field", [FIELDS[4], FIELDS[7]], ids=["word", "big"])
def test_threads_share_a_product_of_arrays(field):
    a, b = elements(field, 7), elements(field, 11, 1)
    with supervised(threads=3):
        products = field.arithmetic.multiply(np.tile(field.encode(a), (44_000, 1)), field.encode(b))
    period = field.encode([a[i % 7] * b[i % 11] for i in range(77)])
    assert np.array_equal(products, np.tile(period, (4000, 1)))


def test_threads_find_steps_across_their_shards():
    exponents = np.indices((50, 50, 50), np.uint8).reshape(3, -1).T[::-1].copy()
    with supervised(threads=3):
        pairs = _kernel.step_pairs(exponents, [49] * 3, [-20, 0, 0], len(exponents))
    assert pairs.tolist() == [[i, i + 20 * 2500] for i in range(30 * 2500)]


def test_an_error_in_a_further_thread_reaches_the_caller():
    exponents, k = np.arange(200_000, dtype=np.uint32)[:, None], FIELDS[4].arithmetic
    index, values = (
        _kernel.Monomials(exponents // 199_000, [1]),
        np.ones((200_000, 1, 1), np.uint64),
    )
    with supervised(threads=3), pytest.raises(ValueError, match="out of range"):
        index.spread(k, values, [1], 0, 1)


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1, max_size=30))
def test_outer_terms_hold_the_whole_boundary(points):
    def side(a, b, c):
        return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

    boundary = {
        i
        for i, a in enumerate(points)
        if len(set(points)) == 1
        or any(b != a and all(side(a, b, c) >= 0 for c in points) for b in points)
    }
    outer = _kernel.outer_terms(np.array(points, np.uint8), [1, 0], [0, 1])
    assert len(outer) == len(set(outer))
    assert boundary <= set(outer)


@pytest.mark.parametrize("nvars", [2, 3, 11])
def test_outer_terms_hold_the_extremes_of_many(nvars):
    rng = np.random.default_rng(nvars)
    exponents = rng.integers(0, 200, (5000, nvars), np.uint8)
    weights = rng.integers(-1000, 1000, (2, nvars))
    outer = _kernel.outer_terms(exponents, *weights.tolist())
    heights = exponents @ weights.T @ rng.integers(-99, 99, (2, 500))
    assert set(heights.argmax(axis=0)) <= set(outer)
    assert len(outer) < 1000


@given(st.sets(st.tuples(*[st.integers(0, 3)] * 3)), st.tuples(*[st.integers(-3, 3)] * 3))
def test_pairs_one_step_apart(support, step):
    rows = sorted(support, reverse=True)
    moved = (tuple(map(int.__add__, row, step)) for row in rows)
    wanted = [[i, rows.index(row)] for i, row in enumerate(moved) if row in support]
    exponents = np.array(rows, np.uint8).reshape(-1, 3)
    assert _kernel.step_pairs(exponents, [3] * 3, step, 99).tolist() == wanted
    assert _kernel.step_pairs(exponents, [3] * 3, step, 2).tolist() == wanted[:2]


@pytest.mark.usefixtures("_each_instruction_set")
@pytest.mark.parametrize("degree", [2, 11, 33, 63])
def test_binary_fields_with_and_without_the_instruction(degree):
    field = FiniteField(2, standard_field(2, degree).modulus, "a")
    a, b = elements(field, 50), elements(field, 50, 1)
    products = field.arithmetic.multiply(field.encode(a), field.encode(b))
    assert field.decode(products) == [u * v for u, v in zip(a, b, strict=True)]


@given(st.lists(st.integers(-(2**200), 2**200), min_size=1, max_size=5), st.integers(1, 2**64 - 1))
def test_dividing_by_a_word(values, divisor):
    quotients, remainders = _kernel.divide_by_word(to_limbs(values), divisor)
    assert to_integers(quotients) == [abs(v) // divisor * (1 if v > 0 else -1) for v in values]
    assert remainders.tolist() == [abs(v) % divisor for v in values]


def test_counting_matches():
    exponents = np.random.default_rng(0).integers(0, 3, (1001, 7), np.uint8)
    monomial = [0, 1, 2, 0, 1, 2, 0]
    assert (
        _kernel.count_matches(exponents, monomial) == (exponents == monomial).sum(axis=0).tolist()
    )


def test_a_deadline_stops_a_loop_of_hours():
    with supervised(timeout=0), pytest.raises(Timeout):
        FIELDS[1].arithmetic.shift(np.ones((10**7, 1), np.uint64), 10**7, False)
