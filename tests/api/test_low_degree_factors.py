import math
import random

import pytest
from oracles.lacunary import canonical, poly, random_polynomial, ring, small_factors

import sparsefactor as sf
from sparsefactor._engine import irreducible_factors, low_degree_search
from sparsefactor._engine.lacunary import branches, gaps, modular
from sparsefactor._engine.lacunary.edges import room_on_edges
from sparsefactor._engine.lacunary.found import Found
from sparsefactor._engine.lacunary.support import along, stack

N = 10**18
WORD_PRIME = 2**61 - 1


def listed(f, degree, **options):
    return {str(g): power for g, power in sf.low_degree_factors(f, degree, **options)}


def terms_of(f, degree):
    return {g._terms: power for g, power in sf.low_degree_factors(poly(f), degree)}


def awkward_pieces(rng, nvars, p, degree):
    """Small factors, perhaps repeated, and cofactors whose edges and images mimic them."""
    context = ring(nvars, p)
    x, y = context.gens()[0], context.gens()[-1]
    pieces = [random_polynomial(rng, context, rng.randint(2, 4), degree) for _ in range(2)]
    k = rng.randint(3, 9)
    others = [
        pieces[0],
        random_polynomial(rng, context, 4, 7),
        x**k + y**k + 1,
        x**k * y - 1,
        x ** (k + 1) - y**k * x + y**2 - 1,
        y + x**k + 1,
        pieces[1] ** 3 - 1,
    ]
    return pieces[: rng.randint(0, 2)] + rng.sample(others, 2)


@pytest.mark.parametrize("p", [0, 2, 3, 7, 65537])
def test_agrees_with_full_factorisation(p, effort, no_shortcuts):
    rng = random.Random(p)
    for _ in range(round(12 * effort)):
        degree = rng.randint(1, 2)
        pieces = awkward_pieces(rng, rng.randint(1, 3), p, degree)
        assert terms_of(math.prod(pieces), degree) == small_factors(pieces, degree), pieces


@pytest.mark.parametrize("p", [0, 65537, WORD_PRIME])
@pytest.mark.parametrize("degree", [100, 10**4, 10**6, N])
def test_sparse_cofactor_of_any_degree(p, degree):
    rng, context = random.Random(degree + p), ring(4, p)
    small = [random_polynomial(rng, context, 4, d) for d in (1, 2)]
    f = small[0] ** 2 * small[1] * random_polynomial(rng, context, 8, degree)
    expected = {canonical(small[0]): 2, canonical(small[1]): 1}
    assert terms_of(f, 2) == expected


@pytest.mark.parametrize(
    ("f", "degree", "field", "expected"),
    [
        (f"x^{N} - y^{N}", 2, "QQ", {"x - y": 1, "x + y": 1, "x^2 + y^2": 1}),
        (f"x^{2**63 - 1} - 1", 6, "QQ", {"x - 1": 1, "x^6 + x^5 + x^4 + x^3 + x^2 + x + 1": 1}),
        (f"x^{N + 1}*y^{2 * N + 2} + z^{N + 1}", 2, "QQ", {"x*y^2 + z": 1}),
        (f"x^{N + 1} + x^2 + 1", 2, "QQ", {}),
        (f"x^{N} + x^2 + 1", 2, "QQ", {"x^2 - x + 1": 1, "x^2 + x + 1": 1}),
        (f"x^{2 * N} - 2*x^{N} + 1", 1, "QQ", {"x - 1": 2, "x + 1": 2}),
        (f"x^{N} - {N}*x + {N - 1}", 1, "QQ", {"x - 1": 2}),
        (f"x^{N}*y^3", 1, "QQ", {"x": N, "y": 3}),
        (f"x^{N} + y^{N} + 1", 3, "QQ", {}),
        (f"x^{N} - y^{N}", 1, "QQ(i)", {"x - y": 1, "x + y": 1, "x - i*y": 1, "x + i*y": 1}),
        (f"x^{2**60} + y^{2**60} + 1", 1, "GF(2)", {"x + y + 1": 2**60}),
        (f"x^{2**61} + a*y^{2**61} + 1", 1, "GF(4)", {"x + (a + 1)*y + 1": 2**61}),
        (f"x^{N + 3} - y^{N + 3}", 2, f"GF({WORD_PRIME})", {f"x + {WORD_PRIME - 1}*y": 1}),
        (f"x^{N} + y^{N} + 1", 2, "GF(3)", {}),
        ("x^1000003 + y^1000003 + 1", 2, "GF(101)", {}),
        (f"x^{N + 1} + 5*x^{N} - 3*x - 15", 1, "GF(1000003)", {"x + 5": 1}),
        (f"x^{N} + x + 1", 500, "QQ", {}),
        ("7", 1, "QQ", {}),
        ("x^2 - 1", 0, "QQ", {}),
    ],
)
def test_known_answers(f, degree, field, expected):
    assert listed(f, degree, field=field) == expected


@pytest.mark.parametrize("field", ["QQ", "GF(2)", "GF(9)", "GF(101)", "QQ(sqrt(2))"])
def test_cofactor_that_cannot_be_written(field):
    wide, binomial = sf.Poly("x*y + x + 1", field=field), sf.Poly("x - y", field=field)
    f = wide**2 * sf.Poly(f"x^{N + 3} - y^{N + 3}", field=field)
    assert sf.low_degree_factors(f, 1) == ((binomial, 1), (wide, 2))


def test_total_degree():
    f = sf.Poly(f"z*(x*y + 1)*(x + y + 1)*(x^{N} + y + 2)")
    assert listed(f, 1) == {"z": 1, "x + y + 1": 1, "x*y + 1": 1}
    assert listed(f, 1, total=True) == {"z": 1, "x + y + 1": 1}


def test_products_and_fractions_are_not_expanded():
    assert listed(f"(x + y + 1)^{N}*(x^{N + 1} - 1)/(x^2 - 1)", 1) == {"x + 1": -1, "x + y + 1": N}


@pytest.mark.parametrize("shift", [-1, 0, 1, 2])
def test_each_side_of_the_gap_for_wide_factors(shift, no_shortcuts):
    x, y = ring(2).gens()
    g = x + y + 1
    bound = gaps.WIDE_CONSTANT * math.comb(5, 2)
    f = g * (x ** (bound + 1 + shift) + 2 * y)
    terms = poly(f)._terms
    assert stack(terms, gaps.wide_gap(terms, [1, 1])).degrees[0] == (shift > 0)
    assert terms_of(f, 1) == {canonical(g): 1}


@pytest.mark.parametrize("shift", [-1, 0, 1, 2])
def test_each_side_of_the_gap_for_heights(shift, no_shortcuts):
    (x,) = ring(1).gens()
    g = x**2 - x - 1
    bound = gaps.height_gap(along(poly(g * (x**9 + 3))._terms, (1,)), 2)(1, 6)
    f = g * (x ** (bound + 2 + shift) + 3)
    lines = along(poly(f)._terms, (1,))
    assert stack(lines, gaps.height_gap(lines, 2)).degrees[0] == (shift > 0)
    assert terms_of(f, 2) == {canonical(g): 1}


@pytest.mark.parametrize("k", [40, 300, 1000])
def test_large_coefficients_bridge_a_gap(k):
    assert listed(sf.Poly(f"(x^{k} - 2^{k})*(x^{N} + 3)"), 1) == {"x - 2": 1, "x + 2": 1}
    before, last = 0, 1
    for _ in range(k - 1):
        before, last = last, before + last
    assert listed(sf.Poly(f"(x^{k} - {last}*x - {before})*(x^{N} + 3)"), 2) == {"x^2 - x - 1": 1}


@pytest.mark.parametrize("p", [0, 101])
def test_wide_factor_whose_cofactor_is_dense(p):
    x, y = ring(2, p).gens()
    f = (x**151 - (y + 2) ** 151) * (x ** (10**6) + y + 5)
    assert terms_of(f, 1) == {canonical(x - y - 2): 1}


def test_frobenius_multiples_of_different_depths():
    g = sf.Poly("x + y + 1", field="GF(2)")
    f = (
        sf.Poly("y", field="GF(2)") * g ** (2**19)
        + sf.Poly(f"x^{2**19} + x^3 + 1", field="GF(2)") * g
    )
    assert sf.low_degree_factors(f, 1) == ((g, 1),)


def test_edges_leave_room_for_exactly_the_small_factors():
    f = sf.Poly("(x + y + 1)*(x*y^2 + 2)*(x^101*y^7 + x^3*y^95 + 1)")._terms
    assert room_on_edges(f, (2, 2)) == {0: 2, 1: 3}
    assert room_on_edges(f, (1, 1)) == {0: 1, 1: 1}


@pytest.mark.parametrize(
    ("field", "small", "cofactor"),
    [
        ("GF(2)", "(x*y + z + 1)*(x^2*z + y + 1)", "x^41 + y^43 + z^45 + 1"),
        ("GF(2)", "(x + y + 1)^2*(x*y + x + 1)^3", "(x^41 + y^43 + 1)^2"),
        ("GF(3)", "(x^2 + (y + 1)^2)*(x*y + x + 2)^3", "y + x^40 + 1"),
        ("GF(5)", "x + y + 2", "((x + y^2)^2 - 2)*(x^40 + y^41 + 1)"),
        ("GF(2)", "(x^2 + y + 1)*(y^2 + x + 1)", "(x^42 + y^41 + 1)*(x^41 + y^42 + 1)"),
        ("GF(4)", "(x + a*y + 1)^4", "x^41 + y^43 + a"),
        ("GF(101)", "y^2 - z*(x + 1)^2", "(y + x^40 + z^41)^2"),
        (f"GF({2**127 - 1})", "3*x*y + 5*y + 7", "x^40 + y^41 + 1"),
    ],
)
def test_branches_alone_find_and_settle(field, small, cofactor):
    f = sf.Poly(f"({small})*({cofactor})", field=field)
    found = Found(f._terms, [2] * len(f.variables), irreducible_factors)
    assert branches.settled_pivot(found) is not None
    expected = sf.factor(small, field=field, variables=f.variables).factors
    assert found.factors == {g._terms: power for g, power in expected}


def test_primes_alone_find_large_coefficients():
    g = sf.Poly(f"{11 * 17 * 2**70}*x*y + {29 * 3**50}*y + 53")
    found = Found((g * sf.Poly("x^40 + y^41 + 1"))._terms, [1, 1], irreducible_factors)
    assert modular.complete(found, low_degree_search.factors_within)
    assert found.factors == {g._terms: 1}


def test_roots_over_a_large_field_are_refused_with_the_reason():
    with pytest.raises(sf.LimitError, match="NP-hard"):
        sf.low_degree_factors(f"x^{N} + x + 3", 1, field=f"GF({WORD_PRIME})")


@pytest.mark.parametrize("arguments", [("0", 1), ("x", -1), ("x", 1.5), ("x", True), ("x", 1, 2)])
def test_bad_arguments(arguments):
    with pytest.raises(sf.InputError):
        sf.low_degree_factors(*arguments)


@pytest.mark.parametrize("field", ["QQ", "GF(65537)"])
@pytest.mark.parametrize("k", [3000, N])
def test_full_factorisation_with_an_irreducible_cofactor(field, k):
    pieces = [("x + y + 1", 2), ("x*y^2 + 3*x + 1", 1), (f"x^{k}*y + y^{k - 1} + 2", 1)]
    expected = tuple((sf.Poly(g, field=field), power) for g, power in pieces)
    assert sf.factor(math.prod(g**power for g, power in expected)).factors == expected


@pytest.mark.parametrize(
    "f",
    [
        f"x^{N + 3} - y^{N + 3}",
        f"(x + y + 1)*(x^{N} + x^3 + 1)",
        f"(x + y + 1)*(x^{N + 3} - y^{N + 3})",
    ],
)
def test_full_factorisation_otherwise_points_to_max_degree(f):
    with pytest.raises(sf.LimitError, match="--max-degree"):
        sf.factor(sf.Poly(f))


def test_full_factorisation_counts_a_factor_that_the_cofactor_shares():
    f = sf.Poly(f"(x + 1)^2*(x^{2**40} - 1)")
    others = ["x - 1", *(f"x^{2**k} + 1" for k in range(1, 40))]
    factors = sf.factor(f).factors
    assert {str(g): e for g, e in factors} == {"x + 1": 3, **dict.fromkeys(others, 1)}
