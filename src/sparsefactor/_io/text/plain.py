"""Read a short polynomial that is part of something else, such as the spelling of a field."""

from __future__ import annotations

from collections.abc import Sequence

from ..._algebra.expansion import expand
from ..._algebra.fields import Field
from ..._algebra.terms import Terms
from ..._kernel.text import ParseError, Program
from ..._runtime.limits import current_limits
from .machine import Machine
from .problems import explain
from .source import Passage, Source
from .vocabulary import Vocabulary


def read_plain(
    source: Source, field: Field, variables: Sequence[str] | None = None
) -> tuple[tuple[str, ...], Terms]:
    """The variables and the polynomial, of a text with no statement around it and no options."""
    passage = Passage(source)
    try:
        program = Program(passage.data, current_limits().nesting)
    except ParseError as error:
        raise explain(passage, *error.args) from None
    vocabulary = Vocabulary(passage, program.atoms(), field, variables)
    return vocabulary.variables, expand(Machine(passage, field).expression(program, vocabulary))
