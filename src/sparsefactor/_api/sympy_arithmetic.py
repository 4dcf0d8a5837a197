"""Factors and common divisors of SymPy's ring elements, scaled as SymPy scales its own."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from typing import Any

import sympy

from .._algebra.expression import Expression
from .._algebra.terms import Terms
from .._engine.gcd import gcd_of
from .._engine.square_free import square_free_product
from .._io.interop.sympy_domains import Coefficients
from .._io.interop.sympy_rings import from_flat_terms
from .factor import factor


class _FlatRing:
    """Carries the elements of a ring to `Terms` and back. Its parameters become last variables."""

    def __init__(self, ring: Any) -> None:
        self._ring, domain = ring, ring.domain
        self.parameters = len(domain.symbols) if domain.is_Composite else 0
        self.numbers = domain.domain if domain.is_Composite else domain
        self._coefficients = Coefficients(self.numbers)

    def read(self, f: Any) -> Terms:
        """f, up to a denominator in the parameters."""
        if self.parameters:
            if self._ring.domain.is_Field:
                f = {m: c.numer.quo_ground(c.denom.LC) for m, c in f.clear_denoms()[1].items()}
            f = {m + n: c for m, coefficient in f.items() for n, c in coefficient.items()}
        return self._coefficients.read(f, self._ring.ngens + self.parameters)

    def write(self, g: Terms) -> Any:
        """A canonical polynomial, with no content where the numbers are integers."""
        terms = self._coefficients.write(g)
        if self.numbers.is_GaussianRing:
            fractions = sympy.ring(f"x:{g.nvars}", self.numbers.get_field())[0]
            whole = fractions.from_dict(terms).clear_denoms()[1]
            terms = whole.set_ring(fractions.clone(domain=self.numbers)).primitive()[1]
        elif self.numbers.is_ZZ:
            terms = {m: c.numerator for m, c in terms.items()}
        return from_flat_terms(terms, self._ring)

    def has_generator(self, g: Terms) -> bool:
        """Whether a polynomial is more than a coefficient."""
        return any(g.degrees[: self._ring.ngens])

    def primitive(self, g: Terms) -> Terms:
        """A polynomial without its factors in the parameters alone."""
        if not self.parameters:
            return g
        rows: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
        count = self._ring.ngens
        for m, c in g.items():
            rows.setdefault(m[:count], {})[(0,) * count + m[count:]] = c
        content = gcd_of(Terms.from_dict(g.field, g.nvars, row) for row in rows.values())
        return exact_quotient(g, content).canonical()[1]


def exact_quotient(f: Terms, divisor: Terms) -> Terms:
    """f over one of its divisors."""
    quotient = f.divide(divisor)
    assert quotient is not None
    return quotient


def decomposed(f: Any, square_free: bool) -> tuple[Any, list[tuple[Any, int]]]:
    """The coefficient, as an expression, and the irreducible or the square-free factors."""
    domain, flat = f.ring.domain, _FlatRing(f.ring)
    if f.is_ground:
        return domain.to_sympy(f.LC), []
    terms = flat.read(f)
    if square_free:
        parts = square_free_product([(flat.primitive(terms), 1)])
        factors = [(flat.write(g), e) for e, g in parts.items()]
        if domain.is_Field:
            factors = [(g.monic(), e) for g, e in factors]
        elif flat.numbers.is_GaussianRing and list(parts) == [1]:  # SymPy leaves its unit alone
            factors = [(f.primitive()[1], 1)]
    else:
        names = tuple(f"x{i}" for i in range(terms.nvars))
        found = factor(Expression(terms.field, names, ((terms, 1),))).factors
        factors = [(flat.write(g._terms), e) for g, e in found if flat.has_generator(g._terms)]
    leads = math.prod((g.LC**e for g, e in factors), start=domain.one)
    return domain.to_sympy(domain.exquo(f.LC, leads)), factors


def common_divisor(elements: Sequence[Any]) -> Any:
    """The greatest common divisor: monic over a field, and else with the common content."""
    ring = elements[0].ring
    if not (elements := [f for f in elements if f]):
        return ring.zero
    flat = _FlatRing(ring)
    common = gcd_of(map(flat.read, elements))
    if ring.domain.is_Field:
        return flat.write(flat.primitive(common)).monic()
    divisor = flat.write(common)
    if not flat.numbers.is_Field:
        coefficients = (c for f in elements for c in f.values())
        if flat.parameters:
            coefficients = (number for c in coefficients for number in c.values())
        content = functools.reduce(flat.numbers.gcd, coefficients, flat.numbers.zero)
        divisor = divisor.mul_ground(ring.domain.convert(content, flat.numbers))
    return divisor.mul_ground(divisor.canonical_unit())


def lowest_terms(p: Any, q: Any) -> tuple[Any, Any]:
    """The numerator and the denominator of p/q, as `PolyElement.cancel` gives them."""
    ring = p.ring
    if not p or not q or len(p) == 1 or len(q) == 1:  # there SymPy has no gcd to compute
        return tuple(p.cancel(q))
    domain = ring.domain
    if domain.is_Field and domain.has_assoc_Ring:
        (below, p), (above, q) = p.clear_denoms(), q.clear_denoms()
        integral = ring.clone(domain=domain.get_ring())
        whole = p.mul_ground(above).set_ring(integral), q.mul_ground(below).set_ring(integral)
        p, q = lowest_terms(*whole)
        return p.set_ring(ring), q.set_ring(ring)
    divisor = common_divisor([p, q])
    p, q = _over(p, divisor), _over(q, divisor)
    unit = q.canonical_unit()
    return p.mul_ground(unit), q.mul_ground(unit)


def _over(f: Any, divisor: Any) -> Any:
    """An exact quotient, which SymPy would find in quadratic time."""
    if divisor.is_ground:
        return f.quo_ground(divisor.LC)
    flat = _FlatRing(f.ring)
    quotient = flat.write(exact_quotient(flat.read(f), flat.read(divisor)).canonical()[1])
    return quotient.mul_ground(f.ring.domain.exquo(f.LC, divisor.LC * quotient.LC))
