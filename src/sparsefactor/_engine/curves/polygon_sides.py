"""The two sides of a Newton polygon, and the bounds that they put on a factor."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

#: Rounding errors are far below this, and a bound is only loosened by it.
SLACK = 1e-6


class Outline:
    """The least and greatest power of one variable at each depth: the rows of Y, from the top."""

    def __init__(self, depths: NDArray[Any], least: NDArray[Any], greatest: NDArray[Any]) -> None:
        self._sides = _upper_hull(depths, -least), _upper_hull(depths, greatest)

    @staticmethod
    def of_cells(occupied: NDArray[np.bool_]) -> Outline:
        """From a table by power and row."""
        occupied = occupied[:, ::-1]
        depths = np.flatnonzero(occupied.any(axis=0))
        greatest = len(occupied) - 1 - occupied[::-1].argmax(axis=0)
        return Outline(depths, occupied.argmax(axis=0)[depths], greatest[depths])

    @staticmethod
    def of_terms(depths: NDArray[np.intp], powers: NDArray[Any], degree: int) -> Outline:
        """From each term's depth and power."""
        least = np.full(degree + 1, powers.max(), powers.dtype)
        greatest = np.zeros_like(least)
        np.minimum.at(least, depths, powers)
        np.maximum.at(greatest, depths, powers)
        used = np.flatnonzero(least <= greatest)
        return Outline(used, least[used].astype(np.int64), greatest[used].astype(np.int64))

    def hull(self, depths: Sequence[int]) -> tuple[list[int], list[int]]:
        """The least and greatest powers within the polygon at these depths."""
        low, high = (np.floor(np.interp(depths, *side) + SLACK) for side in self._sides)
        return [-int(power) for power in low], [int(power) for power in high]

    def reach(self, degree: int, copies: int) -> tuple[int, int]:
        """How far a factor's powers can go below and above those in its leading coefficient.

        The polygon of its `copies` is made of sides of this one, so it widens no faster.
        """
        below, above = (
            np.interp(min(degree * copies, depths[np.argmax(powers)]), depths, powers) - powers[0]
            for depths, powers in self._sides
        )
        return int(below + SLACK) // copies, int(above + SLACK) // copies


def _upper_hull(xs: NDArray[Any], ys: NDArray[Any]) -> tuple[list[int], list[int]]:
    hull_x: list[int] = []
    hull_y: list[int] = []
    for x, y in zip(xs.tolist(), ys.tolist(), strict=True):
        while len(hull_x) > 1 and (y - hull_y[-1]) * (hull_x[-1] - hull_x[-2]) >= (
            hull_y[-1] - hull_y[-2]
        ) * (x - hull_x[-1]):
            del hull_x[-1], hull_y[-1]
        hull_x.append(x)
        hull_y.append(y)
    return hull_x, hull_y
