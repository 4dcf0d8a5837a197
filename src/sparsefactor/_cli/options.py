"""Options that several commands share."""

from __future__ import annotations

import argparse
import re

from .._api.factor import METHODS, VERIFICATIONS
from .._api.questions import Question, checked_ring
from .._io.conversion import checked_names
from .._io.text import STYLES
from .._runtime.errors import InputError
from .._runtime.limits import Limits

LIMIT_NAMES = list(vars(Limits()))
_COUNT = re.compile(r"(\d{1,40})(?:(e|\^|\*\*)(\d{1,3})|([KMGT]))?", re.IGNORECASE | re.ASCII)


def count(text: str) -> int:
    """A whole number, written as 1000000, 1e6, 10^6, or with K, M, G or T for powers of 1024."""
    match = _COUNT.fullmatch(text.replace("_", ""))
    if not match:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number such as 500, 1e9 or 8G")
    digits, operator, exponent, suffix = match.groups()
    if suffix:
        return int(digits) << 10 * ("KMGT".index(suffix.upper()) + 1)
    if operator in ("e", "E"):
        return int(digits + "0" * int(exponent))
    return int(int(digits) ** int(exponent or 1))


def add_input_options(parser: argparse.ArgumentParser) -> None:
    """Files or -e, and the reading options; `watching.watched_input` acts on them."""
    parser.add_argument(
        "files", nargs="*", metavar="FILE", help="polynomials as text or gzip; - is standard input"
    )
    parser.add_argument(
        "-e", "--expression", action="append", metavar="EXPR", help="the polynomial itself"
    )
    add_reading_options(parser)


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    """--field, --variables and --lines."""
    parser.add_argument(
        "--field",
        metavar="F",
        help="QQ (the default), GF(7), GF(2^8), QQ(i), QQ[a]/(a^3-2) and so on",
    )
    parser.add_argument(
        "--variables", metavar="X,Y", help="the order of the variables (default: natural order)"
    )
    parser.add_argument(
        "--lines",
        choices=("auto", "join", "split"),
        default="auto",
        help="join reads wrapped lines as one polynomial; split reads one from each line",
    )


def add_method_option(parser: argparse.ArgumentParser) -> None:
    """--method."""
    parser.add_argument(
        "--method",
        choices=METHODS,
        default="auto",
        help="the algorithm; all give the same answer (default: auto)",
    )


def add_degree_options(
    parser: argparse.ArgumentParser, listed: str = "list only the factors"
) -> None:
    """--max-degree and --total, which ask for what has low degree alone."""
    parser.add_argument(
        "--max-degree",
        type=count,
        metavar="D",
        help=f"{listed} of degree at most D in each variable; the input may be huge",
    )
    parser.add_argument("--total", action="store_true", help="--max-degree bounds the total degree")


def add_question_options(parser: argparse.ArgumentParser) -> None:
    """What `factor` and `batch` may ask of a statement; `question_from` reads them."""
    add = parser.add_argument
    add("--opaque", action="store_true", help="read every call, such as log(x), as a variable")
    add(
        "--collect",
        action="append",
        metavar="NAME,...",
        help="factor each coefficient of these variables, or of the calls with these heads",
    )
    add("--absolute", action="store_true", help="factor over the algebraic closure of the field")
    add_degree_options(parser)
    add_method_option(parser)
    add(
        "--verify",
        choices=VERIFICATIONS,
        default="auto",
        help="exactly refuses a product that is too large to prove; auto checks it at points",
    )


def question_from(arguments: argparse.Namespace) -> Question:
    """The question that the options put; InputError if they do not go together."""
    if arguments.total and arguments.max_degree is None:
        raise InputError("--total needs --max-degree")
    if arguments.method != "auto" and arguments.max_degree is not None:
        raise InputError("--max-degree has its own method, so it does not go with --method")
    collect = None if arguments.collect is None else checked_names(",".join(arguments.collect))
    determinant = getattr(arguments, "determinant", False)
    if collect == ():
        raise InputError("--collect needs at least one name")
    kinds = {"--collect": collect, "--absolute": arguments.absolute}
    asked = [flag for flag, value in kinds.items() if value]
    asked += ["--max-degree"] * (arguments.max_degree is not None)
    asked += ["--determinant"] * bool(collect and determinant)
    asked += ["--method"] * (arguments.absolute and arguments.method != "auto")
    if len(asked) > 1:
        raise InputError(f"{asked[0]} does not go with {asked[1]}")
    field, variables = checked_ring(arguments.field, arguments.variables, arguments.timeout)
    return Question(
        field=field,
        variables=variables,
        method=arguments.method,
        max_degree=arguments.max_degree,
        total=arguments.total,
        opaque=arguments.opaque,
        collect=collect,
        determinant=determinant,
        absolute=arguments.absolute,
        verify=arguments.verify,
    )


def add_output_options(parser: argparse.ArgumentParser) -> None:
    """--json and --style."""
    parser.add_argument("--json", action="store_true", help="print a JSON line for each input")
    parser.add_argument(
        "--style",
        choices=list(STYLES),
        default="plain",
        help="the syntax of the output (default: plain)",
    )


def add_control_options(parser: argparse.ArgumentParser) -> None:
    """--timeout, --threads and --verbose, for `watching.watched_input`, and --limit."""
    parser.add_argument("--timeout", type=float, metavar="S", help="stop after this many seconds")
    parser.add_argument("--threads", type=count, metavar="N", help="cores to use on a large input")
    parser.add_argument(
        "-v", "--verbose", action="store_true", help="tell which stages ran, and for how long"
    )
    add_limit_option(parser)


def add_limit_option(parser: argparse.ArgumentParser) -> None:
    """--limit. The command runs with these limits in force."""
    parser.add_argument(
        "--limit",
        action="append",
        default=[],
        type=_limit,
        metavar="NAME=N",
        help=f"change a limit: {', '.join(LIMIT_NAMES)}",
    )


def _limit(text: str) -> tuple[str, int]:
    name, equals, value = text.partition("=")
    if not equals or name not in LIMIT_NAMES:
        raise argparse.ArgumentTypeError(f"expected NAME=N, with one of {', '.join(LIMIT_NAMES)}")
    return name, count(value)


def limits_from(arguments: argparse.Namespace) -> Limits:
    """The limits that --limit asks for."""
    return Limits(**dict(getattr(arguments, "limit", ())))
