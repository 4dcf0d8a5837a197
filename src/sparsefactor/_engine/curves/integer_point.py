"""Base points in characteristic 0: small integers, with the lifting done modulo word primes."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..._algebra.coefficient_lists import dense
from ..._algebra.fields import Element, finite_field
from ..._algebra.fields.extension import Homomorphism
from ..._algebra.fields.residues import word_primes
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from ..._runtime.limits import require_within
from .base_point import BasePoint
from .hensel import Seed
from .images import Evaluated, Pivoted, Site
from .recovery import recover
from .remainders import Remainders, chinese_remainders
from .schedule import FIRST_POINT_RANGE, Unlucky, integer_point

#: Logarithms of the point's coordinates are rounded up to multiples of one over this.
LOGARITHM_SCALE = 64
#: So many terms show about how high the total degree is.
SAMPLED_TERMS = 64


class IntegerPoint(BasePoint):
    """The seeds are the irreducible factors of f(a, Y). By Hilbert's theorem most a are lucky."""

    def __init__(self, f: Pivoted, attempt: int, primes: Iterator[Sequence[Homomorphism]]) -> None:
        self.attempt = attempt
        self._primes = primes
        self._point = integer_point(f.terms.nvars, attempt)
        self._point[f.pivot.variable] = 1
        self._first_prime = next(primes)
        self._pivot = f.pivot
        self.site = self._site(self._first_prime[0])
        self._evaluated = Evaluated(f, self.site)
        image = exact_image(f, self._point, self._evaluated if f.terms.field.degree == 1 else None)
        if image[-1] == 0:
            raise Unlucky
        self.seeds = [Seed(u, copies) for u, copies in f.terms.field.factor_univariate(image)]

    def at_site(self, seed: Seed) -> Seed:
        return _reduced(seed, self.site.reduction)

    def candidates(self, f: Evaluated, seed: Seed, lead: Terms) -> Iterator[Terms]:
        remainders, prime, previous = Remainders(lead.field), self._first_prime, None
        while True:
            images = []
            for reduction in prime:
                there = (
                    f if reduction is self.site.reduction else Evaluated(f.f, self._site(reduction))
                )
                images.append(recover(there, _reduced(seed, reduction), lead, self.attempt))
            remainders.add(prime, images)
            candidate = remainders.rational_lift()
            if candidate is not None:
                if candidate == previous:
                    return
                yield candidate
                previous = candidate
            prime = next(self._primes)

    def _site(self, reduction: Homomorphism) -> Site:
        coordinates = [reduction.field(a) for a in self._point]
        if any(a == 0 for a in coordinates):
            raise Unlucky
        return Site(reduction, coordinates, self._pivot)


def _reduced(seed: Seed, reduction: Homomorphism) -> Seed:
    try:
        return replace(seed, coefficients=[reduction.up(c) for c in seed.coefficients])
    except ZeroDivisionError:
        raise Unlucky from None


def likely_image_words(f: Terms) -> int:
    """About how many primes the exact image at the first point takes."""
    degree = int(f.exponents[:: len(f) // SAMPLED_TERMS + 1].sum(axis=1).max())
    bits = f.bits + len(f).bit_length() + degree * math.log2(FIRST_POINT_RANGE / math.e)
    return math.ceil(bits / 61)


def exact_image(f: Pivoted, point: Sequence[int], known: Evaluated | None = None) -> list[Element]:
    """The coefficients in Y of f's numerator at an integer point, from their residues.

    Over QQ, `known` may be f at that point modulo a word prime, which saves a pass.
    """
    field, limbs = f.terms.field, f.terms.limbs
    if all(a == 1 for a in point):  # then additions are enough
        powers = f.terms.exponents[:, f.pivot.variable, None]
        rows = f.degree - powers if f.pivot.trailing else powers
        image = dense(Terms.from_arrays(field, rows, limbs))
        return image + [field.zero] * (f.degree + 1 - len(image))
    sizes = [math.ceil(math.log2(abs(a)) * LOGARITHM_SCALE) for a in point]
    monomial_bits = f.monomials.extent(sizes)[1] // LOGARITHM_SCALE + 1
    bits = f.terms.bits + monomial_bits + len(limbs).bit_length() + 2
    require_within("bits", bits, "the value at a point")
    first = [known.site.field.characteristic] if known else []
    primes, source = [], itertools.chain(first, (p for p in word_primes() if p not in first))
    while bits > 0:
        primes.append(next(source))
        bits -= primes[-1].bit_length() - 1

    used = [field.degree == 1 or limbs[:, i].any() for i in range(field.degree)]

    def residues(p: int) -> list[int]:
        checkpoint()
        if known and p in first:
            return list(known.at_point.ravel().tolist())
        residue_field = finite_field(p)
        k, there = residue_field.arithmetic, residue_field.encode(point)
        found = []
        for i in range(field.degree):
            if not used[i]:
                found += [0] * (f.degree + 1)
                continue
            values = f.monomials.evaluate_integers(k, limbs[:, i : i + 1], there[None])
            found += f.sums(k, values, [0] * len(point), 0, 1).ravel().tolist()
        return found

    values = chinese_remainders(list(map(residues, primes)), primes)
    return [field.from_coordinates(values[row :: f.degree + 1]) for row in range(f.degree + 1)]
