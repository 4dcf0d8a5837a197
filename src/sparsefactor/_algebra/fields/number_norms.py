"""Factoring a short polynomial over a large number field through its norm (Trager's method)."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any

import flint

from ..._runtime.control import checkpoint
from .number_element import AlgebraicNumber
from .number_lists import Factors, Polynomial, cofactor, monic
from .number_orders import Order
from .rationals import factor_integer_polynomial
from .residues import word_primes


def factors_by_norm(order: Order, f: Polynomial) -> Factors:
    """The monic irreducible factors, verified.

    A divisor whose norm is irreducible is irreducible. After all but a few shifts by a multiple
    of θ, each factor has such a norm, and is its gcd with f.
    """
    f = monic(f)
    scale, degree = order.denominator(f), order.modulus.degree()
    theta = f[0] * 0 + flint.fmpq_poly([0, 1])
    is_rational = all(c.polynomial.degree() < 1 for c in f)
    for shift in itertools.count(int(is_rational)):
        # The roots of g are algebraic integers.
        g = _substituted(f, theta * shift, flint.fmpq(1, scale))
        norms = factor_integer_polynomial(_norm(g))
        if any((len(norm) - 1) % degree for norm, _ in norms):
            continue
        left_out = max((i for i, (_, e) in enumerate(norms) if e == 1), default=None)
        wanted = [pair for i, pair in enumerate(norms) if i != left_out]
        found = [(_common_factor(g, norm), e) for norm, e in wanted]
        if (rest := cofactor(g, found)) is not None and all(
            _norm(h).coeffs() == norm for (h, _), (norm, _) in zip(found, wanted, strict=True)
        ):
            found += [(rest, 1)] * (len(rest) > 1)
            back = -theta * shift * scale
            return [(_substituted(h, back, flint.fmpq(scale)), e) for h, e in found]
    raise AssertionError("the shifts never end")


def _substituted(f: Polynomial, shift: AlgebraicNumber, scale: flint.fmpq) -> Polynomial:
    """The monic multiple of f(scale * x + shift)."""
    g = list(f)
    for low in range(len(g) - 1) if shift else ():
        for i in range(len(g) - 2, low - 1, -1):
            g[i] += g[i + 1] * shift
    return [c * scale ** (i + 1 - len(g)) for i, c in enumerate(g)]


def _norm(g: Polynomial) -> flint.fmpz_poly:
    """The product of the conjugates of a monic g, from the power sums of its roots."""
    modulus, length = g[0].modulus, len(g) - 1
    slope = modulus.derivative()
    lower = [c.polynomial for c in g[-2::-1]]
    # The top coordinate of m'(θ) * z is the trace of z, so Newton's sums carry that factor.
    sums: list[flint.fmpq_poly] = []
    for k in range(1, length * modulus.degree() + 1):
        checkpoint()
        start = lower[k - 1] * slope * k if k <= length else flint.fmpq_poly()
        sums.append(
            -sum(map(flint.fmpq_poly.__mul__, lower, sums[: -length - 1 : -1]), start) % modulus
        )
    traces = [s[modulus.degree() - 1].numerator for s in sums]
    norm = [flint.fmpz(1)]
    for k in range(1, len(traces) + 1):
        norm.append(-sum(map(flint.fmpz.__mul__, norm[::-1], traces), flint.fmpz()) // k)
    return flint.fmpz_poly(norm[::-1])


def _common_factor(g: Polynomial, norm: Sequence[int]) -> Polynomial:
    """The monic gcd of g with an integer polynomial, unless a prime has been unlucky.

    Its coefficients times m'(θ) have integer coordinates, which are gathered prime by prime.
    """
    modulus = g[0].modulus
    known: list[flint.fmpz_poly] = []
    product = flint.fmpz(1)
    for p, image in _modular_gcds(g, norm):
        if not known or len(image) < len(known):
            known, product = [flint.fmpz_poly()] * len(image), flint.fmpz(1)
        if len(image) > len(known):
            continue
        inverse = pow(int(product % p), -1, p)
        steps = [
            (c - flint.nmod_poly(old, p)) * inverse for c, old in zip(image, known, strict=True)
        ]
        if not any(steps):
            break
        known = [
            old + product * flint.fmpz_poly([(int(c) + p // 2) % p - p // 2 for c in step.coeffs()])
            for old, step in zip(known, steps, strict=True)
        ]
        product *= p
    return monic([AlgebraicNumber(flint.fmpq_poly(c), modulus) for c in known])


def _modular_gcds(g: Polynomial, norm: Sequence[int]) -> Iterator[tuple[int, list[Any]]]:
    """Primes with m'(θ) times the gcd modulo each, wherever Euclid meets no zero divisor."""
    denominators = math.lcm(*(int(c.polynomial.denom()) for c in g))
    for p in word_primes():
        checkpoint()
        if denominators % p == 0:
            continue
        modulus = flint.nmod_poly(g[0].modulus.numer(), p)
        a = [flint.nmod_poly([c % p], p) for c in norm]
        b = [
            flint.nmod_poly(c.polynomial.numer(), p) * pow(int(c.polynomial.denom()), -1, p)
            for c in g
        ]
        while b:
            common, inverse, _ = b[-1].xgcd(modulus)
            if common.degree():
                break
            b = [c * inverse % modulus for c in b]
            while len(a) >= len(b):
                lead = a.pop() % modulus
                for i, c in enumerate(b[:-1], len(a) + 1 - len(b)):
                    a[i] -= lead * c
            a, b = b, [c % modulus for c in a]
            while b and not b[-1]:
                b.pop()
        else:
            yield p, [c * modulus.derivative() % modulus for c in a]
