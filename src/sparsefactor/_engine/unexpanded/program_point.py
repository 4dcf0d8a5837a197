"""One base point for a program: the seeds for each pivot, and guesses at the factor of a seed."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..._algebra.fields import Element, FiniteField
from ..._algebra.fields.extension import Embedding, Homomorphism
from ..._algebra.frobenius import conjugate
from ..._algebra.klivans_spielman import scattered
from ..._algebra.limbs import Limbs, to_integers
from ..._algebra.terms import Terms
from ..._runtime.limits import require_within
from ..curves.hensel import Seed
from ..curves.images import Evaluated, Pivot, Pivoted, Site
from ..curves.recombination import recombine
from ..curves.remainders import Remainders
from ..curves.schedule import Unlucky, integer_point
from .exact import extension_with, from_residues, primes_of
from .program import Program
from .program_source import Images, ProgramSource
from .sampling import Sample, Shape
from .sketches import Axes, Sketch, whole_polynomial

#: The integer points begin this far into the schedule. Dozens of factors need room to differ, and
#: larger coordinates cost only a few more evaluations.
FIRST_INTEGER_POINT = 2


class ProgramPoint:
    """A base point: small integers, or elements of an extension with at least `order` elements."""

    def __init__(self, program: Program, shape: Shape, number: int, order: int) -> None:
        self._program, self._shape, self._number = program, shape, number
        field = program.field
        self._point: Sequence[Element]
        self._into: Homomorphism
        if isinstance(field, FiniteField):
            self._into = extension_with(field, order)
            self._point = list(
                itertools.islice(scattered(self._into.field, 0, number), program.nvars)
            )
        else:
            self._primes = itertools.islice(primes_of(field), number, None)
            self._first_prime = next(self._primes)
            self._into = self._first_prime[0]
            self._point = integer_point(program.nvars, number + FIRST_INTEGER_POINT)

    def _site(self, into: Homomorphism, pivot: Pivot) -> Site:
        return Site(into, [into.field.one * a for a in self._point], pivot)

    def _source(self, into: Homomorphism, pivot: int) -> ProgramSource:
        site, shape = self._site(into, Pivot(pivot, trailing=False)), self._shape
        images = Images(Sample.at(self._program, shape, into, site.point), site.coordinates)
        degrees = {i: shape.highs[i] for i, span in enumerate(shape.spans) if span}
        return ProgramSource(images, site.pivot, degrees)

    def sketches(
        self, pivot: int, known: Sequence[tuple[Terms, int]], proving: bool
    ) -> Iterator[tuple[Sketch, Seed]]:
        """For each seed that the known factors leave, its sketch, and the seed as found."""
        axes = Axes(self._source(self._into, pivot), self._number)
        source, field = axes.source, self._into.field
        rest = field.decode_polynomial(source.at_point[0])
        if rest.degree() < source.degree or rest[0] == 0:
            raise Unlucky
        for g, multiplicity in known:
            if g.degrees[pivot]:
                rest //= self._image_of(g, source) ** multiplicity
        if isinstance(self._program.field, FiniteField):
            pairs = [(seed, seed) for seed in self._finite_seeds(source)]
        else:
            seeds = self._exact_seeds(pivot, source.site.pivot.trailing)
            pairs = [(_reduced(seed, self._into), seed) for seed in seeds]
        for at_site, seed in pairs:
            if rest.gcd(field.polynomial(at_site.coefficients)) != 1:
                yield Sketch(axes, at_site, proving), seed

    def explains(self, g: Terms, sketch: Sketch) -> bool:
        """Whether the seed of a sketch belongs to this factor."""
        source, field = sketch.source, self._into.field
        if not all(g.degrees[i] for i in sketch.variables):
            return False
        image = self._image_of(g, source) ** sketch.seed.stride
        return bool(image % field.polynomial(sketch.seed.coefficients) == 0)

    def _image_of(self, g: Terms, source: ProgramSource) -> Any:
        pivot = replace(source.site.pivot, variable=source.variables[source.site.pivot.variable])
        image = Evaluated(Pivoted(g, pivot), self._site(self._into, pivot)).at_point[0]
        return self._into.field.decode_polynomial(image)

    def _finite_seeds(self, source: ProgramSource) -> list[Seed]:
        field = self._into.field
        factors = field.factor_univariate(field.decode(source.at_point[0]))
        seeds = [Seed.from_factor(field, u, multiplicity) for u, multiplicity in factors]
        return recombine(source, seeds, self._number) if source.nvars > 1 else seeds

    def _exact_seeds(self, pivot: int, trailing: bool) -> list[Seed]:
        program, field = self._program, self._program.field

        def residues(into: Homomorphism) -> Limbs:
            point = self._site(into, Pivot(pivot, trailing)).point
            return Sample.at(program, self._shape, into, point).on_axis(pivot)

        point = [1 if i == pivot else a for i, a in enumerate(self._point)]
        limbs = from_residues(field, program.bits_at(point), residues)
        image = [field.from_coordinates(to_integers(row)) for row in limbs]
        factors = field.factor_univariate(image[::-1] if trailing else image)
        return [Seed(u, copies) for u, copies in factors]

    def is_whole(self, sketch: Sketch) -> bool:
        """Whether the sketch is that of the program without its monomial, which is irreducible."""
        spans = [self._shape.spans[i] for i in sketch.source.variables]
        return sketch.seed.stride == 1 and sketch.degrees == spans

    def candidates(self, sketch: Sketch, seed: Seed) -> Iterator[Terms]:
        """Canonical guesses at the factor, or at a multiple of it, over the program's field."""
        if isinstance(self._into, Embedding):
            yield _norm(self._factor(sketch), self._into).canonical()[1]
            return
        source = sketch.source
        pivot = source.variables[source.site.pivot.variable]
        remainders, previous = Remainders(self._program.field), None
        for prime in itertools.chain([self._first_prime], self._primes):
            images = []
            for into in prime:
                there = sketch
                if into is not self._into:
                    axes = Axes(self._source(into, pivot), self._number)
                    if axes.source.site.pivot != source.site.pivot:
                        raise Unlucky
                    there = Sketch(axes, _reduced(seed, into))
                images.append(self._factor(there))
            remainders.add(prime, images)
            if (candidate := remainders.rational_lift()) is not None:
                if candidate == previous:
                    return
                yield candidate.canonical()[1]
                previous = candidate

    def _factor(self, sketch: Sketch) -> Terms:
        source = sketch.source
        if self.is_whole(sketch) and source.nvars > 2:
            g = whole_polynomial(source, self._number)
        else:
            g = sketch.factor(self._number)
        require_within("terms", len(g), "the number of terms in a factor")
        return g.embed(sketch.variables, self._program.nvars)


def _reduced(seed: Seed, into: Homomorphism) -> Seed:
    try:
        return replace(seed, coefficients=[into.up(c) for c in seed.coefficients])
    except ZeroDivisionError:
        raise Unlucky from None


def _norm(g: Terms, embedding: Embedding) -> Terms:
    """The product of the distinct conjugates of a monic g, over the small field."""
    small, k = embedding.source, embedding.field.arithmetic
    assert isinstance(small, FiniteField)
    product = latest = g
    while (limbs := embedding.preimages(k.encode(product.limbs))) is None:
        latest = conjugate(latest, small.order)
        product *= latest
    return Terms(small, product.exponents, limbs)
