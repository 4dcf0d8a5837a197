"""Seeded matrices whose determinants have a known number of factors, made with python-flint."""

import itertools
import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from .generators import QQ, Field

Rows = list[list[Any]]


class MatrixCase(NamedTuple):
    """A square matrix. The peers have to multiply out its determinant before they factor it."""

    rows: Rows
    #: The factors to be found, with multiplicity and without variables.
    factor_count: int
    field: Field = QQ


def mixed(rows: Rows, seed: int = 0) -> Rows:
    """The same determinant up to sign, with no symmetry, blocks or contents to be seen."""
    rng, n = random.Random(seed), len(rows)
    for _ in "rows", "columns":
        rows = [list(line) for line in zip(*rng.sample(rows, n), strict=True)]
        for target, source in (rng.sample(range(n), 2) for _ in range(n // 4)):
            rows[target] = [a - b for a, b in zip(rows[target], rows[source], strict=True)]
    return rows


def _table(order: int, entry: Callable[[int, int], Any]) -> Rows:
    return mixed([[entry(i, j) for j in range(order)] for i in range(order)])


def symmetric_toeplitz(order: int, field: Field = QQ) -> MatrixCase:
    """Two large factors, from the even and the odd vectors."""
    x = field.ring(order).gens()
    return MatrixCase(_table(order, lambda i, j: x[max(i, j) - min(i, j)]), 2, field)


def circulant(order: int) -> MatrixCase:
    """A factor for each divisor of the order: a norm from a cyclotomic field."""
    x = QQ.ring(order).gens()
    divisors = sum(order % d == 0 for d in range(1, order + 1))
    return MatrixCase(_table(order, lambda i, j: x[i - j]), divisors)


def dihedral(sides: int) -> MatrixCase:
    """The group determinant of a polygon's symmetries, in which most factors are squares."""
    x = QQ.ring(2 * sides).gens()
    elements = list(itertools.product(range(sides), (1, -1)))

    def entry(i: int, j: int) -> Any:
        (turn, flip), (other_turn, other_flip) = elements[i], elements[j]
        return x[elements.index(((turn + flip * other_turn) % sides, flip * other_flip))]

    # Over QQ there are two linear factors for each of the divisors 1 and 2, and else a square.
    return MatrixCase(
        _table(2 * sides, entry), 2 * sum(sides % d == 0 for d in range(1, sides + 1))
    )


def alternant(order: int) -> MatrixCase:
    """Vandermonde's determinant with its last power raised by one: many linear factors."""
    x = QQ.ring(order).gens()
    rows = _table(order, lambda i, j: x[i] ** (j + (j == order - 1)))
    return MatrixCase(rows, order * (order - 1) // 2 + 1)


def matrix_product(orders: Sequence[int], nvars: int, seed: int = 0) -> MatrixCase:
    """Blocks of random linear forms, hidden by a change of basis: a dense factor for each."""
    rng, x, n = random.Random(seed), QQ.ring(nvars).gens(), sum(orders)
    block_of = [block for block, order in enumerate(orders) for _ in range(order)]

    def form() -> Any:
        return sum(rng.randint(1, 9) * v for v in rng.sample(x, 3)) + rng.randint(-9, 9)

    rows = [[form() * (block_of[i] <= block_of[j]) for j in range(n)] for i in range(n)]
    for i in range(1, n):
        rows[i] = [a + b for a, b in zip(rows[i], rows[i - 1], strict=True)]
    return MatrixCase(mixed(rows, seed), len(orders))


def families(quick: bool) -> Iterator[tuple[str, MatrixCase]]:
    """The named cases, in full or at a size that takes a moment."""
    for order in (6,) if quick else (10, 12, 14, 16):
        yield f"toeplitz-{order}", symmetric_toeplitz(order)
    yield "toeplitz-mod-p", symmetric_toeplitz(5 if quick else 12, Field(32003))
    yield "circulant", circulant(6 if quick else 18)
    yield "dihedral", dihedral(3 if quick else 10)
    yield "alternant", alternant(4 if quick else 16)
    yield "blocks", matrix_product((2, 2) if quick else (4, 5, 6), 8)
