"""The block triangular form of a matrix, from the places of its nonzero entries."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from ..._runtime.control import checkpoint

#: For each row, the columns in which it is not zero.
Pattern: TypeAlias = Sequence[Sequence[int]]


def diagonal_blocks(pattern: Pattern) -> tuple[int, list[tuple[list[int], list[int]]]]:
    """A sign, and the rows and columns of the least blocks whose determinants multiply to this one.

    The sign is 0 if the pattern alone makes the matrix singular.
    """
    row_of = _matching(pattern)
    if row_of is None:
        return 0, []
    # With the matching on the diagonal, the blocks are the strongly connected components.
    reach = links = [sum(1 << column for column in pattern[row]) for row in row_of]
    for middle in range(len(reach)):
        checkpoint()
        onwards = reach[middle]
        reach = [seen | onwards if seen >> middle & 1 else seen for seen in reach]
    components: dict[int, list[int]] = {}
    for column, seen in enumerate(reach):
        components.setdefault(seen, []).append(column)
    orders = [_least_fill_first(columns, links) for columns in components.values()]
    return permutation_sign(row_of), [([row_of[c] for c in order], order) for order in orders]


def _least_fill_first(block: Sequence[int], links: Sequence[int]) -> list[int]:
    """The pivots of a block in Markowitz's order, which keeps elimination sparse."""
    inside = sum(1 << i for i in block)
    rows = {i: links[i] & inside for i in block}
    columns = {j: sum(1 << i for i in block if rows[i] >> j & 1) for j in block}
    order = []
    while rows:
        checkpoint()
        pivot = min(rows, key=lambda i: (rows[i].bit_count() - 1) * (columns[i].bit_count() - 1))
        order.append(pivot)
        for lines in rows, columns:
            filling = lines.pop(pivot)
            lines.update(
                {i: (s | filling) ^ 1 << pivot for i, s in lines.items() if s >> pivot & 1}
            )
    return order


def _matching(pattern: Pattern) -> list[int] | None:
    """A different row for each column, with a nonzero entry there, by shortest augmenting paths."""
    row_of: dict[int, int] = {}
    column_of: dict[int, int] = {}
    for start in range(len(pattern)):
        checkpoint()
        reached_from: dict[int, int] = {}
        rows, free = [start], None
        for row in rows:
            new = [column for column in pattern[row] if column not in reached_from]
            reached_from.update(dict.fromkeys(new, row))
            free = next((column for column in new if column not in row_of), None)
            if free is not None:
                break
            rows += [row_of[column] for column in new]
        else:
            return None
        while free is not None:
            row = row_of[free] = reached_from[free]
            column_of[row], free = free, column_of.get(row)
    return [row_of[column] for column in range(len(pattern))]


def permutation_sign(permutation: Sequence[int]) -> int:
    """1 if it is even, and -1 if it is odd."""
    places, sign = list(permutation), 1
    for i in range(len(places)):
        while (target := places[i]) != i:
            places[i], places[target], sign = places[target], target, -sign
    return sign
