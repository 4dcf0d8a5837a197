"""Settle the factors of low degree in characteristic 0 from those modulo a prime."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Callable, Iterator
from typing import TypeAlias

from ..._algebra.fields.extension import Homomorphism
from ..._algebra.fields.residues import into_prime_field
from ..._algebra.specialisation import mapped, pushed
from ..._algebra.terms import Terms
from ..._runtime.errors import LimitError, Timeout
from .exact_tests import divisions
from .found import Found
from .support import Box, products_within

#: Returns every irreducible factor in the box, with its multiplicity, over a finite field.
LocalSearch: TypeAlias = Callable[[Terms, Box], dict[Terms, int]]

#: Small primes come first, since exponents then fold to below p^d whatever the degree.
SMALL_PRIMES = (11, 17, 29, 53, 101, 211)
#: Over a number field no prime is sure to succeed, so there are more. About one in 2d does.
NUMBER_FIELD_PRIMES = range(11, 1000, 30)
#: The sizes of larger primes, in bits, double from here.
FIRST_BITS = 15
#: Products of local factors tried at a prime that may be too small to show the coefficients.
TRIAL_PRODUCTS = 64


def complete(found: Found, search: LocalSearch) -> bool:
    """Add factors until all those in the box are proved to be known; False if that fails."""
    f = found.f
    rational = f.field.degree == 1
    # Mahler's bound on the coefficients of any factor in the box, scaled to the lead of f.
    bits = sum(found.box) + f.bits + len(f).bit_length() + 1
    for least in _prime_sizes(bits) if rational else NUMBER_FIELD_PRIMES:
        residue = into_prime_field(f.field, least)
        image = pushed(f, residue)
        # With both ends of f alive, no factor turns into a monomial.
        if not len(image) or (image.exponents[[0, -1]] != f.exponents[[0, -1]]).any():
            continue
        try:
            local = search(image.strip(), found.box)
        except Timeout:
            raise
        except LimitError:
            return False  # Larger primes cost more.
        final = least.bit_length() > bits
        if rational:
            lead = Terms.constant(image.field, f.nvars, image.leading_coefficient)
            products = products_within(_unexplained(found, local, residue), found.box, lead)
            for product in itertools.islice(products, None if final else TRIAL_PRODUCTS):
                found.test_factors_of(_symmetric_lift(product, f))
        if (rational and final) or not _unexplained(found, local, residue):
            return True
    return False


def _prime_sizes(last_bits: int) -> Iterator[int]:
    yield from SMALL_PRIMES
    bits = FIRST_BITS
    while bits < last_bits:
        yield 1 << bits
        bits = 2 * bits + 1
    yield 1 << last_bits


def _unexplained(found: Found, local: dict[Terms, int], residue: Homomorphism) -> Counter[Terms]:
    """The local factors that the known factors do not account for."""
    rest = Counter(local)
    for g, power in found.factors.items():
        image = pushed(g, residue)
        if len(image):
            rest.subtract({u: power * divisions(u, image) for u in local})
    return +rest


def _symmetric_lift(image: Terms, f: Terms) -> Terms:
    p = image.field.characteristic
    return mapped(image, f.field, lambda c: f.field((int(c) + p // 2) % p - p // 2))
