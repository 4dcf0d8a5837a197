"""The `sparsefactor` command.

Each subcommand is a module here with `configure(parser)` and `run(arguments) -> exit status`.
Only the chosen one is imported, which keeps start-up quick.
"""

from __future__ import annotations

import importlib
import io
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from .. import __version__
from .._runtime.control import out_of_memory
from .._runtime.errors import InputError, LimitError
from .options import limits_from
from .parser import Parser, suggestion
from .streams import say

COMMANDS = {
    "factor": "write polynomials as products of irreducible factors",
    "candidates": "list the paper's candidate circuits or polynomials, which hold every divisor",
    "divisors": "list the divisors of polynomials, by term count and degree",
    "batch": "factor whole collections, on all cores or on a cluster",
}

BAD_INPUT = 2
LIMIT_REACHED = 3
#: What a shell reports for a program that SIGINT or SIGPIPE ended.
INTERRUPTED = 130
OUTPUT_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit status."""
    if sys.stdout is None:
        return _fail(InputError("standard output is closed"), BAD_INPUT)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Names may be in any script, and the same input must give the same bytes everywhere.
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            status = _run(sys.argv[1:] if argv is None else argv)
        sys.stdout.flush()
    except InputError as error:
        return _fail(error, BAD_INPUT)
    except LimitError as error:
        return _fail(error, LIMIT_REACHED)
    except MemoryError:
        return _fail(out_of_memory(), LIMIT_REACHED)
    except KeyboardInterrupt as interrupt:
        say("interrupted", *getattr(interrupt, "__notes__", ()))
        # If the interrupt passed through an eval, as in an import that makes a named tuple, CPython
        # takes it for unhandled and ends by the signal. Running any other text clears that.
        exec("")
        return INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return OUTPUT_CLOSED
    except OSError as error:
        _discard_output()
        if error.strerror and error.filename is None:  # the other files' errors have their names
            error = OSError(f"cannot write to standard output: {error.strerror}")
        return _fail(error, BAD_INPUT)
    return status


def _run(argv: Sequence[str]) -> int:
    if not argv or argv[0] not in COMMANDS:
        _explain_commands(argv)
    name = argv[0]
    parser = Parser(prog=f"sparsefactor {name}", description=COMMANDS[name])
    module = importlib.import_module(f"{__name__}.{name}")
    module.configure(parser)
    arguments = parser.read(argv[1:])
    with limits_from(arguments):
        return int(module.run(arguments))


def _explain_commands(argv: Sequence[str]) -> NoReturn:
    """Exit with the help, the version, or what is wrong with the first word."""
    parser = Parser(
        prog="sparsefactor",
        description="Factor sparse multivariate polynomials, exactly and deterministically.",
        epilog='example: sparsefactor factor -e "x^2 - y^2"',
    )
    parser.add_argument("--version", action="version", version=f"sparsefactor {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    if not argv or argv[0] in ("-h", "--help", "--version"):
        parser.parse_args(argv[:1] or ["--help"])
    advice = suggestion(argv[0], [*COMMANDS, "--help", "--version"])
    parser.error(
        f"{argv[0]} is not a command" + (advice or f"; start with one of {', '.join(COMMANDS)}")
    )


def _fail(error: Exception, status: int) -> int:
    say(f"error: {error}", *getattr(error, "__notes__", ()))
    return status


def _discard_output() -> None:
    # Python flushes at exit, and would report the same failure again with a traceback.
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
