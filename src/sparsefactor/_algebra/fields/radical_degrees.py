"""What the exponents alone say about roots of rational numbers."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Sequence

import flint

from ..._runtime.control import checkpoint
from .constants import HALF, MINUS_ONE, Constant, Power, Product, power_of, product_of
from .number import LARGEST_DEGREE
from .primes import as_power, valuation

#: The base and exponent of a root of a rational number.
RationalRoot = tuple[flint.fmpq, flint.fmpq]


def rational_roots(constant: Constant) -> list[RationalRoot] | None:
    """The factors of a product of rational numbers and their powers; None for anything else."""
    if isinstance(constant, flint.fmpq):
        return [(constant, flint.fmpq(1))]
    if isinstance(constant, Product):
        parts = list(map(rational_roots, constant.parts))
        return None if None in parts else [root for part in parts for root in part or ()]
    if isinstance(constant, Power):
        if isinstance(constant.base, flint.fmpq):
            return [(constant.base, constant.exponent)]
        if constant.exponent.denominator == 1 and (inner := rational_roots(constant.base)):
            return [(base, exponent * constant.exponent) for base, exponent in inner]
    return None


def binomial_of(roots: Sequence[RationalRoot]) -> tuple[int, Constant]:
    """An index n, and the rational number that is the n-th power of the product."""
    index = math.lcm(*(int(exponent.denominator) for _, exponent in roots))
    return index, product_of([power_of(base, exponent * index) for base, exponent in roots])


def as_one_root(constant: Constant) -> Constant:
    """A single root that generates the same field as a product, such as sqrt(-3) for i*sqrt(3)."""
    roots = rational_roots(constant)
    if not roots or (isinstance(constant, Power) and isinstance(constant.base, flint.fmpq)):
        return constant
    if isinstance(constant, Product) and isinstance(constant.parts[0], flint.fmpq):
        return as_one_root(product_of(constant.parts[1:]))
    index, power = binomial_of([(b, e - e.floor()) for b, e in roots if e.denominator > 1])
    phase = sum((exponent for base, exponent in roots if base < 0), flint.fmpq(0))
    if index == 1 or (index > 2 and phase.denominator > 1) or not isinstance(power, flint.fmpq):
        return constant
    return Power(abs(power) if phase.denominator == 1 else power, flint.fmpq(1, index))


def least_degree(roots: Sequence[RationalRoot]) -> int:
    """A lower bound on the degree of a field that holds these roots of nonzero numbers.

    Real roots and square roots are independent as far as their exponents are (Besicovitch), and
    the norm of any other root shows that its absolute value has a degree at most its own.
    """
    order = math.lcm(*(int((e / 2).denominator) for base, e in roots if base == MINUS_ONE))
    # A totient is at least the square root of half its number.
    huge = order > 2 * LARGEST_DEGREE**2
    cyclotomic = math.isqrt(order // 2) if huge else int(flint.fmpz(order).euler_phi())
    independent = [(base, e) for base, e in roots if base > 0 or e.denominator == HALF.denominator]
    alone = [_group_order([(abs(base), e)]) for base, e in roots]
    return max(cyclotomic, _group_order(independent), *alone)


def _group_order(roots: Sequence[RationalRoot]) -> int:
    """The order of the group that the roots generate, up to rational factors."""
    parts = _coprime_base(abs(int(n)) for b, _ in roots for n in (b.numerator, b.denominator))
    index = math.lcm(*(int(exponent.denominator) for _, exponent in roots))
    size = len(parts) + 1
    rows = [[index * (i == j) for j in range(size)] for i in range(size)]
    for base, exponent in roots:
        valuations = [valuation(base.numerator, n) - valuation(base.denominator, n) for n in parts]
        rows.append([int(v * exponent * index) % index for v in (*valuations, int(base < 0))])
    echelon = flint.fmpz_mat(rows).hnf()
    return math.prod(index // int(echelon[i, i]) for i in range(size))


def _coprime_base(numbers: Iterable[int]) -> list[int]:
    """Coprime numbers, none of them a power, whose products give all of these."""
    parts = {n for n in numbers if n > 1}
    while shared := [pair for pair in itertools.combinations(parts, 2) if math.gcd(*pair) > 1]:
        checkpoint()
        a, b = shared[0]
        common = math.gcd(a, b)
        rest = [n // common ** valuation(n, common) for n in (a, b)]
        parts = (parts - {a, b}) | ({common, *rest} - {1})
    return sorted(as_power(n)[0] for n in parts)
