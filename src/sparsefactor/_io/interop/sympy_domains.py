"""SymPy's exact coefficient domains, matched with our fields."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import sympy

from ..._algebra.fields import QQ, Element, Field, finite_field, number_field
from ..._algebra.terms import Monomial, Terms
from ..._runtime.control import checkpoint
from ..conversion import value_at


def rational(number: Any) -> Fraction:
    """Any of SymPy's integers and rationals as a Fraction."""
    return Fraction(int(number.numerator), int(number.denominator))


def is_gaussian(domain: Any) -> bool:
    """Whether this is ZZ_I or QQ_I."""
    return bool(domain.is_GaussianRing or domain.is_GaussianField)


def is_supported(domain: Any) -> bool:
    """Whether `Coefficients` takes this domain."""
    if domain.is_AlgebraicField:
        return bool(domain.dom.is_QQ)
    if domain.is_FiniteField:
        return bool(sympy.isprime(domain.mod))
    return bool(domain.is_ZZ or domain.is_QQ or is_gaussian(domain))


class Coefficients:
    """Carries terms from a SymPy domain to our `field`, and back to its field of fractions."""

    def __init__(self, domain: Any) -> None:
        self._domain = domain
        self.field: Field = QQ
        if domain.is_FiniteField:
            self.field = finite_field(int(domain.mod))
        elif is_gaussian(domain):
            self.field = number_field([1, 0, 1])
        elif domain.is_AlgebraicField:
            self.field = number_field([rational(c) for c in reversed(domain.mod.to_list())])

    def read(self, terms: Mapping[Monomial, Any], nvars: int) -> Terms:
        """The polynomial with these coefficients, which are elements of the domain."""
        return Terms.from_dict(self.field, nvars, {m: self._inward(c) for m, c in terms.items()})

    def write(self, f: Terms) -> dict[Monomial, Any]:
        """The terms, with coefficients in the domain's field of fractions."""
        return {m: self._outward(c) for m, c in f.items()}

    def _inward(self, c: Any) -> Element:
        checkpoint()
        if self._domain.is_FiniteField:
            return self.field(int(c))
        if not self.field.symbols:
            return self.field(c)
        coordinates = (c.x, c.y) if is_gaussian(self._domain) else c.to_list()[::-1]
        return value_at(self.field, coordinates, self.field.symbols["a"])

    def _outward(self, element: Element) -> Any:
        if self._domain.is_FiniteField:
            return self._domain(int(element))
        coordinates = [sympy.QQ.zero] * self.field.degree
        for powers, c in self.field.in_symbols(element).items():
            coordinates[sum(powers)] = sympy.QQ(c.numerator, c.denominator)
        if is_gaussian(self._domain):
            return sympy.QQ_I(*coordinates)
        return self._domain(coordinates[::-1]) if self.field.symbols else coordinates[0]
