"""The leaves of a program on a curve, arranged as the kernel reads them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray


class LeafLayout:
    """Terms that meet on the curve share a cell. The cells of a leaf in one row form a run.

    Each term is given by its leaf, its power of Y and its power of t.
    """

    def __init__(
        self, leaves: int, owners: NDArray[Any], rows: NDArray[Any], powers: NDArray[Any]
    ) -> None:
        order = np.lexsort((powers, rows, owners))
        owners, rows, powers = owners[order], rows[order], powers[order]
        new_run = _changes([owners, rows])
        new_cell = new_run | _changes([powers])
        #: The cell of each term.
        self.places = np.empty(len(order), np.int64)
        self.places[order] = np.cumsum(new_cell) - 1
        self.cells = int(np.count_nonzero(new_cell))
        self.leaf_ends = np.searchsorted(owners[new_run], np.arange(leaves), "right")
        self.run_ends = np.append(np.flatnonzero(new_run[new_cell])[1:], self.cells)
        self.run_rows = rows[new_run].astype(np.int64)
        #: The distinct powers of t, ascending, and which of them each cell has.
        self.powers, self.cell_powers = np.unique(powers[new_cell], return_inverse=True)


def _changes(columns: Sequence[NDArray[Any]]) -> NDArray[np.bool_]:
    """Where some column differs from the row before."""
    changes = np.ones(len(columns[0]), bool)
    changes[1:] = np.any([column[1:] != column[:-1] for column in columns], axis=0)
    return changes
