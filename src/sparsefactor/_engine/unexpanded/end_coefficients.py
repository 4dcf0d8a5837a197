"""A factor's end coefficient, peeled from the top rows of its images.

With it, the curves lift the rest of the factor as they would from terms, and take no more gcds.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..._algebra.fields import Element
from ..._algebra.klivans_spielman import Weights
from ..._algebra.limbs import Limbs
from ..._algebra.terms import Monomial, Terms
from ..._runtime.control import report
from ..curves.images import Image
from ..curves.marks import Scalings
from ..curves.recovery import peel
from .primitive_lifts import Branch, trimmed

#: The first curve has weights up to this for each variable, which seldom makes two of them equal.
FIRST_WIDTH = 2


def end_coefficient(branch: Branch, on_axes: Sequence[Limbs], attempt: int) -> Terms:
    """The end coefficient over the site's field, up to a constant, given its image on each axis."""
    site = branch.source.site
    field, nvars = site.field, len(on_axes)
    exponents = [np.flatnonzero(image.any(axis=1)).tolist() for image in on_axes]
    radices = [powers[-1] + 1 if len(powers) > 1 else 1 for powers in exponents]
    monomial = [powers[0] if len(powers) == 1 else 0 for powers in exponents]
    varying = [i for i, radix in enumerate(radices) if radix > 1]
    if not varying:
        lead = Terms.constant(field, nvars, field.one)
    elif len(varying) == 1:
        a, image = site.coordinates[varying[0]], field.decode(on_axes[varying[0]])
        terms: dict[Monomial, Element] = {(power,): c / a**power for power, c in enumerate(image)}
        lead = Terms.from_dict(field, 1, terms).embed(varying, nvars)
    else:
        report("end coefficient", branch.source.size)
        rows = _TopRows(branch, radices)
        lead = peel(rows.marks, 0, rows.on_curve, FIRST_WIDTH * nvars, attempt)
    return lead.shift(monomial)


class _TopRows:
    """The marked images of an end coefficient with exponents below `radices`.

    The marks are scalings in every characteristic: each is the same work at another base point.
    """

    def __init__(self, branch: Branch, radices: Sequence[int]) -> None:
        self._k, self._radices = branch.source.k, radices
        self.marks = Scalings(branch.source.site, radices)
        groups = self.marks.groups
        self._key_counts = [
            math.prod(radix for radix, stride in zip(radices, group, strict=True) if stride)
            for group in groups
        ]
        self._powers = self._k.powers(self.marks.base, max(self._key_counts))[0]
        self._branches = [
            branch.moved({i: self._powers[stride] for i, stride in enumerate(group) if stride})
            for group in [[], *groups]
        ]

    def on_curve(self, weights: Weights) -> Image | None:
        """The image, or None if its power of t cannot be told."""
        # The variables that it lacks would only make the images longer.
        curve = [weight * (radix > 1) for weight, radix in zip(weights, self._radices, strict=True)]
        rows = [
            self._k.multiply(trimmed(branch.on_curve(curve)[:, -1]), growth)
            for branch, growth in self._branches
        ]
        if len({len(row) for row in rows}) > 1:
            return None
        cells = np.stack(rows, axis=1)
        # The first and the last cell seldom hold several terms, so they spell their own powers.
        lowest, highest = (self._power_of(cell, curve) for cell in cells[[0, -1]])
        if lowest is None or highest != lowest + len(cells) - 1:
            return None
        return Image(cells[:, :, None], lowest)

    def _power_of(self, cell: Limbs, curve: Sequence[int]) -> int | None:
        """The power of t of the term in a cell, if it looks like one term."""
        marks, power = self._k.multiply(cell[1:], self._k.invert(cell[0])), 0
        for mark, group, count in zip(marks, self.marks.groups, self._key_counts, strict=True):
            keys = np.flatnonzero((self._powers[:count] == mark).all(axis=1))
            if not len(keys):
                return None
            for stride, radix, weight in zip(group, self._radices, curve, strict=True):
                power += weight * (int(keys[0]) // stride % radix) if stride else 0
        return power
