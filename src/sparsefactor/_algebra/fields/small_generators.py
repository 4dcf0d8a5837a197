"""A small defining polynomial for a number field that is known by a large one."""

from __future__ import annotations

import itertools
import math
import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import flint

from ..._runtime.control import checkpoint
from .base import Element, Field
from .number_element import AlgebraicNumber
from .number_orders import ShortBasis, coordinate_rows
from .primes import partial_factors, valuation
from .rationals import QQ
from .rings_of_integers import enlarged_ring, row_elements, spanned
from .towers import relative_polynomials

#: Beyond this degree over QQ, the search for a small polynomial would take minutes.
LARGEST_REDUCED_DEGREE = 64
#: Sums and differences are tried among this many of the shortest elements.
PAIRED_ELEMENTS = 7


@dataclass(frozen=True)
class Presentation:
    """A number field QQ(generator) around `ground`, whose θ is `root` here.

    The `others` are more of its elements, which tell much of its ring of integers.
    """

    ground: Field
    root: AlgebraicNumber
    generator: AlgebraicNumber
    others: Sequence[AlgebraicNumber]

    def reduced(
        self, wanted: Sequence[AlgebraicNumber] = ()
    ) -> tuple[list[Element], list[list[Element]]]:
        """A small monic polynomial over the ground for this field, and the wanted in its root.

        It may run long, and belongs in a child process.
        """
        modulus = self.generator.modulus
        if modulus.degree() > LARGEST_REDUCED_DEGREE:
            return relative_polynomials(self.ground, self.root, self.generator, wanted)
        integers = _integers_from(self.generator, modulus)
        if (scale := _least_scale(modulus.numer())) != modulus.numer()[modulus.degree()]:
            scaled = itertools.repeat(self.generator * scale, modulus.degree() - 1)
            integers += itertools.accumulate(scaled, operator.mul)
        for other in self.others:
            integers += _integers_from(other, _minimal_polynomial(other))[1:3]
        short = _short_elements(modulus, spanned(coordinate_rows(integers)))

        # From here on the numbers are small: they are written in the first generator among these.
        known = [self.root, self.generator, *wanted, *short]
        first = next(c for c in _candidates(short, self.generator) if _generates(c))
        monic, spelled = relative_polynomials(QQ, self.root, first, known)
        modulus = flint.fmpq_poly(monic)
        root, given, *known = (AlgebraicNumber(flint.fmpq_poly(c), modulus) for c in spelled)
        wanted, short = known[: len(wanted)], known[len(wanted) :]
        short = _short_elements(modulus, enlarged_ring(short))

        steps = modulus.degree() // self.ground.degree
        plain = [given] if given.modulus.degree() <= steps else []
        options = []
        for c in (*plain, *_candidates(short, root * 0 + flint.fmpq_poly([0, 1]))):
            checkpoint()
            monic = relative_polynomials(self.ground, root, c)[0]
            if len(monic) > steps:
                mirrored = [a * (-1) ** (steps - i) for i, a in enumerate(monic)]
                options += [(self._size(monic), c), (self._size(mirrored), -c)]
        best = min(options, key=lambda option: option[0])[1]
        return relative_polynomials(self.ground, root, best, wanted)

    def _size(self, monic: Sequence[Element]) -> tuple[int, int, list[Fraction]]:
        """Smaller coefficients come first, then fewer terms, then those nearer the top negative."""
        terms = [c for a in monic[::-1] for c in self.ground.in_symbols(a).values()]
        common = math.lcm(*(c.denominator for c in terms))
        return sum(abs(int(c * common)) for c in terms) * common, len(terms), terms


def _integers_from(element: AlgebraicNumber, polynomial: flint.fmpq_poly) -> list[AlgebraicNumber]:
    """1 and the partial sums of Horner's rule, which span a ring even if the root is no integer."""
    coefficients = polynomial.numer().coeffs()[::-1]
    content = polynomial.numer().content()
    sums = [element * 0]
    for c in coefficients[:-2]:
        sums.append((sums[-1] + c // content) * element)
    return [element * 0 + 1, *sums[1:]]


def _least_scale(polynomial: flint.fmpz_poly) -> flint.fmpq:
    """A small multiplier that makes a root integral. Zassenhaus would find it a prime at a time."""
    lead, *lower = polynomial.coeffs()[::-1]
    monic = [(k, c * lead ** (k - 1)) for k, c in enumerate(lower, 1) if c]
    scale = flint.fmpq(lead)
    for p, _ in partial_factors(math.gcd(*(int(c) for _, c in monic))):
        scale /= p ** min(valuation(c, p) // k for k, c in monic)
    return scale


def _minimal_polynomial(element: AlgebraicNumber) -> flint.fmpq_poly:
    return flint.fmpq_poly(relative_polynomials(QQ, element, element)[0])


def _generates(element: AlgebraicNumber) -> bool:
    return _minimal_polynomial(element).degree() == element.modulus.degree()


def _short_elements(modulus: flint.fmpq_poly, basis: flint.fmpq_mat) -> list[AlgebraicNumber]:
    return row_elements(ShortBasis(modulus.numer(), basis).elements, modulus)


def _candidates(
    short: Sequence[AlgebraicNumber], generator: AlgebraicNumber
) -> Iterator[AlgebraicNumber]:
    """Small elements, and at last one that surely generates the field."""
    yield from short
    for a, b in itertools.combinations(short[:PAIRED_ELEMENTS], 2):
        yield from (a + b, a - b)
    yield from itertools.islice(itertools.accumulate(short[1:]), 2, None)
    yield generator
