"""Determinants, resultants and circuits against multiplying out, mostly with that forbidden."""

import random

import pytest
from oracles.matrices import NAMES, Matrices, laplace, sylvester

import sparsefactor as sf
from sparsefactor._engine.unexpanded import multiplying, pieces
from sparsefactor._types.inputs import as_field

FIELDS = [
    "QQ",
    "GF(2)",
    "GF(3)",
    "GF(4)",
    "GF(5^2)",
    "GF(101)",
    "GF(32003)",
    "GF(32003^2)",
    f"GF({2**61 - 1})",
    f"GF({2**127 - 1})",
    "QQ(i)",
    "QQ[a]/(a^3 - 2)",
]


@pytest.fixture
def forced(monkeypatch):
    """Nothing with a variable counts as cheap to multiply out."""
    monkeypatch.setattr(pieces, "CHEAP_WORK", -1)
    monkeypatch.setattr(pieces, "FEW_VARIABLES", 0)


def examples(name, effort):
    """Three for each unit of effort, taking the fields in turn. Effort 40 gives thousands."""
    first = random.Random(name).randrange(len(FIELDS))
    for seed in range(max(1, round(3 * effort))):
        field = FIELDS[(first + 5 * seed) % len(FIELDS)]
        yield Matrices(random.Random(f"{name}/{seed}"), as_field(field))


@pytest.mark.parametrize("kind", Matrices.KINDS)
def test_determinants_agree_with_multiplying_out(kind, forced, effort):
    for matrices in examples(kind, effort):
        rows = getattr(matrices, kind)()
        assert sf.factor(sf.determinant(rows), timeout=60) == sf.factor(laplace(rows)), rows


@pytest.mark.filterwarnings("ignore:this answer is verified at points")
def test_small_factors_and_irreducibility_agree_too(forced, effort):
    for matrices in examples("small", 2 * effort):
        rng = matrices.rng
        rows = getattr(matrices, rng.choice(Matrices.KINDS))()
        f, unexpanded = laplace(rows), sf.determinant(rows)
        assert sf.is_irreducible(unexpanded, timeout=60) == sf.is_irreducible(f), rows
        degree, total = rng.choice([(0, False), (1, False), (2, False), (2, True), (3, True)])
        if len(f):
            wanted = [
                (g, e)
                for g, e in sf.factor(f).factors
                if (g.total_degree if total else max(g.degrees)) <= degree
            ]
            assert list(sf.low_degree_factors(unexpanded, degree, total, timeout=60)) == wanted, (
                rows
            )


@pytest.mark.parametrize("way", ["minors", "elimination", "interpolation"])
def test_each_way_of_multiplying_out_is_exact(way, monkeypatch, effort):
    monkeypatch.setattr(pieces, "dense_cost", lambda _: 0 if way == "interpolation" else 2**80)
    if way == "elimination":
        monkeypatch.setattr(multiplying, "MOST_OPEN_COLUMNS", -1)
    for matrices in examples(way, 4 * effort):
        rows = getattr(matrices, matrices.rng.choice(["random", "random", "singular"]))()
        assert sf.Poly(sf.determinant(rows)) == laplace(rows), rows


def in_t(matrices, degree):
    coefficients = [matrices.poly(2) for _ in range(degree + 1)]
    coefficients[0] += int(not len(coefficients[0]))
    t = sf.Poly("t", matrices.field, ["t", *NAMES])
    return sum(c * t**power for power, c in enumerate(reversed(coefficients)))


def coefficients(f):
    powers = [{} for _ in range(f.degrees[0] + 1)]
    for monomial, c in f.terms():
        powers[monomial[0]][monomial[1:]] = c
    return [sf.Poly.from_terms(terms, NAMES, f.field) for terms in reversed(powers)]


def test_resultants_and_discriminants_are_sylvesters(forced, effort):
    for matrices in examples("resultant", effort):
        rng = matrices.rng
        f = in_t(matrices, rng.randint(1, 2)) * in_t(matrices, rng.randint(0, 1))
        g = in_t(matrices, rng.randint(1, 3))
        upper = coefficients(f)
        wanted = laplace(sylvester(upper, coefficients(g)))
        assert sf.factor(sf.resultant(f, g, "t"), timeout=60) == sf.factor(wanted), (f, g)
        n = len(upper) - 1
        slope = [c * (n - i) for i, c in enumerate(upper[:-1])]
        wanted = laplace(sylvester(upper, slope)) / upper[0] * (-1) ** (n * (n - 1) // 2)
        assert sf.factor(sf.discriminant(f, "t"), timeout=60) == sf.factor(wanted), f


def test_circuits_agree_with_multiplying_out(forced, effort):
    for matrices in examples("circuit", effort):
        polys = [matrices.poly(4) + v for v in matrices.variables]

        def combined(a, b, c, d):
            return (a * b + c) ** 3 - (c + a * d) ** 3

        circuit = combined(*map(sf.Circuit, polys))
        assert sf.factor(circuit, timeout=60) == sf.factor(combined(*polys)), polys
