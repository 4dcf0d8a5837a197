"""Univariate factoring over a number field K = QQ(θ).

Factor modulo a prime ideal of degree 1, lift, let a lattice say which lifted factors belong
together, and read their product back into K. This is van Hoeij's method, in Belabas's form for
number fields. It forms no norm, whose degree and coefficients would both be [K : QQ] times larger,
and takes no gcd over K.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import flint

from ..._runtime.control import checkpoint
from ..._runtime.isolation import isolated
from .number_element import AlgebraicNumber
from .number_places import Decoder, Place, decoder, doubling_steps, places
from .rationals import factor_integer_polynomial

#: Coefficients, constant first.
Polynomial: TypeAlias = list[AlgebraicNumber]
Factors: TypeAlias = list[tuple[Polynomial, int]]

#: Give up on proving irreducibility from degrees once this many primes have told nothing new.
IDLE_PRIMES = 2
#: Factoring takes under 0.3 s while degree * [K : QQ]^2 * (bits + degree) stays below this...
BRIEF_COST = 2 * 10**6
#: ...and the degrees, which are the dimensions of the two lattices, stay below these.
BRIEF_DEGREE = 72
BRIEF_FIELD_DEGREE = 12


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


def monic_factors(coefficients: Sequence[AlgebraicNumber]) -> Factors:
    """The monic irreducible factors with their multiplicities, verified."""
    used = [i for i, c in enumerate(coefficients) if c]
    if not used:
        return []
    f = list(coefficients[used[0] : used[-1] + 1])
    zero = f[0] * 0
    factors: Factors = [([zero, zero + 1], used[0])] if used[0] else []
    if any(c.polynomial.degree() > 0 for c in f):
        return factors + _factor(f)
    field_degree = zero.modulus.degree()
    rational = flint.fmpq_poly([c.polynomial[0] for c in f]).numer()
    for integers, e in factor_integer_polynomial(rational):
        g = [zero + c for c in integers]
        # A root has degree divisible by both degrees over QQ, so coprime ones allow no split.
        coprime = math.gcd(len(g) - 1, field_degree) == 1
        factors += [(h, e) for h, _ in ([(_monic(g), 1)] if coprime else _factor(g))]
    return factors


def _factor(f: Polynomial) -> Factors:
    degree, field_degree = len(f) - 1, f[0].modulus.degree()
    if degree < 2:
        return [(_monic(f), 1)] * degree
    denominator = math.lcm(*(int(c.polynomial.denom()) for c in f))
    f = [c * denominator for c in f]

    def job() -> Factors:
        stream, attempt = _reductions(f), 0
        while True:
            reduction = _best_reduction(stream)
            if reduction is None:
                return [(_monic(f), 1)]
            factors = _factor_at(f, reduction, attempt)
            if factors is not None:
                return factors
            attempt += 1

    cost = degree * field_degree**2 * (_coordinate_bits(f) + degree)
    brief = cost < BRIEF_COST and degree <= BRIEF_DEGREE and field_degree <= BRIEF_FIELD_DEGREE
    return isolated(job, brief=brief)


def _reductions(f: Polynomial) -> Iterator[Reduction]:
    """Factorisations of f, which is over Z[θ], at the places that keep its degree."""
    numerators = [c.polynomial.numer() for c in f]
    for place in places(f[0].modulus.numer()):
        image = flint.nmod_poly([int(place.image(c)) for c in numerators], place.p)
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


def _factor_at(f: Polynomial, reduction: Reduction, attempt: int) -> Factors | None:
    """Factor f from one reduction; None if the prime, the point or the precision was unlucky."""
    count, p = len(reduction.factors), reduction.place.p
    point = next(
        a for a in itertools.count(3 + attempt) if all(int(u(a)) for u, _ in reduction.factors)
    )
    # By Mahler's bound, this covers lc(f) * g and (f * g' / g)(point) for each monic divisor g.
    bits = _coordinate_bits(f) + math.ceil(len(f) * math.log2(point + 1))
    # With this many bits more, a wrong set of factors is far from looking like a right one.
    margin = (count * (count.bit_length() + 3) + 16) << attempt
    found = decoder(reduction.place, bits + margin)
    image = flint.fmpz_poly([found.place.image(c.polynomial.numer()) for c in f])
    lifted = _lift(image, reduction.factors, p, found.place.k)

    # m'(θ) takes every algebraic integer into Z[θ].
    modulus = f[0].modulus
    scale = found.place.image(modulus.numer().derivative())
    value = lifted[0].context()(image)(point) * scale
    groups = _recombine(
        [int(value * u.derivative()(point) / u(point)) for u in lifted], found, bits
    )
    if groups is None:
        return None
    if len(groups) == 1 and all(e == 1 for _, e in reduction.factors):
        return [(_monic(f), 1)]

    factors: Factors = []
    for group in groups:
        product: Any = math.prod((lifted[i] for i in group), start=scale * image[len(f) - 1])
        numerators = found.elements([flint.fmpz(int(c)) for c in product.coeffs()])
        if any(c.height_bits() > bits for c in numerators):
            return None
        g = _monic([AlgebraicNumber(flint.fmpq_poly(c), modulus) for c in numerators])
        factors.append((g, reduction.factors[group[0]][1]))
    return factors if _expand(f[-1], factors) == f else None


def _coordinate_bits(f: Polynomial) -> int:
    """The size of the coordinates of m'(θ) * b, if no conjugate of b exceeds deg(f) * |f|_1.

    By Lagrange, m'(θ) * b is the sum over the conjugates of b * m(x) / (x - θ), taken at x = θ.
    """
    m = f[0].modulus.numer()
    degree = m.degree()
    # Fujiwara's bound on the conjugates of θ.
    root_bits = 1 + max(-(-m[degree - k].bit_length() // k) for k in range(1, degree + 1))
    size = sum(abs(c.polynomial.numer()[i]) << i * root_bits for c in f for i in range(degree))
    # Each coefficient of m(x) / (x - θ) is at most |m|_1, dividing from the end that suits θ.
    return int(size * len(f) * degree * sum(map(abs, m.coeffs()))).bit_length()


def _lift(
    f: flint.fmpz_poly, factors: list[tuple[flint.nmod_poly, int]], p: int, k: int
) -> list[Any]:
    """Lift each factor modulo p^k. One of multiplicity e is simple in the (e-1)-th derivative."""
    rings = [flint.fmpz_mod_poly_ctx(p ** (j + j % 2)) for j in doubling_steps(k)]
    derivatives = [f]
    while len(derivatives) < max(e for _, e in factors):
        derivatives.append(derivatives[-1].derivative())
    reduced = {e: [ring(derivatives[e - 1]) for ring in rings] for _, e in factors}

    def moved(g: Any, ring: Any) -> Any:
        return ring([int(c) for c in g.coeffs()])

    lifted = []
    for base, e in factors:
        u: Any = base
        inverse: Any = (flint.nmod_poly(derivatives[e - 1], p) // base).xgcd(base)[1]
        for ring, target in zip(rings, reduced[e], strict=True):
            checkpoint()
            u, inverse = moved(u, ring), moved(inverse, ring)
            cofactor, error = divmod(target, u)
            inverse = inverse * (2 - cofactor % u * inverse % u) % u
            u += error * inverse % u
        lifted.append(u)
    return lifted


def _recombine(values: list[int], found: Decoder, bits: int) -> list[list[int]] | None:
    """Group the indices so that no irreducible factor is smaller than a group; None if unsure.

    Over the indices of a true factor, the values add up to the image of an element with
    coordinates below 2^bits. So its 0-1 vector is short in the lattice below, and lies in the span
    of the basis vectors that precede all the long ones.
    """
    count, order = len(values), found.place.order
    width = 1 << found.bits - bits
    rows: list[list[Any]] = [
        [*(count * (i == j) for j in range(count)), value * found.form % order * width // order]
        for i, value in enumerate(values)
    ]
    basis = flint.fmpz_mat([*rows, [0] * count + [width]]).lll()
    checkpoint()
    # Ratios of successive leading minors are the squared Gram-Schmidt lengths.
    triangular = (basis * basis.transpose()).fflu()[3]
    minors = [1, *(int(triangular[i, i]) for i in range(count + 1))]
    longest = count**3 + (count + 1) ** 2
    kept = max(i for i in range(1, count + 2) if i == 1 or minors[i] <= longest * minors[i - 1])
    groups: dict[tuple[int, ...], list[int]] = {}
    for j in range(count):
        groups.setdefault(tuple(int(basis[i, j]) for i in range(kept)), []).append(j)
    return list(groups.values()) if len(groups) <= kept else None


def _monic(f: Polynomial) -> Polynomial:
    inverse = f[-1].inverse()
    return [c * inverse for c in f]


def _expand(unit: AlgebraicNumber, factors: Factors) -> Polynomial:
    """Multiply out, with the coefficients laid end to end in one rational polynomial."""
    modulus = unit.modulus
    stride = 2 * modulus.degree() - 1

    def packed(g: Polynomial) -> flint.fmpq_poly:
        denominator = math.lcm(*(int(c.polynomial.denom()) for c in g))
        numerators = [(c.polynomial * denominator).numer() for c in g]
        return flint.fmpq_poly([c[i] for c in numerators for i in range(stride)], denominator)

    product = [unit]
    for g, e in factors:
        for _ in range(e):
            checkpoint()
            whole = packed(product) * packed(g)
            digits, denominator = whole.numer().coeffs(), whole.denom()
            chunks = (digits[i : i + stride] for i in range(0, len(digits), stride))
            product = [
                AlgebraicNumber(flint.fmpq_poly(chunk, denominator) % modulus, modulus)
                for chunk in chunks
            ]
    return product
