"""Read expressions into SymPy's sparse rings, in the generators and the domain that it picks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import sympy
from sympy.polys.polyerrors import CoercionFailed
from sympy.polys.polyutils import parallel_dict_from_expr

from ..._algebra.expansion import expand
from ..._runtime.control import checkpoint
from .sympy_domains import is_supported
from .sympy_output import sum_of_terms, write_sympy
from .sympy_shortcuts import is_expanded, rational_function

#: The options that only name a domain.
_DOMAIN_OPTIONS = ("extension", "gaussian", "modulus", "symmetric")


class RingReader:
    """The generators and polynomial options of one call."""

    def __init__(self, gens: Sequence[Any], options: Mapping[str, Any]) -> None:
        built = sympy.Options(gens, dict(options))
        self.gens = tuple(built.gens)
        self.options = {name: value for name, value in options.items() if name != "gens"}
        self._domain = built.domain
        if built.domain is not None:  # a number field is slow to build, so that is done once
            kept = {k: value for k, value in self.options.items() if k not in _DOMAIN_OPTIONS}
            self.options = kept | {"domain": built.domain}
        self._numbers: dict[Any, Any] = {}

    @property
    def is_default(self) -> bool:
        """Whether the caller has left every choice to SymPy."""
        return not (self.gens or self.options)

    def read(self, *inputs: Any) -> list[Any]:
        """The expressions or Polys as elements of one ring, which may have no generators."""
        if len(inputs) == 1 and inputs[0].is_Poly:
            return [as_element(sympy.Poly(inputs[0], *self.gens, **self.options))]
        if any(f.is_Poly for f in inputs):
            polys, _ = sympy.parallel_poly_from_expr(inputs, *self.gens, **self.options)
            return list(map(as_element, polys))
        options = self.options | {"order": "lex"}
        if options.get("expand", True):
            ours = list(map(_expanded, inputs))
            if all(f is not None for f in ours):
                inputs, options["expand"] = tuple(ours), False
        if self._domain is not None and self._domain.is_AlgebraicField:
            try:
                return self._in_number_field(inputs, options)
            except CoercionFailed:
                pass  # SymPy makes a generator of a number outside the field
        return list(sympy.sring(inputs, *self.gens, **options)[1])

    def poly(self, f: Any) -> Any:
        """The Poly that SymPy makes of an expression, multiplied out in any case."""
        return sympy.poly_from_expr(f, *self.gens, **(self.options | {"expand": True}))[0]

    def _in_number_field(self, inputs: Sequence[Any], options: dict[str, Any]) -> list[Any]:
        """SymPy would ask whether I and sqrt(3) are each in the field, and miss their product."""
        field = self._domain
        others = {name: value for name, value in options.items() if name != "domain"}
        dicts, found = parallel_dict_from_expr(inputs, extension=True, **others)
        if not self.gens:
            ring = sympy.ring(found, field)[0]
            return [ring.from_dict(self._converted(terms)) for terms in dicts]
        if any(g.is_number or not g.is_Symbol for g in self.gens):
            raise CoercionFailed("the generators may be related")
        parameters = [g for g in found if g not in self.gens]
        if any(g.has(*self.gens) for g in parameters):
            raise CoercionFailed("this is not a polynomial")
        ring = sympy.ring(self.gens, field.poly_ring(*parameters) if parameters else field)[0]
        places = [found.index(g) if g in found else None for g in (*self.gens, *parameters)]
        flat = (
            {tuple(0 if i is None else m[i] for i in places): c for m, c in terms.items()}
            for terms in map(self._converted, dicts)
        )
        return [from_flat_terms(terms, ring) for terms in flat]

    def _converted(self, terms: Mapping[Any, Any]) -> dict[Any, Any]:
        return {monomial: self._element(c) for monomial, c in terms.items()}

    def _element(self, number: Any) -> Any:
        """Coefficients are mostly combinations of a few radicals, each costly to place."""
        checkpoint()
        field = self._domain
        try:
            summands = (term.as_coeff_Mul(rational=True) for term in sympy.Add.make_args(number))
            return sum((self._placed(c) * self._placed(r) for c, r in summands), field.zero)
        except CoercionFailed:
            return field.from_sympy(number)

    def _placed(self, number: Any) -> Any:
        if number.is_Rational:
            return self._domain([sympy.QQ.from_sympy(number)])
        if number not in self._numbers:
            self._numbers[number] = self._domain.from_sympy(number)
        return self._numbers[number]


def _expanded(f: Any) -> Any:
    """A polynomial over QQ, multiplied out by our arithmetic; None for anything else."""
    if is_expanded(f) or f.is_Atom:
        return f
    is_fraction = any(power.exp.is_negative for power in f.atoms(sympy.Pow))
    if is_fraction or (ours := rational_function(f)) is None:
        return None
    return write_sympy(expand(ours), ours.variables)


def is_ours(f: Any) -> bool:
    """Whether a ring element has generators, and exact coefficients that we compute with."""
    domain = f.ring.domain
    return bool(f.ring.ngens) and is_supported(domain.domain if domain.is_Composite else domain)


def from_flat_terms(terms: Mapping[Any, Any], ring: Any) -> Any:
    """The ring element with these terms, whose exponents go on to the parameters of its domain."""
    domain, count = ring.domain, ring.ngens
    if not domain.is_Composite:
        return ring.from_dict(terms)
    nested: dict[Any, dict[Any, Any]] = {}
    for monomial, c in terms.items():
        nested.setdefault(monomial[:count], {})[monomial[count:]] = c
    inner = domain.field.ring if domain.is_Field else domain.ring
    return ring.from_dict({m: domain(inner.from_dict(c)) for m, c in nested.items()})


def as_expression(f: Any) -> Any:
    """A ring element or a Poly as an expression."""
    if isinstance(f, sympy.Poly):
        return sum_of_terms(f.as_dict(), f.gens)
    return sum_of_terms({m: f.ring.domain.to_sympy(c) for m, c in f.items()}, f.ring.symbols)


def as_element(f: Any) -> Any:
    """A Poly as a ring element."""
    return sympy.ring(f.gens, f.domain)[0].from_dict(f.as_dict(native=True))


def as_poly(f: Any, kind: Any = sympy.Poly) -> Any:
    """A ring element as a Poly or a PurePoly."""
    return kind.from_dict(dict(f), *f.ring.symbols, domain=f.ring.domain)
