"""Number fields: their construction, and univariate factoring over them."""

import pickle
import random
from fractions import Fraction

import flint
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from sparsefactor import InputError, Timeout
from sparsefactor._algebra.fields import number_field
from sparsefactor._algebra.fields.number_places import Decoder, places, tiny_element
from sparsefactor._runtime.control import supervised

GAUSSIAN = (1, 0, 1)
CUBIC = (-2, 0, 0, 1)
FIFTH_ROOTS = (1, 1, 1, 1, 1)
#: Dedekind's field, in which 2 divides the index of every generator.
DEDEKIND = (-8, -2, -1, 1)
OCTIC = (1, 233, 0, 0, 0, 1, 0, 0, 1000)
MINIMAL_POLYNOMIALS = [
    GAUSSIAN,
    (-5, 0, 1),
    (4, 0, 27),
    CUBIC,
    DEDEKIND,
    FIFTH_ROOTS,
    OCTIC,
]


def multiplied(factors):
    f = [1]
    for g, e in factors:
        for _ in range(e):
            f = [
                sum(f[i] * g[k - i] for i in range(len(f)) if 0 <= k - i < len(g))
                for k in range(len(f) + len(g) - 1)
            ]
    return f


def shape(field, f):
    """The degrees and multiplicities of the factors, once they are seen to multiply back."""
    f = [field.zero + c for c in f]
    factors = field.factor_univariate(f)
    assert all(g[-1] == 1 for g, _ in factors)
    assert multiplied([([f[-1]], 1), *factors]) == f
    return sorted((len(g) - 1, e) for g, e in factors)


def norm_degree(field, g):
    """The top degree of a factor of the norm; deg(g) * [K : QQ] proves g irreducible."""
    ring = flint.fmpq_mpoly_ctx.get(("x", "t"))
    x, t = ring.gens()
    shifted = sum(
        (x + 3 * t) ** i * t**j * c.polynomial[j]
        for i, c in enumerate(g)
        for j in range(field.degree)
    )
    norm = shifted.resultant(sum(c * t**j for j, c in enumerate(field.modulus)), "t")
    return max(h.degrees()[0] for h, _ in norm.factor()[1])


@pytest.mark.parametrize(
    ("coefficients", "name", "modulus"),
    [
        ((2, 0, 2), "QQ[x1]/(x1^2+1)", (1, 0, 1)),
        ((3, -2), "QQ[x1]/(2*x1-3)", (0, 1)),
        ((Fraction(4, 27), 0, 1), "QQ[x1]/(27*x1^2+4)", (12, 0, 1)),
        ((-1, 0, 0, 1000003**3 * 2), f"QQ[x1]/({1000003**3 * 2}*x1^3-1)", (-4, 0, 0, 1)),
        (OCTIC, "QQ[x1]/(1000*x1^8+x1^5+233*x1+1)", (10**5, 2330000, 0, 0, 0, 1, 0, 0, 1)),
    ],
)
def test_generator_is_scaled_as_little_as_possible(coefficients, name, modulus):
    field = number_field(coefficients, "x1")
    assert (field.name, field.modulus) == (name, modulus)
    assert sum(field(c) * field.symbols["x1"] ** i for i, c in enumerate(coefficients)) == 0


@pytest.mark.parametrize(
    ("coefficients", "message"),
    [
        ((-1, 0, 1), r"reducible over QQ: \(a-1\)\*\(a\+1\)$"),
        ((Fraction(1, 4), 1, 1), r"reducible over QQ: \(2\*a\+1\)\^2$"),
        ((4, 0, 0, 0, 1), r"\(a\^2-2\*a\+2\)\*\(a\^2\+2\*a\+2\)$"),
        ((5, 0), "constant"),
        ((), "constant"),
    ],
)
def test_bad_minimal_polynomial(coefficients, message):
    with pytest.raises(InputError, match=message):
        number_field(coefficients, "a")


@pytest.mark.parametrize(
    ("coefficients", "index"),
    [
        (GAUSSIAN, 1),
        (CUBIC, 1),
        (FIFTH_ROOTS, 1),
        ((-5, 0, 1), 2),
        (DEDEKIND, 2),
        ((-10, 0, 0, 1), 3),
        ((-3 * 1000003**2, 0, 1), 1000003),
    ],
)
def test_defect_is_the_known_index(coefficients, index):
    assert number_field(coefficients).defect == index


def test_defect_keeps_a_square_that_it_cannot_find():
    p, q = 2**89 - 1, 2**107 - 1
    assert number_field((-p * p * q, 0, 1)).defect % p == 0


def test_elements_pickle_and_hash():
    field = number_field(CUBIC)
    a = field.root / 3 + 1
    assert {pickle.loads(pickle.dumps(a)), a, field(2), 2} == {a, 2}


@pytest.mark.parametrize("coefficients", MINIMAL_POLYNOMIALS)
def test_decoder_finds_the_largest_elements_that_it_promises(coefficients):
    field, rng = number_field(coefficients), random.Random(1)
    decoder = Decoder(tiny_element(field.order, next(places(field.order)), 100), 100)
    small = [
        field.from_coordinates([rng.randint(-9, 9) for _ in range(field.degree)]) for _ in range(9)
    ]
    large = [c * 2 ** (decoder.bits - field.order.sizes([c])[0]) for c in small]
    assert decoder.bits >= 100
    images = [decoder.place.image(c) for c in large]
    assert decoder.multiples(images) == [c * decoder.slope for c in large]


@settings(max_examples=60)
@given(st.sampled_from(MINIMAL_POLYNOMIALS), st.integers(0, 2**32))
def test_products_split_into_factors_whose_norms_are_irreducible(coefficients, seed):
    field, rng = number_field(coefficients), random.Random(seed)
    size = rng.choice([1, 3, 2**70] if field.degree < 8 else [1, 3])

    def element():
        numerators = [rng.randint(-size, size) for _ in range(field.degree)]
        return field.from_coordinates(numerators, rng.choice([1, 1, 2, 15]))

    pieces = [
        (
            [*(element() for _ in range(rng.randint(1, 3))), element() or field.one],
            rng.randint(1, 3),
        )
        for _ in range(rng.randint(1, 3))
    ]
    f = multiplied(pieces)
    factors = field.factor_univariate(f)
    assert multiplied([([f[-1]], 1), *factors]) == f
    assert len({tuple(g) for g, _ in factors}) == len(factors)
    for g, _ in factors:
        assert len(g) == 2 or norm_degree(field, g) == (len(g) - 1) * field.degree


@pytest.mark.parametrize(
    ("coefficients", "extension"),
    [(GAUSSIAN, sympy.I), ((-5, 0, 1), sympy.sqrt(5)), ((3, 0, 1), sympy.sqrt(-3))],
)
@pytest.mark.parametrize(
    "f", ["x**12 - 1", "x**10 + 1", "x**4 + 4", "x**6 - 125", "x**4 - x**2 - 1"]
)
def test_rational_polynomials_split_as_in_sympy(coefficients, extension, f):
    expected = sympy.Poly(f, extension=extension).factor_list()[1]
    integers = [int(c) for c in sympy.Poly(f).all_coeffs()[::-1]]
    assert shape(number_field(coefficients), integers) == sorted(
        (g.degree(), e) for g, e in expected
    )


def test_conjugates():
    field = number_field(FIFTH_ROOTS)
    conjugates = [([field.root**k / 7, field.root ** (2 * k) + 1, 0, 1], 1) for k in range(1, 5)]
    assert shape(field, multiplied(conjugates)) == [(3, 1)] * 4


def test_factors_outside_the_equation_order():
    field = number_field(DEDEKIND)
    integer = (field.root + field.root**2) / 2
    assert shape(field, multiplied([([-integer, 1], 2), ([integer, 0, 1], 1)])) == [(1, 2), (2, 1)]


@pytest.mark.parametrize(
    ("coefficients", "degrees"),
    [((-2, 0, 1), [16, 16]), ((1, 0, -10, 0, 1), [8] * 4), (GAUSSIAN, [32])],
)
def test_swinnerton_dyer_polynomial_splits_at_every_prime(coefficients, degrees):
    f = flint.fmpz_poly.swinnerton_dyer(5).coeffs()
    assert shape(number_field(coefficients), f) == [(k, 1) for k in degrees]


def test_binomials():
    field = number_field(CUBIC)
    assert shape(field, [-(2**22), *[0] * 65, 1]) == [(k, 1) for k in (1, 1, 2, 2, 10, 10, 20, 20)]
    assert shape(field, [-field.root * 3**200, *[0] * 65, 1]) == [(66, 1)]
    assert shape(field, [0, 0, 0, field.root]) == [(1, 3)]


def test_unlucky_primes_cost_only_time():
    field = number_field(GAUSSIAN)
    stream, bad = places(field.order), 1
    for _ in range(12):
        bad *= next(stream).p
    i = field.root
    merging = multiplied([([i, 1], 1), ([i + bad, 1], 2), ([i - bad, 1], 1)])
    assert shape(field, merging) == [(1, 1), (1, 1), (1, 2)]
    assert shape(field, [i * bad, 0, 1]) == [(2, 1)]
    assert shape(field, multiplied([([i, bad], 1), ([1, i, 0, 1], 1)])) == [(1, 1), (3, 1)]


def test_symmetric_roots_are_told_apart():
    field = number_field((-2, 0, 1))
    centred = flint.fmpz_poly.swinnerton_dyer(4)(flint.fmpz_poly([-3, 1]))
    assert shape(field, centred.coeffs()) == [(8, 1), (8, 1)]
    assert shape(field, multiplied([([-3, 1], 1), ([field.root, 1], 1)])) == [(1, 1), (1, 1)]


def test_factoring_can_time_out():
    field = number_field(GAUSSIAN)
    with pytest.raises(Timeout), supervised(timeout=0):
        field.factor_univariate([field.root, field.zero, field.one])
