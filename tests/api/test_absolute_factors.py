"""Absolute factors, judged by their norms, by planted fields and by Singular."""

import itertools
import math
import pickle
import random
import re
import shutil
import subprocess

import flint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sparsefactor as sf
from sparsefactor._engine.absolute import components

NAMES = ("x", "y", "z")
MODULI = ["a^2-3", "a^2+a+1", "a^3-2", "a^3-a-1", "a^4+1", "a^4-10*a^2+1", "a^4-a-1", "a^5-a-1"]


def ring(p):
    names = (*NAMES, "a")
    return flint.nmod_mpoly_ctx.get(names, modulus=p) if p else flint.fmpq_mpoly_ctx.get(names)


def read(text, p=0):
    return type(ring(p).gen(0))(str(text), ring(p))


def norm(g, p=0):
    """Of a factor over the prime field or one step above it, by python-flint, made monic."""
    modulus = re.search(r"/\((.*)\)", g.field)
    product = read(g, p).resultant(read(modulus[1], p), "a") if modulus else read(g, p)
    return product / product.leading_coefficient()


def random_text(rng, nvars, steps):
    """A few terms of low degree, with coefficients in a generator of this degree."""
    return " + ".join(
        f"({rng.randint(1, 5)} + {rng.randint(-3, 3)}*a^{rng.randrange(steps)})*"
        + "*".join(f"{name}^{rng.randint(0, 2 - (steps > 3))}" for name in NAMES[:nvars])
        for _ in range(rng.randint(2, 4))
    )


def random_norm(rng):
    modulus = read(rng.choice([*MODULI, "a"]))
    steps = int(modulus.total_degree())
    return read(f"x + 7 + a*y + {random_text(rng, rng.randint(2, 3), steps)}").resultant(
        modulus, "a"
    )


@pytest.mark.parametrize(
    ("text", "field", "expected"),
    [
        ("x^2 - 8*y^2", None, [("QQ[a]/(a^2-2)", 1, 2)]),
        ("x^3 + y^3 + z^3 - 3*x*y*z", None, [("QQ", 1, 1), ("QQ[a]/(a^2-a+1)", 1, 2)]),
        ("(x^2 + y)^2 - 12*(x*y + 1)^2", None, [("QQ[a]/(a^2-3)", 1, 2)]),
        ("x^12 - 2*3^12", None, [("QQ[a]/(a^12-2)", 1, 12)]),
        ("x^100*y^100 - 3", None, [("QQ[a]/(a^100-3)", 1, 100)]),
        ("a^2 + b^2", None, [("QQ[c]/(c^2+1)", 1, 2)]),
        ("x^2/(x^2 + 1)^3", None, [("QQ", 2, 1), ("QQ[a]/(a^2+1)", -3, 2)]),
        ("x^12 + y^12 + z^12", None, [("QQ", 1, 1)]),
        ("x^(10^15) + y^(10^15 + 1) + 1", None, [("QQ", 1, 1)]),
        # Every line meets this curve in points whose Galois group has no long cycle.
        ("(x^2 - y^2 - 3)^2 - 4*x^2*(y^2 + 1) + y^4", None, [("QQ", 1, 1)]),
        ("x^2 - i*(y^2 + 1)^2", "QQ(i)", [("QQ(i)[a]/(a^2-i)", 1, 2)]),
        ("x^2 + y^2", "QQ(i)", [("QQ(i)", 1, 1)] * 2),
        ("x^2 + x*(y^2 + z) + (y^2 + z)^2", "GF(2)", [("GF(2)[a]/(a^2+a+1)", 1, 2)]),
        ("x^2 + y^4 + z^3", "GF(2)", [("GF(2)", 1, 1)]),
        ("7", None, []),
    ],
)
def test_known_answers(text, field, expected):
    found = sf.absolute_factors(text, field=field)
    assert [(g.field, e, count) for g, e, count in found] == expected
    assert pickle.loads(pickle.dumps(found)) == found
    assert all(sf.Poly(str(g), field=g.field) == g for g, _, _ in found)


@settings(max_examples=8)
@given(st.integers(0, 2**32))
def test_norms_give_back_the_rational_factors(seed):
    rng = random.Random(seed)
    f = random_norm(rng) * random_norm(rng)
    expected = [(str(g / g.leading_coefficient()), e) for g, e in f.factor()[1]]
    found = sf.absolute_factors(str(f))
    assert sorted((str(norm(g)), e) for g, e, _ in found) == sorted(expected)


@pytest.mark.parametrize(("p", "modulus"), [(2, "a^4+a+1"), (3, "a^3-a+1"), (65537, "a^2-3")])
@settings(max_examples=3)
@given(st.integers(0, 2**32))
def test_planted_factors_over_finite_fields(p, modulus, seed):
    """With degree 1 in z and coprime coefficients, the planted factor is absolutely irreducible."""
    steps = int(read(modulus).total_degree())
    text = f"z + a*x^3 + {random_text(random.Random(seed), 2, steps)}"
    f = read(text, p).resultant(read(modulus, p), "a")
    ((g, multiplicity, count),) = sf.absolute_factors(str(f), field=f"GF({p})")
    assert (multiplicity, count, norm(g, p)) == (1, steps, f / f.leading_coefficient())
    assert not sf.is_irreducible(str(f), field=f"GF({p})", absolute=True)
    assert sf.is_irreducible(g, absolute=True)


@pytest.mark.parametrize(
    ("field", "element", "count"),
    [
        ("QQ(sqrt(2))", "1 + sqrt(2)", 3),
        ("QQ[a,b]/(a^2-2, b^2-a)", "b + 3", 2),
        ("GF(4)", "a", 3),
        ("GF(2)[a,b]/(a^2+a+1, b^2+b+a)", "b", 3),
    ],
)
def test_factors_over_an_extension_divide(field, element, count):
    text = f"(x*y + 1)^{count} - ({element})*(x + y^2)^{count}"
    ((g, _, conjugates),) = sf.absolute_factors(text, field=field)
    assert (conjugates, g.total_degree) == (count, 2)
    assert g.field.startswith(sf.Poly("x", field=field).field + "[")
    assert sf.divides(g, sf.Poly(text, field=g.field))


def test_the_defining_polynomial_is_small_whatever_the_coefficients():
    g = read("(3*a^4 - 17*a + 5)*x*y + (11*a^3 + a^2 - 8)*x + (a^4 + 13*a^2)*y + 19*a - 2")
    ((found, _, _),) = sf.absolute_factors(str(g.resultant(read("a^5 - a - 1"), "a")))
    assert found.field in ("QQ[a]/(a^5-a-1)", "QQ[a]/(a^5-a^4+1)", "QQ[a]/(a^5-a^4-1)")


def test_unlucky_primes_cost_only_time():
    """Modulo each of the first primes, the curve falls into more components than it has."""
    nearby = [*range(100, 110), *range(components.FIRST_PRIME, components.FIRST_PRIME + 100)]
    bad = math.prod(n for n in nearby if flint.fmpz(n).is_prime())
    assert sf.is_irreducible(f"(x^2 + y + 1)^2 - (x - y^2)^2 + {bad}*x*y", absolute=True)
    g = f"(x + a*y + 1)*(x - y + a) + {bad}"
    found = sf.absolute_factors(str(read(g).resultant(read("a^2 - 5"), "a")))
    assert [(g.total_degree, count) for g, _, count in found] == [(2, 2)]


@pytest.mark.parametrize(
    ("text", "field", "error", "cause"),
    [
        ("0", None, sf.InputError, "zero"),
        ("x^2 - t", "QQ(t)", sf.InputError, "parameters"),
        ("x^2000 - 2", None, sf.LimitError, "degree of the field"),
    ],
)
def test_refusals(text, field, error, cause):
    with pytest.raises(error, match=cause):
        sf.absolute_factors(text, field=field)


@pytest.mark.skipif(not shutil.which("Singular"), reason="needs Singular")
def test_agrees_with_singular(effort):
    rng = random.Random(1)
    products = (
        math.prod(random_norm(rng) ** rng.choice([1, 1, 2]) for _ in range(rng.choice([1, 2])))
        + int(rng.random() < 0.15)
        for _ in itertools.count()
    )
    # Singular takes minutes on some of the larger ones.
    small = (f for f in products if f.total_degree() <= 10 and len(f) <= 100)
    inputs = list(itertools.islice(small, round(6 * effort)))
    script = """LIB "absfact.lib"; ring r = 0, (x, y, z), dp;
        proc shapes(poly f) {
            def S = absFactorize(f); setring S; list found = absolute_factors; string line = "=";
            for (int i = 2; i <= size(found[1]); i++) {
                line = line + " " + string(deg(found[1][i])) + "," + string(found[2][i]) + ","
                    + string(pardeg(leadcoef(found[3][i])));
            }
            print(line);
        }"""
    script += "".join(f"setring r; shapes({f});\n" for f in inputs) + "quit;\n"
    output = subprocess.run(
        ["Singular", "--quiet", "--no-tty", "--no-rc", "--no-warn", "--random=1"],
        input=script,
        capture_output=True,
        text=True,
        timeout=60 + 5 * effort,
    ).stdout
    theirs = [sorted(line.split()[1:]) for line in output.splitlines() if line.startswith("=")]
    ours = [
        sorted(f"{g.total_degree},{e},{count}" for g, e, count in sf.absolute_factors(str(f)))
        for f in inputs
    ]
    assert ours == theirs
