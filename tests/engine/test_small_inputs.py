"""The kernel's own factoring, against the curves, FLINT and planted answers."""

import math
import random
from concurrent.futures import ThreadPoolExecutor

import flint
import numpy as np
import pytest

import sparsefactor as sf
from sparsefactor._engine.small import small_factors, small_factors_at_length
from sparsefactor._kernel import small as kernel

P = kernel.WORKING_PRIME
#: 359 is the last prime with tables, and 2^63 - 25 the last that fits a word.
PRIMES = [0, 2, 3, 5, 17, 359, 367, 32003, 2**31 - 1, 2**63 - 25]


def field_name(p):
    return f"GF({p})" if p else "QQ"


def in_kernel(f):
    """The factors as a set, or None if the kernel declines."""
    found = small_factors(f._terms) or small_factors_at_length(f._terms)
    if found is None:
        return None
    assert len(dict(found)) == len(found)
    return {(sf.Poly._wrap(g, f.variables), e) for g, e in found}


def by_curves(f):
    return set(sf.factor(f, method="curves").factors)


def awkward_product(rng, p, bits):
    """Repeated factors, p-th powers, and pieces that split in an extension or on a line."""
    names = ("x", rng.choice((1, 2, 2, 3, 3, 4, 6)))
    ring = flint.nmod_mpoly_ctx.get(names, modulus=p) if p else flint.fmpq_mpoly_ctx.get(names)
    variables, q = ring.gens(), p if 0 < p < 6 else 2

    def some(terms, degree):
        tops = [degree * (rng.random() < 0.8) for _ in variables]
        monomials = [tuple(rng.randint(0, top) for top in tops) for _ in range(terms)]
        numbers = (rng.randint(-(2**bits), 2**bits) for _ in monomials)
        return ring.from_dict(
            {m: c % p if p else c for m, c in zip(monomials, numbers, strict=True)}
        )

    def piece():
        a, b, c, n = some(2, 1), some(1, 1), some(2, 1), rng.randint(2, 6)
        makers = [
            *[lambda: some(rng.randint(2, 5), rng.randint(1, 3))] * 6,
            lambda: a**2 - rng.choice((-1, 2, 3, -3, 5, 6)) * c**2,
            lambda: a**3 + 2 * b**3 + 4 * c**3 - 6 * a * b * c,
            lambda: a**4 - 10 * a**2 * b**2 + b**4,
            lambda: a**n - b**n,
            lambda: a**2 - variables[-1] * c**2,
            lambda: some(3, 2).compose(*[v ** rng.choice((1, q, q)) for v in variables]),
        ]
        return rng.choice(makers)() ** rng.choice((1, 1, 1, 2, 3, q))

    f = variables[0] + 1 if rng.random() < 0.5 else variables[0]
    for _ in range(rng.randint(1, 4)):
        g = piece()
        if g != 0 and len(f) * len(g) < 1500 and max((f * g).degrees()) <= 18:
            f *= g
    if rng.random() < 0.15 and max(f.degrees()) <= 8:
        f = f.compose(*[v ** rng.randint(1, 3) for v in variables])
    if rng.random() < 0.2 and len(variables) > 1 and (total := f.total_degree()) <= 20:
        f = ring.from_dict({(*m[:-1], total - sum(m[:-1])): c for m, c in f.terms()})
    return f


@pytest.mark.parametrize("p", PRIMES)
def test_awkward_products_agree_with_the_curves(p, effort):
    rng, count, declined = random.Random(p), round((15 if p else 80) * effort), 0
    for _ in range(count):
        f = sf.Poly(awkward_product(rng, p, rng.choice((1, 2, 4))))
        found = in_kernel(f)
        assert found is None or found == by_curves(f), f
        declined += found is None
    assert declined <= count // 20 + 1


@pytest.mark.parametrize("p", [0, 0, 2, 3, 7, 367])
def test_awkward_products_agree_with_flint(p, effort, request):
    rng, count, declined = random.Random(request.node.name), round(60 * effort), 0
    for _ in range(count):
        f = awkward_product(rng, p, rng.choice((1, 4, 10, 20)))
        found = in_kernel(sf.Poly(f))
        expected = {(sf.Poly(g / g.leading_coefficient()), e) for g, e in f.factor()[1]}
        monic = found and {(g / g.terms()[0][1], e) for g, e in found}
        assert found is None or monic == expected, f
        declined += found is None
    assert declined <= count // 5


def swinnerton_dyer(*primes):
    ring = flint.fmpq_mpoly_ctx.get(("x", "y", "t"))
    x, y, t = ring.gens()
    f = x
    for p in primes:
        f = f.compose(x + t * y, y, t).resultant(t * t - p, "t")
    return str(f)


PLANTED = [
    # Irreducible over QQ, and split modulo every prime.
    (0, {"x^4 + 1": 1}),
    (0, {"x^4 + y^4": 2, "x^4 - x^2*y^2 + y^4": 1}),
    (0, {swinnerton_dyer(2, 3, 5): 1, "x + y + 1": 1}),
    (0, {swinnerton_dyer(2, 3, 5, 7): 1}),
    # Split on half of all lines parallel to an axis, or on all of them.
    (0, {"x^2 - y^2*z": 1, "3*w*y^2 - x^2": 1}),
    (0, {"w^3 + w - (x*z + y)^2": 1, "x + w": 2}),
    # Leading coefficients that share factors with each other and with the content.
    (0, {"x*y + x + 1": 2, "x*y^2 - x + y": 1, "y + 1": 3, "y - 1": 1}),
    # Coefficients about the sizes of one word, of the prime and of two words.
    *[(0, {f"x + {n}*y": 1, "x*y - 3": 1}) for n in (2**31, 2**61, 2**63, 2**64, 2**125, 2**500)],
    (0, {f"{2**40 + 1}*x + {3**25}*y": 1, f"{5**17}*x - {2**41}*y": 1}),
    (0, {f"x + {2**62 - 1}*y + 1": 1, f"x - {2**61 + 1}*y + 1": 1}),
    (0, {f"x^2 + {P}*y + 1": 1}),
    (0, {f"x + {P}*y": 1, "x*y + 1": 1}),
    # Inseparable factors, and multiplicities that the characteristic divides.
    (2, {"x^2 + y": 1, "x + y^2": 2, "x*y + 1": 4, "x + y + 1": 3}),
    (3, {"x^3 + y*z": 3, "x*y^3 + z^3": 1, "x^3*y^3 + z": 2}),
    (5, {"x + y": 25}),
    # Irreducible, and split in the extension that is used.
    (2, {"x^13 + x^4*y^9 + x^3*y^10 + x*y^12 + y^13": 1}),
    (3, {"x^3 + 2*x*y^2 + y^3": 2, "x + y + 1": 1}),
    (359, {"x^2 + y^2": 1, "x^2 + z^2": 3}),
]


@pytest.mark.parametrize(("p", "powers"), PLANTED, ids=range(len(PLANTED)))
def test_planted_factors(p, powers):
    planted = {(sf.Poly(g, field_name(p)), e) for g, e in powers.items()}
    assert in_kernel(math.prod(g**e for g, e in planted)) == planted


@pytest.mark.parametrize(
    "powers",
    [
        {f"{P}*x + y": 1, "x + y + 1": 1},
        {f"{P}*x*y + 1": 1, "x + 1": 1},
        {"x + y": 1, f"x + y + {P}": 1},
        {"x + y": 2, f"x + y + {P}": 1, f"x + {P + 1}*y": 1},
        {f"x^2 - y^2 + {P}": 1},
        {f"x^2 + 2*x*y + y^2 + {P}": 1},
        {f"x^2 - y^2 + {P * 2**100}": 1},
        {f"x + y + {P * 2**100}": 1, "x + y": 1},
        {f"x + {3**50}*y": 1, f"x + {5**40}*y + 1": 1},
        {f"x^2 - {2**122 + 3}*y^2": 1},
    ],
    ids=range(10),
)
def test_what_the_prime_hides_is_declined_or_right(powers):
    planted = {(sf.Poly(g), e) for g, e in powers.items()}
    f = math.prod(g**e for g, e in planted)
    assert in_kernel(f) in (None, planted)
    assert set(sf.factor(f).factors) == planted


def test_the_budget_decides_and_never_changes_the_answer():
    f = sf.Poly("(x*y + z + 1)^2*(x^2 + y*z + 3)*(x + y^2 - z)")._terms
    runs = [kernel.factor_terms(f.exponents, f.limbs, 0, 2**bits) for bits in range(24)]
    finished = [run is not None for run in runs]
    assert finished == sorted(finished) and not finished[0] and finished[-1]
    assert len({repr(run) for run in runs if run is not None}) == 1


@pytest.mark.parametrize(
    "text",
    [
        "x^5000*y + x + y^5000",
        "x^2000*y^1999 + x^3 + y^2000 + 1",
        " + ".join(f"x{i}^2" for i in range(50)),
        "x^100 - 1",
    ],
    ids=range(4),
)
def test_what_is_not_small_is_declined(text):
    assert in_kernel(sf.Poly(text)) is None


def test_lowered_limits_are_left_to_the_engine():
    f = sf.Poly("(x + y + 1)*(x - y + 2)")
    with sf.Limits(degree=1):
        assert in_kernel(f) is None
    with sf.Limits(terms=10**9):
        assert in_kernel(f) is not None


def test_only_the_default_method_takes_this_path():
    f = sf.Poly("(x + y + 1)*(x - y + 2)")
    for method, is_taken in ("auto", True), ("curves", False):
        stages = {}
        sf.factor(f, method=method, progress=stages.__setitem__)
        assert ("small input" in stages) == is_taken


def test_threads_may_fill_the_same_tables():
    inputs = [
        sf.Poly("(x + y + z + 1)^4*(x*y + z + 2)^3*(x + y*z + 3)", field_name(p))
        for p in (41, 43, 47)
        for _ in range(4)
    ]
    with ThreadPoolExecutor(4) as pool:
        assert [sorted(e for _, e in s) for s in pool.map(in_kernel, inputs)] == [[1, 3, 4]] * 12


def test_arrays_of_the_wrong_shape_are_refused():
    with pytest.raises(ValueError, match="one integer for each"):
        kernel.factor_terms(np.ones((2, 2), np.uint8), np.ones((3, 1, 1), np.uint64), 0, 1000)
