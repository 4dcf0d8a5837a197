"""Where pickles find what they name. This module never moves, and its tables only grow."""

import sys
from importlib import import_module

#: The module that now holds each private name that a pickle may have.
_HOMES = {
    "_load_poly": "._types.poly",
    "_load_factorization": "._types.result",
    "Piece": "._types.result",
    "Unfinished": "._types.result",
    "Unexpanded": "._types.unexpanded",
    "Level": "._api.candidate_circuits",
    "Generator": "._algebra.klivans_spielman.generator",
    "Rationals": "._algebra.fields.rationals",
}
#: The modules that pickles of release 0.1 name. This one answers for them all.
_FORMER_MODULES = """
    _candidate_circuits _circuit _divisibility _divisors _errors _factor _factor_many _fields
    _fields.rationals _klivans_spielman _limits _low_degree _poly _result _sparse _sparse.generator
"""


def __getattr__(name: str) -> object:
    package = sys.modules[__package__]
    if name in _HOMES:
        return getattr(import_module(_HOMES[name], __package__), name)
    if name in package.__all__:
        return getattr(package, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


sys.modules.update(
    {f"{__package__}.{former}": sys.modules[__name__] for former in _FORMER_MODULES.split()}
)
