"""A fixed order for SymPy's algebraic numbers, which it often keeps in sets."""

from __future__ import annotations

from typing import Any

import sympy


def radical_order(number: Any) -> tuple[Any, ...]:
    """i first, and then roots by their radicands, as the names of fields have them."""
    if number.is_Pow and number.base.is_Rational and number.exp.is_Rational:
        return 0, number.base, number.exp
    return (0, -1, sympy.S.Half) if number is sympy.I else (1, sympy.default_sort_key(number))
