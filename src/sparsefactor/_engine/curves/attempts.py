"""The engine's main loop: one base point after another, and at each, one factor after another."""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

from ..._algebra.descent import HUGE_DEGREE_ADVICE
from ..._algebra.fields import FiniteField
from ..._algebra.fields.extension import Homomorphism
from ..._algebra.fields.residues import residue_fields
from ..._algebra.frobenius import frobenius_root
from ..._algebra.terms import Terms
from ..._runtime.control import report
from ..._runtime.limits import require_within
from .base_point import BasePoint
from .finite_point import FinitePoint, working_field
from .hensel import Seed
from .images import Pivot, Pivoted
from .integer_point import IntegerPoint, likely_image_words
from .leading import shares
from .schedule import Unlucky

#: Lifting keeps about this many bytes for each cell of an image.
BYTES_FOR_EACH_CELL = 64
#: An exact image at an integer point takes a pass for each word of its size, and needs no
#: recombination. The first attempt stays modulo one prime only if that saves this many passes, over
#: this many terms in all, and the smaller of two factors is likely to fit in it.
ONE_PRIME_PASSES = 3
ONE_PRIME_TERMS = 400_000
ONE_PRIME_BITS = 92
#: The cost of recombination grows with the cube of the degree in Y.
TERMS_FOR_EACH_CUBED_DEGREE = 100
#: A division leaves the next lift fewer terms to read, but one by under this many saves too few.
TERMS_WORTH_A_DIVISION = 32


def split_primitive(
    f: Terms, variable: int, trailing: bool, end_factors: Sequence[Terms]
) -> Iterator[tuple[Terms, int]]:
    """The irreducible factors of f, which has none that is free of the pivot `variable`.

    No variable divides f. `end_factors` are canonical and irreducible, and include every factor of
    its leading or `trailing` coefficient that is not a variable.
    """
    require_within("degree", max(f.degrees), "the degree in one variable", HUGE_DEGREE_ADVICE)
    cells = (f.degrees[variable] + 1) * sum(f.degrees)
    require_within(
        "memory", BYTES_FOR_EACH_CELL * cells, "a dense image of this degree", HUGE_DEGREE_ADVICE
    )
    rest, primes = Pivoted(f, Pivot(variable, trailing)), residue_fields(f.field)
    for attempt in itertools.count():
        report("base point", len(rest.terms))
        with contextlib.suppress(Unlucky):
            point = _base_point(rest, attempt, primes)
            for found, cofactor in _factors_at(point, rest, end_factors):
                yield from found
                if cofactor is None or cofactor.terms.is_constant:
                    return
                rest = cofactor


def _base_point(f: Pivoted, attempt: int, primes: Iterator[Sequence[Homomorphism]]) -> BasePoint:
    terms, field = f.terms, f.terms.field
    if isinstance(field, FiniteField):
        return FinitePoint(f, working_field(field, sum(terms.degrees), attempt), attempt)
    saved = likely_image_words(terms) - 1
    if (
        attempt == 0
        and field.degree == 1
        and terms.bits <= ONE_PRIME_BITS
        and saved >= ONE_PRIME_PASSES
        and saved * len(terms) >= max(ONE_PRIME_TERMS, TERMS_FOR_EACH_CUBED_DEGREE * f.degree**3)
    ):
        return FinitePoint(f, next(primes)[0], attempt)
    return IntegerPoint(f, attempt, primes)


def _factors_at(
    point: BasePoint, f: Pivoted, end_factors: Sequence[Terms]
) -> Iterator[tuple[list[tuple[Terms, int]], Pivoted | None]]:
    """Factors with their multiplicities, and what then remains: None after the last quotient."""
    if len(point.seeds) == 1 and _is_simple(point.seeds[0]):
        yield [(f.terms, 1)], None
        return
    evaluated = point.evaluate(f)
    plans = shares(
        evaluated, [point.at_site(seed) for seed in point.seeds], end_factors, point.attempt
    )
    queue = sorted(zip(point.seeds, plans, strict=True), key=lambda pair: pair[1].size)
    # The largest simple factor is not lifted: it is what remains.
    largest = max((i for i, (seed, _) in enumerate(queue) if _is_simple(seed)), default=None)
    if largest is not None:
        del queue[largest]
    while queue:
        guesses: list[_Guess] = []
        while queue and math.prod(len(guess.factor) for guess in guesses) < TERMS_WORTH_A_DIVISION:
            seed, share = queue.pop(0)
            guesses.append(_Guess(seed, point.candidates(evaluated, seed, share.lead), f.pivot))
        cofactor = _divide_out(f.terms, guesses)
        f = Pivoted(cofactor, f.pivot)
        yield [guess.irreducible() for guess in guesses], f
        # A cofactor can have more terms than f, whose images serve as well.
        if queue and len(cofactor) < evaluated.size:
            evaluated = point.evaluate(f)
    if largest is not None:
        yield [(f.terms, 1)], None


def _is_simple(seed: Seed) -> bool:
    return seed.copies == seed.stride == 1


class _Guess:
    """The latest candidate, of the right shape, for the factor with one seed."""

    def __init__(self, seed: Seed, candidates: Iterable[Terms], pivot: Pivot) -> None:
        self.seed, self._candidates, self._variable = seed, iter(candidates), pivot.variable
        self.factor = self.next_candidate()

    def next_candidate(self) -> Terms:
        degree, stride, variable = self.seed.degree, self.seed.stride, self._variable
        for candidate in self._candidates:
            g = candidate.strip().canonical()[1]
            if g.degrees[variable] == degree and not (g.exponents[:, variable] % stride).any():
                return g
        raise Unlucky

    def irreducible(self) -> tuple[Terms, int]:
        """The irreducible factor of which a right guess is a power, and its multiplicity in f."""
        root, power = frobenius_root(self.factor)
        return root, power * self.seed.copies


def _divide_out(f: Terms, guesses: Sequence[_Guess]) -> Terms:
    """The exact quotient by all copies of the factors. Wrong guesses are replaced on the way."""
    report("dividing", len(f))
    if len(guesses) > 1:
        copies = [guess.factor for guess in guesses for _ in range(guess.seed.copies)]
        if (cofactor := f.divide_by_product(copies)) is not None:
            return cofactor
    for guess in guesses:
        while (cofactor := f.divide_by_power(guess.factor, guess.seed.copies)) is None:
            guess.factor = guess.next_candidate()
        f = cofactor
    return f
