"""SymPy's domains and algebraic numbers, matched with our fields and constants."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import flint
import sympy

from ..._algebra.fields import QQ, Field, finite_field, number_field
from ..._algebra.fields.constants import Constant, Power, Sum, read_constant
from ..._algebra.fields.radicals import adjoin
from ..._runtime.errors import InputError
from .sympy_order import radical_order


def domain_spelling(domain: Any) -> str:
    """The spelling of exactly this field; ZZ and ZZ_I stand for their fields of fractions."""
    if isinstance(domain, sympy.polys.fields.FracField):
        domain = domain.to_domain()
    if getattr(domain, "is_FractionField", False):
        return f"{domain_spelling(domain.domain)}({', '.join(map(str, domain.symbols))})"
    return domain_field(domain).name


def domain_field(domain: Any) -> Field:
    """The field of a domain of numbers. It is in radicals where SymPy's generators are."""
    if isinstance(domain, sympy.polys.domains.Domain):
        if domain.is_ZZ or domain.is_QQ:
            return QQ
        if domain.is_FiniteField:
            return finite_field(int(domain.mod))
        if domain.is_GaussianRing or domain.is_GaussianField:
            return adjoin(["i"])
        if domain.is_AlgebraicField and domain.dom.is_QQ:
            return _algebraic_field(domain)
    raise InputError(f"the SymPy domain {domain} is not an exact field that we can factor over")


def _algebraic_field(domain: Any) -> Field:
    alias = domain.ext.alias
    # SymPy takes the generators from a set, so their order differs from run to run.
    numbers = sorted(domain.orig_ext, key=radical_order)
    texts = [constant_text(n) for n in numbers if not n.is_Rational]
    if alias is None and None not in texts:
        return adjoin(filter(None, texts))
    coefficients = [Fraction(int(c.numerator), int(c.denominator)) for c in domain.mod.to_list()]
    return number_field(coefficients[::-1], str(alias or "a"))


def constant_text(number: Any) -> str | None:
    """Our text for a number made of rationals, roots and roots of unity; None for any other."""
    if isinstance(number, sympy.AlgebraicNumber):
        return constant_text(number.as_expr())
    if number is sympy.I:
        return "i"
    if number.is_Rational:
        return f"({flint.fmpq(number.p, number.q)})"
    if isinstance(number, sympy.exp):
        turn = number.args[0] / (2 * sympy.pi * sympy.I)
        if not turn.is_Rational:
            return None
        return f"zeta{turn.q}" if turn.p == 1 else f"(zeta{turn.q}^({turn.p}))"
    if not (number.is_Add or number.is_Mul or (number.is_Pow and number.exp.is_Rational)):
        return None
    parts = list(map(constant_text, number.args))
    operator = "+" if number.is_Add else "*" if number.is_Mul else "^"
    return None if None in parts else f"({operator.join(filter(None, parts))})"


def sympy_constant(symbol: str) -> Any:
    """The number that a generator of a field of radicals stands for."""
    return _written(read_constant(symbol))


def _written(constant: Constant) -> Any:
    if isinstance(constant, flint.fmpq):
        return sympy.Rational(int(constant.numerator), int(constant.denominator))
    if isinstance(constant, Power):
        return sympy.Pow(_written(constant.base), _written(constant.exponent))
    return (sympy.Add if isinstance(constant, Sum) else sympy.Mul)(*map(_written, constant.parts))
