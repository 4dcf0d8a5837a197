"""How h(x^m) splits for an irreducible h in one variable, without writing it out.

Every binomial ends up here, as a linear h with m of any size.
"""

from __future__ import annotations

import math

import flint
import numpy as np

from ..._algebra.coefficient_lists import univariate
from ..._algebra.descent import HUGE_DEGREE_ADVICE
from ..._algebra.fields import QQ
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from ..._runtime.isolation import isolated
from ..._runtime.limits import current_limits, require_within
from ..one_variable import dense_coefficients

#: A root of an integer of this size takes under 0.1 s.
BRIEF_ROOT_BITS = 10**6


def may_split_at(h: Terms, prime: int) -> bool:
    """False if a root of h is surely no prime-th power, up to sign and, for 2, a factor 4."""
    if h.field.characteristic:
        return True
    # The norm of such a root down to QQ would be a power too.
    coefficients = h.coefficients()
    numerators, denominator = h.field.coordinates(coefficients[-1] / coefficients[0])
    resultant = flint.fmpz_poly(list(h.field.modulus)).resultant(flint.fmpz_poly(numerators))
    norm = flint.fmpq(abs(resultant), denominator**h.field.degree)
    return all(_is_power(n, prime) for n in (norm.numerator, norm.denominator))


def _is_power(n: flint.fmpz, power: int) -> bool:
    checkpoint()
    if n.bit_length() <= power:
        return bool(n == 1)
    return isolated(
        lambda: bool(n.root(power) ** power == n), brief=n.bit_length() <= BRIEF_ROOT_BITS
    )


def cyclotomic_factors(h: Terms, m: int) -> list[Terms] | None:
    """The irreducible factors of h(x^m) over QQ if h is cyclotomic, and otherwise None."""
    if h.bits > h.degrees[0] or h.degrees[0] > current_limits().degree:
        return None
    order = int(flint.fmpq_poly(dense_coefficients(h.canonical()[1])).numer().is_cyclotomic())
    if not order:
        return None
    # The orders n of the m-th roots of a root of h, each with the product of its primes.
    orders = [(order, math.prod(int(prime) for prime, _ in flint.fmpz(order).factor()))]
    for prime, power in ((int(prime), int(power)) for prime, power in flint.fmpz(m).factor()):
        if order % prime == 0:
            orders = [(n * prime**power, radical) for n, radical in orders]
        else:
            orders += [
                (n * prime**i, radical * prime)
                for i in range(1, power + 1)
                for n, radical in orders
            ]
    degrees = [int(flint.fmpz(radical).euler_phi()) for _, radical in orders]
    require_within("degree", max(degrees), "the length of a cyclotomic factor", HUGE_DEGREE_ADVICE)
    require_within(
        "terms", sum(degrees), "the length of the cyclotomic factors", HUGE_DEGREE_ADVICE
    )
    short = {radical: _cyclotomic(radical) for radical in {radical for _, radical in orders}}
    return [_inflated(short[radical], n // radical) for n, radical in orders]


def _cyclotomic(order: int) -> Terms:
    checkpoint()
    return univariate(QQ, map(QQ, flint.fmpz_poly.cyclotomic(order).coeffs()))


def _inflated(u: Terms, power: int) -> Terms:
    checkpoint()
    return u.with_exponents(u.exponents.astype(np.uint64) * np.uint64(power))
