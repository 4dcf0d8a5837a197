"""Quick stand-ins for SymPy's own preparation of a large polynomial or sum of fractions."""

from __future__ import annotations

import math
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from ..._algebra.expression import Expression
from ..._algebra.factor_table import Factoring
from ..._algebra.fields import QQ
from ..._runtime.errors import InputError
from .sympy_input import name_symbols, read_sympy


def is_expanded(f: Any) -> bool:
    """Whether f is a sum of distinct monomials in symbols, with rational coefficients.

    What was built with evaluate=False may look so, and yet hold 0*x, x*x or x + x.
    """
    if not f.is_Add:
        return False
    monomials = set()
    for term in f.args:
        powers = sympy.Mul.make_args(term)
        if powers[0].is_Rational and powers[0].p:
            powers = powers[1:]
        bases = {g.base if g.is_Pow and g.exp.is_Integer and g.exp.p > 0 else g for g in powers}
        if len(bases) < len(powers) or not all(base.is_Symbol for base in bases):
            return False
        monomials.add(frozenset(powers))
    return len(monomials) == len(f.args)


def without_content(f: Any) -> list[Any] | None:
    """For an expanded polynomial, the parts that `sympy.together` would take minutes to find."""
    if not is_expanded(f):
        return None
    coefficients = [term.args[0] if term.is_Mul else term for term in f.args]
    fractions = [(c.p, c.q) if c.is_Rational else (1, 1) for c in coefficients]
    numerators, denominators = zip(*fractions, strict=True)
    content = sympy.Rational(math.gcd(*numerators), math.lcm(*denominators))
    shared = {s: e for s, e in f.args[0].as_powers_dict().items() if s.is_Symbol}
    for term in f.args if shared else ():
        own = term.as_powers_dict()
        shared = {s: min(e, own[s]) for s, e in shared.items() if s in own}
        if not shared:
            break
    common = content * sympy.Mul(*(s**e for s, e in shared.items()))
    if common == 1:
        return [f]
    return [*sympy.Mul.make_args(common), sympy.Add(*(term / common for term in f.args))]


def rational_function(f: Any, factorer: Factoring | None = None) -> Expression | None:
    """f as we read it, in SymPy's order of generators; None unless it is plainly rational over QQ.

    SymPy has nothing to rewrite in such an expression, so only the arithmetic is left.
    """
    unknowns, seen, stack = [], set(), [f]
    while stack:
        node = stack.pop()
        if node in seen or node.is_Rational:
            continue
        seen.add(node)
        if node.is_Add or node.is_Mul:
            stack += node.args
        elif node.is_Pow and node.exp.is_Integer:
            stack.append(node.base)
        elif _is_plain_unknown(node):
            unknowns.append(node)
        else:
            return None
    if not unknowns:
        return None
    gens = sympy.sring(sympy.Add(*unknowns), expand=False)[0].symbols
    names = tuple(name_symbols(gens))
    try:
        expression = read_sympy(f, QQ, names, factorer=factorer)
    except InputError:  # a hidden division by zero, for which SymPy has values of its own
        return None
    assert isinstance(expression, Expression)
    return expression


def _is_plain_unknown(node: Any) -> bool:
    if isinstance(node, AppliedUndef | sympy.Indexed):
        inner = node.indices if isinstance(node, sympy.Indexed) else node.args
        return bool(node.is_commutative) and all(arg.is_Atom for arg in inner)
    return isinstance(node, sympy.Symbol) and bool(node.is_commutative)
