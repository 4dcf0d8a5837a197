"""Multivariate factoring over number fields, on products whose factors are known."""

import math
import random
from collections import Counter

import flint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sparsefactor as sf

#: Galois fields, each with the conjugates of a generator.
CONJUGATES = {
    "QQ(i)": ["i", "-i"],
    "QQ[a]/(a^2+4/27)": ["a", "-a"],
    "QQ[a]/(a^3-3*a+1)": ["a", "a^2 - 2", "2 - a - a^2"],
    "QQ[a]/(a^4+a^3+a^2+a+1)": ["a", "a^2", "a^3", "a^4"],
    "QQ(sqrt(2), sqrt(3))": [f"{s}sqrt(2) {t} sqrt(3)" for s in "+-" for t in "+-"],
}
#: Fields with an algebraic integer that has a denominator in the generator.
HIDDEN_INTEGERS = {
    "QQ(sqrt(5))": "(1 + sqrt(5))/2",
    "QQ[a]/(a^3-a^2-2*a-8)": "(a + a^2)/2",
    "QQ[a]/(a^2-3*1000003^2)": "a/1000003",
    "QQ[a]/(1000*a^8+a^5+233*a+1)": "1/a",
}

seeds = st.integers(0, 2**32)
methods = pytest.mark.parametrize("method", ["auto", "curves"])


def irreducible(rng):
    """Text with a gap for a number: monic in x, and Eisenstein at y whatever fills the gap."""
    degree = rng.randint(1, 3)
    lower = " + ".join(
        f"({rng.randint(1, 9)} + {rng.randint(1, 2 ** rng.choice([3, 70]))}*({{0}}))"
        f"/{rng.choice([1, 2, 15])}*x^{rng.randrange(degree)}*y^{rng.randrange(2)}*z^{k}"
        for k in rng.sample(range(1, 5), 2)
    )
    return f"x^{degree} + y*(({{0}}) + {lower})"


def check(field, texts, method):
    pieces = [sf.Poly(text, field, ["x", "y", "z"]) for text in texts]
    result = sf.factor(math.prod(pieces) * 7, method=method)
    assert (result.unit, dict(result.factors)) == (7, Counter(pieces))


@methods
@pytest.mark.parametrize("field", CONJUGATES)
@settings(max_examples=2)
@given(seeds)
def test_a_norm_splits_into_its_conjugates(field, method, seed):
    pattern = irreducible(random.Random(seed))
    check(field, [pattern.format(root) for root in CONJUGATES[field]], method)


@methods
@pytest.mark.parametrize("field", HIDDEN_INTEGERS)
@settings(max_examples=2)
@given(seeds)
def test_denominators_and_repeated_factors(field, method, seed):
    rng = random.Random(seed)
    f, g = (irreducible(rng).format(HIDDEN_INTEGERS[field]) for _ in range(2))
    check(field, [f, g, g], method)


@methods
@pytest.mark.parametrize(
    ("field", "root"), [("QQ[a]/(2*a-3)", "a"), ("QQ(sqrt(9/4))", "sqrt(9/4)")]
)
def test_an_extension_of_degree_one_answers_as_the_rationals_do(field, root, method):
    result = sf.factor(f"x^2*z^2 - {root}^2*y^2 + 2*x*z + 1", field=field, method=method)
    assert str(result) == str(sf.factor("x^2*z^2 - 9/4*y^2 + 2*x*z + 1"))


@methods
@pytest.mark.parametrize("bits", [24, 31, 61, 62, 63])
def test_the_primes_near_a_power_of_two_divide_the_discriminant(bits, method):
    nearby = range(2**bits - 300, 2**bits + 300)
    field = f"QQ[a]/(a^2 - {math.prod(n for n in nearby if flint.fmpz(n).is_prime())})"
    pattern = irreducible(random.Random(bits))
    check(field, [pattern.format("a"), pattern.format("-a")], method)
