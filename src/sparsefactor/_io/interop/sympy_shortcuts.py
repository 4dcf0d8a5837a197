"""Quick stand-ins for SymPy's own preparation of a large expanded polynomial."""

from __future__ import annotations

import math
from typing import Any

import sympy


def is_expanded(f: Any) -> bool:
    """Whether f is a sum of rationals times natural powers of symbols."""
    return f.is_Add and all(
        g.is_Symbol or g.is_Rational or (g.is_Pow and g.base.is_Symbol and _is_natural(g.exp))
        for term in f.args
        for g in sympy.Mul.make_args(term)
    )


def _is_natural(number: Any) -> bool:
    return bool(number.is_Integer and number.p > 0)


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
