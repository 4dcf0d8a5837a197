"""The dense path by itself, on products whose factors are known."""

import itertools
import math
import random

import pytest
from oracles.engine import engine_factors, expected, product, random_element, random_irreducible

import sparsefactor as sf
from sparsefactor._algebra.fields import QQ, finite_field, standard_field
from sparsefactor._algebra.terms import Terms
from sparsefactor._algebra.transforms import transform_primes
from sparsefactor._engine.dense import all_factors, costs, split_dense

FIELDS = [QQ, *map(finite_field, (2, 3, 7, 32003, 2**61 - 1)), standard_field(2, 4)]


@pytest.fixture(autouse=True)
def at_any_density(monkeypatch):
    monkeypatch.setattr(costs, "RESIDUE_COST", 0)
    monkeypatch.setattr(all_factors, "DENSE_CELLS_FOR_EACH_TERM", 10**6)


def dense(f, variable=0, trailing=False):
    end = f.coefficient(variable, 0 if trailing else f.degrees[variable])
    found = split_dense(f, variable, trailing, list(engine_factors(end.strip())))
    assert found is not None
    assert len(dict(found)) == len(found)
    return dict(found)


def read(text, field=QQ):
    return sf.Poly(text, field=field.name)._terms


@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize(("nvars", "degree"), [(2, 7), (3, 2)])
def test_products_of_irreducibles(field, nvars, degree, effort):
    for seed in range(round(6 * effort)):
        rng = random.Random(f"{field} {nvars} {seed}")
        pieces, count = [], rng.randint(1, 4)
        while len(pieces) < count:
            size = rng.randint(2, 12), rng.randint(1, degree), rng.choice([3, 3, 90])
            if (g := random_irreducible(rng, field, nvars, *size)).degrees[0] and not any(
                g.valuations
            ):
                pieces += [g] * rng.choice([1, 1, 1, 2, 3])
        assert dense(product(pieces), 0, seed % 2 == 1) == expected(pieces)


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_many_planes(field):
    rng, units = random.Random(1), [(1, 0, 0), (0, 1, 0), (0, 0, 1), (0, 0, 0)]
    pieces = [
        Terms.from_dict(field, 3, {m: random_element(rng, field) for m in units}) for _ in range(14)
    ]
    assert dense(product(pieces)) == expected(pieces)


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_high_multiplicities(field):
    pieces = [read("x^5 + x*y + y", field)] * 12 + [read("x*y + x + 1", field)] * 25
    assert dense(product(pieces)) == expected(pieces)


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_a_small_factor_of_a_large_one(field):
    rng = random.Random(2)
    pieces = [random_irreducible(rng, field, 2, 300, 40), read("x*y + x + 1", field)]
    assert dense(product(pieces)) == expected(pieces)


def test_an_image_that_splits_at_every_small_integer():
    x, y = (Terms.variable(QQ, 2, i) for i in range(2))
    left, right = (product([v - Terms.constant(QQ, 2, QQ(k)) for k in range(24)]) for v in (x, y))
    f, lines = left - right, [read("x - y"), read("x + y - 23")]
    assert dense(f) == expected([*lines, f.divide(product(lines))])


@pytest.mark.parametrize(("n", "p"), [(30, 31), (30, 29), (21, 32003), (24, 0)])
def test_differences_of_chebyshev_polynomials(n, p):
    """Over the closure they are x - y, x + y for even n, and a conic for each pair of roots."""
    field = finite_field(p) if p else QQ

    def chebyshev(v):
        a, b = v**0, v
        for _ in range(n):
            a, b = b, (v * b).scale(field(2)) - a
        return a

    def conjugates(k):
        units = [p**i for i in range(n)] if p else [u for u in range(n) if math.gcd(u, n) == 1]
        return frozenset(sign * k * unit % n for unit in units for sign in (1, -1))

    f = chebyshev(Terms.variable(field, 2, 0)) - chebyshev(Terms.variable(field, 2, 1))
    found = dense(f)
    assert len(found) == len(set(map(conjugates, range(n))))
    assert product(list(found)) == f.canonical()[1]


@pytest.mark.parametrize("p", [2, 3, 7])
def test_factors_that_split_over_an_extension_stay_whole(p):
    field = finite_field(p)
    quadratic = "x^2 + x*y + y^2" if p == 2 else "x^2 + y^2"
    pieces = [read(quadratic, field), read("x^2*y + x + y^3", field), read("x + y + 1", field)]
    assert dense(product(pieces)) == expected(pieces)


def test_coefficients_that_the_first_primes_divide():
    p, q = itertools.islice(transform_primes(), 2)
    pieces = [read(f"x^2 + {p * q}*x*y + y + 1"), read(f"{q}*x*y + x + {p + 1}")]
    assert dense(product(pieces)) == expected(pieces)
