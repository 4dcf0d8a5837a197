"""The forced engine against FLINT, on small products of awkward kinds."""

import random

import pytest
from oracles.engine import engine_factors, flint_factors, product, random_element, random_terms

from sparsefactor._algebra.fields import QQ, finite_field
from sparsefactor._algebra.terms import Terms


def small(rng, field, nvars):
    return random_terms(rng, field, nvars, rng.randint(2, 5), rng.randint(1, 3))


def plain(rng, field, nvars):
    return [small(rng, field, nvars) for _ in range(rng.randint(1, 3))]


def repeated(rng, field, nvars):
    return [
        small(rng, field, nvars) ** rng.randint(1, 4),
        small(rng, field, nvars) ** rng.randint(1, 2),
    ]


def shared_ends(rng, field, nvars):
    y = Terms.variable(field, nvars, rng.randrange(nvars))
    lead, tail = small(rng, field, nvars), small(rng, field, nvars)
    return [lead * y**5 + small(rng, field, nvars) * y + tail for _ in range(2)]


def equal_supports(rng, field, nvars):
    support = small(rng, field, nvars).monomials()
    return [
        Terms.from_dict(field, nvars, {m: random_element(rng, field, 2) for m in support})
        for _ in range(rng.randint(2, 3))
    ]


def norm_forms(rng, field, nvars):
    g, h = (random_terms(rng, field, nvars, rng.randint(1, 2), 2) for _ in range(2))
    power, scale = rng.choice([(4, 1), (4, 4), (2, 1), (2, -2), (3, -2), (6, -1)])
    return [g**power + (h**power).scale(field(scale)), small(rng, field, nvars)]


def permuted(rng, field, nvars):
    g = small(rng, field, nvars)
    return [g.select(rng.sample(range(nvars), nvars)) for _ in range(rng.randint(2, 3))]


def in_a_sublattice(rng, field, nvars):
    rank = rng.randint(1, nvars)
    basis = [[rng.choice([0, 0, 1, 2, 3, 4]) for _ in range(nvars)] for _ in range(rank)]
    pieces = [random_terms(rng, field, rank, rng.randint(2, 3), 2) for _ in range(2)]
    return [g.with_exponents(g.exponents.astype(int) @ basis) for g in pieces]


KINDS = [plain, repeated, shared_ends, equal_supports, norm_forms, permuted, in_a_sublattice]
ROUNDS = {QQ: 300, **{finite_field(p): 30 for p in (2, 3, 5, 101, 257, 2053, 2**31 - 1)}}


@pytest.mark.parametrize("field", ROUNDS, ids=str)
@pytest.mark.parametrize("kind", KINDS)
def test_products(kind, field, effort):
    for seed in range(round(ROUNDS[field] * effort)):
        rng = random.Random(seed)
        f = product(kind(rng, field, rng.randint(2, 4)))
        if len(f):
            assert engine_factors(f) == flint_factors(f), seed
