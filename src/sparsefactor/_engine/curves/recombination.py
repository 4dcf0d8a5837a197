"""Finding which factors of f(a, Y) belong together, from one bivariate image F(z, Y).

Lift each factor to a series G. The factors that make up a true factor have a sum of F G' / G that
is a polynomial in z of no higher degree than F. So the higher orders give linear equations, and
factors that all solutions treat alike lie in one true factor (van Hoeij's method).
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from operator import mul

import numpy as np

from ... import _kernel
from ..._algebra.fields import FiniteField
from ..._algebra.klivans_spielman import scattered
from ..._algebra.limbs import Limbs
from ..._runtime.control import checkpoint, report
from ..._runtime.limits import require_within
from .hensel import Hensel, Seed, hasse_derivative
from .images import Evaluated
from .lagrange import nodes_avoiding, nodes_numbered
from .schedule import Unlucky, curve_weights

#: Orders beyond F's degree on the first attempt. Too few leave seeds too small, which is noticed.
EXTRA_ORDERS = 4
#: Values of Y at which equations are taken. With an order for two seeds, they outnumber the seeds.
SAMPLED_NODES = 4
#: Up to this many seeds, lifting each from F costs less than lifting halves first.
MOST_DIRECT_LIFTS = 5
#: Curves are cheaper than lines, but some irreducible polynomials, such as that of a sum of square
#: roots of variables, split on all of them. Later attempts take turns.
ATTEMPTS_ON_CURVES = 2


def recombine(f: Evaluated, seeds: Sequence[Seed], attempt: int) -> list[Seed]:
    """Products of the seeds, each of which divides the image of an irreducible factor."""
    classes: dict[tuple[int, int], list[Seed]] = {}
    for seed in seeds:
        classes.setdefault((seed.copies, seed.stride), []).append(seed)
    if len(classes) == len(seeds):
        return list(seeds)
    report("recombining", len(f.values))
    on_line = attempt >= ATTEMPTS_ON_CURVES and attempt % 2 == 0 and f.f.terms.nvars > 2
    image = _on_line(f, attempt) if on_line else _on_curve(f, attempt)
    extra = min(max(EXTRA_ORDERS, len(seeds) // 2) << attempt, 2 * f.f.degree * len(image))
    series = np.concatenate([image, np.zeros((extra, *image.shape[1:]), np.uint64)])
    field, merged = f.site.field, []
    for members in classes.values():
        if len(members) == 1:
            merged += members
            continue
        for block in _alike(f.k, _equations(f, series, extra, members, attempt)):
            merged.append(_product(field, [members[i] for i in block]))
    return merged


def _on_curve(f: Evaluated, attempt: int) -> Limbs:
    """The image on a curve with small weights, in powers of z = t - 1."""
    weights = curve_weights(f.f.terms.nvars, f.site.pivot.variable, 1 + attempt, 0, attempt)
    if len(weights) > 2 and attempt == 0:
        weights = tuple(w + 1 for w in weights)
    cells = f.on_curve(weights).cells
    return f.k.shift(cells, len(cells), False)


def _on_line(f: Evaluated, attempt: int) -> Limbs:
    """The image on x_i = a_i (1 + b_i z). By Bertini's theorem most lines keep factors whole."""
    k, field, nvars = f.k, f.site.field, f.f.terms.nvars
    slopes = list(itertools.islice(scattered(field, 3, attempt), nvars))
    slopes[f.site.pivot.variable] = field.zero
    degree = int(f.f.monomials.weigh([int(b != 0) for b in slopes]).max())
    require_within("memory", 8 * k.width * degree**2, "the table for interpolating on a line")
    nodes = nodes_numbered(field, tuple(range(degree + 1)))
    values = []
    for z in field.decode(nodes.values):
        checkpoint()
        terms = f.f.monomials.evaluate(k, f.values, field.encode([1 + b * z for b in slopes]))
        values.append(k.scatter(f.f.rows, terms, f.f.degree + 1))
    return k.dots(nodes.interpolator(), np.stack(values, axis=1))[:, None]


def _equations(
    f: Evaluated, series: Limbs, extra: int, seeds: Sequence[Seed], attempt: int
) -> Limbs:
    """A column for each seed: the last `extra` orders of F G' / G at several values of Y."""
    k, field = f.k, f.site.field
    derived = hasse_derivative(field, series[:, 0], seeds[0].derivative_order)
    roots = field.encode(_product(field, seeds).coefficients)
    powers = nodes_avoiding(field, derived.shape[1], roots).powers[-(SAMPLED_NODES << attempt) :]
    f_values = k.dots(powers, derived)
    columns = []
    for seed, g in zip(seeds, _monic_lifts(field, series, seeds), strict=True):
        slope = hasse_derivative(field, g, seed.stride)
        g_values, slope_values = (k.dots(powers[:, : part.shape[1]], part) for part in (g, slope))
        column = []
        for f_value, g_value, slope_value in zip(f_values, g_values, slope_values, strict=True):
            scale = k.invert(g_value[0])
            ratio = k.series_ratio(f_value, slope_value, k.multiply(g_value, scale))
            column.append(k.multiply(ratio[-extra:], scale))
        columns.append(np.concatenate(column))
    return np.stack(columns, axis=1)


def _product(field: FiniteField, seeds: Sequence[Seed]) -> Seed:
    product = reduce(mul, (field.polynomial(seed.coefficients) for seed in seeds))
    return replace(seeds[0], coefficients=product.coeffs())


def _monic_lifts(field: FiniteField, series: Limbs, seeds: Sequence[Seed]) -> Iterator[Limbs]:
    """The lift of each seed. Many are lifted in halves, each then split at its own degree."""
    monic = np.zeros((len(series), 1, series.shape[-1]), np.uint64)
    monic[0, 0, 0] = 1
    size = 1 if len(seeds) <= MOST_DIRECT_LIFTS else (len(seeds) + 1) // 2
    for group in (seeds[i : i + size] for i in range(0, len(seeds), size)):
        lifted = Hensel(field, series[0, 0], _product(field, group)).lift_series(series, monic)
        if len(group) == 1:
            yield lifted[:, 0]
        else:
            yield from _monic_lifts(field, lifted, [replace(seed, copies=1) for seed in group])


def _alike(k: _kernel.Field, equations: Limbs) -> list[list[int]]:
    """Group the unknowns that are equal in every solution, by Gauss-Jordan elimination."""
    count = equations.shape[1]
    # Row i says what unknown i is in terms of those still free; at first, itself.
    solutions = np.zeros((count, count, k.width), np.uint64)
    solutions[range(count), range(count), 0] = 1
    matrix = np.concatenate([solutions, equations])
    while (pending := np.argwhere(matrix[count:].any(axis=2))).size:
        checkpoint()
        row, column = count + pending[0, 0], pending[0, 1]
        multiples = k.multiply(matrix[row], k.invert(matrix[row, column]))
        matrix = k.subtract(matrix, k.dots(matrix[:, column, None], multiples[:, None]))
    blocks: dict[bytes, list[int]] = {}
    for i, solution in enumerate(matrix[:count]):
        if not solution.any():
            raise Unlucky
        blocks.setdefault(solution.tobytes(), []).append(i)
    return list(blocks.values())
