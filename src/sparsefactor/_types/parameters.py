"""How a polynomial over a field with parameters looks from outside.

Inside, the parameters are its last variables. By Gauss's lemma, its irreducible factors over
K(t) are then those over K that hold a true variable.
"""

from __future__ import annotations

import numpy as np

from .._algebra.fields import Field
from .._algebra.terms import Monomial, Terms
from .._runtime.control import checkpoint
from .._runtime.errors import InputError


def own_variables(field: Field, names: tuple[str, ...]) -> tuple[str, ...]:
    """The names without the parameters."""
    return names[: len(names) - len(field.parameters)] if field.parameters else names


def has_variable(f: Terms) -> bool:
    """Whether f is more than an element of its field."""
    return any(f.degrees[: f.nvars - len(f.field.parameters)])


def grouped(f: Terms) -> list[tuple[Monomial, Terms]]:
    """Each monomial in the true variables, with its coefficient in the parameters alone."""
    count = f.nvars - len(f.field.parameters)
    heads = f.exponents[:, :count]
    starts = [0, *(np.flatnonzero((heads[1:] != heads[:-1]).any(axis=1)) + 1).tolist()]
    groups = []
    for start, end in zip(starts, [*starts[1:], len(f)], strict=True) if len(f) else ():
        checkpoint()
        part = f.take(slice(start, end))
        groups.append(
            (tuple(heads[start].tolist()), part.with_exponents(part.exponents[:, count:]))
        )
    return groups


def refuse_parameters(field: Field, what: str) -> None:
    """Raise InputError if the field has parameters, which `what` does not take."""
    if field.parameters:
        raise InputError(
            f"{what} does not take a field with parameters; use {field.ground}, where "
            f"{field.parameters[0]} is a variable"
        )
