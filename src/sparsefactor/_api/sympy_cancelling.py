"""Prepare SymPy expressions as its `cancel` and `gcd` do, and leave the divisors to our engine."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy

from .._algebra.expansion import expand
from .._algebra.expression import Expression
from .._engine import irreducible_factors
from .._engine.gcd import gcd_of
from .._io.interop.sympy_output import write_sympy
from .._io.interop.sympy_rings import RingReader, as_expression, as_poly, is_ours
from .._io.interop.sympy_shortcuts import rational_function
from .sympy_arithmetic import common_divisor, exact_quotient, lowest_terms


def cancelled(f: Any, reader: RingReader, polys: bool | None) -> Any:
    """A fraction in lowest terms, or (1, p, q) for a pair; None if this is a case for SymPy."""
    is_pair = isinstance(f, sympy.Tuple) and len(f) == 2
    for part in f if is_pair else [f]:
        is_polynomial = isinstance(part, sympy.Expr) or (is_pair and part.is_Poly)
        if not is_polynomial or not part.is_commutative or part.has(sympy.Piecewise):
            return None
    if is_pair:
        above, below = sympy.signsimp(f)
        return _cancelled_pair(above, below, reader, polys)
    if reader.is_default and (ours := rational_function(f, irreducible_factors)):
        return _in_lowest_terms(ours)
    f = sympy.signsimp(f)
    if f.is_Number:
        return f
    p, q = reader.read(*sympy.factor_terms(f, radical=True).as_numer_denom())
    if not is_ours(p):
        return None
    p, q = lowest_terms(p, q)
    return as_expression(p) / as_expression(q)


def _cancelled_pair(above: Any, below: Any, reader: RingReader, polys: bool | None) -> Any:
    p, q = reader.read(above.as_expr(), below.as_expr())
    if not is_ours(p):
        return None
    halves = [as_expression(half) for half in lowest_terms(p, q)]
    if above.is_Poly and below.is_Poly and polys is not False:
        gens = reader.gens or above.gens
        halves = [sympy.Poly(half, *gens, domain=above.domain) for half in halves]
    elif polys:
        halves = [sympy.Poly(half, *p.ring.symbols) for half in halves]
    return 1, *halves


def _in_lowest_terms(f: Expression) -> Any:
    """Coprime polynomials with coprime integer coefficients, the lower with a positive lead."""
    p, q = (
        expand(
            Expression(f.field, f.variables, tuple((g, e * s) for g, e in f.pieces if e * s > 0))
        )
        for s in (1, -1)
    )
    if not len(p):
        return sympy.S.Zero
    divisor = gcd_of([p, q])
    (top, p), (bottom, q) = (exact_quotient(half, divisor).canonical() for half in (p, q))
    scale = top / bottom
    above = write_sympy(p.scale(f.field(scale.numerator)), f.variables)
    return above / write_sympy(q.scale(f.field(scale.denominator)), f.variables)


def greatest_divisor(inputs: Sequence[Any], reader: RingReader, polys: bool | None) -> Any:
    """The gcd of two or more polynomials; None if this is a case for SymPy."""
    if len(inputs) < 2 or not all(isinstance(f, sympy.Expr | sympy.Poly) for f in inputs):
        return None
    if not all(f.is_commutative for f in inputs):
        return None
    if all(not f.is_Poly and f.is_algebraic and f.is_irrational for f in inputs):
        return None
    elements = reader.read(*inputs)
    if not is_ours(elements[0]) or (len(elements) == 2 and any(f.is_ground for f in elements)):
        return None
    divisor = common_divisor(elements)
    given = [f for f in inputs if f.is_Poly]
    if polys or (polys is None and given):
        is_pure = len(inputs) == 2 and isinstance(inputs[0], sympy.PurePoly)
        return as_poly(divisor, sympy.PurePoly if is_pure else sympy.Poly)
    return as_expression(divisor)
