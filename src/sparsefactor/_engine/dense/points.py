"""Base points for the dense path: in the smallest field that serves, or at small integers."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

import flint

from ..._algebra.fields import FiniteField, finite_field
from ..._algebra.fields.extension import Embedding, Homomorphism, extension_degree
from ..._algebra.fields.rationals import factor_integer_polynomial
from ..._algebra.klivans_spielman import scattered
from ..._algebra.klivans_spielman.weights import prime_above
from ..._algebra.norm_factoring import factor_by_norm
from ..._algebra.transforms import transform_primes
from ..._runtime.control import checkpoint
from ..curves.hensel import Seed
from ..curves.images import Evaluated, Pivoted, Site
from ..curves.integer_point import exact_image
from ..curves.schedule import integer_point

#: Points tried in one field before its next extension, which at least doubles the cost of lifting.
POINTS_IN_EACH_FIELD = 6
#: Up to this degree every extension is tried, and beyond it those of prime degree.
CONSECUTIVE_DEGREES = 5
#: The first values for a second variable. The image's size in bits grows with their logarithm.
SMALL_INTEGERS = (1, -1, 2, -2, 3)
#: In a field with this many elements for each squared degree, few points make two roots meet.
ELEMENTS_FOR_EACH_SQUARED_DEGREE = 4
#: But no larger field is used just to find out how many distinct roots to expect.
LARGEST_SCOUTING_ORDER = 2**14


class Point:
    """f at a site where it keeps its degree in Y, with the irreducible factors of its image."""

    def __init__(self, f: Evaluated, seeds: Sequence[Seed]) -> None:
        self.f = f
        self.seeds = seeds


class IntegralPoint(Point):
    """An integer point, whose seeds are the reductions of factors over the integers."""

    def __init__(self, f: Evaluated, coordinates: list[int], primes: Iterator[int]) -> None:
        self._pivoted, self._coordinates, self._primes = f.f, coordinates, primes
        image = flint.fmpq_poly(exact_image(f.f, coordinates)).numer()
        self._factors = factor_integer_polynomial(image)
        self._content = int(image.content())
        super().__init__(f, self._seeds_in(f.site.field))

    def lead_multiple(self, group: Sequence[int]) -> int:
        """A multiple of the leading coefficient, at this point, of a factor with these seeds."""
        return self._content * math.prod(self._factors[i][0][-1] for i in group)

    def at_next_prime(self) -> Point:
        """The same point and seeds modulo a prime not used before."""
        while True:
            f = _modulo(self._pivoted, self._coordinates, next(self._primes))
            if f.at_point[0, -1].any():
                return Point(f, self._seeds_in(f.site.field))

    def _seeds_in(self, field: FiniteField) -> list[Seed]:
        reduced = ((flint.nmod_poly(flint.fmpz_poly(u), field.order), e) for u, e in self._factors)
        return [Seed((u / u.leading_coefficient()).coeffs(), e) for u, e in reduced]


def base_points(f: Pivoted) -> Iterator[Point]:
    """Ever more points at which the image has as many distinct roots as anywhere seen."""
    field, scout = f.terms.field, _Scout(f)
    if isinstance(field, FiniteField):
        yield from _finite_points(f, field, scout)
        return
    primes = transform_primes()
    for coordinates in _integer_points(f):
        if scout.approves(there := _modulo(f, coordinates, next(primes))):
            yield IntegralPoint(there, coordinates, primes)


def _integer_points(f: Pivoted) -> Iterator[list[int]]:
    nvars = f.terms.nvars
    small = ([a, a] for a in SMALL_INTEGERS if nvars == 2)
    for point in itertools.chain(small, (integer_point(nvars, i) for i in itertools.count())):
        point[f.pivot.variable] = 1
        yield point


def _finite_points(f: Pivoted, field: FiniteField, scout: _Scout) -> Iterator[Point]:
    """An irreducible polynomial splits in an extension of prime degree for few primes only."""
    degree = 1
    for number in itertools.count():
        embedding = _embedding(field, degree)
        large = embedding.field
        for site in _sites(f, embedding, number):
            if scout.approves(there := Evaluated(f, site)):
                factors = factor_by_norm(large, there.at_point[0])
                yield Point(there, [Seed.from_factor(large, u, e) for u, e in factors])
                break
        if field.order < 2**32:
            degree = degree + 1 if degree < CONSECUTIVE_DEGREES else prime_above(degree)


def _sites(f: Pivoted, reduction: Homomorphism, number: int) -> Iterator[Site]:
    stream, seen = scattered(reduction.field, 5, number), []
    for _ in range(POINTS_IN_EACH_FIELD):
        site = Site(reduction, list(itertools.islice(stream, f.terms.nvars)), f.pivot)
        if site.coordinates not in seen:
            seen.append(site.coordinates)
            yield site


class _Scout:
    """Judges points by the number of distinct roots of their images."""

    def __init__(self, f: Pivoted) -> None:
        self._f = f
        self._most: int | None = None

    def approves(self, f: Evaluated) -> bool:
        checkpoint()
        roots = _distinct_roots(f)
        if roots in (0, f.degree):
            return roots > 0
        if self._most is None:
            self._most = _distinct_roots(Evaluated(self._f, next(_sites(self._f, self._far, -1))))
        self._most = max(self._most, roots)
        return roots == self._most

    @property
    def _far(self) -> Homomorphism:
        field = self._f.terms.field
        if not isinstance(field, FiniteField):
            return _reduction(self._f, next(transform_primes()))
        order = min(ELEMENTS_FOR_EACH_SQUARED_DEGREE * self._f.degree**2, LARGEST_SCOUTING_ORDER)
        return _embedding(field, extension_degree(field, order))


def _distinct_roots(f: Evaluated) -> int:
    """Their number, or 0 if the image has lost its degree."""
    field, image = f.site.field, f.at_point[0]
    if not image[-1].any():
        return 0
    parts = field.decode_polynomial(image).factor_squarefree()[1]
    return sum(int(part.degree()) for part, _ in parts)


def _modulo(f: Pivoted, coordinates: Sequence[int], p: int) -> Evaluated:
    reduction = _reduction(f, p)
    return Evaluated(f, Site(reduction, list(map(reduction.field, coordinates)), f.pivot))


def _reduction(f: Pivoted, p: int) -> Homomorphism:
    field = finite_field(p)
    return Homomorphism(f.terms.field, field, field.zero)


_embedding = lru_cache(maxsize=32)(Embedding)
