"""A ring of algebraic integers as a lattice: the sizes of conjugates, and short bases."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import flint

from ..._runtime.control import checkpoint
from ..._runtime.lazy import lazy
from .number_element import AlgebraicNumber

#: Conjugates are rounded to this many bits after the point, which is ample for finding short
#: vectors: nothing is proved from their shortness.
FRACTION_BITS = 32
#: Lovász's constant. The weakest usual choice is the quickest, and costs a few bits of precision.
LLL_DELTA = 0.75


class ShortBasis:
    """Algebraic integers with small conjugates that span the same lattice as the given rows.

    Making one may run long, and belongs in a child process.
    """

    def __init__(self, modulus: flint.fmpz_poly, rows: flint.fmpq_mat) -> None:
        self._modulus, self._precision = modulus, 0
        self._values, settled = self._conjugates(rows), False
        while not settled:
            bits = FRACTION_BITS + _bits(self._values)
            with flint.ctx.workprec(self._precision):
                # Over a conjugate pair, real + imaginary part keeps the sum of the squared sizes.
                values = self._values.tolist()
                rounded = [[_scaled(c.real + c.imag, bits) for c in row] for row in values]
            # The identity beside them keeps the change below what the rounding can bear.
            size = len(rounded)
            lattice = [[*row, *(int(i == j) for j in range(size))] for i, row in enumerate(rounded)]
            reduced = flint.fmpz_mat(lattice).lll(False, LLL_DELTA).tolist()
            change = flint.fmpz_mat([row[size:] for row in reduced])
            settled = max(c.bit_length() for c in change.entries()) + FRACTION_BITS // 2 < bits
            rows = change * rows
            self._values = self._conjugates(rows)
        #: The coordinates of each element, in a row.
        self.elements: flint.fmpq_mat = rows
        #: Bits that bound the conjugates of each element.
        self.sizes = [_bits(flint.acb_mat([row])) for row in self._values.tolist()]

    @lazy
    def powers(self) -> flint.fmpz_mat:
        """Row i spells θ^i in this basis, which must span them."""
        return self.elements.inv().numer_denom()[0]

    def bits(self, row: flint.fmpz_mat) -> int:
        """Bits that bound the conjugates of this combination of the elements."""
        with flint.ctx.workprec(self._precision):
            return _bits(flint.acb_mat(row) * self._values)

    def _conjugates(self, rows: flint.fmpq_mat) -> Any:
        """Balls around the conjugates of each row, with as many bits after the point as before."""
        numerators, denominator = rows.numer_denom()
        size = max(c.bit_length() for c in numerators.entries()) - denominator.bit_length()
        first = 2 * (max(size, 0) + self._modulus.height_bits() + FRACTION_BITS + rows.ncols())
        precision = self._precision or first
        while True:
            checkpoint()
            with flint.ctx.workprec(precision):
                if precision > self._precision:
                    found: Any = self._modulus.complex_roots()
                    roots = [root for root, _ in found]
                    powers = [[flint.acb(1)] * len(roots)]
                    while len(powers) < len(roots):
                        powers.append([a * b for a, b in zip(powers[-1], roots, strict=True)])
                    self._precision, self._powers = precision, flint.acb_mat(powers)
                values = flint.acb_mat(numerators) * self._powers / denominator
                tolerance = flint.arb(2) ** -(FRACTION_BITS + _bits(values))
                if all(c.rad() < tolerance for c in values.entries()):
                    return values
            precision *= 2


def _bits(values: Any) -> int:
    mantissa, exponent = max(c.abs_upper() for c in values.entries()).man_exp()
    return max(int(mantissa.bit_length() + exponent), 0)


def _scaled(value: Any, bits: int) -> Any:
    mantissa, exponent = value.mid().man_exp()
    shift = int(exponent) + bits
    return mantissa << shift if shift >= 0 else mantissa >> -shift


class Order:
    """A ring of algebraic integers around Z[θ]. Row i of `powers` spells θ^i in a basis of it.

    In a tower it is the ring of the generators, whose discriminant is far below that of θ, and
    the `lower_moduli` are those of the lower floors, lowest first.
    """

    def __init__(
        self,
        modulus: flint.fmpz_poly,
        powers: flint.fmpz_mat,
        lower_moduli: Sequence[flint.fmpz_poly] = (),
    ) -> None:
        self.modulus = modulus
        self.powers = powers
        self.lower_moduli = lower_moduli

    @lazy
    def short_basis(self) -> ShortBasis:
        """A basis of small elements."""
        basis: Any = self.powers.inv()
        return ShortBasis(self.modulus, basis)

    @lazy
    def spacing(self) -> int:
        """About log2 of the root discriminant, halved: how far apart the elements lie."""
        degree = self.modulus.degree()
        discriminant = self.modulus.discriminant().bit_length()
        return max(discriminant // 2 - self.powers.det().bit_length(), 0) // degree + 1

    def denominator(self, elements: Sequence[AlgebraicNumber]) -> int:
        """The least multiplier that takes all of them into the ring."""
        if all(c.polynomial.denom() == 1 for c in elements):
            return 1
        return int((coordinate_rows(elements) * self.powers).numer_denom()[1])

    def sizes(self, elements: Sequence[AlgebraicNumber]) -> list[int]:
        """For each element, bits that bound its conjugates."""
        short = self.short_basis
        rows = (coordinate_rows(elements) * short.powers).tolist()
        sums = (sum(abs(c).ceil() << b for c, b in zip(r, short.sizes, strict=True)) for r in rows)
        return [int(total).bit_length() for total in sums]


def coordinate_rows(elements: Sequence[AlgebraicNumber]) -> flint.fmpq_mat:
    """A row of coordinates for each element."""
    degree = elements[0].modulus.degree()
    common = math.lcm(*{int(c.polynomial.denom()) for c in elements})
    numerators = [(c.polynomial * common).numer() for c in elements]
    return (
        flint.fmpq_mat(flint.fmpz_mat([[c[i] for i in range(degree)] for c in numerators])) / common
    )
