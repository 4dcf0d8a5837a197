"""One suite for every field, on products whose factors are irreducible by construction."""

import itertools
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles.engine import all_factorisations, engine_factors, expected, product, random_irreducible

import sparsefactor as sf
from sparsefactor._algebra.klivans_spielman import element
from sparsefactor._io.text import read_field

FIELDS = [
    "QQ",
    *(f"GF({p})" for p in (2, 3, 17, 251, 65537, 2**61 - 1, 2**63 + 29, 2**127 - 1, 2**521 - 1)),
    *("GF(4)", "GF(256)", "GF(3^5)", "GF(2^20)", "GF(3)[a]/(a^2+1)", f"GF({2**89 - 1}^2)"),
    *("QQ(i)", "QQ(sqrt(2), sqrt(3))", "QQ[a]/(6*a^3-5*a+1/2)", "QQ[a]/(a^2-45)"),
]


@pytest.mark.parametrize("method", ["auto", "curves"])
@pytest.mark.parametrize("name", FIELDS)
@settings(max_examples=max(settings.default.max_examples // 10, 1))
@given(st.integers(0, 2**32))
def test_constructed_products(name, method, seed):
    rng, field = random.Random(seed), read_field(name)
    nvars = rng.randint(2, 5)
    pieces = [
        random_irreducible(rng, field, nvars, rng.randint(1, 6), rng.randint(1, 3))
        for _ in range(rng.randint(2, 3))
    ]
    pieces += [pieces[0]] * rng.randint(0, 2)
    assert engine_factors(product(pieces), method) == expected(pieces)


@pytest.mark.parametrize("name", ["QQ", "GF(2)", "GF(65537)", "QQ(i)"])
@pytest.mark.parametrize(
    ("nvars", "terms", "degree", "options"),
    [(12, 60, 3, {}), (300, 30, 2, {"width": 4}), (4, 8, 2, {"bits": 3000}), (3, 60, 5, {})],
    ids=["long", "wide", "huge coefficients", "dense"],
)
def test_large_shapes(name, nvars, terms, degree, options):
    rng = random.Random(1)
    pieces = [
        random_irreducible(rng, read_field(name), nvars, terms, degree, **options) for _ in range(2)
    ]
    assert engine_factors(product(pieces)) == expected(pieces)


def box(*degrees):
    return list(itertools.product(*(range(d + 1) for d in degrees)))


def simplex(nvars, degree):
    return [m for m in box(*[degree] * nvars) if sum(m) <= degree]


@pytest.mark.parametrize(
    ("order", "support"),
    [
        (2, box(2, 2)),
        (2, simplex(2, 3)),
        (2, simplex(3, 2)),
        (2, box(2, 1, 1)),
        (3, simplex(2, 2)),
        (3, box(2, 1)),
        (3, box(1, 1, 1)),
        (4, simplex(2, 2)),
        (4, [m for m in box(1, 1, 1) if sum(m) < 3]),
    ],
)
def test_every_small_polynomial(order, support):
    field = read_field(f"GF({order})")
    elements = [element(field, i) for i in range(order)]
    for f, factors in all_factorisations(field, elements, support):
        assert engine_factors(f) == factors


def expanded(*pieces, field):
    return sf.Poly("*".join(f"({piece})" for piece in pieces), field=field)


SQUARE_ROOTS = (  # its roots in w are the sums of square roots of x, y and z
    "((w^2 + x - y - z)^2 + 4*w^2*x - 4*y*z)^2 - 16*w^2*x*(w^2 + x - y - z)^2"
)


@pytest.mark.parametrize(
    ("field", "pieces"),
    [
        ("GF(2)", ["x + y*z + 1"] * 4 + ["x*y + z + y"] * 6),  # multiplicities that p divides
        ("GF(3)", ["x*y + z + 1"] * 3 + ["x + y + z^2"] * 4 + ["x + z"] * 9),
        ("GF(4)", ["a*x + y*z + 1"] * 2 + ["x*y + a*z + y"]),
        ("GF(2)", ["x^2*y^2 + z + 1", "y^2*z^2 + x + y^4", "x^2*z^4 + y + x^2"]),  # inseparable
        ("GF(3)", ["x^3*y^3 + z + 1", "x^3*y^3 + z + 1", "x^3*z^3 + y + x^6"]),
        # Norms, which split in the first extensions that the engine tries.
        ("GF(2)", ["x^11 + x^2*(y + z + 1)^9 + (y + z + 1)^11", "x*y + z"]),
        ("GF(47)", ["(x + y*z)^2 + (y + z + 1)^2", "(x*z + 1)^2 + (x + y)^2"]),
        ("GF(257)", ["9*a*d^2 + 164*b^2", "164*a^2 + 9*b*c^2", "164*b^2 + 9*c^2*d"]),  # roots of t
        ("GF(65537)", [SQUARE_ROOTS, "w*x + y*z + 1"]),
        ("QQ", [SQUARE_ROOTS, "w*x + y*z + 1"]),
        (
            "QQ",
            [f"{2**62 - 57}*x*y^2 + x^2 + y", f"{2**62 - 57}*x^2*y + y^2 + 3"],
        ),  # the first prime
        ("QQ(i)", ["x + i*y*z + 1", "x - i*y*z + 1", "x*y/3 + (1 + i)/2*z + 1"]),
        ("QQ[a]/(a^2-45)", ["x + (3 + a)/6*y + z", "x + (3 - a)/6*y + z"]),  # 6 divides the index
        (f"QQ[a]/(a^2-{2**62 - 57})", ["x*y + a*z + y", "x*y - a*z + y", "x + y + a"]),  # ramified
    ],
)
def test_awkward_products(field, pieces):
    f = expanded(*pieces, field=field)
    factors = [sf.Poly(piece, field=field, variables=f.variables)._terms for piece in pieces]
    assert engine_factors(f._terms) == expected(factors)
