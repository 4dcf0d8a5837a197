"""SymPy and python-flint objects, in and out. SymPy is imported only when it is needed."""

from __future__ import annotations

import sys

from .flint_polynomials import is_flint, read_flint, write_flint
from .origins import Name, Origin, merged_names, symbols_of

__all__ = [
    "Name",
    "Origin",
    "is_flint",
    "is_sympy",
    "merged_names",
    "read_flint",
    "symbols_of",
    "write_flint",
]


def is_sympy(value: object) -> bool:
    """Whether this is a SymPy expression, matrix, Poly or ring element."""
    sympy = sys.modules.get("sympy")
    if sympy is None:
        return False
    elements = sympy.polys.rings.PolyElement | sympy.polys.fields.FracElement
    return isinstance(value, sympy.Basic | sympy.MatrixBase | elements)
