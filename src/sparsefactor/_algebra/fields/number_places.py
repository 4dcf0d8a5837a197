"""Images of a number field in Z/p^k, and the way back."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import flint

from ..._runtime.control import checkpoint
from ..._runtime.lazy import lazy

#: Primes start here: above any degree that can be factored, seldom unlucky, and quick to use.
FIRST_PRIME = 2**24
#: Lovász's constant. The weakest usual choice is the quickest, and costs a few bits of precision.
LLL_DELTA = 0.75


@dataclass(frozen=True)
class Place:
    """The map θ ↦ root from Z[θ] to Z/p^k, where the root of `modulus` is simple modulo p."""

    modulus: flint.fmpz_poly
    p: int
    k: int
    root: flint.fmpz

    @lazy
    def order(self) -> flint.fmpz:
        """p^k."""
        return flint.fmpz(self.p) ** self.k

    @lazy
    def powers(self) -> list[flint.fmpz]:
        """The images of 1, θ, θ², ..."""
        powers = [flint.fmpz(1)]
        for _ in range(1, self.modulus.degree()):
            powers.append(powers[-1] * self.root % self.order)
        return powers

    def image(self, element: flint.fmpz_poly) -> flint.fmpz:
        """The residue of a reduced polynomial in θ."""
        return (
            sum(map(flint.fmpz.__mul__, self.powers, element.coeffs()), flint.fmpz()) % self.order
        )

    def lifted(self, k: int) -> Place:
        """The same map, modulo p^k."""
        root, slope = self.root, self.modulus.derivative()
        for exponent in doubling_steps(k):
            order = flint.fmpz(self.p) ** exponent
            root = (root - self.modulus(root) * pow(slope(root), -1, order)) % order
        return Place(self.modulus, self.p, k, root)


def places(modulus: flint.fmpz_poly) -> Iterator[Place]:
    """One place for each prime that has any, which is at least one prime in deg(modulus)."""
    for p in itertools.count(FIRST_PRIME + 1, 2):
        if flint.fmpz(p).is_prime():
            checkpoint()
            simple = [int(root) for root, e in flint.nmod_poly(modulus, p).roots() if e == 1]
            if simple:
                yield Place(modulus, p, 1, flint.fmpz(min(simple)))


def doubling_steps(k: int) -> list[int]:
    """The precisions above 1 through which Newton's iteration reaches k."""
    return [*doubling_steps((k + 1) // 2), k] if k > 1 else []


class Decoder:
    """Finds an element of Z[θ] from its image, by rounding in the lattice of those with image 0.

    Any element whose coordinates are below 2^`bits` in size is found.
    """

    def __init__(self, place: Place) -> None:
        self.place = place
        degree = len(place.powers)
        rows: list[list[Any]] = [
            [-power, *(int(i == j) for j in range(1, degree))]
            for i, power in enumerate(place.powers)
        ]
        rows[0][0] = place.order
        self._basis = flint.fmpz_mat(rows).lll(False, LLL_DELTA)
        inverse: Any = self._basis.inv()
        dual = (inverse * place.order).numer_denom()[0]
        self._forms = dual.tolist()[0]
        #: Times an image, this is below order * 2^(b - bits) if the coordinates are below 2^b.
        self.form: flint.fmpz = self._forms[0]
        growth = degree * max(map(abs, dual.entries()))
        self.bits: int = place.order.bit_length() - growth.bit_length() - 2

    def elements(self, images: Sequence[flint.fmpz]) -> list[flint.fmpz_poly]:
        """Small elements with these images."""
        order, half = self.place.order, self.place.order // 2
        rounded = [[(c * form + half) // order for form in self._forms] for c in images]
        nearest = (flint.fmpz_mat(rounded) * self._basis).tolist()
        return [c - flint.fmpz_poly(row) for c, row in zip(images, nearest, strict=True)]


def decoder(place: Place, bits: int) -> Decoder:
    """A decoder above this place for coordinates of at least this size."""
    degree = place.modulus.degree()
    # The basis is skewed by about the size of θ's powers, and LLL loses a little more.
    spare = place.modulus.height_bits() + degree
    while True:
        checkpoint()
        k = degree * (bits + spare) // (place.p.bit_length() - 1) + 1
        # python-flint tests every modulus for primality, which is quick only for a square.
        found = Decoder(place.lifted(k + k % 2))
        if found.bits >= bits:
            return found
        spare += bits - found.bits + degree
