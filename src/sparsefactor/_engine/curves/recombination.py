"""Finding which factors of f(a, Y) belong together, from one bivariate image F(z, Y).

Lift each factor to a series G. The factors that make up a true factor have a sum of F G' / G that
is a polynomial within the Newton polygon of F. So the higher orders give linear equations, and
factors that all solutions treat alike lie in one true factor (van Hoeij's method).
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import flint
import numpy as np

from ..._algebra import series
from ..._algebra.fields import FiniteField
from ..._algebra.klivans_spielman import element, scattered
from ..._algebra.limbs import Limbs, to_integers
from ..._runtime.control import report
from ..._runtime.isolation import isolated
from ..._runtime.limits import require_within
from .factor_tree import FactorTree, made_monic
from .hensel import Seed, hasse_derivative
from .images import Image, Source
from .lagrange import nodes_numbered
from .polygon_sides import Outline
from .schedule import Unlucky, curve_weights
from .summation import Summation

#: The numbers of the seeds in each group.
Groups: TypeAlias = list[list[int]]

#: The fewest orders that give equations. Too few leave groups too small, which is noticed.
EXTRA_ORDERS = 4
#: In a small field, that many more are taken for a false solution to have one chance in 2^this.
CERTAINTY_BITS = 24
#: Values of Y at which equations are taken. With an order for two seeds, they outnumber the seeds.
SAMPLED_NODES = 4
#: The top rows of F G' / G that are tried first. One is enough unless the roots are symmetric.
TOP_ROWS = 3
#: Curves are cheaper than lines, but some irreducible polynomials, such as that of a sum of square
#: roots of variables, split on all of them. Later attempts take turns.
ATTEMPTS_ON_CURVES = 2
#: Each point on a line takes a copy of f's values while it is evaluated.
POINTS_AT_ONCE = 4
#: FLINT solves equations in this many unknowns in under 0.3 s.
BRIEF_UNKNOWNS = 400


def recombine(f: Source, seeds: Sequence[Seed], attempt: int) -> list[Seed]:
    """Products of the seeds, each of which divides the image of an irreducible factor."""
    if len(_classes(seeds)) == len(seeds):
        return list(seeds)
    field = f.site.field
    groups = Recombination(f, seeds, attempt).by_values()
    return [
        replace(seeds[group[0]], coefficients=product(field, [seeds[i] for i in group]).coeffs())
        for group in groups
    ]


def product(field: FiniteField, seeds: Sequence[Seed]) -> Any:
    """The product of the seeds' polynomials, in python-flint."""
    first, *others = (field.polynomial(seed.coefficients) for seed in seeds)
    return math.prod(others, start=first)


class Recombination:
    """Two sets of equations for the seeds, whose powers multiply to the image of f at its site.

    Either puts two seeds in one group only if no factor of f has one without the other.
    """

    def __init__(self, f: Source, seeds: Sequence[Seed], attempt: int) -> None:
        report("recombining", f.size)
        self._field, self._seeds, self._attempt = f.site.field, seeds, attempt
        self._f = f
        self._powers = [self._field.polynomial(s.coefficients) ** s.copies for s in seeds]
        self._tree = FactorTree(self._field, self._powers)
        bits = self._field.order.bit_length() - 1
        self._extra = max(EXTRA_ORDERS + CERTAINTY_BITS // bits, len(seeds) // 2)

    def by_top_rows(self) -> Groups | None:
        """The groups, if the top rows settle them: in few orders, where F's polygon is narrow."""
        if any(seed.stride > 1 for seed in self._seeds):
            return None
        field, k, image = self._field, self._field.arithmetic, _on_curve(self._f, self._attempt)
        outline, depth = Outline.of_cells(image.occupied), min(TOP_ROWS, self._f.degree)
        low, high = outline.hull(range(depth + 1))
        # The top rows have no power of t below the hull, so that can be divided out.
        start = min(low)
        summation = Summation(self._f.site)
        precision = summation.orders_for(max(high[1:]) - start + 1) + self._extra
        shifted = series.shift(field, image.cells, precision)

        def top_rows(polynomial: Limbs) -> Limbs:
            return series.resized(polynomial[:, 0, ::-1].swapaxes(0, 1), depth + 1)

        g = np.stack(list(map(top_rows, self._tree.lift(made_monic(field, shifted)))), axis=2)
        f = top_rows(series.shift(field, image.cells[start:, :, -depth - 1 :], precision))
        # Row j of Q = F E(G) / G, where E multiplies row i by i, from Q G = F E(G).
        q = np.zeros_like(g)
        for j in range(1, depth + 1):
            for i in range(1, j + 1):
                weighted = k.multiply(f[j - i], field.encode([field(i)]))[:, None]
                step = k.subtract(np.repeat(weighted, len(self._seeds), axis=1), q[j - i])
                q[j] = k.add(q[j], series.multiply(field, step, g[i], precision))
        in_t = summation.polynomials(q.swapaxes(0, 1), -image.lowest - start)
        rows = [in_t[high[j] - start + 1 :, j] for j in range(1, depth + 1)]
        groups, settled = self._solve(np.concatenate(rows))
        return groups if settled else None

    def by_values(self) -> Groups:
        """The groups, from the orders beyond F's degree, at several values of Y."""
        f, field, k, attempt = self._f, self._field, self._field.arithmetic, self._attempt
        on_line = attempt >= ATTEMPTS_ON_CURVES and attempt % 2 == 0 and f.nvars > 2
        image = _on_line(f, attempt) if on_line else _on_curve(f, attempt).cells
        length = len(image)
        precision = length + min(self._extra << attempt, 2 * f.degree * length)
        require_within("memory", precision * image[0].nbytes, "the image on a curve")
        shifted = (
            series.resized(image, precision) if on_line else series.shift(field, image, precision)
        )
        powers = self._powers_of_nodes(shifted[0, 0], SAMPLED_NODES << attempt)

        def at_nodes(polynomial: Limbs) -> Limbs:
            return k.dots(polynomial[:, 0], powers[:, : polynomial.shape[2]])

        lifts = self._tree.lift(made_monic(field, shifted))
        slopes = [
            at_nodes(hasse_derivative(field, g, seed.stride))
            for g, seed in zip(lifts, self._seeds, strict=True)
        ]
        values = np.stack(list(map(at_nodes, lifts)), axis=2)
        ratios = series.ratio(field, np.stack(slopes, axis=2), values, precision)
        equations = [
            series.multiply(field, ratios[:, i], value, precision, length)
            for i, value in enumerate(at_nodes(shifted).swapaxes(0, 1))
        ]
        return self._solve(np.concatenate(equations))[0]

    def _powers_of_nodes(self, at_point: Limbs, count: int) -> Limbs:
        """For up to `count` elements that are no roots of the image at the base point."""
        field = self._field
        image = field.decode_polynomial(at_point)
        # The first few elements are often special to an input, so they come last.
        numbers = range(min(field.order, count + 2 * len(at_point)))[::-1]
        free = (y for number in numbers if image(y := element(field, number)) != 0)
        if not (nodes := list(itertools.islice(free, count))):
            raise Unlucky
        return field.arithmetic.powers(field.encode(nodes), len(at_point))

    def _solve(self, equations: Limbs) -> tuple[Groups, bool]:
        """The groups, and whether each is itself a solution. There is a column for each seed."""
        groups: Groups = []
        dimension = 0
        for members in _classes(self._seeds):
            solutions = _solutions(self._field, equations[:, members]) if members[1:] else [(1,)]
            alike: dict[tuple[int, ...], list[int]] = {}
            for member, row in zip(members, solutions, strict=True):
                if not any(row):
                    raise Unlucky
                alike.setdefault(row, []).append(member)
            groups += alike.values()
            dimension += len(solutions[0])
        return groups, dimension == len(groups)


def _classes(seeds: Sequence[Seed]) -> Groups:
    """Seeds of one factor have the same multiplicity."""
    classes: dict[tuple[int, int], list[int]] = {}
    for i, seed in enumerate(seeds):
        classes.setdefault((seed.copies, seed.stride), []).append(i)
    return list(classes.values())


def _on_curve(f: Source, attempt: int) -> Image:
    """The image on a curve with small weights."""
    weights = curve_weights(f.nvars, f.site.pivot.variable, 1 + attempt, 0, attempt)
    if len(weights) > 2 and attempt == 0:
        weights = tuple(w + 1 for w in weights)
    return f.on_curve(weights)


def _on_line(f: Source, attempt: int) -> Limbs:
    """The image on x_i = a_i (1 + b_i z). By Bertini's theorem most lines keep factors whole."""
    field = f.site.field
    slopes = list(itertools.islice(scattered(field, 3, attempt), f.nvars))
    slopes[f.site.pivot.variable] = field.zero
    degree = sum(f.degrees) - f.degrees[f.site.pivot.variable]
    if degree >= field.order:
        raise Unlucky
    require_within("memory", 8 * f.k.width * degree**2, "the table for interpolating on a line")
    nodes = nodes_numbered(field, tuple(range(degree + 1)))
    points = np.stack(
        [field.encode([1 + b * z for b in slopes]) for z in field.decode(nodes.values)]
    )
    batches = (points[i : i + POINTS_AT_ONCE] for i in range(0, len(points), POINTS_AT_ONCE))
    values = np.concatenate([f.scaled(batch).at_point for batch in batches])
    return f.k.dots(nodes.interpolator(), values.swapaxes(0, 1))[:, None]


def _solutions(field: FiniteField, equations: Limbs) -> list[tuple[int, ...]]:
    """For each unknown, its values in a basis of the solutions over the prime field."""
    p, count = field.characteristic, equations.shape[1]
    limbs = field.arithmetic.decode(equations).reshape(len(equations), count, field.degree, -1)
    rows = limbs.swapaxes(1, 2).reshape(-1, count, limbs.shape[-1])
    rows = rows[rows.any(axis=(1, 2))]

    def job() -> list[tuple[int, ...]]:
        shape = len(rows), count, to_integers(rows)
        echelon: Any
        if p < 2**63:
            echelon, rank = flint.nmod_mat(*shape, p).rref()
        else:
            echelon, rank = flint.fmpz_mod_mat(*shape, flint.fmpz_mod_ctx(p)).rref()
        bound: dict[int, int] = {}
        for column in range(count):
            if len(bound) < rank and echelon[len(bound), column] != 0:
                bound[column] = len(bound)
        free = [column for column in range(count) if column not in bound]
        return [
            tuple(int(-echelon[bound[i], j]) if i in bound else int(i == j) for j in free)
            for i in range(count)
        ]

    return isolated(job, brief=count <= BRIEF_UNKNOWNS)
