"""Images of a number field in Z/p^k, and the way back."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import flint

from ..._runtime.control import checkpoint
from ..._runtime.lazy import lazy
from .number_element import AlgebraicNumber
from .number_orders import LLL_DELTA, Order, coordinate_rows

#: Primes start here or later: seldom unlucky at a low degree, and quick to search.
FIRST_PRIME = 2**14
#: What a short vector loses beyond the spacing of the lattice, in a field of low degree.
LOSS_BITS = 3
#: The lattice takes tens of milliseconds while the gain times the squared degree is below this.
LATTICE_EFFORT = 24_000
#: Below this gain, the bit that rounding it loses would lengthen the lifting too much.
LEAST_GAIN = 8


@dataclass(frozen=True)
class Place:
    """The map θ ↦ root from Z[θ] to Z/p^k, where the root of `modulus` is simple modulo p."""

    modulus: flint.fmpz_poly
    p: int
    k: int
    root: flint.fmpz

    @lazy
    def order(self) -> flint.fmpz:
        """p^k."""
        return flint.fmpz(self.p) ** self.k

    @lazy
    def powers(self) -> list[flint.fmpz]:
        """The images of 1, θ, θ², ..."""
        powers = [flint.fmpz(1)]
        for _ in range(1, self.modulus.degree()):
            powers.append(powers[-1] * self.root % self.order)
        return powers

    def image(self, element: AlgebraicNumber) -> flint.fmpz:
        """The residue of an element whose denominator is prime to p."""
        numerator, denominator = element.polynomial.numer(), element.polynomial.denom()
        value = sum(map(flint.fmpz.__mul__, self.powers, numerator.coeffs()), flint.fmpz())
        return value * pow(denominator, -1, self.order) % self.order

    def lifted(self, k: int) -> Place:
        """The same map, modulo p^k."""
        root, coefficients = self.root, self.modulus.coeffs()[::-1]
        for exponent in doubling_steps(k):
            checkpoint()
            order = flint.fmpz(self.p) ** exponent
            value = slope = flint.fmpz()
            for c in coefficients:
                value, slope = (value * root + c) % order, (slope * root + value) % order
            root = (root - value * pow(slope, -1, order)) % order
        return Place(self.modulus, self.p, k, root)


def places(order: Order, least: int = FIRST_PRIME) -> Iterator[Place]:
    """A place for each unramified prime that has any: at least one prime in [K : QQ]."""
    modulus = order.modulus
    # Only a prime that is 1 modulo n has a place in the n-th cyclotomic field.
    step = math.lcm(2, int(modulus.is_cyclotomic()) or 1)
    for p in itertools.count(least - least % step + step + 1, step):
        if not flint.fmpz(p).is_prime():
            continue
        checkpoint()
        if all(flint.nmod_poly(m, p).roots() for m in order.lower_moduli):
            reduced = flint.nmod_poly(modulus, p)
            roots = [int(root) for root, _ in reduced.roots()]
            if roots and reduced.gcd(reduced.derivative()).degree() == 0:
                yield Place(modulus, p, 1, flint.fmpz(min(roots)))


def doubling_steps(k: int) -> list[int]:
    """The precisions above 1 through which Newton's iteration reaches k."""
    return [*doubling_steps((k + 1) // 2), k] if k > 1 else []


@dataclass(frozen=True)
class TinyElement:
    """An element of 𝔭^-k, for the k of the `place`, whose conjugates are below 2^-gain."""

    value: AlgebraicNumber
    place: Place
    gain: int

    @lazy
    def inverse(self) -> AlgebraicNumber:
        """It is far smaller than Euclid's bound, which only a linear solver notices."""
        rows = [self.value]
        while len(rows) < self.place.modulus.degree():
            rows.append(rows[-1] * flint.fmpq_poly([0, 1]))
        one = flint.fmpq_mat([[int(i == 0)] for i in range(len(rows))])
        coordinates = coordinate_rows(rows).transpose().solve(one).entries()
        return AlgebraicNumber(flint.fmpq_poly(coordinates), self.value.modulus)


class Decoder:
    """Finds an algebraic integer from its image modulo 𝔭^k, if its conjugates are below 2^`bits`.

    Let β be an element of 𝔭^-k with tiny conjugates. If x ≡ c, then β*x and β*c differ by an
    algebraic integer, so m'(θ)*β*x is the fractional part of m'(θ)*β*c. Our β is a power of one
    for a low k, so the lattice that finds it is the same however large x is.
    """

    def __init__(self, tiny: TinyElement, bits: int) -> None:
        modulus = tiny.value.modulus
        # By Lagrange, this bounds the coordinates of m'(θ) * z by the conjugates of z.
        spread = (modulus.degree() * sum(map(abs, modulus.numer().coeffs()))).bit_length()
        self._tiny, self._power = tiny, -(-(bits + spread + 1) // tiny.gain)
        self.bits = self._power * tiny.gain - spread - 1
        self.place = tiny.place.lifted(tiny.place.k * self._power)
        self.slope = AlgebraicNumber(modulus.derivative(), modulus)
        #: The coordinates of w = p^k * m'(θ) * β. Times the image of x, they give those of w * x,
        #: which are below p^k / 2^b if x is below 2^(bits - b).
        self.forms = (
            self.slope * (tiny.value * tiny.place.order) ** self._power
        ).polynomial.numer()

    @lazy
    def _undoing(self) -> AlgebraicNumber:
        return self._tiny.inverse**self._power / self.place.order

    def multiples(self, images: Sequence[flint.fmpz]) -> list[AlgebraicNumber] | None:
        """m'(θ) times the small integers with these images; None if some image has none."""
        order, half, found = self.place.order, self.place.order // 2, []
        for c in images:
            checkpoint()
            scaled = flint.fmpq_poly(
                [(c * form + half) % order - half for form in self.forms.coeffs()]
            )
            found.append(self._undoing * scaled)
            if found[-1].polynomial.denom() != 1:
                return None
        return found


def tiny_element(order: Order, place: Place, needed: int) -> TinyElement:
    """One above this place, for decoding numbers of about this many bits."""
    degree, short = order.modulus.degree(), order.short_basis
    # A lower gain makes the lattice easier, and the lifting longer by the share of the loss.
    loss = order.spacing + LOSS_BITS + degree // 16
    wanted = max(min(needed // 4, max(loss // 2, LATTICE_EFFORT // degree**2)), LEAST_GAIN)
    while True:
        checkpoint()
        there = place.lifted(degree * (loss + wanted) // (place.p.bit_length() - 1) + 1)
        # p^k * 𝔭^-k is generated by p^k and m(x) / (x - root).
        quotient = [flint.fmpz(1)]
        for c in order.modulus.coeffs()[-2:0:-1]:
            quotient.append((quotient[-1] * there.root + c) % there.order)
        vector = (flint.fmpz_mat([quotient[::-1]]) * short.powers).entries()
        row = _small_multiple(vector, there, short.sizes)
        gain = there.order.bit_length() - 1 - short.bits(row)
        if gain > wanted // 2:
            polynomial = flint.fmpq_poly((row * short.elements).entries()) / there.order
            value = AlgebraicNumber(polynomial, flint.fmpq_poly(order.modulus))
            return TinyElement(value, there, gain)
        loss += wanted - gain


def _small_multiple(vector: list[Any], place: Place, sizes: Sequence[int]) -> flint.fmpz_mat:
    """A multiple of the vector modulo p^k whose entries times 2^size are small.

    It is found from the dual lattice, which FLINT reduces five to ten times as quickly.
    """
    order, count = place.order, len(vector)
    weights = [1 << max(sizes) - size for size in sizes]
    pivot = next(i for i, c in enumerate(vector) if c % place.p)
    scale = pow(vector[pivot], -1, order)
    rows: list[list[Any]] = [[w * (i == j) for j, w in enumerate(weights)] for i in range(count)]
    for i, row in enumerate(rows):
        row[pivot] = weights[pivot] * (order if i == pivot else -vector[i] * scale % order)
    rows.insert(0, rows.pop(pivot))
    basis = flint.fmpz_mat(rows).lll(False, LLL_DELTA)
    identity = flint.arb_mat([[int(i == j) for j in range(count)] for i in range(count)])
    with flint.ctx.workprec(64):
        rough: Any = flint.arb_mat(basis).transpose().solve(identity, True, "approx")
        lengths = [sum(map(abs, row), flint.arb(0)).mid() for row in rough.tolist()]
    best = lengths.index(min(lengths)) if lengths[0].is_finite() else 0
    dual = basis.solve(flint.fmpz_mat([[order * int(i == best)] for i in range(count)])).entries()
    return flint.fmpz_mat([[(c * w).numerator for c, w in zip(dual, weights, strict=True)]])


def lifted_factors(
    f: flint.fmpz_poly, factors: Sequence[tuple[flint.nmod_poly, int]], p: int, k: int
) -> list[Any]:
    """Lift each factor modulo p^k. One of multiplicity e is simple in the (e-1)-th derivative."""
    # python-flint tests every modulus for primality, which is quick only for an even one.
    rings = [flint.fmpz_mod_poly_ctx(2 * flint.fmpz(p) ** j) for j in doubling_steps(max(k, 2))]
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
