"""Resultants and discriminants as determinants, of half the order of Sylvester's."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..._algebra.formula import Node, Product, Sum, determinant_of
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from ..._runtime.limits import require_within

#: An entry of the matrix is three gates, which take about this much memory while they are used.
BYTES_FOR_EACH_ENTRY = 4000


def resultant_of(f: Terms, g: Terms, variable: int) -> Node:
    """The resultant of two polynomials that both hold the variable."""
    m, n = f.degrees[variable], g.degrees[variable]
    if m < n:
        f, g = g, f
    rows = _bezout_rows(_coefficients(f, variable), _coefficients(g, variable))
    return _signed(rows, math.comb(min(m, n), 2) + (m * n if m < n else 0), f)


def discriminant_of(f: Terms, variable: int) -> Node:
    """The resultant of f and its derivative over its leading coefficient, with the usual sign."""
    upper = _coefficients(f, variable)
    n = len(upper) - 1
    if n == 1:
        return _constant(f, 1)
    # In characteristic p the derivative keeps its formal degree, n - 1.
    lower = [c * _constant(f, n - i) for i, c in enumerate(upper[:-1])]
    rows = _bezout_rows(upper, lower)
    # The first column is a multiple of the leading coefficient: this is the quotient.
    for k, row in enumerate(rows[:-1], 1):
        row[0] = upper[k] * _constant(f, -k)
    rows[-1][0] = _constant(f, n)
    return _signed(rows, n - 1, f)


def _coefficients(f: Terms, variable: int) -> list[Terms]:
    """The leading one first."""
    degree = f.degrees[variable]
    require_within("memory", BYTES_FOR_EACH_ENTRY * degree**2, "the matrix of the resultant")
    return [f.coefficient(variable, power) for power in range(degree, -1, -1)]


def _bezout_rows(f: Sequence[Terms], g: Sequence[Terms]) -> list[list[Node]]:
    """For degrees m >= n, n combinations of f and g of degree below m, then m - n shifts of g.

    Each combination is x times the one before, plus f_k x^(m - n) g - g_k f.
    """
    m, n, zero = len(f) - 1, len(g) - 1, _constant(f[0], 0)
    shifted = [*g, *[zero] * (m - n)]
    rows: list[list[Node]] = []
    previous: list[Node] = [zero] * (m + 1)
    for k in range(n):
        checkpoint()
        negated = -g[k]
        row: list[Node] = []
        for j in range(1, m + 1):
            pairs = (f[k], shifted[j]), (negated, f[j])
            products = [Product(pair, (1, 1)) for pair in pairs if all(map(len, pair))]
            row.append(Sum((previous[j], *products)) if products else previous[j])
        rows.append(row)
        previous = [*row, zero]
    return rows + [[*[zero] * i, *g, *[zero] * (m - n - 1 - i)] for i in range(m - n)]


def _signed(rows: list[list[Node]], flips: int, like: Terms) -> Node:
    return Product((determinant_of(rows), _constant(like, (-1) ** flips)), (1, 1))


def _constant(like: Terms, value: int) -> Terms:
    return Terms.constant(like.field, like.nvars, like.field(value))
