"""Exact, deterministic factoring of sparse multivariate polynomials.

>>> import sparsefactor as sf
>>> sf.factor("2*x^2*y - 2*y^3")
2*y*(x - y)*(x + y)
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from ._divisibility import divides, multiplicity
from ._divisors import divisors
from ._errors import Error, InputError, LimitError, Timeout
from ._factor import factor, is_irreducible
from ._factor_many import factor_many
from ._limits import Limits
from ._low_degree import candidate_factors, divisor_bound, low_degree_factors
from ._poly import Poly
from ._result import Factorization

# Few programs use circuits, so they are imported on first use.
_ON_DEMAND = {
    "Candidates": "._candidate_circuits",
    "candidate_circuits": "._candidate_circuits",
    "Circuit": "._circuit",
    "SparseGenerator": "._klivans_spielman",
    "hitting_set": "._klivans_spielman",
    "reconstruct": "._klivans_spielman",
}
if _TYPE_CHECKING:
    from ._candidate_circuits import Candidates, candidate_circuits
    from ._circuit import Circuit
    from ._klivans_spielman import SparseGenerator, hitting_set, reconstruct
else:

    def __getattr__(name: str) -> object:
        if name not in _ON_DEMAND:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(_import_module(_ON_DEMAND[name], __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_ON_DEMAND})


__version__ = "0.1.0"

__all__ = [
    "Candidates",
    "Circuit",
    "Error",
    "Factorization",
    "InputError",
    "LimitError",
    "Limits",
    "Poly",
    "SparseGenerator",
    "Timeout",
    "candidate_circuits",
    "candidate_factors",
    "divides",
    "divisor_bound",
    "divisors",
    "factor",
    "factor_many",
    "hitting_set",
    "is_irreducible",
    "low_degree_factors",
    "multiplicity",
    "reconstruct",
]
