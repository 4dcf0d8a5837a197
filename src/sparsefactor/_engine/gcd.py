"""Greatest common divisors, by the same descent and curves that find factors.

The seed is the gcd of the two images at a base point, and the end coefficient is the gcd of the two
end coefficients. Nothing is factored. A divisor of both inputs that has the seed's degree in the
pivot is greatest but for factors free of the pivot, and those divide the end coefficients.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from .. import _kernel
from .._algebra.coefficient_lists import univariate
from .._algebra.descent import DEGREE_DISCOUNT
from .._algebra.fields import Element, FiniteField
from .._algebra.fields.extension import Embedding, Homomorphism
from .._algebra.fields.residues import residue_fields
from .._algebra.klivans_spielman import scattered
from .._algebra.limbs import Limbs
from .._algebra.substitution import coefficients_in
from .._algebra.terms import Terms
from .._algebra.univariate_gcd import is_brief_gcd, monic_gcd
from .._runtime.control import checkpoint, report
from .._runtime.limits import require_within
from .curves.finite_point import working_field
from .curves.hensel import Seed
from .curves.images import Evaluated, Pivot, Pivoted, Site
from .curves.lagrange import padded
from .curves.recovery import recover
from .curves.remainders import Remainders
from .curves.schedule import Unlucky
from .trial import trial_quotient

#: The exponents of this many terms nearly always show that they have no common step.
STEP_SAMPLE = 32


def gcd_of(polynomials: Iterable[Terms]) -> Terms:
    """The canonical gcd of one or more polynomials; 0 if they all are."""
    first, *others = sorted(polynomials, key=lambda f: (not len(f), len(f)))
    common = first.canonical()[1]
    for number, f in enumerate(others):
        checkpoint()
        if common.is_constant or not len(f):
            break
        # The gcd of two is nearly always that of all.
        if not number or trial_quotient(f, common) is None:
            common = gcd(common, f)
    return common


def gcd(f: Terms, g: Terms) -> Terms:
    """The canonical gcd of two nonzero polynomials."""
    monomial = list(map(min, f.valuations, g.valuations))
    return _stripped_gcd(f.strip(), g.strip()).canonical()[1].shift(monomial)


def _stripped_gcd(f: Terms, g: Terms) -> Terms:
    if f.is_constant or g.is_constant:
        return _one(f)
    for variable, (ours, theirs) in enumerate(zip(f.degrees, g.degrees, strict=True)):
        if bool(ours) != bool(theirs):
            return _content_gcd([f, g], variable)
    if not all(f.degrees):
        used = [variable for variable, degree in enumerate(f.degrees) if degree]
        return _stripped_gcd(f.select(used), g.select(used)).embed(used, f.nvars)
    steps = _steps(g, _steps(f, np.zeros(f.nvars, np.uint64)))
    if (steps > 1).any():
        common = _stripped_gcd(*(h.with_exponents(h.exponents // steps) for h in (f, g)))
        return common.with_exponents(common.exponents * steps)
    require_within("degree", max(*f.degrees, *g.degrees), "the degree in one variable of a gcd")
    report("gcd", len(f) + len(g))
    return _Pair(f, g).gcd()


def _steps(f: Terms, steps: Limbs) -> Limbs:
    """The gcd of each variable's exponents and its step so far. A sample nearly always gives 1."""
    for rows in f.exponents[:: len(f) // STEP_SAMPLE + 1], f.exponents:
        if (steps != 1).any():
            steps = np.gcd(steps, np.gcd.reduce(rows, axis=0))
    return steps


def _one(f: Terms) -> Terms:
    return Terms.constant(f.field, f.nvars, f.field.one)


def _content_gcd(polynomials: Sequence[Terms], variable: int) -> Terms:
    """The part of the gcd that is free of a variable."""
    return gcd_of(c for f in polynomials for _, c in coefficients_in(f, variable))


class _Pair:
    """Two polynomials that no variable divides, and in which every variable occurs."""

    def __init__(self, f: Terms, g: Terms) -> None:
        self.f, self.g = sorted((f, g), key=len)
        self.pivot = _cheapest_pivot(f, g)
        self._indexed = [Pivoted(h, self.pivot) for h in (self.f, self.g)]
        #: A multiple of the gcd's end coefficient, but for a monomial.
        self.lead = gcd(self._end(self.f), self._end(self.g)).strip()

    def _end(self, f: Terms) -> Terms:
        variable = self.pivot.variable
        return f.coefficient(variable, 0 if self.pivot.trailing else f.degrees[variable])

    def gcd(self) -> Terms:
        """Try one base point after another."""
        field = self.f.field
        primes = None if isinstance(field, FiniteField) else residue_fields(field)
        for attempt in itertools.count():
            checkpoint()
            with suppress(Unlucky):
                if isinstance(field, FiniteField):
                    size = max(sum(self.f.degrees), sum(self.g.degrees))
                    return self._attempt(iter([[working_field(field, size, attempt)]]), attempt)
                assert primes is not None
                return self._attempt(primes, attempt)
        raise AssertionError

    def _attempt(self, primes: Iterator[Sequence[Homomorphism]], attempt: int) -> Terms:
        first = next(primes)
        sighting = _Sighting(self._indexed, first[0], attempt)
        degree, variable = sighting.degree, self.pivot.variable
        if not degree:
            return self._with_content(_one(self.f))
        for h in self.f, self.g:
            if degree == h.degrees[variable]:
                return self._proved(h, degree)
        source, lead = self._plan(sighting, attempt)
        lifts_cofactor = lead is not self.lead

        def image(reduction: Homomorphism) -> Terms:
            here = sighting
            if reduction is not first[0]:
                here = _Sighting(self._indexed, reduction, attempt)
            if here.degree != degree:
                raise Unlucky
            return here.lift(source, lead, lifts_cofactor)

        previous = None
        for candidate in _candidates(lead, itertools.chain([first], primes), image):
            if candidate == previous:
                break
            previous, candidate = candidate, candidate.strip()
            common = self.f.divide(candidate) if lifts_cofactor else candidate
            if common is not None:
                with suppress(Unlucky):
                    return self._proved(common, degree, divides_f=lifts_cofactor)
        raise Unlucky

    def _plan(self, sighting: _Sighting, attempt: int) -> tuple[Pivoted, Terms]:
        """A multiple of the gcd that keeps it apart from its cofactor, and the end to lift with."""
        indexed, degree = self._indexed, sighting.degree
        if sighting.separates(0):
            other = self._end(self.f).strip().divide(self.lead)
            assert other is not None
            # The cofactor's end is only a guess, so it gets one chance.
            smaller = len(other) * (indexed[0].degree - degree) < len(self.lead) * degree
            return indexed[0], other if smaller and not attempt else self.lead
        if sighting.separates(1):
            return indexed[1], self.lead
        # No factor of the gcd divides both cofactors, so each spoils one multiplier at most.
        power = attempt + 1
        raised = [power * (i == attempt % self.f.nvars) for i in range(self.f.nvars)]
        return Pivoted(self.f + self.g.shift(raised), self.pivot), self.lead

    def _proved(self, candidate: Terms, degree: int, divides_f: bool = False) -> Terms:
        """The gcd, if the candidate is that but for factors free of the pivot."""
        variable = self.pivot.variable
        if candidate.degrees[variable] != degree:
            raise Unlucky
        others = [self.g] if divides_f else [h for h in (self.f, self.g) if h is not candidate]
        if any(h.divide(candidate) is None for h in others):
            content = _content_gcd([candidate], variable)
            primitive = None if content.is_constant else candidate.divide(content)
            if primitive is None or any(h.divide(primitive) is None for h in (self.f, self.g)):
                raise Unlucky
            candidate = primitive
        return self._with_content(candidate)

    def _with_content(self, divisor: Terms) -> Terms:
        """The gcd, from a common divisor that lacks only factors free of the pivot."""
        room = self.lead.divide(self._end(divisor).strip())
        assert room is not None
        if room.is_constant:
            return divisor
        cofactors = [h.divide(divisor) for h in (self.f, self.g)]
        return divisor * _content_gcd([room, *filter(None, cofactors)], self.pivot.variable)


class _Sighting:
    """The gcd of the two images at one base point. Its degree bounds that of the true gcd."""

    def __init__(self, pair: Sequence[Pivoted], reduction: Homomorphism, attempt: int) -> None:
        self._attempt, self._pair, self._field = attempt, pair, reduction.field
        point = itertools.islice(scattered(self._field, 5, attempt), pair[0].terms.nvars)
        self._site = Site(reduction, list(point), pair[0].pivot)
        self._evaluated = [Evaluated(f, self._site) for f in pair]
        self._images = [self._field.decode_polynomial(f.at_point[0]) for f in self._evaluated]
        if self._images[0].degree() < pair[0].degree:
            raise Unlucky
        self._common = self._gcd(*self._images)
        self.degree: int = self._common.degree()

    def _gcd(self, a: Any, b: Any) -> Any:
        field = self._field
        if is_brief_gcd(field, max(len(a), len(b))):
            return a.gcd(b)
        arrays = (padded(field, h, len(h) + 1) for h in (a, b))
        return field.decode_polynomial(monic_gcd(field, *arrays))

    def separates(self, index: int) -> bool:
        """Whether the gcd and its cofactor in one of the pair are coprime here."""
        if len(self._site.coordinates) == 1:
            return True
        return bool(self._gcd(self._common, self._images[index] // self._common) == 1)

    def lift(self, source: Pivoted, lead: Terms, cofactor: bool) -> Terms:
        """The gcd, or its cofactor in the first of the pair, scaled to this end coefficient."""
        u = self._images[0] // self._common if cofactor else self._common
        coefficients: list[Element] = (u * (1 / u[u.degree()])).coeffs()
        if lead.nvars == 1:
            in_order = coefficients[::-1] if self._site.pivot.trailing else coefficients
            return univariate(self._field, in_order)
        known = (f for f in self._evaluated if f.f is source)
        evaluated = next(known, None) or Evaluated(source, self._site)
        return recover(evaluated, Seed(coefficients, 1), lead, self._attempt)


def _candidates(
    like: Terms, primes: Iterable[Sequence[Homomorphism]], image: Callable[[Homomorphism], Terms]
) -> Iterator[Terms]:
    """Guesses at a polynomial over the field of `like`, from ever more of its images."""
    remainders = Remainders(like.field)
    for prime in primes:
        images = list(map(image, prime))
        if isinstance(prime[0], Embedding):
            limbs = prime[0].preimages(prime[0].field.arithmetic.encode(images[0].limbs))
            candidate = None if limbs is None else Terms(like.field, images[0].exponents, limbs)
        else:
            remainders.add(prime, images)
            candidate = remainders.rational_lift()
        if candidate is not None:
            yield candidate


def _cheapest_pivot(f: Terms, g: Terms) -> Pivot:
    """The variable and side with the sparsest end coefficients, allowing for the degree."""

    def cost(trailing: bool) -> list[int]:
        ours, theirs = (
            _kernel.count_matches(h.exponents, h.valuations if trailing else h.degrees)
            for h in (f, g)
        )
        return [
            (a + b) * (min(d, e) + DEGREE_DISCOUNT)
            for a, b, d, e in zip(ours, theirs, f.degrees, g.degrees, strict=True)
        ]

    _, trailing, variable = min((c, t, i) for t in (False, True) for i, c in enumerate(cost(t)))
    return Pivot(variable, trailing)
