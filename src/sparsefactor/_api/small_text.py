"""The short way through `factor`: plain text that the kernel reads, factors and prints alone."""

from __future__ import annotations

from functools import lru_cache

from .._algebra.fields import QQ, Field
from .._engine.small import is_open_to
from .._io.text import Source
from .._io.text.doubts import CONSTANTS
from .._io.text.names import FUNCTIONS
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
    over = _plain_field(field)
    if over is None or current_run().progress is not None:
        return None
    declared: tuple[str, ...] = ()
    if variables is not None:
        # An iterator could not be read again, and SymPy's symbols must be remembered.
        is_plain = isinstance(variables, str | list | tuple) and {*map(type, variables)} == {str}
        if not is_plain or not (declared := as_names(variables)):  # type: ignore[arg-type]
            return None
        if not _are_plain(declared):
            return None
    checkpoint()
    steps = STEPS + STEPS_FOR_EACH_CHARACTER * len(text)
    answer = factor_text(text, declared, over.characteristic, steps)
    if answer is None or not _are_plain(names := tuple(answer.names)):
        return None
    return Factorization._of_answer(over, names, answer)


def _plain_field(field: object) -> Field | None:
    if field is None:
        over: Field | None = QQ
    elif isinstance(field, Field) or (isinstance(field, str) and field != "auto"):
        over = as_field(field)
    else:
        return None
    return over if over is not None and not over.symbols and is_open_to(over) else None


@lru_cache(maxsize=256)
def _are_plain(names: tuple[str, ...]) -> bool:
    return all(
        name.isascii()
        and name.isalnum()
        and name[0].isalpha()
        and name not in CONSTANTS
        and name.lower() not in FUNCTIONS
        for name in names
    )
