"""The descent, and one point at which all its levels are Hensel-ready (Lemma 3.2)."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..._algebra.descent import End, sparser_end
from ..._algebra.fields import Element
from ..._algebra.klivans_spielman import HittingSet
from ..._algebra.terms import Terms
from ..._io.interop import write_flint
from ..._runtime.control import checkpoint, report
from ..._runtime.isolation import isolated
from ..._runtime.lazy import lazy
from . import list_arithmetic
from .tower import Tower

#: Points tried for a squarefree image, which proves itself good, before roots are counted exactly.
POINTS_BEFORE_COUNTING = 8
#: Points tried in a field too small for the hitting set, before moving to an extension.
POINTS_IN_SMALL_FIELD = 200
#: FLINT's gcd takes milliseconds on polynomials with at most this many possible monomials.
BRIEF_GCD_BOX = 4096


@dataclass(frozen=True)
class Step:
    """A level of the descent: a polynomial that no variable divides, and its sparser end."""

    polynomial: Terms
    end: End

    @property
    def degree(self) -> int:
        """The degree in the pivot."""
        return self.polynomial.degrees[self.end.pivot]

    @lazy
    def coefficients(self) -> list[Terms]:
        """The coefficients in the pivot, in the order that puts the sparser end last."""
        rising = [self.polynomial.coefficient(self.end.pivot, i) for i in range(self.degree + 1)]
        return rising[::-1] if self.end.trailing else rising

    def image(self, g: Terms, point: Sequence[Element], tower: Tower) -> list[Element]:
        """The coefficients of any polynomial in the pivot, ordered likewise, at the point."""
        pivot = self.end.pivot
        image = [tower.field.zero] * (g.degrees[pivot] + 1)
        values = _term_values(g, [*point[:pivot], tower.field.one, *point[pivot + 1 :]], tower)
        for power, value in zip(g.exponents[:, pivot].tolist(), values, strict=True):
            image[power] += value
        return image[::-1] if self.end.trailing else image

    @lazy
    def distinct_roots(self) -> int:
        """The number of distinct roots in the pivot, with the other variables left free."""
        f, pivot = self.polynomial, self.end.pivot
        if f.field.degree > 1:
            return self.degree - _degree_of_repeated_part(self.coefficients)

        def job() -> int:
            g = write_flint(f, [f"x{i}" for i in range(f.nvars)])
            return int(g.gcd(g.derivative(pivot)).degrees()[pivot])

        brief = math.prod(d + 1 for d in f.degrees) <= BRIEF_GCD_BOX and f.limbs.shape[-1] == 1
        return self.degree - isolated(job, brief=brief)


def descend(f: Terms) -> list[Step]:
    """The levels for a polynomial that no variable divides. The last variable is each pivot."""
    steps = []
    while not f.is_constant:
        pivot = max(i for i, degree in enumerate(f.degrees) if degree)
        steps.append(Step(f, sparser_end(f, pivot)))
        f = steps[-1].end.coefficient.strip()
    return steps


def find_shift(f: Terms, names: Sequence[object]) -> tuple[Tower, Sequence[Element]]:
    """The first good point of the hitting sets, in the smallest field where we meet one.

    At a good point each level keeps its end coefficient and its number of distinct roots. No
    coordinate is zero, and f is not zero when any one of them is set to zero: that lets one line
    show the power of a variable in a candidate.
    """
    steps = descend(f)
    for extension in itertools.count(1):
        tower = Tower(f.field, (extension,) if extension > 1 else ()).avoiding(names)
        tests = [_readiness(step, tower) for step in steps]
        for point in _points(f, tower):
            report("finding a Hensel-ready point", len(f))
            if all(is_ready(point) for is_ready in tests) and _keeps_faces(f, point, tower):
                return tower, point
    raise AssertionError("unreachable")


def _points(f: Terms, tower: Tower) -> Iterator[Sequence[Element]]:
    """Ever larger hitting sets: one of them hits the minors of the Sylvester matrices."""
    bound = 2
    while (
        points := HittingSet(tower.field, f.nvars, bound, max(f.degrees, default=0), bound)
    ).fits:
        yield from points
        bound *= 2
    yield from itertools.islice(points, POINTS_IN_SMALL_FIELD)


def _readiness(step: Step, tower: Tower) -> Callable[[Sequence[Element]], bool]:
    """A test of whether the level is Hensel-ready at a point."""

    @cache
    def generic_roots() -> int:
        points = itertools.islice(_points(step.polynomial, tower), POINTS_BEFORE_COUNTING)
        if any(_roots_at(step, point, tower) == step.degree for point in points):
            return step.degree
        return step.distinct_roots

    def is_ready(point: Sequence[Element]) -> bool:
        roots = _roots_at(step, point, tower)
        return roots == step.degree or (roots > 0 and roots == generic_roots())

    return is_ready


def _roots_at(step: Step, point: Sequence[Element], tower: Tower) -> int:
    """The number of distinct roots at the point, or 0 if the end coefficient vanishes there."""
    image = step.image(step.polynomial, point, tower)
    return 0 if image[-1] == 0 else list_arithmetic.distinct_roots(image)


def _keeps_faces(f: Terms, point: Sequence[Element], tower: Tower) -> bool:
    values = _term_values(f, point, tower)
    faces = (np.flatnonzero(f.exponents[:, i] == 0) for i, d in enumerate(f.degrees) if d)
    return all(sum((values[row] for row in rows), tower.field.zero) != 0 for rows in faces)


def _term_values(f: Terms, point: Sequence[Element], tower: Tower) -> list[Element]:
    values = []
    for monomial, coefficient in f.items():
        checkpoint()
        powers = (x**e for x, e in zip(point, monomial, strict=True) if e)
        values.append(math.prod(powers, start=tower.up(coefficient)))
    return values


def _degree_of_repeated_part(f: list[Terms]) -> int:
    """The degree of gcd(f, f'), by the subresultant sequence."""
    field = f[0].field
    g = [c.scale(field(i)) for i, c in enumerate(f)][1:]
    lead = minor = Terms.constant(field, f[0].nvars, field.one)
    while len(g) > 1:
        drop, rest = len(f) - len(g), f
        for _ in range(drop + 1):
            top, offset = rest[-1], len(rest) - len(g)
            rest = [c * g[-1] for c in rest[:-1]]
            rest[offset:] = [c - top * d for c, d in zip(rest[offset:], g, strict=False)]
        while rest and not len(rest[-1]):
            rest.pop()
        if not rest:
            return len(g) - 1
        common = lead * minor**drop
        f, g = g, [exact_quotient(c, common) for c in rest]
        lead = f[-1]
        minor = exact_quotient(lead**drop, minor ** (drop - 1))
    return 0


def exact_quotient(f: Terms, g: Terms) -> Terms:
    """The quotient by a polynomial that is known to divide."""
    quotient = f.divide(g)
    assert quotient is not None
    return quotient
