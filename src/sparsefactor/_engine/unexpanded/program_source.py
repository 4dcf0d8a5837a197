"""A program as a source of images for the curves."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import partial

import numpy as np

from ..._algebra.fields import Element
from ..._algebra.fields.extension import Embedding
from ..._algebra.limbs import Limbs
from ..._runtime.control import report
from ..._runtime.limits import current_limits, exceeded
from ..curves.images import Image, Pivot, Site, Source
from ..curves.schedule import Unlucky
from .sampling import Sample

#: Images are kept until they fill one part in this many of the limit on memory.
MEMORY_SHARE = 4


class Images:
    """The images at one base point. They are kept, as factors of like size ask for the same."""

    def __init__(self, sample: Sample, coordinates: Sequence[Element]) -> None:
        #: The program at the base point, but for the pivot, whose coordinate is 1.
        self.sample = sample
        self.coordinates = coordinates
        #: No image may have more cells than this, if it is set.
        self.most_cells: int | None = None
        self._kept: dict[Hashable, Image] = {}
        self._room = current_limits().memory // MEMORY_SHARE

    def kept(self, key: Hashable, compute: Callable[[], Image]) -> Image:
        """The image with this key, computed unless it was before."""
        if (image := self._kept.get(key)) is None:
            image = compute()
            if image.cells.nbytes <= self._room:
                self._kept[key] = image
                self._room -= image.cells.nbytes
        return image


class ProgramSource(Source):
    """A program in some of its `variables`. The others stay at the base point."""

    def __init__(
        self,
        images: Images,
        pivot: Pivot,
        degrees: dict[int, int],
        scalings: Limbs | None = None,
        groups: tuple[tuple[int, ...], ...] = (),
    ) -> None:
        sample = images.sample
        self.variables = sorted(degrees)
        site = Site(
            Embedding(sample.field, 1),
            [images.coordinates[i] for i in self.variables],
            Pivot(self.variables.index(pivot.variable), pivot.trailing),
        )
        in_order = [degrees[i] for i in self.variables]
        super().__init__(
            site, sample.shape.spans[pivot.variable], in_order, len(sample.program.owners)
        )
        self._images, self._pivot, self._degrees = images, pivot, degrees
        self._scalings, self._groups = scalings, groups

    def restricted(self, degrees: Sequence[int]) -> ProgramSource:
        """The source for a factor with these degrees, in only the variables that it has."""
        wanted = {i: degree for i, degree in zip(self.variables, degrees, strict=True) if degree}
        return ProgramSource(self._images, self._pivot, wanted)

    def give_up_at(self, cells: int) -> None:
        """Refuse larger images from now on, as multiplying out an irreducible input."""
        self._images.most_cells = cells

    def reversed(self) -> ProgramSource:
        """The source with the other end coefficient on top."""
        pivot = Pivot(self._pivot.variable, not self._pivot.trailing)
        return ProgramSource(self._images, pivot, self._degrees)

    def derived(self, groups: Sequence[Sequence[int]]) -> ProgramSource:
        spread = tuple(map(self._spread, groups))
        return ProgramSource(self._images, self._pivot, self._degrees, self._scalings, spread)

    def scaled(self, points: Limbs) -> ProgramSource:
        scalings = np.zeros(
            (len(points), self._images.sample.program.nvars, self.k.width), np.uint64
        )
        scalings[..., 0] = 1
        scalings[:, self.variables] = points
        if self._scalings is not None:
            scalings = self.k.multiply(scalings, self._scalings)
        return ProgramSource(self._images, self._pivot, self._degrees, scalings)

    def curve_length(self, weights: Sequence[int]) -> int:
        lowest, highest = self._images.sample.weight_bounds(self._spread(weights))
        return highest - lowest + 1

    def on_curve(self, weights: Sequence[int]) -> Image:
        spread, parts = self._spread(weights), []
        for scaling in [None] if self._scalings is None else self._scalings:
            key = spread, self._groups, None if scaling is None else scaling.tobytes()
            parts.append(self._images.kept(key, partial(self._sampled, spread, scaling)))
        cells = parts[0].cells if len(parts) == 1 else np.concatenate([p.cells for p in parts], 1)
        powers = np.flatnonzero(cells.any(axis=(1, 2, 3)))
        if not len(powers):
            raise Unlucky
        rows = slice(None, None, -1 if self._pivot.trailing else 1)
        return Image(cells[powers[0] : powers[-1] + 1, :, rows], parts[0].lowest + int(powers[0]))

    def _sampled(self, weights: Sequence[int], scaling: Limbs | None) -> Image:
        sample, most = self._images.sample, self._images.most_cells
        if np.count_nonzero(weights) > 1:
            lowest, highest = sample.weight_bounds(weights)
            report("evaluating", cells := (highest - lowest + 1) * (self.degree + 1))
            if most is not None and cells > most:
                raise exceeded("terms", "the input is irreducible, and multiplying it out")
        if scaling is not None:
            sample = sample.scaled(scaling)
        return sample.image(weights, self._pivot.variable, self._groups)

    def _spread(self, weights: Sequence[int]) -> tuple[int, ...]:
        """Weights for all the variables of the program."""
        spread = [0] * self._images.sample.program.nvars
        for variable, weight in zip(self.variables, weights, strict=True):
            spread[variable] = int(weight)
        return tuple(spread)
