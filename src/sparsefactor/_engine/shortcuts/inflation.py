"""Carrying factors from a lattice of exponents back to the original variables.

An irreducible h can split when its variables become powers, as x - y does in x^2 - y^2. By the
theorems of Capelli and Kneser it then splits already when the lattice is refined by one prime, or
by 4. So the work depends on the primes in the index, and not on its size.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import flint
import numpy as np

from ..._algebra.fields import QQ
from ..._algebra.frobenius import frobenius_root
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from ..._runtime.isolation import isolated
from ..factorer import Factorer
from .binomials import cyclotomic_factors, may_split_at
from .lattice import (
    Matrix,
    from_flint,
    inverse,
    line_step,
    shortened,
    times,
    to_flint,
    with_support,
)
from .polygons import is_primitive_and_linear

#: Integers up to this size are factored in a few milliseconds.
BRIEF_INDEX_BITS = 80
#: Corners of the Newton polytope are sought along this many variables.
CORNER_VARIABLES = 6


def inflated_factors(g: Terms, basis: Matrix, factor: Factorer) -> Iterator[tuple[Terms, int]]:
    """The factors of g with its exponents multiplied by the basis. `factor` splits small ones."""
    for h, multiplicity in factor(g):
        for piece in _pieces(h, basis, factor):
            # Refining by the characteristic splits nothing, but can make a p-th power.
            root, power = frobenius_root(piece)
            yield root.canonical()[1], multiplicity * power


def _pieces(h: Terms, basis: Matrix, factor: Factorer) -> Iterator[Terms]:
    """The same for an irreducible h, but for p-th powers."""
    checkpoint()
    if is_primitive_and_linear(whole := with_support(h, times(h.exponents, basis))):
        yield whole
        return
    if (step := line_step(h)) is not None:
        direction = np.array(step)
        along = int(np.flatnonzero(direction)[0])
        steps = h.exponents[:, along, None].astype(np.int64) // int(direction[along])
        h, basis = with_support(h, steps), times(direction[None], basis)
        index = math.gcd(*basis[0].tolist())
        if h.field is QQ and (known := cyclotomic_factors(h, index)) is not None:
            yield from (with_support(c, times(c.exponents, basis // index)) for c in known)
            return
        primes = [prime for prime in _primes(index) if may_split_at(h, prime)]
    else:
        index = math.prod(from_flint(to_flint(basis).snf()).diagonal().tolist())
        primes = _primes(math.gcd(index, _corner_areas(h)))
    for prime in primes:
        if prime == h.field.characteristic:
            continue
        refined, finer = _refine(h, basis, 4 if prime == 2 else prime)
        parts = [part for part, _ in factor(refined)]
        if len(parts) > 1:
            for part in parts:
                yield from _pieces(part, finer, factor)
            return
    yield whole


def _corner_areas(h: Terms) -> int:
    """A multiple of every prime by which refining can split h, whose support is not on a line.

    The refined h would be a product of that many conjugates with one Newton polytope, so every
    triangle of corners of h's own polytope has an area that the prime divides.
    """
    corners = set()
    for variable in range(min(h.nvars, CORNER_VARIABLES)):
        for power in 0, h.degrees[variable]:
            face = np.flatnonzero(h.exponents[:, variable] == power)
            corners |= {int(face[0]), int(face[-1])}
    first, *others = h.exponents[sorted(corners)].astype(object)
    sides = [corner - first for corner in others]
    minors = (np.outer(a, b) - np.outer(b, a) for a, b in itertools.combinations(sides, 2))
    return math.gcd(*(math.gcd(*minor.ravel().tolist()) for minor in minors))


def _primes(n: int) -> list[int]:
    def job() -> list[int]:
        return sorted(int(prime) for prime, _ in flint.fmpz(n).factor())

    return isolated(job, brief=n.bit_length() <= BRIEF_INDEX_BITS)


def _refine(h: Terms, basis: Matrix, modulus: int) -> tuple[Terms, Matrix]:
    """h in the lattice of integer vectors whose multiple by `modulus` lies in its own."""
    rank, nvars = basis.shape
    # The last rows of this Hermite form span the x with x @ basis = 0 modulo the modulus.
    system = np.zeros((rank + nvars, nvars + rank), object)
    system[:rank, :nvars] = basis.astype(object) % modulus
    system[:rank, nvars:] = np.eye(rank, dtype=object)
    system[rank:, :nvars] = modulus * np.eye(nvars, dtype=object)
    solutions = from_flint(to_flint(system).hnf())[nvars:, nvars:]
    numerators, denominator = inverse(solutions)
    coordinates = times(h.exponents, numerators * modulus // denominator)
    coordinates, finer = shortened(coordinates, times(solutions, basis) // modulus)
    return with_support(h, coordinates), finer
