"""The statements that a command reads from -e, files or standard input."""

from __future__ import annotations

import argparse
import os
import re
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence

from .._algebra.expression import Expression
from .._io.text import Source, split_source
from .._io.text.decoding import to_utf8
from .._runtime.control import report
from .._runtime.errors import InputError
from .._types.inputs import as_expression, as_field, read_file


class Inputs:
    """Yields each statement, and knows which one the command is at, for its messages."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._arguments = arguments
        self._names: list[str] = arguments.files or ["-"]
        self._given = _given_text(arguments)
        self._assigned: set[str | None] = set()
        self._file = ""
        self._source: Source | None = None
        #: How many statements have been handed out.
        self.count = 0

    def __iter__(self) -> Iterator[Source]:
        for name in self._names:
            self._file, self._source = "standard input" if name == "-" else name, None
            report("reading", 0)
            data = self._given if name == "-" else read_file(name)
            self._assigned.clear()
            for source in self._statements(data):
                self._source = source
                self.count += 1
                yield source
                self._assigned.add(source.name)
        self._file, self._source = "", None

    def _statements(self, data: bytes | str) -> Iterable[Source]:
        if getattr(self._arguments, "determinant", False):
            return [Source(to_utf8(data).decode())]
        return split_source(data, lines=self._arguments.lines)

    def expressions(self) -> Iterator[tuple[str | None, Expression]]:
        """Each polynomial, after the name that it is assigned to, if any."""
        field = as_field(self._arguments.field)
        for source in self:
            report("reading", 0)
            expression = as_expression(source, field, self._arguments.variables)
            self.check_names(expression.variables)
            yield source.name, expression

    def check_names(self, variables: Sequence[str]) -> None:
        """Warn, once for each, of variables in this statement that an earlier one assigned."""
        assert self._source is not None
        for name in variables if self._arguments.variables is None else ():
            if name in self._assigned:
                self._assigned.remove(name)
                message = f"{name} is read as a variable, not as what was assigned to it earlier"
                place = self._source.line, self._source.column
                warnings.warn(str(InputError(message, *place)), stacklevel=1)

    @property
    def file(self) -> str:
        """The file being read, if there are several."""
        return self._file if len(self._names) > 1 else ""

    @property
    def place(self) -> str:
        """The statement at hand; nothing where that goes without saying."""
        source = self._source
        if source is None or not (source.name or self.file or self.count > 1):
            return self.file
        name = f" {source.name}" if source.name else ""
        return f"the entry{name} at line {source.line}" + f" of {self.file}" * bool(self.file)


def _given_text(arguments: argparse.Namespace) -> bytes | str:
    """The text of -e or standard input. A mistake in naming the files is raised now."""
    names = arguments.files
    if arguments.expression is not None:
        if names:
            raise InputError(f"-e is not allowed with a file, and {names[0]} is taken for one")
        if len(arguments.expression) > 1:
            raise InputError("-e is given twice; put ; between the polynomials of a single -e")
        return str(arguments.expression[0])
    for name in names:
        if name != "-" and not os.path.exists(name):
            if re.search(r"[\^*+]| - ", name):
                raise InputError(
                    f"there is no file {name}; to give the polynomial itself, put -e before it"
                )
            raise InputError(f"cannot read {name}: there is no such file")
    if names and "-" not in names:
        return b""
    if names.count("-") > 1:
        raise InputError("- is given twice, but standard input can be read only once")
    if sys.stdin is None or (not names and sys.stdin.isatty()):
        raise InputError('no polynomial given; name a FILE, or use -e "x^2 - y^2"')
    try:
        return sys.stdin.buffer.read()
    except OSError as error:
        raise InputError(f"cannot read standard input: {error.strerror}") from None
