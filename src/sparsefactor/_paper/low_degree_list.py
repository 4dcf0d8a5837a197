"""The paper's Algorithms 3 and 4: a short list that holds every divisor of low degree."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from .. import _engine
from .._algebra.descent import sparser_end
from .._algebra.klivans_spielman import growing_curves
from .._algebra.terms import Terms, exponent_type
from .._engine.lacunary.exact_tests import divisions
from .._engine.lacunary.reach import MODERATE_DEGREE, top_degree
from .._engine.lacunary.support import fits, occurring, points, products_within
from .._engine.low_degree_search import factors_within
from .._engine.multiplicities import multiplicity
from .._runtime.control import checkpoint, report
from .._runtime.limits import require_within

#: The variables of an image: along the curve, the mark, and the pivot.
T, MARK, Y = range(3)


def candidate_factors(f: Terms, degree: int) -> list[Terms]:
    """Sorted canonical polynomials of at most this individual degree, without monomial factors.

    Every such divisor of nonzero f is among them.
    """
    f = f.strip()
    if f.is_constant or not degree:
        return [Terms.constant(f.field, f.nvars, f.field.one)]
    end = sparser_end(f, occurring(f)[-1])
    inherited = candidate_factors(end.coefficient, degree)
    report("listing candidates", len(f))
    level = _Level(f.reverse(end.pivot) if end.trailing else f, end.pivot, degree, inherited)
    listed = set(inherited)
    for g in level.candidates():
        listed.add((g.reverse(end.pivot) if end.trailing else g).canonical()[1])
        require_within("terms", len(listed), "the number of candidates")
    return sorted(listed)


class _Level:
    """One level of the recursion, given the candidates for the leading coefficient."""

    def __init__(self, f: Terms, pivot: int, degree: int, inherited: list[Terms]) -> None:
        self.f, self.pivot, self.inherited = f, pivot, inherited
        self.degree = min(degree, top_degree(f))
        self.others = [i for i in occurring(f) if i != pivot]
        self.box = [self.degree] * f.nvars
        # An inherited candidate lacks the monomial of a leading coefficient; this makes up for it.
        self.padding = [self.degree * (i in self.others) for i in range(f.nvars)]

    def candidates(self) -> Iterator[Terms]:
        """The candidates that involve the pivot."""
        base = 2 * self.degree + 1
        known: dict[Terms, int] = {}
        for weights in growing_curves(len(self.others), base ** max(len(self.others) - 1, 0)):
            if self._keeps_ends(weights) and self._accounts_for_image(weights, known):
                return self._from_factors(known)
        # On these curves no two monomials of a padded candidate collide.
        curves = ([b**i for i in range(len(self.others))] for b in itertools.count(base))
        return self._from_digits(next(filter(self._keeps_ends, curves)))

    def _keeps_ends(self, weights: Sequence[int]) -> bool:
        checkpoint()
        image = self._image(self.f, weights)
        return image.valuations[Y] == 0 and image.degrees[Y] == self.f.degrees[self.pivot]

    def _image(self, g: Terms, weights: Sequence[int], marked: int | None = None) -> Terms:
        """g at x_i = t^w_i, with one variable also multiplied by the mark."""
        exponent_type(sum(g.degrees[i] * w for i, w in zip(self.others, weights, strict=True)))
        matrix = np.zeros((g.nvars, 3), np.int64)
        matrix[self.others, T] = weights
        matrix[self.pivot, Y] = 1
        if marked is not None:
            matrix[marked, MARK] = 1
        return g.with_exponents(points(g) @ matrix)

    def _image_factors(self, weights: Sequence[int], marked: int | None = None) -> Counter[Terms]:
        """The irreducible factors of an image that could divide the image of a candidate."""
        image = self._image(self.f, weights, marked).strip()
        box = [self.degree * sum(weights), self.degree, self.degree]
        if top_degree(self.f) <= MODERATE_DEGREE:
            factors = dict(_engine.irreducible_factors(image))
        else:
            factors = factors_within(image, box)
        return Counter({g: e for g, e in factors.items() if g.degrees[Y] and fits(g, box)})

    # The generator of proved size

    def _from_digits(self, weights: Sequence[int]) -> Iterator[Terms]:
        one = Terms.constant(self.f.field, 3, self.f.field.one)
        box = [self.degree * sum(weights), 0, self.degree]
        leads = [self._image(h.shift(self.padding), weights) for h in self.inherited]
        for product, lead in itertools.product(
            products_within(self._image_factors(weights), box, one), leads
        ):
            image = _with_lead(product, lead, Y)
            if image is not None:
                exponents = np.zeros((len(image), self.f.nvars), np.int64)
                rest, _, exponents[:, self.pivot] = points(image).T
                for variable, weight in zip(self.others[::-1], weights[::-1], strict=True):
                    exponents[:, variable], rest = np.divmod(rest, weight)
                if fits(g := image.with_exponents(exponents).strip(), self.box):
                    yield g

    # Smaller generators, with a proof that nothing is lost

    def _accounts_for_image(self, weights: Sequence[int], known: dict[Terms, int]) -> bool:
        """Reconstruct factors of f, and tell whether the image leaves room for no other."""
        room = self._image_factors(weights)
        lifts: dict[Terms, list[list[Terms]]] = {u: [] for u in room}
        for variable in self.others:
            if not self._unexplained(room, weights, known):
                return True
            marked = self._image_factors(weights, variable)
            plain = {g: g.with_exponents(points(g) * [1, 0, 1]) for g in marked}
            for u in list(room):
                counts = {g: divisions(u, plain[g]) for g in marked}
                room[u] = min(room[u], sum(counts[g] * marked[g] for g in marked))
                lifts[u].append([g for g in marked if counts[g] and g.degrees[Y] == u.degrees[Y]])
        for u in self._unexplained(room, weights, known):
            if all(len(choices) == 1 for choices in lifts[u]):
                g = self._reconstruct(u, [choices[0] for choices in lifts[u]], weights)
                if g is not None and g not in known and (power := multiplicity(g, self.f)):
                    known[g] = power
        return not self._unexplained(room, weights, known)

    def _unexplained(
        self, room: Counter[Terms], weights: Sequence[int], known: dict[Terms, int]
    ) -> list[Terms]:
        images = [(self._image(g, weights), power) for g, power in known.items()]
        return [u for u in room if room[u] > sum(e * divisions(u, image) for image, e in images)]

    def _reconstruct(self, u: Terms, marked: list[Terms], weights: Sequence[int]) -> Terms | None:
        """The irreducible polynomial whose images these are, if its terms do not collide."""
        for h in self.inherited:
            padded = h.shift(self.padding)
            image = _with_lead(u, self._image(padded, weights), Y)
            if image is None:
                continue
            exponents = np.zeros((len(image), self.f.nvars), np.int64)
            exponents[:, self.pivot] = image.exponents[:, Y]
            for variable, factor in zip(self.others, marked, strict=True):
                tagged = _with_lead(factor, self._image(padded, weights, variable), Y)
                if tagged is None or len(tagged) != len(image):
                    break
                _, marks, _ = points(tagged).T
                order = np.lexsort((tagged.exponents[:, Y], tagged.exponents[:, T]))[::-1]
                exponents[:, variable] = marks[order]
            else:
                g = image.with_exponents(exponents)
                if self._image(g, weights) == image and fits(g := g.strip(), self.box):
                    # The least multiple with an inherited lead has no factor free of the pivot.
                    return min(self._with_each_lead(g), default=None)
        return None

    def _from_factors(self, known: dict[Terms, int]) -> Iterator[Terms]:
        one = Terms.constant(self.f.field, self.f.nvars, self.f.field.one)
        for product in products_within(known, self.box, one):
            yield from self._with_each_lead(product)

    def _with_each_lead(self, g: Terms) -> Iterator[Terms]:
        for h in self.inherited:
            scaled = _with_lead(g, h.shift(self.padding), self.pivot)
            if scaled is not None and fits(scaled := scaled.strip(), self.box):
                yield scaled.canonical()[1]


def _with_lead(g: Terms, lead: Terms, pivot: int) -> Terms | None:
    """g rescaled to this leading coefficient in the pivot, if that is a nonzero polynomial."""
    checkpoint()
    return (g * lead).divide(g.coefficient(pivot, g.degrees[pivot])) if len(lead) else None
