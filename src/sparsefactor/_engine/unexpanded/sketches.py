"""From a seed to a factor over a finite field: its degrees, its end coefficient, then its terms."""

from __future__ import annotations

import math
from collections.abc import Collection

import numpy as np

from ..._algebra.fields import Element
from ..._algebra.klivans_spielman import scattered
from ..._algebra.limbs import Limbs
from ..._algebra.terms import Monomial, Terms
from ..._runtime.lazy import lazy
from ..curves.hensel import Seed
from ..curves.marks import choose_marks
from ..curves.recovery import peel, recover
from ..curves.schedule import Unlucky
from .end_coefficients import FIRST_WIDTH, end_coefficient
from .primitive_lifts import Branch, trimmed
from .program_source import ProgramSource
from .progression import progression


class Axes:
    """A source's images where one variable moves, which all its seeds share."""

    def __init__(self, source: ProgramSource, attempt: int) -> None:
        field, k = source.site.field, source.k
        pivot, elsewhere = source.site.pivot.variable, next(scattered(field, 7, attempt))
        #: For each variable but the pivot, the image at another value of it.
        self.probes = {}
        spans = np.zeros(2, np.int64)
        for variable in set(range(source.nvars)) - {pivot}:
            image = source.on_curve([int(i == variable) for i in range(source.nvars)])
            if not image.occupied[:, [0, -1]].any(axis=0).all():
                raise Unlucky
            spans += [len(trimmed(image.cells[:, 0, row])) for row in (0, -1)]
            powers = k.powers(field.encode([elsewhere]), len(image.cells))
            self.probes[variable] = k.dots(powers, image.cells[:, 0].swapaxes(0, 1))[0]
        # Finding an end coefficient takes gcds, so the end that looks smaller goes on top.
        step = -1 if spans[0] < spans[1] else 1
        self.source = source.reversed() if step < 0 else source
        self.probes = {i: field.decode_polynomial(p[::step]) for i, p in self.probes.items()}


class Sketch:
    """The factor that has a seed, known at first only by its images on the axes."""

    def __init__(self, axes: Axes, seed: Seed, proving: bool = False) -> None:
        self.source, self.seed = axes.source, seed
        self._branch = Branch(self.source, seed, proving)
        self._probes = axes.probes
        self._power = self.source.site.field.polynomial(seed.coefficients) ** seed.copies
        self._on_axes: dict[int, Limbs | None] = {}

    def _on_axis(self, variable: int) -> Limbs | None:
        """None if the factor lacks the variable, which shows in a seed that does not move."""
        if variable not in self._on_axes:
            stays = self._probes[variable] % self._power == 0
            self._on_axes[variable] = None if stays else self._branch.on_axis(variable)
        return self._on_axes[variable]

    def degree(self, variable: int) -> int:
        """The degree in one variable of the source."""
        if variable == self.source.site.pivot.variable:
            return self.seed.degree
        cells = self._on_axis(variable)
        return 0 if cells is None else len(cells) - 1

    @lazy
    def degrees(self) -> list[int]:
        """The degree in each variable of the source."""
        return [self.degree(variable) for variable in range(self.source.nvars)]

    @lazy
    def variables(self) -> list[int]:
        """The variables of the program that the factor has."""
        return [i for i, degree in zip(self.source.variables, self.degrees, strict=True) if degree]

    def has_any(self, variables: Collection[int]) -> bool:
        """Whether the factor has one of these variables of the program."""
        return any(self.degree(i) for i, v in enumerate(self.source.variables) if v in variables)

    @property
    def box(self) -> int:
        """A bound on the number of terms."""
        return math.prod(degree + 1 for degree in self.degrees)

    def exceeds(self, bound: int, total: bool) -> bool:
        """Whether the degree in some variable, or in all, is over the bound."""
        if any(self.degree(variable) > bound for variable in range(self.source.nvars)):
            return True
        return total and sum(self.degrees) > bound and self._total_degree() > bound

    def _total_degree(self) -> int:
        """From the curve with all weights 1. Moving along the axes settles its power of t."""
        site, k = self.source.site, self.source.k
        moving = [i for i, d in enumerate(self.degrees) if d and i != site.pivot.variable]
        powers = progression(site.field, sum(self.degrees) + 1).powers(sum(self.degrees) + 1)
        _, growth = self._branch.moved(dict.fromkeys(moving, powers[1]))
        cells = self._branch.on_curve([int(i in moving) for i in range(self.source.nvars)])
        value = k.dots(k.powers(powers[1], len(cells)), cells[None, :, -1])[0, 0]
        lowest = np.flatnonzero((k.multiply(powers, value) == growth).all(axis=1))
        if len(lowest) != 1:
            raise Unlucky
        in_t, rows = np.nonzero(cells.any(axis=2))
        return int(
            lowest[0] + (in_t + (self.seed.degree - rows if site.pivot.trailing else rows)).max()
        )

    def factor(self, attempt: int) -> Terms:
        """The monic factor over the site's field, in the variables that it has."""
        source = self.source.restricted(self.degrees)
        if source.nvars == 1:
            coefficients = self.seed.coefficients[:: -1 if source.site.pivot.trailing else 1]
            terms: dict[Monomial, Element] = {(power,): c for power, c in enumerate(coefficients)}
            return Terms.from_dict(source.site.field, 1, terms).canonical()[1]
        one = source.site.field.encode([source.site.field.one])
        images = (self._on_axes.get(i) for i, degree in enumerate(self.degrees) if degree)
        tops = [one if cells is None else cells[:, -1] for cells in images]
        lead = end_coefficient(Branch(source, self.seed), tops, attempt)
        return recover(source, self.seed, lead, attempt).strip().canonical()[1]


def whole_polynomial(source: ProgramSource, attempt: int) -> Terms:
    """The source's own polynomial, monic and without its monomial. Nothing needs lifting."""
    marks = choose_marks(source)
    image_on = marks.apply(source).on_curve
    f = peel(marks, source.degree, image_on, FIRST_WIDTH * source.nvars, attempt)
    return f.strip().canonical()[1]
