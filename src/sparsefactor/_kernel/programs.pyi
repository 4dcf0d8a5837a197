"""Straight-line programs of sums, products and determinants, evaluated at many points at once."""

import numpy as np
from numpy.typing import NDArray

from .core import Field

def on_grid(
    field: Field,
    code: NDArray[np.int64],
    leaf_ends: NDArray[np.int64],
    run_ends: NDArray[np.int64],
    run_rows: NDArray[np.int64],
    term_ratios: NDArray[np.int64],
    coefficients: NDArray[np.uint64],
    ratios: NDArray[np.uint64],
    node_powers: NDArray[np.uint64],
    length: int,
    /,
) -> NDArray[np.uint64]:
    """The last register, for each j below `length`, each part of a jet, and each node.

    A jet is a value followed by its derivatives. Term i is the jet `coefficients[i]` times
    `ratios[term_ratios[i]]^j`. The terms are cut into runs, and run r is their sum times
    `node_powers[node, run_rows[r]]`. The runs are cut into leaves, which are the first registers.

    Each gate in `code` fills the next register. It is 0 for a sum, 1 for a product or 2 for a
    determinant; the number of operands; their registers; and then a product's positive powers or
    a determinant's order.
    """

def running_products(field: Field, elements: NDArray[np.uint64], /) -> NDArray[np.uint64]:
    """The products of the first 0, 1, 2, ... elements."""
