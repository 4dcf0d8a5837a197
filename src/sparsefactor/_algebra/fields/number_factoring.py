"""Univariate factoring over a number field K = QQ(θ).

Factor modulo a prime ideal of degree 1, lift, let a lattice say which lifted factors belong
together, and read their product back into K. This is van Hoeij's method, in Belabas's form for
number fields. Only a short polynomial over a field with a huge discriminant goes by its norm.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import flint

from ..._runtime.isolation import isolated
from .number_element import AlgebraicNumber
from .number_lists import Factors, Polynomial, cofactor, monic
from .number_norms import factors_by_norm
from .number_orders import Order
from .number_places import FIRST_PRIME, Decoder, Place, lifted_factors, places, tiny_element
from .number_recombination import (
    WEIGHT_BITS,
    columns,
    derivative_sums,
    first_level,
    recombine,
    upper_hull,
)
from .rationals import factor_integer_polynomial

#: Give up on proving irreducibility from degrees once this many primes have told nothing new.
IDLE_PRIMES = 2
#: Factoring takes under 0.3 s while degree * [K : QQ]^2 * (bits + degree) stays below this...
BRIEF_COST = 2 * 10**6
#: ...and the degrees, which are the dimensions of the two lattices, stay below these.
BRIEF_DEGREE = 72
BRIEF_FIELD_DEGREE = 12
#: The norm is the quicker way while the cube of the degree is below this times [K : QQ] * spacing.
NORM_COST_RATIO = 0.05


@dataclass(frozen=True)
class Reduction:
    """The monic irreducible factors of a polynomial at a place, with their multiplicities."""

    place: Place
    factors: list[tuple[flint.nmod_poly, int]]

    @property
    def proper_degrees(self) -> int:
        """Bit k is set if a proper divisor has degree k."""
        degrees = 1
        for u, e in self.factors:
            for _ in range(e):
                degrees |= degrees << u.degree()
        return degrees ^ 1 ^ 1 << degrees.bit_length() - 1


def monic_factors(order: Order, coefficients: Sequence[AlgebraicNumber]) -> Factors:
    """The monic irreducible factors with their multiplicities, verified."""
    used = [i for i, c in enumerate(coefficients) if c]
    if not used:
        return []
    f = list(coefficients[used[0] : used[-1] + 1])
    zero = f[0] * 0
    factors: Factors = [([zero, zero + 1], used[0])] if used[0] else []
    if any(c.polynomial.degree() > 0 for c in f):
        return factors + _factor(order, f)
    rational = flint.fmpq_poly([c.polynomial[0] for c in f]).numer()
    for integers, e in factor_integer_polynomial(rational):
        g = [zero + c for c in integers]
        # A root has degree divisible by both degrees over QQ, so coprime ones allow no split.
        coprime = math.gcd(len(g) - 1, order.modulus.degree()) == 1
        factors += [(h, e) for h, _ in ([(monic(g), 1)] if coprime else _factor(order, g))]
    return factors


def _factor(order: Order, f: Polynomial) -> Factors:
    degree, field_degree = len(f) - 1, order.modulus.degree()
    if degree < 2:
        return [(monic(f), 1)] * degree

    def job() -> Factors:
        denominator = order.denominator(f)
        integral = [c * denominator for c in f]
        stream, attempt = _reductions(order, integral), 0
        while (reduction := _best_reduction(stream)) is not None:
            if degree**3 < NORM_COST_RATIO * field_degree * order.spacing:
                return factors_by_norm(order, f)
            if (factors := _factor_at(order, integral, reduction, attempt)) is not None:
                return factors
            attempt += 1
        return [(monic(f), 1)]

    bits = max(c.polynomial.numer().height_bits() + c.polynomial.denom().bit_length() for c in f)
    cost = degree * field_degree**2 * (bits + 2 * order.modulus.height_bits() + degree)
    brief = cost < BRIEF_COST and degree <= BRIEF_DEGREE and field_degree <= BRIEF_FIELD_DEGREE
    return isolated(job, brief=brief)


def _reductions(order: Order, f: Polynomial) -> Iterator[Reduction]:
    """Factorisations of f, whose coefficients are integral, at the places that keep its degree."""
    # Two of the roots meet modulo about one prime in p / degree^2.
    for place in places(order, max(FIRST_PRIME, 16 * len(f) ** 2)):
        image = flint.nmod_poly([int(place.image(c)) for c in f], place.p)
        if image.degree() == len(f) - 1:
            yield Reduction(place, image.factor()[1])


def _best_reduction(stream: Iterator[Reduction]) -> Reduction | None:
    """The easiest of the next few, or None if their degrees show that there is no proper factor."""
    seen, possible, idle = [], -1, 0
    while idle < IDLE_PRIMES:
        seen.append(next(stream))
        narrowed = possible & seen[-1].proper_degrees
        if not narrowed:
            return None
        possible, idle = narrowed, idle + (narrowed == possible)
    # An unlucky prime merges roots, so the most distinct roots come first.
    return min(seen, key=lambda r: (-sum(u.degree() for u, _ in r.factors), len(r.factors)))


def _factor_at(order: Order, f: Polynomial, reduction: Reduction, attempt: int) -> Factors | None:
    """Factor f from one reduction; None if the prime, the weights or the precision was unlucky."""
    local, hull = reduction.factors, upper_hull(order.sizes(f))
    count = len(local)
    # With this many bits more, a wrong set of factors is far from looking like a right one.
    margin = (count * (count.bit_length() + 3) // columns(order) + 16) << attempt
    level = first_level(hull, attempt)
    bits = level + 3 * len(f).bit_length() + WEIGHT_BITS + margin
    tiny = tiny_element(order, reduction.place, bits)
    decoder = Decoder(tiny, bits)
    image, lifted = _lifted(f, local, decoder.place)
    sums = derivative_sums(image, lifted, [size <= level for size in hull[1:]], attempt)
    groups = recombine(sums, decoder, columns(order), margin)
    if groups is None or any(len({local[i][1] for i in group}) > 1 for group in groups):
        return None

    # The largest simple factor is left to the division that proves the others.
    groups.sort(key=lambda group: sum(lifted[i].degree() for i in group))
    if simple := [group for group in groups if local[group[0]][1] == 1]:
        groups.remove(simple[-1])
    factors: Factors = []
    for group in groups:
        product: Any = math.prod(lifted[i] for i in group)
        g = _decoded(product, image, decoder)
        # lc(f) * g is nearly always as small as the same number of coefficients atop f. If not,
        # the margin of a later attempt will do.
        likely = max(hull[-1 - product.degree() :]) + margin
        multiplicity, there = local[group[0]][1], decoder
        while g is None and there.bits < likely:
            there = Decoder(tiny, min(2 * there.bits, likely))
            seed = math.prod(local[i][0] for i in group)
            finer, (product,) = _lifted(f, [(seed, multiplicity)], there.place)
            g = _decoded(product, finer, there)
        if g is None:
            return None
        factors.append((g, multiplicity))
    if factors:
        inverse = factors[0][0][-1].inverse()  # they all lead with m'(θ) * lc(f)
        factors = [([c * inverse for c in g], e) for g, e in factors]
    rest = cofactor(f, factors)
    if rest is None:
        return None
    return [*factors, (monic(rest), 1)] if len(rest) > 1 else factors


def _lifted(
    f: Polynomial, factors: Sequence[tuple[Any, int]], place: Place
) -> tuple[flint.fmpz_poly, list[Any]]:
    image = flint.fmpz_poly([place.image(c) for c in f])
    return image, lifted_factors(image, factors, place.p, place.k)


def _decoded(product: Any, image: flint.fmpz_poly, decoder: Decoder) -> Polynomial | None:
    scaled = product * image[image.degree()]
    return decoder.multiples([flint.fmpz(int(c)) for c in scaled.coeffs()])
