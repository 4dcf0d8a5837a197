"""Read the text of one polynomial or rational function.

The kernel parses it into flat sums and a few steps that combine them, which `machine` runs.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..._algebra.expansion import expand
from ..._algebra.expression import Expression
from ..._algebra.factor_table import Factoring
from ..._algebra.fields import AUTO, QQ, Field
from ..._algebra.fields.radicals import constant_in, enlarged
from ..._algebra.formula import Formula
from ..._algebra.terms import Terms
from ..._kernel.text import ParseError, Program
from ..._runtime.errors import InputError
from ..._runtime.limits import current_limits
from ..conversion import read_with_constants
from . import doubts
from .bare_matrices import as_matrix
from .dialects import has_dialect
from .field_spellings import read_field
from .gate_machine import FormulaMachine
from .machine import Machine
from .moduli import check_moduli, field_of_moduli
from .names import head_of, is_call, quoted_name
from .pasted_calls import without_modulus, without_options
from .problems import explain
from .short_notation import spelled_out
from .source import Passage, Source
from .statements import only_source
from .vocabulary import Vocabulary

FORMULA_STEPS = ("determinant", "resultant", "discriminant")


class Parsed(NamedTuple):
    """A text that is ready for the machine."""

    passage: Passage
    program: Program
    vocabulary: Vocabulary
    field: Field


def read_expression(
    text: str | Source,
    field: Field | None,
    variables: Sequence[str] | None = None,
    *,
    opaque: bool = False,
    heads: Collection[str] = (),
    factorer: Factoring | None = None,
) -> Expression:
    """The one polynomial or fraction in the text; see `parse` for the arguments."""
    parsed = parse(text, field, variables, opaque=opaque, heads=heads, settle_field=False)
    return evaluate(parsed, factorer)


def read_input(
    text: str | Source,
    field: Field | None,
    variables: Sequence[str] | None = None,
    *,
    opaque: bool = False,
    heads: Collection[str] = (),
    determinant: bool = False,
    factorer: Factoring | None = None,
) -> Expression | Formula:
    """The same, but determinants, resultants and sums too large to expand become a formula."""
    parsed = parse(
        text,
        field,
        variables,
        opaque=opaque,
        heads=heads,
        determinant=determinant,
        settle_field=False,
    )
    passage, program, vocabulary, field = parsed
    if _lacking(vocabulary, field):
        if not any(step[0] in FORMULA_STEPS for step in program.steps()):
            return evaluate(parsed, factorer)
        field = _settled(vocabulary, field)
    elif field is AUTO:
        field = _settled(vocabulary, field)
    return FormulaMachine(passage, field, factorer).value(program, vocabulary, variables)


def read_polynomial(
    text: str | Source, field: Field | None, variables: Sequence[str] | None = None
) -> tuple[tuple[str, ...], Terms]:
    """The variables and the expanded polynomial; InputError for a true fraction."""
    expression = read_expression(text, field, variables)
    return expression.variables, expand(expression)


def evaluate(parsed: Parsed, factorer: Factoring | None = None) -> Expression:
    """The value, in a field that need hold only the products of radicals that occur."""
    passage, program, vocabulary, field = parsed

    def run(over: Field) -> Expression:
        vocabulary.constants.field = over
        return Machine(passage, over, factorer).expression(program, vocabulary)

    if not vocabulary.radicals:
        return run(QQ if field is AUTO else field)
    try:
        return read_with_constants(run, field, vocabulary.radicals)
    except InputError as error:
        if error.line is not None:
            raise
        offset = min((vocabulary.radicals[text] for text in _lacking(vocabulary, field)), default=0)
        raise passage.error(offset, error.message) from None


def parse(
    text: str | Source,
    field: Field | None,
    variables: Sequence[str] | None = None,
    *,
    opaque: bool = False,
    heads: Collection[str] = (),
    determinant: bool = False,
    settle_field: bool = True,
) -> Parsed:
    """Do all the reading that needs no arithmetic.

    Without a `field`, it is QQ unless the text names one. The `variables` default to natural
    order. With `opaque` every call is a variable, and those of `heads` always are. With
    `determinant` the text is a matrix. `settle_field` replaces AUTO by a field with every radical.
    """
    listed_heads = [head_of(name) for name in variables or () if _needs_opaque(name)]
    settings = current_limits().nesting, opaque, [*heads, *listed_heads], determinant
    passage, program, stated = _program(text, settings, variables)
    moduli = program.moduli()
    if stated or moduli:
        field = _chosen_field(passage, field, stated, moduli)
    field = field or QQ

    atoms, noted = program.atoms(), program.doubts()
    if variables is not None and _may_be_short(atoms, noted, variables):
        written = passage.data.decode()
        if (longer := spelled_out(written, {*variables, *field.symbols})) != written:
            source = Source(longer, *passage.locate(0))
            passage, program, _ = _program(source, settings, variables)
            atoms, noted = program.atoms(), program.doubts()
    unlisted = settings[2] if variables is None else [*settings[2], *program.eliminated()]
    vocabulary = Vocabulary(passage, atoms, field, variables, opaque, unlisted)
    doubts.check_syntax(passage, noted, vocabulary.offsets)
    if variables is None:
        doubts.check_names(passage, vocabulary.offsets)
        if isinstance(text, Source):
            doubts.check_heading(text)
    return Parsed(
        passage, program, vocabulary, _settled(vocabulary, field) if settle_field else field
    )


def _lacking(vocabulary: Vocabulary, field: Field) -> list[str]:
    return [text for text in vocabulary.radicals if constant_in(field, text) is None]


def _settled(vocabulary: Vocabulary, field: Field) -> Field:
    if field is AUTO:
        lacking = _lacking(vocabulary, QQ)
        field = vocabulary.constants.field = enlarged(QQ, lacking) if lacking else QQ
    return field


def _program(
    text: str | Source,
    settings: tuple[int, bool, list[str], bool],
    variables: Sequence[str] | None,
) -> tuple[Passage, Program, str]:
    """The polynomial among all that may surround it, and the spelling of any field named there."""
    source = text if isinstance(text, Source) else Source(text)
    if settings[-1]:
        text = source = replace(source, text=as_matrix(source.text))
    passage = Passage(source)
    stated = "QQ(i)" if passage.data.startswith(b"gfactor(") else ""
    while True:
        try:
            program = Program(passage.data, *settings)
            break
        except ParseError as error:
            problem = error.args
        # Raised in the handler, our error would keep the kernel's as its context, also in pickles.
        if isinstance(text, str):
            return _program(only_source(text), settings, variables)
        if stated or not (shorter := _without_field(passage, *problem[:2])):
            raise explain(passage, *problem)
        passage, stated = shorter
    if isinstance(text, str) and _may_be_statement(text, program.doubts(), variables):
        return _program(only_source(text), settings, variables)
    return passage, program, stated


def _without_field(passage: Passage, problem: str, begin: int) -> tuple[Passage, str] | None:
    return without_options(passage, begin) if problem == "options" else without_modulus(passage)


def _may_be_statement(text: str, noted: dict[str, int], variables: Sequence[str] | None) -> bool:
    """Whether text that parses could yet be several lines, an assignment or a quotation."""
    if "new line" in noted or "equation" in noted or ("\n" in text and has_dialect(text)):
        return True
    start = text[0] if not text[0].isspace() else text.lstrip()[0]
    return start in "\"'`" and quoted_name(text.strip()) not in (variables or ())


def _may_be_short(
    atoms: list[tuple[str, int]], noted: dict[str, int], variables: Sequence[str]
) -> bool:
    words = {word for word, _ in atoms if len(word) > 1 and word.isalnum() and word[0].isalpha()}
    return "scientific" in noted or not words.issubset(variables)


def _needs_opaque(name: str) -> bool:
    """Whether a listed variable is a call, other than x(1) and the like."""
    return name[-1] in ")]" and is_call(name) and not name.rstrip("0123456789(),").isidentifier()


def _chosen_field(
    passage: Passage, given: Field | None, stated: str, moduli: dict[str, int]
) -> Field:
    """The field that the caller, the options of a call and the residues agree on."""
    field = given or QQ
    try:
        named = read_field(stated) if stated else AUTO
        if stated and (given is None or given is AUTO):
            field = named
        elif named is not AUTO and named != field:
            raise InputError(f"the text names the field {named}, but {field} was asked for")
        if moduli and field is AUTO:
            field = read_field(field_of_moduli(moduli))
    except InputError as error:
        raise passage.error(min(moduli.values(), default=0), error.message) from None
    check_moduli(passage, moduli, field)
    return field
