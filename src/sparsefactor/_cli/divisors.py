"""`sparsefactor divisors`."""

from __future__ import annotations

import argparse

from .._api.divisors import divisors
from .._runtime.errors import InputError
from .._types.result import RECORD_VERSION
from . import options
from .streams import print_json
from .watching import watched_input


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    options.add_input_options(parser)
    parser.add_argument(
        "--max-terms", type=options.count, metavar="S", help="only divisors of at most S terms"
    )
    options.add_degree_options(parser, "only divisors")
    options.add_method_option(parser)
    options.add_output_options(parser)
    options.add_control_options(parser)


def run(arguments: argparse.Namespace) -> int:
    """Print one divisor a line as it is found, with an empty line between polynomials."""
    if arguments.total and arguments.max_degree is None:
        raise InputError("--total needs --max-degree")
    if arguments.max_terms == 0:
        raise InputError("--max-terms must be at least 1")
    with watched_input(arguments) as inputs:
        for number, (name, f) in enumerate(inputs.expressions()):
            limits = {key: getattr(arguments, key) for key in ("max_terms", "max_degree", "total")}
            found = divisors(f, method=arguments.method, **limits)
            lines = (g.format(arguments.style) for g in found)
            if arguments.json:
                record = {
                    "version": RECORD_VERSION,
                    "field": f.field.name,
                    "variables": list(map(str, f.variables)),
                    "divisors": list(lines),
                    "only": limits,
                }
                print_json(record | ({"name": name} if name else {}))
                continue
            if number:
                print()
            for line in lines:
                print(line, flush=True)
    return 0
