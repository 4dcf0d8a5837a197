"""Read the text of one polynomial or rational function.

The kernel parses it into flat sums and a few steps that combine them, which `machine` runs.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..._algebra.expansion import expand
from ..._algebra.expression import Expression
from ..._algebra.fields import Field
from ..._algebra.terms import Terms
from ..._kernel.text import ParseError, Program
from ..._runtime.limits import current_limits
from . import doubts
from .machine import Machine
from .names import quoted_name
from .problems import explain
from .source import Passage, Source
from .statements import only_source
from .vocabulary import Vocabulary


def read_expression(
    text: str | Source, field: Field, variables: Sequence[str] | None = None
) -> Expression:
    """The one polynomial or fraction in the text; its variables default to natural order."""
    passage = Passage(text if isinstance(text, Source) else Source(text))
    try:
        program = Program(passage.data, current_limits().nesting)
    except ParseError as error:
        if isinstance(text, Source):
            raise explain(passage, *error.args) from None
        program = None
    noted = program.doubts() if program else {}
    if program is None or (isinstance(text, str) and _may_be_statement(text, noted, variables)):
        return read_expression(only_source(str(text)), field, variables)

    vocabulary = Vocabulary(passage, program.atoms(), field, variables)
    doubts.check_syntax(passage, noted, vocabulary.offsets)
    if variables is None:
        doubts.check_names(passage, vocabulary.offsets)
        if isinstance(text, Source):
            doubts.check_heading(text)
    pieces = Machine(passage, field).run(program, vocabulary)
    return Expression(field, vocabulary.variables, tuple(pieces))


def read_polynomial(
    text: str | Source, field: Field, variables: Sequence[str] | None = None
) -> tuple[tuple[str, ...], Terms]:
    """The variables and the expanded polynomial; InputError for a true fraction."""
    expression = read_expression(text, field, variables)
    return expression.variables, expand(expression)


def _may_be_statement(text: str, noted: dict[str, int], variables: Sequence[str] | None) -> bool:
    """Whether text that parses could yet be several lines, an assignment or a quotation."""
    if "new line" in noted or "equation" in noted:
        return True
    return text.lstrip()[0] in "\"'`" and quoted_name(text.strip()) not in (variables or ())
