"""Base points in a finite field: the input's own, an extension of it, or a residue field of QQ."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import lru_cache

from ..._algebra.fields import FiniteField
from ..._algebra.fields.extension import Embedding, Homomorphism
from ..._algebra.klivans_spielman import scattered
from ..._algebra.klivans_spielman.weights import prime_above
from ..._algebra.terms import Terms
from .base_point import BasePoint
from .hensel import Seed
from .images import Evaluated, Pivoted, Site
from .recombination import recombine
from .recovery import recover
from .remainders import Remainders
from .schedule import Unlucky

#: In a smaller field too many points are unlucky, and a key holds too few variables.
LEAST_ORDER = 2**11
#: Interpolation takes as many elements as the degree, and should leave most of them free.
ELEMENTS_FOR_EACH_DEGREE = 8
#: A field this large is never the reason for bad luck.
AMPLE_ORDER = 2**32
#: Attempts in one extension, which cover both kinds of probe, before the next is taken.
ATTEMPTS_IN_EACH_FIELD = 3


class FinitePoint(BasePoint):
    """f(a, Y) splits too far over a finite field, so the seeds are products of its factors."""

    def __init__(self, f: Pivoted, reduction: Homomorphism, attempt: int) -> None:
        self.attempt = attempt
        large = reduction.field
        point = itertools.islice(scattered(large, 0, attempt), f.terms.nvars)
        self.site = Site(reduction, list(point), f.pivot)
        self._evaluated = Evaluated(f, self.site)
        image = large.decode(self._evaluated.at_point[0])
        if image[-1] == 0:
            raise Unlucky
        seeds = [Seed.from_factor(large, *factor) for factor in large.factor_univariate(image)]
        self.seeds = recombine(self._evaluated, seeds, attempt)

    def at_site(self, seed: Seed) -> Seed:
        return seed

    def candidates(self, f: Evaluated, seed: Seed, lead: Terms) -> Iterator[Terms]:
        g, reduction = recover(f, seed, lead, self.attempt), self.site.reduction
        if isinstance(reduction, Embedding):
            limbs = reduction.preimages(f.k.encode(g.limbs))
            candidate = None if limbs is None else Terms(lead.field, g.exponents, limbs)
        else:
            remainders = Remainders(lead.field)
            remainders.add([reduction], [g])
            candidate = remainders.rational_lift()
        if candidate is not None:
            yield candidate


_embedding = lru_cache(maxsize=32)(Embedding)


def working_field(field: FiniteField, degree: int, attempt: int) -> Embedding:
    """An extension for polynomials of this total degree. Its own degree is 1 or a growing prime.

    An irreducible polynomial splits in an extension of prime degree only if that prime divides its
    degree in Y, so this ends in a field where none does, and conjugates need no handling.
    """
    needed, extension = max(LEAST_ORDER, ELEMENTS_FOR_EACH_DEGREE * degree), 1
    while field.order**extension < needed:
        extension = prime_above(extension)
    for _ in range(attempt // ATTEMPTS_IN_EACH_FIELD if field.order < AMPLE_ORDER else 0):
        extension = prime_above(extension)
    return _embedding(field, extension)
