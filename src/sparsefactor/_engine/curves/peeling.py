"""Recovering a sparse polynomial from its marked images on several curves.

A cell that holds one term gives that term. Subtracting it from every image leaves further cells
with one term, and so on, as in decoding an invertible Bloom filter. A misread term is subtracted
like any other, so the same process later finds its negative.
"""

from __future__ import annotations

import numpy as np

from ..._algebra.fingerprints import fingerprints
from ..._algebra.klivans_spielman import Weights
from ..._algebra.limbs import Limbs
from ..._runtime.control import checkpoint
from .images import Image
from .marks import Integers, Marks


class Peeling:
    """The terms found so far, and what they leave of each image, as one table of cells."""

    def __init__(self, marks: Marks, nvars: int, rows: int) -> None:
        self._marks, self._k, self._rows = marks, marks.k, rows
        self._pivot = marks.site.pivot.variable
        self._cells: Limbs = np.empty((0, len(marks.groups) + 1, marks.k.width), np.uint64)
        self._spent = np.empty(0, bool)
        self._weights: Integers = np.empty((nvars, 0), np.int64)
        #: For each curve, its first cell, its lowest power of t and its number of powers.
        self._layout: Integers = np.empty((3, 0), np.int64)
        self._exponents: list[Integers] = [np.empty((0, nvars), np.int64)]
        self._values = [self._cells]
        self._prints: list[Limbs] = [np.empty(0, np.uint64)]

    def add(self, weights: Weights, image: Image) -> tuple[int, int]:
        """Take in a curve. Return how many of its cells hold unknown terms, before and after."""
        start, length = len(self._cells), len(image.cells)
        self._weights = np.column_stack([self._weights, weights])
        self._layout = np.column_stack([self._layout, (start, image.lowest, length)])
        cells = image.cells.swapaxes(1, 2).reshape(-1, *self._cells.shape[1:])
        exponents, values = self._found()
        known = self._k.scatter(self._locate(exponents)[0][:, -1] - start, values, len(cells))
        self._cells = np.concatenate([self._cells, self._k.subtract(cells, known)])
        self._spent = np.concatenate([self._spent, np.zeros(len(cells), bool)])
        changed = start + np.flatnonzero(self._cells[start:].any(axis=(1, 2)))
        before = len(changed)
        while len(changed):
            checkpoint()
            changed = self._peel(changed)
        return before, int(np.count_nonzero(self._cells[start:].any(axis=(1, 2))))

    @property
    def finished(self) -> bool:
        """Whether the terms found explain every image."""
        return not self._cells.any()

    def terms(self) -> tuple[Integers, Limbs]:
        """Exponents, with the row as Y's, and values at the base point. Monomials may repeat."""
        exponents, values = self._found()
        return exponents, values[:, 0]

    def _found(self) -> tuple[Integers, Limbs]:
        return np.concatenate(self._exponents), np.concatenate(self._values)

    def _locate(self, exponents: Integers) -> tuple[Integers, Integers]:
        """Each term's cell on each curve, and how often its power of t wrapped around."""
        starts, lowest, lengths = self._layout
        wraps, powers = np.divmod(exponents @ self._weights - lowest, lengths)
        return starts + powers * self._rows + exponents[:, self._pivot, None], wraps

    def _peel(self, cells: Integers) -> Integers:
        """Remove the terms that are alone in these cells; return the cells worth another look."""
        single, exponents = self._marks.read(self._cells[cells])
        cells = cells[single]
        exponents[:, self._pivot] = cells % self._rows
        places, wraps = self._locate(exponents)
        prints, possible = fingerprints(exponents), ~wraps.any(axis=1)
        if not possible.all():
            # Only the negative of a misread term can lie beyond the ends of a later image.
            possible |= np.isin(prints, np.concatenate(self._prints))
        plausible = np.flatnonzero((places == cells[:, None]).any(axis=1) & possible)
        prints, firsts = np.unique(prints[plausible], return_index=True)
        chosen = plausible[firsts]
        self._prints.append(prints)
        values = self._cells[cells[chosen]]
        self._exponents.append(exponents[chosen])
        self._values.append(values)
        # Reading a cell only once keeps a misread term and its negative from taking turns for ever.
        self._spent[cells[chosen]] = True
        changed, slots = np.unique(places[chosen].ravel(), return_inverse=True)
        removed = self._k.scatter(slots, np.repeat(values, places.shape[1], axis=0), len(changed))
        self._cells[changed] = rest = self._k.subtract(self._cells[changed], removed)
        return changed[rest.any(axis=(1, 2)) & ~self._spent[changed]]
