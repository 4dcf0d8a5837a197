"""Exact images of a program, from enough primes for a proved bound or from a large field."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

import numpy as np

from ..._algebra.fields import Field, FiniteField, finite_field
from ..._algebra.fields.extension import (
    Embedding,
    Homomorphism,
    extension_degree,
    left_inverse,
    transform_coordinates,
)
from ..._algebra.fields.residues import residue_fields
from ..._algebra.limbs import Limbs, to_integers, to_limbs
from ..._algebra.terms import Terms, exponent_type
from ..._algebra.transforms import transform_primes
from ..._runtime.control import checkpoint, report
from ..._runtime.limits import require_within
from ..curves.remainders import chinese_remainders
from .program import Program
from .sampling import Sample, Shape

#: No prime that we take has fewer bits.
PRIME_BITS = 49
#: Interpolating and remaindering cost as much for each coefficient as this many products.
COEFFICIENT_COST = 2000

_embedding = lru_cache(maxsize=32)(Embedding)


def extension_with(field: FiniteField, order: int) -> Embedding:
    """The field inside its least extension that has this many elements."""
    return _embedding(field, extension_degree(field, order))


def primes_of(field: Field) -> Iterator[Sequence[Homomorphism]]:
    """For one prime after another, the maps onto its residue fields. Over QQ the quickest."""
    if field.degree > 1:
        return residue_fields(field)
    return ([_onto_prime_field(field, p)] for p in transform_primes())


@lru_cache(maxsize=1024)
def _onto_prime_field(field: Field, p: int) -> Homomorphism:
    return Homomorphism(field, finite_field(p), finite_field(p).root)


def from_residues(field: Field, bits: int, residues: Callable[[Homomorphism], Limbs]) -> Limbs:
    """The coordinates of elements of characteristic 0, which are integers below 2^bits."""
    require_within("bits", bits, "the size of a coefficient")
    rows, moduli = [], []
    for prime in itertools.islice(primes_of(field), (bits + 1) // PRIME_BITS + 1):
        checkpoint()
        p = prime[0].field.characteristic
        limbs = np.concatenate([into.field.arithmetic.decode(residues(into)) for into in prime], 1)
        require_within("memory", len(limbs) * field.degree * bits, "the size of the coefficients")
        if field.degree > 1:
            bases = [into.basis_coordinates() for into in prime]
            columns = [[c for basis in bases for c in basis[i]] for i in range(field.degree)]
            limbs = transform_coordinates(left_inverse(columns, p), limbs, p)
        rows.append(to_integers(limbs))
        moduli.append(p)
    integers = to_limbs(chinese_remainders(rows, moduli))
    return integers.reshape(-1, field.degree, integers.shape[-1])


def dense_cost(program: Program) -> int:
    """About how many products `interpolated` takes."""
    field, box = program.field, math.prod(s + 1 for s in Shape(*program.exponent_bounds).spans)
    if isinstance(field, FiniteField):
        rounds = field.degree * extension_degree(field, box + 1)
    else:
        rounds = program.bits_at([1] * program.nvars) // PRIME_BITS + 1
    return box * rounds * field.degree * (program.cost + COEFFICIENT_COST)


def interpolated(program: Program) -> Terms:
    """The program's polynomial, from one curve on which each monomial has its own power of t."""
    field, shape = program.field, Shape(*program.exponent_bounds)
    radices = [max(span, 0) + 1 for span in shape.spans]
    report("interpolating", box := math.prod(radices))
    require_within("terms", box, "multiplying out the input")
    weights = [box // math.prod(radices[: i + 1]) * (r > 1) for i, r in enumerate(radices)]
    offset = sum(w * low for w, low in zip(weights, shape.lows, strict=False))

    def residues(into: Homomorphism) -> Limbs:
        image = Sample(program, shape, into.field, into.reduce(program.limbs)).image(weights)
        cells = np.zeros((box, into.field.arithmetic.width), np.uint64)
        cells[image.lowest - offset :][: len(image.cells)] = image.cells[:, 0, 0]
        return cells

    if isinstance(field, FiniteField):
        embedding = extension_with(field, box + 1)
        limbs = embedding.preimages(residues(embedding))
        assert limbs is not None
    else:
        limbs = from_residues(field, program.bits_at([1] * program.nvars), residues)
    places = np.flatnonzero(limbs.any(axis=(1, 2)))
    exponents = places[:, None] // np.maximum(weights, 1) % radices + shape.lows[:-1]
    return Terms.from_arrays(
        field, exponents.astype(exponent_type(max(shape.highs))), limbs[places]
    )
