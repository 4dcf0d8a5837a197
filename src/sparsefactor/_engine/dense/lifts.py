"""Lifting groups of seeds to candidates for the factors, all in one pass of a factor tree."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from functools import partial, reduce

import numpy as np
from numpy.typing import NDArray

from ..._algebra import series
from ..._algebra.fields import FiniteField
from ..._algebra.fields.extension import Embedding
from ..._algebra.klivans_spielman.sample_points import keyed_stream
from ..._algebra.limbs import Limbs, content
from ..._algebra.terms import Terms
from ..._algebra.transforms import MARGIN_BITS, Residues
from ..._algebra.univariate_gcd import is_brief_gcd, monic_gcd
from ..._runtime.control import report
from ..._runtime.isolation import isolated
from ..curves.factor_tree import FactorTree, made_monic
from ..curves.hensel import CHECK_ORDERS
from ..curves.images import Site
from ..curves.recombination import Groups, product
from ..curves.schedule import Unlucky
from ..curves.summation import Summation
from .box import Box, Shape
from .points import IntegralPoint, Point
from .repeated import monic_root

#: The rows of a lift are mixed until a false common factor has one chance in 2^this.
CERTAINTY_BITS = 24


class Lifts:
    """The factors that have the first `count` groups as their seeds, if they fit the box."""

    def __init__(self, shape: Shape, box: Box, point: Point, groups: Groups, count: int) -> None:
        self._shape, self._box, self._point = shape, box, point
        self._groups, self._count = groups, count
        self._kinds = [point.seeds[group[0]] for group in groups[:count]]
        self._degrees = [sum(point.seeds[i].degree for i in group) for group in groups[:count]]
        #: The number of columns for each factor: its rows, but for those that its stride skips.
        self._rows = [d // s.stride + 1 for d, s in zip(self._degrees, self._kinds, strict=True)]

    def candidates(self, end_factors: Sequence[Terms]) -> Iterator[list[Terms]]:
        """Canonical guesses at those factors; Unlucky once it is clear that there are none."""
        point, site = self._point, self._point.f.site
        monic = self._monic(point)
        leads = self._leads(site, monic, end_factors)
        if isinstance(point, IntegralPoint):
            yield from self._over_integers(point, monic, leads)
            return
        assert isinstance(site.reduction, Embedding)
        cells = self._coefficients(site, monic, leads).reshape(-1, point.f.k.width)
        places = np.flatnonzero(cells.any(axis=1))
        if (limbs := site.reduction.preimages(cells[places])) is not None:
            yield self._polynomials(places, limbs)

    def _monic(self, point: Point) -> list[Limbs]:
        """Each factor over its leading coefficient, by order and column."""
        report("lifting", point.f.size)
        field, box, seeds = point.f.site.field, self._box, point.seeds
        powers = [
            product(field, [seeds[i] for i in group]) ** seeds[group[0]].copies
            for group in self._groups
        ]
        precision = Summation(point.f.site).orders_for(box.length) + CHECK_ORDERS
        image = series.shift(field, point.f.on_curve(box.weights).cells, precision)
        lifts = FactorTree(field, powers).lift(made_monic(field, image))
        return [
            monic_root(field, lift[:, 0, :: seed.stride], seed.copies)
            for lift, seed in zip(lifts, self._kinds, strict=False)
        ]

    def _leads(self, site: Site, monic: list[Limbs], end_factors: Sequence[Terms]) -> list[Terms]:
        """Each factor's share of c: the part of it that is needed to make the lift a polynomial."""
        field, box, end = site.field, self._box, self._shape.end
        one = Terms.constant(end.field, end.nvars, end.field.one)
        if end.is_constant:
            return [one] * self._count
        whole, *images = (box.image(b, site).cells[:, 0, 0] for b in (end, *end_factors))
        scale, foreign = box.lead_series(end, site, len(monic[0])), []
        for g in monic:
            mixed = self._in_t(site, series.multiply(field, _mixtures(field, g), scale, len(g)))
            foreign.append(reduce(partial(monic_gcd, field), mixed.swapaxes(0, 1), whole))
        shares = isolated(
            lambda: _shared_out(field, whole, foreign, images),
            brief=is_brief_gcd(field, len(whole)),
        )
        return [math.prod((end_factors[i] for i in share), start=one) for share in shares]

    def _coefficients(self, site: Site, monic: list[Limbs], leads: list[Terms]) -> Limbs:
        """By column and cell of the box, for each lift times its lead."""
        precision, parts = len(monic[0]), []
        scales = {lead: self._box.lead_series(lead, site, precision) for lead in set(leads)}
        for lead, alike in itertools.groupby(zip(leads, monic, strict=True), lambda pair: pair[0]):
            columns = np.concatenate([g for _, g in alike], axis=1)
            parts.append(series.multiply(site.field, columns, scales[lead], precision))
        return self._box.coefficients(site, self._in_t(site, np.concatenate(parts, axis=1)))

    def _in_t(self, site: Site, columns: Limbs) -> Limbs:
        """The polynomials in t with these series; Unlucky if they do not fit the box."""
        values = Summation(site).polynomials(columns, self._box.offset)
        if values[self._box.length :].any():
            raise Unlucky
        return values[: self._box.length]

    def _over_integers(
        self, point: IntegralPoint, monic: list[Limbs], leads: list[Terms]
    ) -> Iterator[list[Terms]]:
        # A factor's end coefficient is its lead times an integer that divides both of these.
        f = self._shape.f.terms
        whole = content(self._shape.end.limbs)
        scales = [math.gcd(whole, point.lead_multiple(g)) for g in self._groups[: self._count]]
        # A factor's coefficients are at most 2^(sum of the degrees) times f's 2-norm.
        most_bits = f.bits + len(f).bit_length() + sum(f.degrees) + whole.bit_length()
        residues, there, previous = Residues(), point.f.site, None
        while residues.bits <= most_bits + MARGIN_BITS:
            if residues.bits:
                other = point.at_next_prime()
                there, monic = other.f.site, self._monic(other)
            p, rows = there.field.order, self._coefficients(there, monic, leads)
            factors = np.repeat(np.array([s % p for s in scales], np.uint64), self._rows)
            scaled = there.field.arithmetic.multiply(rows.swapaxes(0, 1), factors[:, None])
            residues.add(p, scaled.swapaxes(0, 1).ravel())
            if (found := residues.small_integers()) is not None:
                if (candidates := self._polynomials(found[0], found[1][:, None])) == previous:
                    return
                yield (previous := candidates)

    def _polynomials(self, places: NDArray[np.int64], limbs: Limbs) -> list[Terms]:
        """The factors, from their nonzero coefficients in the order of `_coefficients`."""
        f, length = self._shape.f, self._box.length
        columns, cells = np.divmod(places, length)
        exponents = self._box.exponents(cells)
        powers = [
            range(0, degree + 1, seed.stride)[:: -1 if f.pivot.trailing else 1]
            for degree, seed in zip(self._degrees, self._kinds, strict=True)
        ]
        exponents[:, f.pivot.variable] = np.fromiter(itertools.chain(*powers), np.int64)[columns]
        narrow = exponents.astype(np.min_scalar_type(exponents.max(initial=0)))
        ends = np.searchsorted(columns, np.cumsum([0, *self._rows])).tolist()
        factors = [
            Terms.from_arrays(f.terms.field, narrow[i:j], limbs[i:j]).strip().canonical()[1]
            for i, j in itertools.pairwise(ends)
        ]
        if [g.degrees[f.pivot.variable] for g in factors] != self._degrees:
            raise Unlucky
        return factors


def _shared_out(
    field: FiniteField, whole: Limbs, foreign: list[Limbs], images: list[Limbs]
) -> list[list[int]]:
    """For each foreign part, the numbers of the images that make up the rest of the whole."""
    product, *divisors = map(field.decode_polynomial, [whole, *images])
    shares = []
    for part in foreign:
        needed, share = product // field.decode_polynomial(part), []
        for i, divisor in enumerate(divisors):
            while divisor.degree() > 0 and (division := divmod(needed, divisor))[1] == 0:
                needed = division[0]
                share.append(i)
        shares.append(share)
    return shares


def _mixtures(field: FiniteField, g: Limbs) -> Limbs:
    """A few columns that are very likely to have no more in common than all those of g."""
    count, columns = CERTAINTY_BITS // (field.characteristic.bit_length() - 1) + 1, g.shape[1]
    if columns <= count + 1:
        return g[:, :-1]
    data = keyed_stream(6).randbytes(count * columns * 8)
    weights = field.arithmetic.encode(np.frombuffer(data, "<u8").reshape(-1, 1, 1))
    return field.arithmetic.dots(g, weights.reshape(count, columns, -1))
