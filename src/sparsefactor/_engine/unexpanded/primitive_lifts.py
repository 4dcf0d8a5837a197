"""A factor's image on a curve when its end coefficient is not known.

Lifting with the end coefficient of f gives the factor times a polynomial in t. That is the content
in t, so dividing by it leaves the image, but for a constant and a power of t.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..._algebra.fields import FiniteField
from ..._algebra.limbs import Limbs
from ..._algebra.series import ratio
from ..._algebra.terms import Terms
from ..._algebra.univariate_gcd import monic_gcd
from ..curves.hensel import Seed, tables_for
from ..curves.images import Image, Source
from ..curves.schedule import Unlucky


@dataclass(frozen=True)
class Branch:
    """A seed at the base point of a source, which may be a scaled one.

    If `proving`, each image is shown by division to be a factor of the source's.
    """

    source: Source
    seed: Seed
    proving: bool = False

    def on_curve(self, weights: list[int]) -> Limbs:
        """The factor's image, by powers of t and of Y. It is the seed at t = 1."""
        source, field = self.source, self.source.site.field
        image = source.on_curve(weights)
        if not image.occupied[:, -1].any():
            raise Unlucky
        if self.seed.degree < source.degree:
            end = Image(trimmed(image.cells[:, :, -1:]), 0)
            lifted = tables_for(source, self.seed).lift(image, end).cells[:, 0]
        else:
            lifted = image.cells[:, 0]
        cells = _primitive(field, trimmed(lifted))
        if self.proving:
            whole = _in_two_variables(field, image.cells[:, 0])
            if whole.divide(_in_two_variables(field, cells) ** self.seed.copies) is None:
                raise Unlucky
        return cells

    def on_axis(self, variable: int) -> Limbs:
        """The image where one variable moves. No power of t is in doubt: none divides it."""
        return self.on_curve([int(i == variable) for i in range(self.source.nvars)])

    def moved(self, factors: dict[int, Limbs]) -> tuple[Branch, Limbs]:
        """The branch once these variables are scaled, and how that scales the end coefficient."""
        branch, k, field = self, self.source.k, self.source.site.field
        growth = field.encode([field.one])[0]
        for variable, factor in factors.items():
            cells = branch.on_axis(variable)
            there = k.dots(k.powers(factor, len(cells)), cells.swapaxes(0, 1))[0]
            if not there[-1].any():
                raise Unlucky
            growth = k.multiply(growth, there[-1])
            monic = field.decode(k.multiply(there, k.invert(there[-1])))
            step = field.encode([field.one] * self.source.nvars)
            step[variable] = factor
            seed = replace(self.seed, coefficients=monic)
            branch = Branch(branch.source.scaled(step[None]), seed, self.proving)
        return branch, growth


def trimmed(cells: Limbs) -> Limbs:
    """Without the lowest and highest powers of t that have no term. Some power has one."""
    powers = np.flatnonzero(cells.reshape(len(cells), -1).any(axis=1))
    return cells[powers[0] : powers[-1] + 1]


def _primitive(field: FiniteField, cells: Limbs) -> Limbs:
    """Without the content in t, and scaled so that the top row is 1 at t = 1."""
    k, content, row = field.arithmetic, trimmed(cells[:, -1]), 0
    # One gcd nearly always finds it, and a row that leaves a remainder gives the next.
    while len(content := monic_gcd(field, content, cells[:, row])) > 1:
        length = len(cells) - len(content) + 1
        quotients = ratio(field, cells, content, len(cells))
        if not (inexact := quotients[length:].any(axis=(0, 2))).any():
            cells = quotients[:length]
            break
        row = int(inexact.argmax())
    at_one = k.scatter(np.zeros(len(cells), np.int64), cells[:, -1], 1)
    if not at_one.any():
        raise Unlucky
    return k.multiply(cells, k.invert(at_one))


def _in_two_variables(field: FiniteField, cells: Limbs) -> Terms:
    places = np.nonzero(cells.any(axis=2))
    exponents = np.column_stack(places).astype(np.uint32)
    return Terms.from_arrays(field, exponents, field.arithmetic.decode(cells[places]))
