"""Recover a sparse polynomial from its values.

On a curve without collisions the polynomial keeps its terms. Its values at z = 1, g, g^2, ...
then satisfy a linear recurrence with one root for each term, so twice as many values as terms
give the coefficients (Prony's method). Multiplying x_i by g, which is the generator's mark,
multiplies each coefficient by g to the exponent of x_i. Marks by higher powers of g show several
exponents at once, as digits.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from operator import mul
from typing import TypeAlias

from ..._runtime.control import checkpoint
from ..fields import Element, Field
from ..terms import Terms
from .sample_points import dot, element_with_distinct_powers, lagrange_basis
from .weights import (
    CURVES_PER_TRIAL,
    Weights,
    curves,
    curves_to_isolate,
    curves_to_separate,
    growing_curves,
)

BlackBox: TypeAlias = Callable[[Sequence[Element]], Element]

#: Searching this many powers for a mark costs less than one more call of a typical box.
MOST_MARKS = 1024


def reconstruct(box: BlackBox, field: Field, degrees: Sequence[int], terms: int) -> Terms | None:
    """The polynomial in the box, if it has at most `terms` terms and these degrees.

    Any other box gives None, or a polynomial within the bounds that agrees with it on a hitting
    set for the difference of two such polynomials.
    """
    for guess in guesses(box, field, degrees, terms):
        if _agrees(box, guess, degrees, len(guess) + terms):
            return guess
    return None


def guesses(
    box: BlackBox, field: Field, degrees: Sequence[int], terms: int | None = None
) -> Iterator[Terms]:
    """Polynomials within the bounds, likeliest first, for the caller to check.

    If the polynomial in the box is within the bounds, it is among them.
    """
    possible = math.prod(d + 1 for d in degrees)
    terms = possible if terms is None else min(terms, possible)
    nvars = len(degrees)
    count = curves_to_separate(nvars, terms)
    most, seen = 0, set()

    def schedule() -> Iterator[tuple[Weights, int]]:
        """Each curve, and how many further values a recurrence must predict to be believed."""
        for number, weights in enumerate(growing_curves(nvars, count)):
            # By the birthday bound, much smaller weights are hopeless for the terms seen so far.
            if max(weights) >= min(most**2 // 4, possible):
                yield weights, 2 + number // CURVES_PER_TRIAL
        for weights in curves(nvars, count):
            yield weights, 2 * terms

    for weights, confirmations in schedule():
        image = _Image(box, field, degrees, weights)
        recurrence = _shortest_recurrence(field, image.values(), terms, confirmations)
        if recurrence is None:
            return
        if len(recurrence) > most:  # A curve that shows fewer terms than another has collisions.
            most = len(recurrence) - 1
            guess = image.read(recurrence)
            if guess is not None and guess not in seen:
                seen.add(guess)
                yield guess


class _Image:
    """The black box on one curve."""

    def __init__(self, box: BlackBox, field: Field, degrees: Sequence[int], weights: Weights):
        self.box, self.field, self.degrees = box, field, degrees
        self.degree = sum(map(int.__mul__, degrees, weights))
        self.ratio = element_with_distinct_powers(field, self.degree)
        self.steps = [self.ratio**w for w in weights]
        self._values: list[Element] = []

    def points(self, marks: Mapping[int, int] | None = None) -> Iterator[list[Element]]:
        """The curve at z = 1, g, g^2, ..., with each marked variable times its power of g."""
        point = [self.ratio ** (marks or {}).get(i, 0) for i in range(len(self.steps))]
        while True:
            checkpoint()
            yield point
            point = [x * step for x, step in zip(point, self.steps, strict=True)]

    def values(self) -> Iterator[Element]:
        """The box at the unmarked points."""
        for point in self.points():
            self._values.append(self.box(point))
            yield self._values[-1]

    def read(self, recurrence: list[Element]) -> Terms | None:
        """The terms behind the recurrence of `values`, or None if some of them collide."""
        field, count = self.field, len(recurrence) - 1
        factors = field.factor_univariate(recurrence[::-1]) if count else []
        if len(factors) < count:
            return None
        roots = [-linear[0] for linear, _ in factors]
        basis = list(lagrange_basis(field, roots))
        coefficients = [dot(field, row, self._values) for row in basis]
        monomials = [[0] * len(self.degrees) for _ in roots]
        for marks, span in self._groups():
            values = list(map(self.box, itertools.islice(self.points(marks), count)))
            powers = list(itertools.accumulate([self.ratio] * (span - 1), mul, initial=field.one))
            for monomial, row, coefficient in zip(monomials, basis, coefficients, strict=True):
                checkpoint()
                if (
                    coefficient == 0
                    or (mark := dot(field, row, values) / coefficient) not in powers
                ):
                    return None
                packed = powers.index(mark)
                for variable in marks:
                    packed, monomial[variable] = divmod(packed, self.degrees[variable] + 1)
        if [_monomial_at(field, m, self.steps) for m in monomials] != roots:
            return None
        terms = dict(zip(map(tuple, monomials), coefficients, strict=True))
        return Terms.from_dict(field, len(self.degrees), terms)

    def _groups(self) -> Iterator[tuple[dict[int, int], int]]:
        """Variables to mark at once, with the place value of each, and the range that they span."""
        marks: dict[int, int] = {}
        span = 1
        for variable, degree in enumerate(self.degrees):
            if marks and span * (degree + 1) > min(self.degree + 1, MOST_MARKS):
                yield marks, span
                marks, span = {}, 1
            if degree:
                marks[variable], span = span, span * (degree + 1)
        if marks:
            yield marks, span


def _monomial_at(field: Field, monomial: Sequence[int], point: Sequence[Element]) -> Element:
    return math.prod((x**e for x, e in zip(point, monomial, strict=True) if e), start=field.one)


def _shortest_recurrence(
    field: Field, values: Iterator[Element], longest: int, confirmations: int
) -> list[Element] | None:
    """Berlekamp-Massey: c[0] = 1 and sum(c[i] * value[k - i]) = 0; None if over `longest`."""
    current, previous = [field.one], [field.one]
    previous_error, gap = field.one, 1
    history: list[Element] = []
    while len(history) < min(2 * longest + 1, 2 * (len(current) - 1) + confirmations):
        history.append(next(values))
        error = dot(field, current, history[::-1])
        if error != 0:
            scale = error / previous_error
            correction = [field.zero] * gap + [scale * c for c in previous]
            pairs = itertools.zip_longest(current, correction, fillvalue=field.zero)
            corrected = [a - b for a, b in pairs]
            if len(corrected) > len(current):
                previous, previous_error, gap = current, error, 0
            current = corrected
            if len(current) - 1 > longest:
                return None
        gap += 1
    return current


def _agrees(box: BlackBox, guess: Terms, degrees: Sequence[int], terms: int) -> bool:
    """Whether the box holds the guess, given that their difference has at most `terms` terms."""
    field, items = guess.field, list(guess.items())
    for weights in curves(guess.nvars, curves_to_isolate(guess.nvars, terms)):
        # A nonzero sum of t geometric sequences cannot start with t zeros.
        for point in itertools.islice(_Image(box, field, degrees, weights).points(), terms):
            if box(point) != sum((c * _monomial_at(field, m, point) for m, c in items), field.zero):
                return False
    return True
