"""Square-free parts, from gcds with derivatives (Musser's method, in any characteristic)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from .._algebra.frobenius import frobenius_root
from .._algebra.substitution import derivative
from .._algebra.terms import Terms
from .._runtime.control import report
from .gcd import gcd
from .trial import trial_quotient


def square_free_product(pieces: Iterable[tuple[Terms, int]]) -> dict[int, Terms]:
    """For each multiplicity in a product of nonzero powers, the product of its factors."""
    basis: list[tuple[Terms, int]] = []
    for f, power in pieces:
        earlier, basis = basis, []
        for part, multiplicity in _parts(f):
            for i, (other, count) in enumerate(earlier):
                if not (common := gcd(part, other)).is_constant:
                    basis.append((common, count + multiplicity * power))
                    part, earlier[i] = _over(part, common), (_over(other, common), count)
            basis.append((part, multiplicity * power))
        basis = [(g, count) for g, count in earlier + basis if count and not g.is_constant]
    found: dict[int, Terms] = {}
    for g, count in basis:
        found[count] = found[count] * g if count in found else g
    return {count: found[count].canonical()[1] for count in sorted(found)}


def _parts(f: Terms) -> Iterator[tuple[Terms, int]]:
    """Coprime square-free polynomials whose powers multiply to f, but for a constant."""
    for variable, valuation in enumerate(f.valuations):
        if valuation:
            yield Terms.variable(f.field, f.nvars, variable), valuation
    f, scale = f.strip(), 1
    while not f.is_constant:
        report("square-free parts", len(f))
        f, power = frobenius_root(f)
        scale *= power
        repeated = _gcd_with_derivatives(f)
        # It has each factor once whose multiplicity the characteristic does not divide.
        remaining, multiplicity = _over(f, repeated), 1
        while not remaining.is_constant:
            if (quotient := trial_quotient(repeated, remaining)) is None:
                later = gcd(remaining, repeated)
                yield _over(remaining, later), multiplicity * scale
                remaining, quotient = later, _over(repeated, later)
            repeated, multiplicity = quotient, multiplicity + 1
        f = repeated


def _gcd_with_derivatives(f: Terms) -> Terms:
    common = f
    for variable in sorted(range(f.nvars), key=f.degrees.__getitem__, reverse=True):
        # Factors free of the variable divide the derivative as often as they divide f.
        if not common.degrees[variable] or not len(slope := derivative(f, variable)):
            continue
        if common is f or trial_quotient(slope, common) is None:
            common = gcd(common, slope)
    return common


def _over(f: Terms, divisor: Terms) -> Terms:
    quotient = f if divisor.is_constant else f.divide(divisor)
    assert quotient is not None
    return quotient
