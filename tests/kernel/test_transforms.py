"""Transforms and what is built on them, in each instruction set, against python-flint."""

import itertools
import math
import random

import flint
import numpy as np
import pytest

from sparsefactor._algebra import series, transforms
from sparsefactor._algebra.fields import finite_field, standard_field
from sparsefactor._algebra.limbs import to_integers, to_limbs
from sparsefactor._algebra.norm_factoring import factor_by_norm
from sparsefactor._engine.curves import factor_tree, hensel
from sparsefactor._engine.curves.factor_tree import FactorTree
from sparsefactor._engine.curves.hensel import Hensel, Seed
from sparsefactor._kernel import transforms as kernel
from sparsefactor._runtime.control import supervised
from sparsefactor._runtime.errors import Timeout

PRIMES = list(itertools.islice(transforms.transform_primes(), 5))
ORDERS = [(2, 1), (3, 1), (257, 1), (32003, 1), (998244353, 1), (PRIMES[0], 1), (2**50 - 27, 1)]
ORDERS += [(2**50 + 55, 1), (2**63 - 25, 1), (2, 11), (7, 3), (2**61 - 1, 2)]
ORDERS += [(2**89 - 1, 1), (2**89 - 1, 2)]


@pytest.fixture(params=ORDERS, ids=str)
def field(request):
    return standard_field(*request.param)


@pytest.fixture(params=kernel.instruction_sets())
def instructions(request):
    kernel.use_instruction_set(request.param)
    yield
    kernel.use_instruction_set(kernel.instruction_sets()[-1])


def elements(field, *shape, seed=0):
    size = math.prod(shape), field.degree, 2
    limbs = np.random.default_rng([seed, *shape]).integers(2**63, size=size, dtype=np.uint64)
    return field.arithmetic.encode(limbs).reshape(*shape, -1)


def in_flint(field, column):
    return field.polynomial(field.decode(column))


def test_the_primes_are_prime_and_none_is_skipped():
    candidates = range(2**50 - 2**32 + 1, PRIMES[-1] - 1, -(2**32))
    assert [n for n in candidates if flint.fmpz(n).is_prime()] == PRIMES


@pytest.mark.parametrize("p", [PRIMES[0], 998244353, 12289])
@pytest.mark.parametrize("length", [1, 2, 8, 32, 4096])
def test_transforms_give_values_at_roots_of_unity(instructions, p, length):
    coefficients = elements(finite_field(p), 3, length, 5)[..., 0]
    root = transforms.root_of_unity(p, length)
    assert pow(root, length, p) == 1
    assert length == 1 or pow(root, length // 2, p) == p - 1
    values = transforms.evaluate(p, coefficients, 1)
    f = flint.nmod_poly(coefficients[2, :, 3].tolist(), p)
    for i in {0, length // 3, length - 1}:
        assert values[2, i, 3] == int(f(pow(root, i, p)))
    assert np.array_equal(transforms.interpolate(p, values, -2), coefficients)


def test_a_length_without_roots_is_refused():
    with pytest.raises(ValueError, match="no transform"):
        transforms.evaluate(13, np.zeros(8, np.uint64), 0)


@pytest.mark.parametrize(("m", "n", "start", "stop"), [(2, 3, 0, 9), (70, 90, 60, 95)])
def test_products(instructions, field, m, n, start, stop):
    a, b = elements(field, m, 2), elements(field, n, 2)
    for other in b, b[:, 1]:
        product = series.multiply(field, a, other, stop, start)
        expected = in_flint(field, a[:, 1]) * in_flint(field, b[:, 1])
        assert field.decode(product[:, 1]) == [expected[i] for i in range(start, stop)]


@pytest.mark.parametrize("p", [32003, 2**19 - 1, PRIMES[0], 2**44 + 7, 2**63 - 25])
@pytest.mark.parametrize("length", [2**11, 2**13, 20_000])
def test_products_of_the_largest_residues(instructions, p, length):
    field = finite_field(p)
    a = np.full((length, 1), p // 2, np.uint64)
    b = a + (np.arange(length, dtype=np.uint64)[:, None] < 5)
    product = series.multiply(field, a, b, 2 * length)
    assert in_flint(field, product) == in_flint(field, a) * in_flint(field, b)


@pytest.mark.parametrize("bits", [1, 24, 63, 64, 200, 3000])
def test_integer_products(instructions, bits):
    rng = random.Random(bits)
    a = [rng.choice([-(2**bits), 2**bits - 1, rng.getrandbits(bits), 0]) for _ in range(150)]
    for b in a, [-(2**bits)] * 99:
        x = np.arange(len(a)), to_limbs(a)
        y = x if b is a else (np.arange(len(b)), to_limbs(b))
        powers, limbs = kernel.multiply_integers(*x, *y, 300, 2 * bits + 8, 2)
        expected = (flint.fmpz_poly(a) * flint.fmpz_poly(b)).coeffs()
        found = list(zip(powers.tolist(), to_integers(limbs), strict=True))
        assert found[::-1] == [(i, c) for i, c in enumerate(expected) if c]


def test_integers_from_residues(instructions):
    top = math.prod(PRIMES) * 49 // 100
    values = [0, 1, -1, top, -top, 2**63, -(2**63), 2**128, -(2**128) - 1]
    residues = np.array([[value % p for value in values] for p in PRIMES], np.uint64)
    assert to_integers(kernel.from_residues(PRIMES, residues, 1)) == values


@pytest.mark.parametrize("block", [1, 7, 100])
@pytest.mark.parametrize("length", [1, 5, 20, 50])
def test_ratios(field, length, block, monkeypatch):
    monkeypatch.setattr(series, "SHORTEST_BLOCK", block)
    a, b = elements(field, 37, 2), elements(field, length)
    b[0] = field.encode([field.one])
    assert np.array_equal(series.multiply(field, series.ratio(field, a, b, 37), b, 37), a)


@pytest.mark.parametrize(("length", "precision"), [(90, 90), (300, 50), (65, 80)])
@pytest.mark.parametrize("backwards", [False, True])
def test_shifts(field, length, precision, backwards, monkeypatch):
    monkeypatch.setattr(series, "ADDED_ORDERS", series.LARGEST_DIGIT)
    f = elements(field, length, 2)
    shifted = series.shift(field, f, precision, backwards)
    line = field.polynomial([field(-1 if backwards else 1), field.one])
    expected = in_flint(field, f[:, 1]).compose(line)
    assert field.decode(shifted[:, 1]) == [expected[i] for i in range(precision)]


def coprime_factors(field, orders, degrees):
    """Monic series, with their constant terms."""
    for seed in itertools.count():
        seeds = enumerate(degrees, seed * len(degrees))
        factors = [elements(field, orders, d + 1, seed=i) for i, d in seeds]
        for g in factors:
            g[:, -1] = series.resized(field.encode([field.one]), orders)
        starts = [in_flint(field, g[0]) for g in factors]
        if all(u.gcd(v) == 1 for u, v in itertools.combinations(starts, 2)):
            return factors, starts


@pytest.mark.parametrize(("orders", "degrees"), [(1, [1, 2]), (75, [3, 1, 12]), (9, [40, 25])])
def test_a_tree_lifts_every_factor(instructions, field, orders, degrees):
    factors, starts = coprime_factors(field, orders, degrees)
    f = factors[0]
    for g in factors[1:]:
        f = series.multiply_planes(field, f, g, orders, f.shape[1] + g.shape[1] - 1)
    for lifted, g in zip(FactorTree(field, starts).lift(f[:, None]), factors, strict=True):
        assert np.array_equal(lifted[:, 0], g)


@pytest.mark.parametrize("order", [(PRIMES[0], 1), (2**61 - 1, 1), (2, 11)], ids=str)
@pytest.mark.parametrize(("orders", "threads"), [(20, 1), (131, 1), (2100, 2)])
def test_lifting_with_leads_and_derivatives(order, orders, threads, monkeypatch):
    monkeypatch.setattr(hensel, "STEPS_FOR_EACH_RESIDUE", 0)
    field = standard_field(*order)
    g, h = elements(field, orders, 3, 4), elements(field, orders, 3, 7)

    def times(a, b):
        return series.multiply_planes(field, a, b, orders, 10)

    derived = [
        field.arithmetic.add(times(g[:, i], h[:, 0]), times(g[:, 0], h[:, i])) for i in (1, 2)
    ]
    f = np.stack([times(g[:, 0], h[:, 0]), *derived], axis=1)
    u = in_flint(field, g[0, 0])
    lifter = Hensel(field, f[0, 0], Seed((u / u.leading_coefficient()).coeffs(), 1))
    with supervised(threads=threads):
        assert np.array_equal(lifter.lift_series(f, g[:, :, -1]), g)


@pytest.mark.parametrize("degrees", [(1, 1), (1, 4), (3, 1)], ids=str)
@pytest.mark.parametrize("derivatives", [0, 2])
def test_newtons_iteration_lifts_a_linear_factor(field, degrees, derivatives, monkeypatch):
    monkeypatch.setattr(factor_tree, "NEWTON_ORDERS", 0)
    monkeypatch.setattr(factor_tree, "FIRST_ORDERS", 1)
    orders = 37
    factors, starts = coprime_factors(field, orders, degrees)
    g, h = (elements(field, orders, derivatives + 1, d + 1, seed=i) for i, d in enumerate(degrees))
    for jet, factor in zip((g, h), factors, strict=True):
        jet[:, :, -1] = 0
        jet[:, 0] = factor

    def times(i, j):
        return series.multiply_planes(field, g[:, i], h[:, j], orders, sum(degrees) + 1)

    derived = [field.arithmetic.add(times(i, 0), times(0, i)) for i in range(1, derivatives + 1)]
    lifted = factor_tree.Pair(field, *starts).lift(np.stack([times(0, 0), *derived], axis=1))
    assert [part.tolist() for part in lifted] == [g.tolist(), h.tolist()]


def test_a_deadline_stops_a_long_lift():
    field = finite_field(2**61 - 1)
    _, (u, v) = coprime_factors(field, 1, [2, 3])
    f = elements(field, 300_000, 1, 6)
    pair = hensel.Pair(field, u, v)
    with pytest.raises(Timeout), supervised(timeout=0):
        pair.lift(f)


@pytest.mark.parametrize("order", [(2, 1), (2, 2), (2, 3), (2, 4), (3, 2), (5, 3)], ids=str)
@pytest.mark.parametrize("seed", range(3))
def test_factoring_by_norms(order, seed):
    field = standard_field(*order)
    a, b, c = (in_flint(field, elements(field, n, seed=seed)) for n in (12, 40 + seed, 64))
    over_prime_field = field.polynomial([field(n) for n in [-1, *[0] * (20 + seed), 1]])
    f = a**2 * b * c * over_prime_field
    found = factor_by_norm(field, field.encode(f.coeffs()))
    assert sorted(map(str, found)) == sorted(map(str, field.factor_univariate(f.coeffs())))
