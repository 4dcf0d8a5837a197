"""Exact, deterministic factoring of sparse multivariate polynomials.

>>> import sparsefactor as sf
>>> sf.factor("2*x^2*y - 2*y^3")
2*y*(x - y)*(x + y)
"""

from ._errors import Error, InputError, LimitError, Timeout
from ._factor import factor, is_irreducible
from ._limits import Limits
from ._poly import Poly
from ._result import Factorization

__version__ = "0.1.0"

__all__ = [
    "Error",
    "Factorization",
    "InputError",
    "LimitError",
    "Limits",
    "Poly",
    "Timeout",
    "factor",
    "is_irreducible",
]
