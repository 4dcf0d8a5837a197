"""Univariate factoring over a number field K = QQ(θ).

Factor modulo a prime ideal of degree 1, lift, let a lattice say which lifted factors belong
together, and read their product back into K. This is van Hoeij's method, in Belabas's form for
number fields. Only a short polynomial over a field with a huge discriminant goes by its norm.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import flint

from ..._runtime.control import checkpoint
from ..._runtime.isolation import isolated
from .number_element import AlgebraicNumber
from .number_lists import Factors, Polynomial, cofactor, monic
from .number_norms import factors_by_norm
from .number_orders import Order
from .number_places import FIRST_PRIME, Decoder, Place, lifted_factors, places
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
#: Each coordinate that the recombination looks at divides the precision that its margin needs.
MOST_COLUMNS = 8
#: The coefficients of a logarithmic derivative are summed with weights of this many bits.
WEIGHT_BITS = 8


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
    count, columns = len(reduction.factors), min(order.modulus.degree(), MOST_COLUMNS)
    # For a divisor g, f * g' / g is a sum of quotients f / (x - root). Dividing from the end that
    # suits the root shows that their coefficients are at most |f|_1.
    bits = order.total_bits(f) + 2 * len(f).bit_length() + WEIGHT_BITS
    # With this many bits more, a wrong set of factors is far from looking like a right one. The
    # factors themselves are nearly always smaller, and a later attempt makes room if they are not.
    margin = (count * (count.bit_length() + 3) // columns + 16) << attempt
    decoder = Decoder(order, reduction.place, bits + margin)
    place = decoder.place
    image = flint.fmpz_poly([place.image(c) for c in f])
    lifted = lifted_factors(image, reduction.factors, place.p, place.k)

    stream, whole = random.Random(attempt), lifted[0].context()(image)
    weights = [stream.getrandbits(WEIGHT_BITS) for _ in f]
    values = []
    for u in lifted:
        checkpoint()
        terms = zip((whole // u * u.derivative()).coeffs(), weights, strict=False)
        values.append(int(sum(c * w for c, w in terms)))
    forms = [decoder.forms[i] for i in range(columns)]
    groups = _recombine(values, forms, place.order, 1 << margin)
    if groups is None:
        return None

    # One square-free part is left to the division that proves the others.
    groups.sort(key=lambda group: sum(lifted[i].degree() for i in group))
    simple = [group for group in groups if all(reduction.factors[i][1] == 1 for i in group)]
    factors: Factors = []
    for group in (group for group in groups if [group] != simple[-1:]):
        product: Any = math.prod((lifted[i] for i in group), start=image[len(f) - 1])
        g = decoder.multiples([flint.fmpz(int(c)) for c in product.coeffs()])
        multiplicities = {reduction.factors[i][1] for i in group}
        if g is None or len(multiplicities) > 1:
            return None
        factors.append((g, multiplicities.pop()))
    if factors:
        inverse = factors[0][0][-1].inverse()  # they all lead with m'(θ) * lc(f)
        factors = [([c * inverse for c in g], e) for g, e in factors]
    rest = cofactor(f, factors)
    return rest and factors + [(monic(rest), 1)] * (len(rest) > 1)


def _recombine(
    values: list[int], forms: list[flint.fmpz], order: flint.fmpz, width: int
) -> list[list[int]] | None:
    """Group the indices so that no irreducible factor is smaller than a group; None if unsure.

    Over the indices of a true factor, the sum of the values times each form is within
    order / width of a multiple of the order. So its 0-1 vector is short in the lattice below, and
    lies in the span of the basis vectors that precede all the long ones.
    """
    count, size = len(values), len(values) + len(forms)
    rows: list[list[Any]] = [
        [
            *(count * (i == j) for j in range(count)),
            *(v * a % order * width // order for a in forms),
        ]
        for i, v in enumerate(values)
    ]
    rows += [[width * (i == j) for j in range(size)] for i in range(count, size)]
    basis = flint.fmpz_mat(rows).lll()
    checkpoint()
    # Ratios of successive leading minors are the squared Gram-Schmidt lengths.
    triangular = (basis * basis.transpose()).fflu()[3]
    minors = [1, *(int(triangular[i, i]) for i in range(size))]
    longest = count**3 + len(forms) * (count + 1) ** 2
    kept = max(i for i in range(1, size + 1) if i == 1 or minors[i] <= longest * minors[i - 1])
    groups: dict[tuple[int, ...], list[int]] = {}
    for j in range(count):
        groups.setdefault(tuple(int(basis[i, j]) for i in range(kept)), []).append(j)
    return list(groups.values()) if len(groups) <= kept else None
