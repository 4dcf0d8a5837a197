"""`sparsefactor factor`."""

from __future__ import annotations

import argparse

from .._algebra.expression import Expression
from .._api.factor import factor
from .._api.low_degree import low_degree_factors
from .._io.text import format_product
from .._runtime.control import report
from .._runtime.errors import LimitError
from .._types.result import record
from . import options
from .streams import print_json
from .watching import watched_input


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    options.add_input_options(parser)
    options.add_degree_options(parser)
    options.add_method_option(parser)
    options.add_output_options(parser)
    options.add_control_options(parser)


def run(arguments: argparse.Namespace) -> int:
    """Print one line for each polynomial of the input."""
    options.check_degree_options(arguments)
    answer = _print_all if arguments.max_degree is None else _print_low_degree
    with watched_input(arguments) as inputs:
        for name, expression in inputs:
            answer(expression, {"name": name} if name else {}, arguments)
    return 0


def _print_all(f: Expression, label: dict[str, str], arguments: argparse.Namespace) -> None:
    try:
        result = factor(f, method=arguments.method)
    except LimitError as error:
        for g, multiplicity in error.factors:
            error.add_note(f"proved so far: {g}, with multiplicity {multiplicity}")
        raise
    report("printing", sum(len(g) for g, _ in result.factors))
    if arguments.json:
        print_json(result.to_dict(arguments.style) | label)
    else:
        print(result.format(arguments.style), flush=True)


def _print_low_degree(f: Expression, label: dict[str, str], arguments: argparse.Namespace) -> None:
    bound, style = arguments.max_degree, arguments.style
    factors = low_degree_factors(f, bound, total=arguments.total)
    report("printing", sum(len(g) for g, _ in factors))
    if arguments.json:
        only = {"only": {"max_degree": bound, "total": arguments.total}}
        print_json(record(f.field, f.variables, None, factors, style) | only | label)
        return
    degree = f"total degree at most {bound}"
    if not arguments.total:
        degree = f"degree at most {bound} in each variable"
    powers = [(g._terms, multiplicity) for g, multiplicity in factors]
    product = format_product(f.field, f.field.one, powers, f.variables, style)
    print(_commented(product, f"only the factors of {degree}", style), flush=True)


def _commented(text: str, comment: str, style: str) -> str:
    if style == "mathematica":
        return f"{text}  (* {comment} *)"
    return f"{text}  {'%' if style == 'latex' else '#'} {comment}"
