"""Algorithms 1 and 2.

Unrolled, Algorithm 1 multiplies a padding monomial by one lift from each level of the descent.
A candidate is therefore named by a choice: how often each univariate factor of each level is taken.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from ..._algebra.fields import Element
from ..._algebra.terms import Terms
from ..._runtime.control import report
from ..._runtime.errors import InputError
from ..._runtime.lazy import lazy
from ..._runtime.limits import require_within
from . import list_arithmetic
from .evaluation import Point, Ray
from .gates import (
    Centre,
    Constant,
    Name,
    Node,
    Variable,
    from_terms,
    merge_products,
    multiply,
    polynomial_in,
)
from .lazy_nodes import Truncation, substitute
from .rings import Scalars
from .series_roots import Roots, factor_lift
from .shift import Step, descend, find_shift
from .tower import Tower

Choice: TypeAlias = tuple[int, ...]

#: Roughly what a candidate takes in memory for each variable, with its values on the axes.
BYTES_PER_CANDIDATE_VARIABLE = 4000


class Level:
    """A step of the descent, normalised and factored at the centre (Lemma 3.1, Corollary 3.6).

    With c the end coefficient and k the degree, the normalised polynomial is c^(k-1) * f(Y/c),
    which is monic. For a trailing end, f is reversed in the pivot first.
    """

    def __init__(self, step: Step, names: Sequence[Name], centre: Centre) -> None:
        self.step, self.field, self.centre = step, step.polynomial.field, centre
        self.pivot = Variable(names[step.end.pivot])
        *lower, end = step.coefficients
        self.end = from_terms(end, names)
        powers = list(zip(lower, reversed(range(step.degree)), strict=True))
        self.normalised = [
            *(
                merge_products(self.field, [(from_terms(c, names), 1), (self.end, e)])
                for c, e in powers
            ),
            Constant(self.field.one),
        ]
        #: The total degree of the normalised polynomial in the other variables.
        self.degree = max(c.total_degree + e * end.total_degree for c, e in powers if len(c))
        require_within("degree", self.degree, "the degree of a normalised polynomial")
        self._at_centre = Point(Scalars(self.field), centre)
        #: Its monic irreducible factors at the centre, with their multiplicities.
        self.factors = self.field.factor_univariate(
            list(map(self._at_centre.value, self.normalised))
        )
        self._pieces: dict[Choice, Node] = {}

    @lazy
    def roots(self) -> list[Roots]:
        """The power-series roots above each factor."""
        field, coefficients = self.field, self.normalised
        return [Roots(field, coefficients, self.centre, q, e, self.degree) for q, e in self.factors]

    def divisor_at_centre(self, counts: Choice) -> list[Element]:
        """The product of the chosen factors."""
        chosen = zip(self.factors, counts, strict=True)
        return list_arithmetic.product(self.field, (q for (q, _), k in chosen for _ in range(k)))

    def normalised_at_centre(self, g: Terms) -> list[Element]:
        """What a true divisor of this level's polynomial becomes at the centre."""
        image = self.step.image(g, list(self.centre.values()), Tower(self.field))
        end, top = self._at_centre.value(self.end), len(image) - 1
        return [c * end ** (top - i) / image[-1] for i, c in enumerate(image)]

    def piece(self, counts: Choice) -> Node:
        """The lift of the chosen factors, with the normalisation undone.

        If they belong to a true divisor g, this is g over its own end coefficient.
        """
        if counts not in self._pieces:
            field, pivot, end = self.field, self.pivot, self.end
            lift = self._lift(counts)
            if self.step.end.trailing:
                lift, argument, power = lift[::-1], multiply(field, [(pivot, 1), (end, -1)]), 0
            else:
                argument, power = multiply(field, [(pivot, 1), (end, 1)]), 1 - len(lift)
            undone = substitute(field, polynomial_in(field, lift, pivot), pivot.name, argument)
            self._pieces[counts] = merge_products(field, [(undone, 1), (end, power)])
        return self._pieces[counts]

    def _lift(self, counts: Choice) -> list[Node]:
        if self.degree == 0 or not any(counts):
            return list(map(Constant, self.divisor_at_centre(counts)))
        return factor_lift([(r, k) for r, k in zip(self.roots, counts, strict=True) if k])


class CandidateList:
    """The candidates for a nonzero polynomial, each built when it is asked for."""

    def __init__(self, f: Terms, names: Sequence[Name] | None = None) -> None:
        f = f.strip()
        self.names = [str(i) for i in range(f.nvars)] if names is None else names
        self.degree = max(f.degrees, default=0)
        if 0 < f.field.characteristic <= self.degree:
            raise InputError(
                f"circuits need characteristic 0 or above the degree in each variable, which is "
                f"{self.degree} here, over {f.field}; `factor` with its default method has no "
                "such restriction"
            )
        require_within("degree", f.total_degree, "the total degree", "or use --max-degree")
        self.tower, point = find_shift(f, self.names)
        self.field, self.polynomial = self.tower.field, self.tower.raised(f)
        self.centre = dict(zip(self.names, point, strict=True))
        self.occurring = [name for name, d in zip(self.names, f.degrees, strict=True) if d]
        self.levels = []
        for step in descend(self.polynomial):
            report("factoring at the point", len(step.polynomial))
            self.levels.append(Level(step, self.names, self.centre))
        #: The choice of everything, which gives the polynomial itself.
        self.whole: Choice = tuple(e for level in self.levels for _, e in level.factors)

    def choices(self) -> Iterator[Choice]:
        """Every choice, from that of 1 to the whole; at most terms^degree of them."""
        count = math.prod(e + 1 for e in self.whole)
        memory = count * len(self.occurring) * BYTES_PER_CANDIDATE_VARIABLE
        require_within("memory", memory, "the list of candidates")
        return itertools.product(*(range(e + 1) for e in self.whole))

    def by_level(self, choice: Choice) -> Iterator[tuple[Level, Choice]]:
        """Each level with its part of a choice."""
        counts = iter(choice)
        for level in self.levels:
            yield level, tuple(itertools.islice(counts, len(level.factors)))

    def padded(self, choice: Choice) -> Node:
        """Algorithm 1's candidate: if true, a divisor times a monomial, computed with division."""
        padding = [(Variable(name), self.degree) for name in self.occurring]
        pieces = [(level.piece(counts), 1) for level, counts in self.by_level(choice)]
        return merge_products(self.field, [*padding, *pieces])

    def circuit(self, choice: Choice) -> Node | None:
        """Algorithm 2's candidate, without monomial or division; None if it is discarded."""
        report("building circuits", len(self.polynomial))
        padded = self.padded(choice)
        factors = [(padded, 1)]
        for name, axis in self._axes.items():
            series = list_arithmetic.trimmed(axis.coefficients(padded))
            # The axis is x = centre + T, so x = 0 is at T = -centre.
            power = list_arithmetic.multiplicity_at(series, -self.centre[name]) if series else None
            if power is None or power > self.degree:
                return None
            factors.append((Variable(name), -power))
        stripped = merge_products(self.field, factors)
        if not stripped.has_division:
            return stripped
        return Truncation(self.field, stripped, self.centre, self.polynomial.total_degree)

    @lazy
    def _axes(self) -> dict[Name, Ray]:
        """Lines through the centre, to the degree that a padded divisor has in one variable."""
        ring, centre = Scalars(self.field), self.centre
        return {
            name: Point(ring, centre | {name: centre[name] + 1}).ray(centre, 2 * self.degree + 1)
            for name in self.occurring
        }

    def as_computed(self, g: Terms, choice: Choice) -> Terms | None:
        """A true divisor, scaled as its circuit computes it; None if this is not its choice."""
        rest = g
        for level, counts in self.by_level(choice):
            if level.normalised_at_centre(rest) != level.divisor_at_centre(counts):
                return None
            pivot, trailing = level.step.end.pivot, level.step.end.trailing
            rest = rest.coefficient(pivot, 0 if trailing else rest.degrees[pivot]).strip()
        return g.scale(1 / rest.leading_coefficient)
