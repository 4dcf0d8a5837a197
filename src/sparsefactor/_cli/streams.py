"""Read a command's input, and write its results and messages."""

from __future__ import annotations

import argparse
import json
import os
import re
import sys
import warnings
from collections.abc import Iterator
from typing import Any

from .._algebra.expression import Expression
from .._io.text import split_source
from .._runtime.control import report
from .._runtime.errors import InputError
from .._types.poly import as_expression, as_field, read_file

_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def say(*lines: str) -> None:
    """Write a message to standard error. Input quoted in it cannot steer the terminal."""
    text = _CONTROL_CHARACTER.sub(lambda match: ascii(match[0])[1:-1], "\n".join(lines))
    print(f"sparsefactor: {text}", file=sys.stderr)


def print_json(record: dict[str, Any]) -> None:
    """Write one line of JSON to standard output."""
    print(json.dumps(record), flush=True)


def read_input(arguments: argparse.Namespace) -> bytes | str:
    """The text that FILE, -e or standard input holds."""
    if arguments.expression is not None:
        if len(arguments.expression) > 1:
            raise InputError("-e is given twice; put ; between the polynomials of a single -e")
        return str(arguments.expression[0])
    name = arguments.file
    if name in (None, "-"):
        if sys.stdin is None or (name is None and sys.stdin.isatty()):
            raise InputError('no polynomial given; name a FILE, or use -e "x^2 - y^2"')
        return sys.stdin.buffer.read()
    if not os.path.exists(name) and re.search(r"[\^*+]| - ", name):
        raise InputError(
            f"there is no file {name}; to give the polynomial itself, put -e before it"
        )
    return read_file(name)


def read_expressions(
    data: bytes | str, arguments: argparse.Namespace
) -> Iterator[tuple[str | None, Expression]]:
    """Each polynomial of the input, with the name that it is assigned to, if any."""
    field = as_field(arguments.field)
    report("reading", 0)
    assigned: set[str | None] = set()
    for source in split_source(data, lines=arguments.lines):
        report("reading", 0)
        expression = as_expression(source, field, arguments.variables)
        for name in expression.variables if arguments.variables is None else ():
            if name in assigned:
                assigned.remove(name)
                message = f"{name} is read as a variable, not as what was assigned to it earlier"
                warnings.warn(str(InputError(message, source.line, source.column)), stacklevel=1)
        assigned.add(source.name)
        yield source.name, expression
