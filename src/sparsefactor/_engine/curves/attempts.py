"""The engine's main loop: one base point after another, and at each, one factor after another."""

from __future__ import annotations

import contextlib
import itertools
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
from .integer_point import IntegerPoint
from .leading import shares
from .schedule import Unlucky

#: Lifting keeps about this many bytes for each cell of an image.
BYTES_FOR_EACH_CELL = 64
#: An exact image at an integer point takes a pass for each word of its size. From this many terms
#: the first attempt stays modulo one prime, if the smaller of two factors is likely to fit in it.
ONE_PRIME_TERMS = 10_000
ONE_PRIME_BITS = 92
#: That takes recombination, whose cost grows with the cube of the degree in Y.
TERMS_FOR_EACH_CUBED_DEGREE = 20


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
            for found, multiplicity, cofactor in _factors_at(point, rest, end_factors):
                yield found, multiplicity
                if cofactor is None:
                    return
                rest = cofactor


def _base_point(f: Pivoted, attempt: int, primes: Iterator[Sequence[Homomorphism]]) -> BasePoint:
    terms, field = f.terms, f.terms.field
    if isinstance(field, FiniteField):
        return FinitePoint(f, working_field(field, sum(terms.degrees), attempt), attempt)
    many_terms = len(terms) >= max(ONE_PRIME_TERMS, TERMS_FOR_EACH_CUBED_DEGREE * f.degree**3)
    if attempt == 0 and field.degree == 1 and many_terms and terms.bits <= ONE_PRIME_BITS:
        return FinitePoint(f, next(primes)[0], attempt)
    return IntegerPoint(f, attempt, primes)


def _factors_at(
    point: BasePoint, f: Pivoted, end_factors: Sequence[Terms]
) -> Iterator[tuple[Terms, int, Pivoted | None]]:
    """Each factor with its multiplicity and what then remains, which is None after the last."""
    if len(point.seeds) == 1 and _is_simple(point.seeds[0]):
        yield f.terms, 1, None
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
    for remaining, (seed, share) in zip(reversed(range(len(queue))), queue, strict=True):
        g, cofactor = _divide_out(
            f.terms, point.candidates(evaluated, seed, share.lead), seed, f.pivot
        )
        root, power = frobenius_root(g)
        if cofactor.is_constant:
            yield root, power * seed.copies, None
            return
        f = Pivoted(cofactor, f.pivot)
        yield root, power * seed.copies, f
        # A cofactor can have more terms than f, whose images serve as well.
        if remaining and len(cofactor) < len(evaluated.values):
            evaluated = point.evaluate(f)
    yield f.terms, 1, None


def _is_simple(seed: Seed) -> bool:
    return seed.copies == seed.stride == 1


def _divide_out(
    f: Terms, candidates: Iterable[Terms], seed: Seed, pivot: Pivot
) -> tuple[Terms, Terms]:
    """The factor that has this seed, and the exact quotient by all its copies."""
    variable = pivot.variable
    for candidate in candidates:
        g = candidate.strip().canonical()[1]
        report("dividing", len(f))
        if g.degrees[variable] != seed.degree or (g.exponents[:, variable] % seed.stride).any():
            continue
        cofactor = f.divide_by_power(g, seed.copies)
        if cofactor is not None:
            return g, cofactor
    raise Unlucky
