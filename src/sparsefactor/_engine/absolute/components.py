"""One absolute factor of a polynomial of characteristic 0, modulo a prime."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..._algebra.fields.extension import Homomorphism
from ..._algebra.fields.residues import into_prime_field
from ..._algebra.specialisation import pushed
from ..._algebra.terms import Terms
from ..._runtime.control import report
from ..._runtime.isolation import isolated
from ..dispatch import irreducible_factors
from .bounds import Lines, choose_pivot

#: Primes start here: seldom unlucky, and large enough for the engine at any degree.
FIRST_PRIME = 2**31
#: Finding the roots modulo such a prime takes under 0.3 s up to this degree.
BRIEF_ROOTS_DEGREE = 1000


@dataclass(frozen=True)
class Component:
    """A factor of f modulo a prime that has a smooth rational point, so is absolutely irreducible.

    Some absolute factor of f reduces to a multiple of it, and so f has at most `count` of them.
    """

    f: Terms
    pivot: int
    reduction: Homomorphism
    whole: Lines
    part: Lines
    count: int


def components(f: Terms, bound: int) -> Iterator[Component]:
    """One for each of an endless row of primes. For all but finitely many, `count` is exact."""
    pivot, stream, p = choose_pivot(f), random.Random(0), FIRST_PRIME
    degree = f.degrees[pivot]
    while True:
        reduction = into_prime_field(f.field, p + 1)
        p, reduced = reduction.field.characteristic, pushed(f, reduction)
        if not len(reduced) or reduced.degrees[pivot] < degree:
            continue
        lines, point = Lines(reduced, pivot), [stream.randrange(p) for _ in f.degrees]
        simple = [root for root, e in _roots(lines, point) if e == 1]
        if not simple:
            continue
        report("factoring modulo a prime", len(f))
        parts = (Lines(g, pivot) for g, _ in irreducible_factors(reduced) if g.degrees[pivot])
        part = next(g for g in parts if any(g.image(point)(root) == 0 for root in simple))
        count, remainder = divmod(degree, part.degree)
        if not remainder and bound % count == 0:
            yield Component(f, pivot, reduction, lines, part, count)


def _roots(lines: Lines, point: Sequence[int]) -> list[tuple[int, int]]:
    image = lines.image(point)
    if image.degree() < 1:
        return []
    return isolated(
        lambda: [(int(root), int(e)) for root, e in image.roots()],
        brief=image.degree() <= BRIEF_ROOTS_DEGREE,
    )
