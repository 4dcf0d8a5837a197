"""The field of an absolute factor, guessed from the lifting of its images modulo a prime.

This follows Bertone, Chèze and Galligo. Nothing here is trusted: the factor found over the field
proves it right.
"""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Callable, Iterator, Sequence

import flint

from ..._algebra.fields.number_element import AlgebraicNumber
from ..._algebra.fields.number_orders import LLL_DELTA
from ..._algebra.fields.number_places import Place, lifted_factors
from ..._algebra.fields.rationals import factor_integer_polynomial
from ..._algebra.fields.small_generators import LARGEST_REDUCED_DEGREE, Presentation
from ..._runtime.control import checkpoint
from ..curves.images import Pivot, Pivoted
from ..curves.integer_point import exact_image
from .components import Component

#: A relation is believed if it is this many bits shorter, in all, than one by chance would be.
CONVINCING_BITS = 32
#: Values on this many lines are tried as generators, before the prime is blamed.
MOST_LINES = 6
#: Each further number divides the index of the ring by nearly all its large primes.
OTHER_NUMBERS = 2


class _Value:
    """A p-adic number of the factor's field: a value of the monic image of that factor on a line.

    A multiple of θ is added, so that it can generate the whole field over QQ.
    """

    def __init__(self, component: Component, point: Sequence[int], argument: int) -> None:
        f, reduction = component.f, component.reduction
        image = exact_image(Pivoted(f, Pivot(component.pivot, False)), point)
        self._image = [f.field.coordinates(c)[0] for c in image]
        seed = component.part.image(point)
        self._seed, self._argument = seed / seed[seed.degree()], argument
        modulus, root = flint.fmpz_poly(list(f.field.modulus)), int(reduction.up(f.field.root))
        self._place = Place(modulus, reduction.field.characteristic, 1, flint.fmpz(root))
        sizes = [max(map(abs, c)).bit_length() for c in self._image]
        spread = len(image) * (abs(argument) + 1).bit_length() + 2 * modulus.height_bits()
        #: A first guess at the size of its minimal polynomial, and a size that is ample.
        self.likely_bits = f.field.degree * max(sizes[0], sizes[-1]) + component.count
        self.ample_bits = 2 * f.field.degree * (max(sizes) + spread + len(image) * f.field.degree)

    def modulo(self, bits: int) -> tuple[int, int, int]:
        """The number and θ, modulo a power of p with at least this many bits, which comes last."""
        place = self._place.lifted(bits // (self._place.p.bit_length() - 1) + 1)
        image = flint.fmpz_poly(
            [sum(map(flint.fmpz.__mul__, place.powers, c)) for c in self._image]
        )
        (factor,) = lifted_factors(image, [(self._seed, 1)], place.p, place.k)
        return int(factor(self._argument)), int(place.root), int(place.order)


def presentation(component: Component, attempt: int) -> Presentation | None:
    """The field of the absolute factor, as a guess that is right for a lucky prime."""
    degree = component.count * component.f.field.degree
    values = _values(component, attempt)
    for shift, value in enumerate(itertools.islice(values, MOST_LINES << attempt), 1):
        shift *= component.f.field.degree > 1
        modulus = _minimal_polynomial(value, shift, degree, attempt)
        if modulus is None:
            return None
        if modulus.degree() == degree:
            break
    else:
        return None

    def spelled(other: _Value | None) -> AlgebraicNumber | None:
        """Another value, or θ. Times m' at the generator, it has coordinates as small as m."""

        def numbers(bits: int) -> tuple[list[int], int]:
            gamma, theta, order = value.modulo(bits)
            powers = _powers(gamma + shift * theta, degree, order)
            slope = sum(map(int.__mul__, powers, map(int, modulus.derivative().coeffs())))
            return [*powers, slope * (other.modulo(bits)[0] if other else theta)], order

        ample = value.ample_bits + (other.ample_bits if other else 0) << attempt
        relation = _relation(numbers, degree + 1, modulus.height_bits() + degree, ample)
        if relation is None or not relation[-1]:
            return None
        rational = flint.fmpq_poly(modulus)
        above = AlgebraicNumber(flint.fmpq_poly(relation[:-1], -relation[-1]), rational)
        return above / AlgebraicNumber(rational.derivative(), rational)

    generator = AlgebraicNumber(flint.fmpq_poly([0, 1]), flint.fmpq_poly(modulus))
    root = spelled(None) if component.f.field.degree > 1 else generator * 0
    if root is None or sum(c * root**i for i, c in enumerate(component.f.field.modulus)) != 0:
        return None
    wanted = OTHER_NUMBERS if degree <= LARGEST_REDUCED_DEGREE else 0
    others = [c for c in map(spelled, itertools.islice(values, wanted)) if c is not None]
    return Presentation(component.f.field, root, generator, others)


def _values(component: Component, attempt: int) -> Iterator[_Value]:
    """Values on lines with small coordinates, on which f has distinct roots modulo the prime."""
    stream, f = random.Random(attempt), component.f
    seen: set[tuple[int, ...]] = set()
    for count in itertools.count():
        reach = 1 + attempt + count // 3
        point = [stream.choice([-1, 1]) * stream.randint(1, reach) for _ in f.degrees]
        point[component.pivot] = 1
        image = component.whole.image(point)
        if image.degree() < f.degrees[component.pivot] or image.gcd(image.derivative()).degree():
            continue
        if tuple(point) not in seen:
            yield _Value(component, point, (0, 1, -1)[len(seen) % 3] * (len(seen) > 2))
            seen.add(tuple(point))


def _minimal_polynomial(
    value: _Value, shift: int, degree: int, attempt: int
) -> flint.fmpz_poly | None:
    """That of value + shift * θ, if its degree seems to be at most this."""

    def numbers(bits: int) -> tuple[list[int], int]:
        gamma, theta, order = value.modulo(bits)
        return _powers(gamma + shift * theta, degree + 1, order), order

    relation = _relation(numbers, degree + 1, value.likely_bits, value.ample_bits << attempt)
    if relation is None:
        return None
    factors = factor_integer_polynomial(flint.fmpz_poly(relation))
    return flint.fmpz_poly(factors[-1][0]) if factors else None


def _powers(base: int, count: int, order: int) -> list[int]:
    powers = [flint.fmpz(1)]
    while len(powers) < count:
        powers.append(powers[-1] * base % order)
    return list(map(int, powers))


def _relation(
    numbers: Callable[[int], tuple[list[int], int]], count: int, bits: int, most_bits: int
) -> list[int] | None:
    """Small integers by which p-adic numbers, the first of them 1, add up to zero."""
    while True:
        checkpoint()
        values, order = numbers(count * (bits + 2) + 2 * CONVINCING_BITS)
        rows = [[-c % order, *(int(i == j) for j in range(1, count))] for i, c in enumerate(values)]
        rows[0][0] = order
        shortest = list(map(int, flint.fmpz_mat(rows).lll(False, LLL_DELTA).tolist()[0]))
        length = math.log2(sum(c * c for c in shortest)) / 2
        if count * length + CONVINCING_BITS < order.bit_length():
            return shortest
        if bits > most_bits:
            return None
        bits += bits // 2 + 1
