"""Horner forms, multiplied out from the outside in, so that no term is copied at every level."""

from __future__ import annotations

from ..._algebra.expansion import Pieces, add_polynomials, multiplied
from ..._algebra.sizes import require_fits
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint

#: Copying fewer terms than this costs less than putting it off.
LONG_SUM = 256


class Horner:
    """(((core*m + a)*m' + a')*m'' + ...) times `monomials`, where each m is a single term."""

    def __init__(self, core: Terms) -> None:
        self._field, self._nvars = core.field, core.nvars
        #: From the inside out: the factors of m, and a.
        self.levels: list[tuple[Pieces, Terms]] = [([], core)]
        self.monomials: Pieces = []

    def multiply(self, pieces: Pieces) -> bool:
        """Take these factors, if each is a positive power of a single term."""
        is_taken = all(len(f) == 1 and power > 0 for f, power in pieces)
        if is_taken:
            self.monomials += pieces
        return is_taken

    def add(self, summands: list[Pieces]) -> bool:
        """Take these summands, if none has a denominator."""
        is_taken = all(power > 0 for pieces in summands for _, power in pieces)
        if is_taken:
            total = add_polynomials(self._field, self._nvars, summands)
            self.levels.append((self.monomials, total))
            self.monomials = []
        return is_taken

    def pieces(self) -> Pieces:
        """The sum multiplied out, and the factors that follow it."""
        scale, shift = self._field.one, [0] * self._nvars
        parts, count, bits = [], 0, 0
        for monomials, summand in reversed(self.levels):
            checkpoint()
            part = summand.scale(scale).shift(shift)
            parts.append(part)
            count += len(part)
            bits = max(bits, 64 * part.limbs.shape[-1] - 1, part.denominator.bit_length())
            if len(parts) > 1 and len(part):
                require_fits(part, count, bits)
            monomial = multiplied(self._field, self._nvars, monomials)
            scale *= monomial.leading_coefficient
            shift = [a + b for a, b in zip(shift, monomial.degrees, strict=True)]
        return [(Terms.sum(parts) if len(parts) > 1 else parts[0], 1), *self.monomials]
