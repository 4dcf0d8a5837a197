"""Products of polynomials in single monomials, read off the edges of the Newton polytope."""

import itertools
import random

import pytest
from oracles.engine import flint_factors, product

from sparsefactor._algebra.fields import QQ
from sparsefactor._algebra.terms import Terms
from sparsefactor._engine.shortcuts.zonotopes import edge_factors


def binomial(first, second, sign):
    return Terms.from_dict(QQ, len(first), {tuple(first): QQ(1), tuple(second): QQ(sign)})


@pytest.mark.parametrize("nvars", [2, 3, 4])
@pytest.mark.parametrize("seed", range(5))
def test_products_of_binomials(nvars, seed):
    rng = random.Random(seed)
    monomials = list(itertools.product(range(5), repeat=nvars))
    pieces = [binomial(*rng.sample(monomials, 2), rng.choice([1, -1])) for _ in range(7)]
    f = product(pieces + pieces[:2]).strip().scale(QQ(-6) / 5)
    assert dict(edge_factors(f)) == flint_factors(f)


def test_a_palindrome_with_the_same_edges_is_refused():
    f = product([binomial((a, 0), (0, b), 1) for a, b in itertools.product((1, 2, 3), repeat=2)])
    f *= binomial((1, 1), (0, 0), 1) * binomial((2, 1), (0, 0), 1)
    assert edge_factors(f) is not None
    middle = [degree // 2 for degree in f.degrees]
    opposite = list(map(int.__sub__, f.degrees, middle))
    assert edge_factors(f + binomial(middle, opposite, 1)) is None
