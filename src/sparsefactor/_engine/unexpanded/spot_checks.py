"""Claims about a program, checked at points that a hash of the program and the claim selects.

A false claim means that some polynomial is not zero. One trial misses that only if the point is a
root, or if the prime divides all its coefficients. docs/methods/unexpanded.md has the bounds.
"""

from __future__ import annotations

import hashlib
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import flint
import numpy as np

from ..._algebra.fields import Element, Field, FiniteField
from ..._algebra.fields.extension import Embedding, Homomorphism
from ..._algebra.klivans_spielman.sample_points import element, scattered
from ..._algebra.limbs import Limbs, to_integers
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from ..._runtime.lazy import lazy
from ..curves.images import Evaluated, Pivot, Pivoted, Site
from .exact import extension_with, from_residues
from .program import Program, log_norm
from .sampling import Sample, Shape

#: A false claim passes with a chance below 2 to the minus this, so that even 2^32 claims about
#: one input stay below 2^-128.
CERTAINTY_BITS = 160
#: Primes have 62 bits. There are over 2^55 of those, and an integer has one for each 61 bits.
PRIME_BITS, PRIMES_LOG = 62, 55
#: A finite field is extended until it has this many elements for each possible root,
ELEMENTS_FOR_EACH_ROOT = 16
#: and this many in all, with which the kernel still has tables for its arithmetic.
LEAST_ORDER = 2**15
#: Larger fields need fewer trials, and are taken up to this order if so low a degree reaches it.
AMPLE_ORDER, CHEAP_DEGREE = 2**40, 6


class SpotChecks:
    """What can be learnt of a program at points. Every "no" is a proof."""

    def __init__(self, program: Program) -> None:
        self.program, self._field = program, program.field
        self._bounds = Shape(*program.exponent_bounds)
        self._bits = 0 if self._field.characteristic else program.bits_at([1] * program.nvars)
        self._digest = _digest([self._field.name.encode(), program.code.tobytes()], program.leaves)

    @lazy
    def shape(self) -> Shape | None:
        """The true range of the exponents, or None for zero."""
        bounds, nvars = self._bounds, self.program.nvars
        if any(low > high for low, high in zip(bounds.lows, bounds.highs, strict=True)):
            return None
        lows, highs = [high + 1 for high in bounds.highs], [-1] * (nvars + 1)
        for into, point in self._trials(b"shape", [], bounds.highs[-1], self._bits):
            sample = Sample.at(self.program, bounds, into, into.field.encode(point))
            for i in range(nvars + 1):
                if (lows[i], highs[i]) != (bounds.lows[i], bounds.highs[i]):
                    image = sample.image([int(i in (j, nvars)) for j in range(nvars)])
                    if len(powers := np.flatnonzero(image.occupied) + image.lowest):
                        lows[i] = min(lows[i], int(powers[0]))
                        highs[i] = max(highs[i], int(powers[-1]))
        return Shape(lows, highs) if min(highs) >= 0 else None

    def multiplicity(self, g: Terms) -> int:
        """How often a polynomial that no variable divides, and that is not constant, divides."""
        assert self.shape
        spans = self.shape.spans
        most = min(span // degree for span, degree in zip(spans, g.degrees, strict=True) if degree)
        variable = min((i for i, degree in enumerate(g.degrees) if degree), key=spans.__getitem__)
        # The claim is that a pseudo-remainder vanishes. Each step multiplies by a part of g^most.
        steps = (spans[variable] + 1) * most
        degree = self.shape.highs[-1] + steps * g.total_degree
        bits = self._bits + steps * (log_norm(g) + 1)
        pivoted = Pivoted(g, Pivot(variable, trailing=False))
        for into, point in self._trials(b"divides", [g], degree, bits) if most else ():
            site = Site(into, point, pivoted.pivot)
            rest, divisor = self._on_axis(site), _on_axis(pivoted, site)
            if divisor != 0:
                for count in range(most):
                    rest, remainder = divmod(rest, divisor)
                    if remainder != 0:
                        most = count
                        break
            if not most:
                break
        return most

    def unit(self, factors: Sequence[tuple[Terms, int]]) -> Element | None:
        """The constant that times these canonical factors gives the program, if there is one."""
        assert self.shape
        field, spans, lows = self._field, self.shape.spans, self.shape.lows
        pivot = Pivot(spans.index(min(spans)), trailing=False)
        pivoted = [(Pivoted(g, pivot), power) for g, power in factors]
        denominator = math.prod(g.denominator**power for g, power in factors)

        def sides(into: Homomorphism, point: Sequence[Element]) -> tuple[Element, Element]:
            """The program and the product, both times the product's denominator."""
            site, one = Site(into, point, pivot), into.field.one
            y = point[pivot.variable]
            value = self._on_axis(site)(y) * y ** lows[pivot.variable]
            values = (_on_axis(g, site)(y) ** power for g, power in pivoted)
            return value * into.field(denominator), math.prod(values, start=one)

        def ratio(into: Homomorphism) -> Limbs:
            elements = scattered(into.field, 6)
            while True:
                checkpoint()
                value, product = sides(into, list(itertools.islice(elements, len(spans))))
                if product != 0:
                    return into.field.encode([value / product])

        degree = max(self.shape.highs[-1], sum(g.total_degree * power for g, power in factors))
        if isinstance(field, FiniteField):
            embedding = _large_extension(field, degree)
            limbs = embedding.preimages(ratio(embedding))
        else:
            # The unit divides the leading coefficient over QQ, and equals it over a number field.
            limbs = from_residues(field, self._bits, ratio)
        if limbs is None:
            return None
        unit = field.from_coordinates(to_integers(limbs))
        constant = Terms.constant(field, len(spans), unit)
        bits = self._bits + denominator.bit_length() + max(log_norm(constant), 0)
        bits += sum(log_norm(g) * power for g, power in factors) + 1
        claim = b"product" + repr([power for _, power in factors]).encode()
        for into, point in self._trials(claim, [constant, *(g for g, _ in factors)], degree, bits):
            value, product = sides(into, point)
            if value != into.up(unit) * product:
                return None
        return unit

    def _on_axis(self, site: Site) -> Any:
        assert self.shape
        sample = Sample.at(self.program, self.shape, site.reduction, site.point)
        return site.field.decode_polynomial(sample.on_axis(site.pivot.variable))

    def _trials(
        self, claim: bytes, about: Sequence[Terms], degree: int, bits: float
    ) -> Iterator[tuple[Homomorphism, list[Element]]]:
        """Enough fields and points to expose a nonzero polynomial of this degree and size."""
        field, draws = self._field, _Draws(_digest([self._digest, claim], about))
        if isinstance(field, FiniteField):
            fixed = _large_extension(field, degree)
            certainty = math.log2(fixed.field.order - 1) - math.log2(degree + 1)
        else:
            primes = field.degree * (bits + 1) / (PRIME_BITS - 1)
            certainty = -math.log2((degree + 1) / 2 ** (PRIME_BITS - 1) + primes / 2**PRIMES_LOG)
        for _ in range(math.ceil(CERTAINTY_BITS / certainty)):
            checkpoint()
            into = fixed if isinstance(field, FiniteField) else _random_reduction(field, draws)
            indices = (1 + draws.below(into.field.order - 1) for _ in range(self.program.nvars))
            yield into, [element(into.field, index) for index in indices]


class _Draws:
    """Uniform integers from SHAKE-256 of a key and a counter."""

    def __init__(self, key: bytes) -> None:
        self._key, self._counter = key, itertools.count()

    def below(self, bound: int) -> int:
        bits = bound.bit_length()
        while True:
            stream = hashlib.shake_256(self._key + next(self._counter).to_bytes(8))
            value = int.from_bytes(stream.digest(bits // 8 + 1)) % (1 << bits)
            if value < bound:
                return value


def _digest(parts: Iterable[bytes], polynomials: Sequence[Terms]) -> bytes:
    state = hashlib.sha512()
    for part in parts:
        state.update(len(part).to_bytes(8) + part)
    for f in polynomials:
        state.update(repr((f.exponents.shape, f.exponents.itemsize, f.limbs.shape)).encode())
        state.update(f.exponents.tobytes() + f.limbs.tobytes() + hex(f.denominator).encode() + b";")
    return state.digest()


def _large_extension(field: FiniteField, degree: int) -> Embedding:
    cheap = min(AMPLE_ORDER, field.characteristic**CHEAP_DEGREE)
    return extension_with(field, max(LEAST_ORDER, cheap, ELEMENTS_FOR_EACH_ROOT * (degree + 1)))


def _random_reduction(field: Field, draws: _Draws) -> Homomorphism:
    """The map onto the least residue field of a prime that is drawn uniformly."""
    half = 2 ** (PRIME_BITS - 1)
    odd = (half + draws.below(half) | 1 for _ in itertools.count())
    p = next(n for n in odd if flint.fmpz(n).is_prime())
    factors = flint.nmod_poly([c % p for c in field.modulus], p).factor()[1]
    moduli = (tuple(map(int, factor.coeffs())) for factor, _ in factors)
    target = FiniteField(p, min(moduli, key=lambda modulus: (len(modulus), modulus)), None)
    return Homomorphism(field, target, target.root)


def _on_axis(g: Pivoted, site: Site) -> Any:
    return site.field.decode_polynomial(Evaluated(g, site).at_point[0])
