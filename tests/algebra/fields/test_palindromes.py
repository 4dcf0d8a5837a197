"""Palindromes over the integers, factored at half their degree, against FLINT at the whole."""

import math
import random

import flint
import pytest

from sparsefactor._algebra.fields import rationals

X = flint.fmpz_poly([0, 1])


def reverse(f):
    return flint.fmpz_poly(f.coeffs()[::-1])


@pytest.mark.parametrize("seed", range(60))
def test_palindromes(seed, monkeypatch):
    monkeypatch.setattr(rationals, "LEAST_HALVED_DEGREE", 1)
    rng = random.Random(seed)
    g, h = (flint.fmpz_poly([rng.randint(1, 2**40) for _ in range(n)]) for n in (3, 5))
    pieces = [g * reverse(g), h + reverse(h), X - 1, X + 1, X**2 + 1, X**2 - 3 * X + 1]
    f = -(2**50) * math.prod(piece ** rng.randint(0, 3) for piece in pieces)
    expected = sorted(([int(c) for c in u.coeffs()], e) for u, e in f.factor()[1])
    assert sorted(rationals.factor_integer_polynomial(f)) == expected
