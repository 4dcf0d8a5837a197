"""Exact, deterministic factoring of sparse multivariate polynomials.

Examples:
    >>> import sparsefactor as sf
    >>> sf.factor("2*x^2*y - 2*y^3")
    2*y*(x - y)*(x + y)
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import _stored  # noqa: F401  (it answers for the modules that old pickles name)
from ._api.factor import factor, is_irreducible
from ._runtime.errors import Error, InputError, LimitError, Timeout
from ._runtime.limits import Limits
from ._types.poly import Poly
from ._types.result import Factorization

# These would add a quarter to the start-up, so each loads on first use.
_ON_DEMAND = {
    "Candidates": "._api.candidate_circuits",
    "Circuit": "._types.circuit",
    "SparseGenerator": "._api.black_boxes",
    "absolute_factors": "._api.absolute",
    "candidate_circuits": "._api.candidate_circuits",
    "candidate_factors": "._api.low_degree",
    "collect": "._api.collect",
    "determinant": "._types.unexpanded",
    "discriminant": "._types.unexpanded",
    "divides": "._api.divisibility",
    "divisor_bound": "._api.low_degree",
    "divisors": "._api.divisors",
    "factor_many": "._batch.factor_many",
    "gcd": "._api.common_factors",
    "hitting_set": "._api.black_boxes",
    "low_degree_factors": "._api.low_degree",
    "multiplicity": "._api.divisibility",
    "reconstruct": "._api.black_boxes",
    "resultant": "._types.unexpanded",
    "square_free": "._api.common_factors",
}
if _TYPE_CHECKING:
    from ._api.absolute import absolute_factors
    from ._api.black_boxes import SparseGenerator, hitting_set, reconstruct
    from ._api.candidate_circuits import Candidates, candidate_circuits
    from ._api.collect import collect
    from ._api.common_factors import gcd, square_free
    from ._api.divisibility import divides, multiplicity
    from ._api.divisors import divisors
    from ._api.low_degree import candidate_factors, divisor_bound, low_degree_factors
    from ._batch.factor_many import factor_many
    from ._types.circuit import Circuit
    from ._types.unexpanded import determinant, discriminant, resultant
else:

    def __getattr__(name: str) -> object:
        if name not in _ON_DEMAND:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(_import_module(_ON_DEMAND[name], __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_ON_DEMAND})


__version__ = "0.2.0"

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
    "absolute_factors",
    "candidate_circuits",
    "candidate_factors",
    "collect",
    "determinant",
    "discriminant",
    "divides",
    "divisor_bound",
    "divisors",
    "factor",
    "factor_many",
    "gcd",
    "hitting_set",
    "is_irreducible",
    "low_degree_factors",
    "multiplicity",
    "reconstruct",
    "resultant",
    "square_free",
]
