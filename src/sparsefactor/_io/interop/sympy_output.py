"""Write SymPy expressions and polynomials."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cmp_to_key
from typing import Any

import sympy
from sympy.polys.domains.domain import Domain
from sympy.polys.polyerrors import CoercionFailed

from ..._algebra.fields import Element, Field
from ..._algebra.fields.radicals import complex_floor
from ..._algebra.terms import Monomial, Terms
from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from ..._runtime.limits import require_within
from .origins import rings_of, symbols_of
from .sympy_fields import sympy_constant

#: The order in which SymPy keeps the operands of a sum or a product, after the number.
_STANDARD_ORDER = cmp_to_key(sympy.Basic.compare)


def write_sympy(f: Terms, variables: Sequence[str]) -> Any:
    """The expression. A radical is SymPy's number; a generator such as `a` is a symbol."""
    unknowns, generators = _values(f.field, variables)
    return sum_of_terms({m: _number(f.field, c, generators) for m, c in f.items()}, unknowns)


def write_number(field: Field, element: Element) -> Any:
    """An element of a field, as an expression."""
    return _number(field, element, _values(field, ())[1])


def sum_of_terms(terms: Mapping[Monomial, Any], unknowns: Sequence[Any]) -> Any:
    """The expression with these nonzero SymPy coefficients."""
    if not all(u.is_Symbol for u in unknowns) or not all(c.is_Rational for c in terms.values()):
        return sympy.Add(*(sympy.Mul(c, *_powers(unknowns, m)) for m, c in terms.items()))
    # Nothing can combine here, so SymPy would only sort. Doing just that, and only once for the
    # distinct powers, builds the same tree several times faster.
    powers = {(i, e): unknowns[i] ** e for i, e in {p for m in terms for p in enumerate(m) if p[1]}}
    ordered = sorted(powers, key=lambda power: _STANDARD_ORDER(powers[power]))
    rank = {power: place for place, power in enumerate(ordered)}
    in_order = [powers[power] for power in ordered]
    parts = []
    for monomial, c in terms.items():
        checkpoint()
        factors = [in_order[k] for k in sorted(rank[p] for p in enumerate(monomial) if p[1])]
        parts.append(sympy.Mul(*([] if c == 1 else [c]), *factors, evaluate=False))
    parts.sort(key=lambda part: (not part.is_Number, _STANDARD_ORDER(part)))
    return sympy.Add(*parts, evaluate=False)


def write_sympy_poly(f: Terms, variables: Sequence[str]) -> Any:
    """The Poly over the input's own domain if that can hold it, or else over the same field."""
    field = f.field
    if not variables:
        raise InputError("a SymPy Poly needs at least one variable")
    if field.characteristic and field.degree > 1:
        raise InputError(f"SymPy has no domain for {field}; to_sympy() gives the expression")
    require_within("degree", max(f.degrees), "the degree of a dense SymPy Poly")
    unknowns, generators = _values(field, variables)
    if field.characteristic:
        domain = sympy.GF(field.characteristic)
    elif field.degree == 1:
        domain = sympy.ZZ if f.denominator == 1 else sympy.QQ
    elif len(generators) > 1 and any(g.is_Symbol for g in generators):
        return _poly_over_tower(f, unknowns)
    else:
        generators = [_some_root(field) if g.is_Symbol else g for g in generators]
        domain = sympy.QQ.algebraic_field(*generators)
    terms = {monomial: _number(field, c, generators) for monomial, c in f.items()}
    for own in rings_of(variables, field):
        if isinstance(own, Domain):
            try:
                return sympy.Poly.from_dict(dict(terms), *unknowns, domain=own)
            except CoercionFailed:
                pass  # a monic factor over the Gaussian integers, say
    return sympy.Poly.from_dict(terms, *unknowns, domain=domain)


def unexpanded_product(constant: Any, powers: Iterable[tuple[Any, Any]]) -> Any:
    """The product, without SymPy's habit of turning 2*(x + y) into 2*x + 2*y."""
    product = sympy.Mul(*(base**power for base, power in powers))
    if constant.is_Number and product.is_Add and constant not in (0, 1, -1):
        return sympy.Mul(constant, product, evaluate=False)
    return constant * product


def _values(field: Field, variables: Sequence[str]) -> tuple[list[Any], list[Any]]:
    """What the variables and the generators of the field are in SymPy."""
    known = symbols_of(variables)

    def symbol(name: str) -> Any:
        return known[name] if name in known else sympy.Symbol(str(name))

    radicals = complex_floor(field).symbols
    generators = [sympy_constant(n) if n in radicals else symbol(n) for n in field.symbols]
    return list(map(symbol, variables)), generators


def _some_root(field: Field) -> Any:
    """A value for the generator of QQ[a]/(m); all the roots of m give the same arithmetic."""
    (generator,) = field.symbols.values()
    z = sympy.Dummy()
    return sympy.CRootOf(z**field.degree - _number(field, generator**field.degree, [z]), -1)


def _poly_over_tower(f: Terms, unknowns: Sequence[Any]) -> Any:
    """SymPy's fields have one generator, so ours are written in a primitive element."""
    field = f.field
    if complex_floor(field).degree > 1:  # not every root would keep the values of the radicals
        raise InputError(f"SymPy has no domain for {field}; to_sympy() gives the expression")
    modulus = sympy.Poly(field.modulus[::-1], sympy.Dummy(), domain=sympy.QQ)
    domain = sympy.QQ.algebraic_field((modulus, sympy.CRootOf(modulus, -1)))
    terms = {}
    for monomial, c in f.items():
        numerators, denominator = field.coordinates(c)
        terms[monomial] = domain([sympy.QQ(n, denominator) for n in reversed(numerators)])
    return sympy.Poly.from_dict(terms, *unknowns, domain=domain)


def _number(field: Field, element: Element, generators: Sequence[Any]) -> Any:
    if not generators:
        return _rational(int(element) if field.characteristic else element)
    parts = field.in_symbols(element).items()
    return sympy.Add(*(sympy.Mul(_rational(c), *_powers(generators, m)) for m, c in parts))


def _rational(number: Any) -> Any:
    return sympy.Rational(int(number.numerator), int(number.denominator))


def _powers(bases: Sequence[Any], exponents: Sequence[int]) -> list[Any]:
    return [base**e for base, e in zip(bases, exponents, strict=True) if e]
