"""The short way through `factor`: plain text that the kernel reads, factors and prints alone."""

from __future__ import annotations

from functools import lru_cache

from .._algebra.fields import AUTO, QQ, Field
from .._engine.small import is_open_to
from .._io.text import Source, is_plain_name
from .._kernel.small import factor_text
from .._runtime.control import checkpoint, current_run
from .._types.inputs import as_field, as_names
from .._types.result import Factorization

#: Longer text takes so long that the general way adds little to it.
LONGEST_TEXT = 100_000
#: The same goes for more work, which is moreover lost if the input is declined after all.
STEPS = 200_000
STEPS_FOR_EACH_CHARACTER = 30


def factor_small_text(text: object, field: object, variables: object) -> Factorization | None:
    """What the general way would give, or None if it is needed: for a warning or an error too."""
    if isinstance(text, Source):
        text = text.text
    if type(text) is not str or len(text) > LONGEST_TEXT or not text.isascii():
        return None
    over, declared = _plain_field(field), _plain_variables(variables)
    if over is None or declared is None or current_run().progress is not None:
        return None
    checkpoint()
    steps = STEPS + STEPS_FOR_EACH_CHARACTER * len(text)
    answer = factor_text(text, declared, over.characteristic, steps)
    if answer is None or not _are_plain(names := tuple(answer.names)):
        return None
    return Factorization._of_answer(over, names, answer)


def _plain_field(field: object) -> Field | None:
    """QQ or a prime field, in which no name is anything but a variable."""
    if field is not None and not isinstance(field, str | Field):
        return None
    over = as_field(field) or QQ
    has_names = over is AUTO or over.symbols or over.parameters
    return over if not has_names and is_open_to(over) else None


def _plain_variables(variables: object) -> tuple[str, ...] | None:
    """The declared names, if there are any; None if the general way must look at them."""
    if variables is None:
        return ()
    # An iterator could not be read again, and SymPy's symbols must be remembered.
    if not isinstance(variables, str | list | tuple) or {*map(type, variables)} != {str}:
        return None
    names = as_names(variables)
    return names if names and _are_plain(names) else None


@lru_cache(maxsize=256)
def _are_plain(names: tuple[str, ...]) -> bool:
    return all(map(is_plain_name, names))
