"""Polynomials from mathematics, and dense products, whose number of factors is known."""

import functools
import itertools
import math
import random
from collections.abc import Iterator, Sequence
from typing import Any

from .generators import QQ, Case, Field


def _divisor_count(n: int) -> int:
    return sum(n % d == 0 for d in range(1, n + 1))


def periodic_points(period: int) -> Case:
    """Where z^2 + c has this period or a divisor of it. Each divisor gives one factor."""
    z, c = QQ.ring(2).gens()
    orbit = z
    for _ in range(period):
        orbit = orbit**2 + c
    return Case([(orbit - z, 1)], _divisor_count(period))


def division_polynomial(order: int) -> Case:
    """The points of an odd order on y^2 = x^3 + a x + b. Each divisor but 1 gives one factor."""
    x, a, b = QQ.ring(3).gens()
    curve = 16 * (x**3 + a * x + b) ** 2
    third = 3 * x**4 + 6 * a * x**2 + 12 * b * x - a**2
    fourth = (
        x**6 + 5 * a * x**4 + 20 * b * x**3 - 5 * (a * x) ** 2 - 4 * a * b * x - 8 * b**2 - a**3
    )

    @functools.cache
    def psi(n: int) -> Any:
        """Over 2y, for even n."""
        if n < 5:
            return (0 * x, x**0, x**0, third, 2 * fourth)[n]
        m = n // 2
        if n % 2 == 0:
            return psi(m) * (psi(m + 2) * psi(m - 1) ** 2 - psi(m - 2) * psi(m + 1) ** 2)
        left, right = psi(m + 2) * psi(m) ** 3, psi(m - 1) * psi(m + 1) ** 3
        return left - curve * right if m % 2 else curve * left - right

    return Case([(psi(order), 1)], _divisor_count(order) - 1)


def chebyshev_difference(degree: int) -> Case:
    """T(x) - T(y), which has a factor for each divisor of the degree."""

    def chebyshev(v: Any) -> Any:
        # The sum over k of C(n, 2k) v^(n - 2k) (v^2 - 1)^k.
        halves = range(degree // 2 + 1)
        return sum(
            math.comb(degree, 2 * k) * v ** (degree - 2 * k) * (v**2 - 1) ** k for k in halves
        )

    x, y = QQ.ring(2).gens()
    return Case([(chebyshev(x) - chebyshev(y), 1)], _divisor_count(degree))


def _full(rng: random.Random, field: Field, nvars: int, degree: int, bits: int) -> Any:
    """Every monomial up to a total degree, with a random coefficient."""
    cuts = itertools.combinations_with_replacement(range(degree + 1), nvars)
    monomials = (tuple(b - a for a, b in itertools.pairwise((0, *cut))) for cut in cuts)
    return field.ring(nvars).from_dict(
        {m: rng.choice((-1, 1)) * rng.randint(1, 2**bits) for m in monomials}
    )


def full_product(
    nvars: int,
    degrees: Sequence[int],
    *,
    powers: Sequence[int] | None = None,
    bits: int = 6,
    field: Field = QQ,
) -> Case:
    """A product of powers of polynomials that have every monomial up to these total degrees."""
    rng = random.Random(f"{nvars} {degrees} {field}")
    powers = powers or [1] * len(degrees)
    pieces = [_full(rng, field, nvars, degree, bits) for degree in degrees]
    return Case(list(zip(pieces, powers, strict=True)), sum(powers), field)


def families(quick: bool) -> Iterator[tuple[str, Case]]:
    """The named cases, at sizes for a quick run or a full one."""

    def size(full: int) -> int:
        return full // 8 + 2 if quick else full

    yield "periodic-points", periodic_points(4 if quick else 8)
    yield "division-polynomial", division_polynomial(9 if quick else 21)
    yield "chebyshev-difference", chebyshev_difference(size(120))
    yield "power-of-a-line", full_product(2, [1], powers=[size(400)], bits=1)
    yield "powers-of-curves", full_product(2, [2, 3], powers=[size(40), size(25)], bits=2)
    yield "lines", full_product(2, [1] * size(100))
    yield "planes", full_product(4, [1] * size(24))
    yield "planes-gf101", full_product(3, [1] * size(40), field=Field(101))
    yield "full-2", full_product(2, [size(120), size(120)])
    yield "full-2-gf2", full_product(2, [size(200), size(200)], field=Field(2))
    yield "full-3", full_product(3, [size(28), size(24)])
    yield "full-3-long", full_product(3, [size(16), size(16)], bits=400)
