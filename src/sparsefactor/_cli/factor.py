"""`sparsefactor factor`."""

from __future__ import annotations

import argparse
import json
from contextlib import closing

from .._api.questions import Answerer
from .._runtime.errors import Error, LimitError
from . import options
from .streams import Output
from .watching import watched_input


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    options.add_input_options(parser)
    parser.add_argument("-o", "--output", metavar="OUT", help="write the answers to this file")
    options.add_question_options(parser)
    options.add_output_options(parser)
    options.add_control_options(parser)


def run(arguments: argparse.Namespace) -> int:
    """Write an answer for each statement of the input, and stop at the first that fails."""
    read = [] if arguments.expression else arguments.files or ["-"]
    finished = 0
    with closing(Output(arguments.output, read)) as output:
        try:
            with watched_input(arguments) as inputs:
                answerer = Answerer(options.question_from(arguments))
                for source in inputs:
                    answer = answerer.answer(source)
                    inputs.check_names(answerer.variables)
                    if arguments.json:
                        label = {"name": source.name} if source.name else {}
                        output.write(json.dumps(answer.to_dict(arguments.style) | label) + "\n")
                    else:
                        output.write(answer.format(arguments.style) + "\n")
                    finished += 1
        except (Error, KeyboardInterrupt) as error:
            for g, multiplicity in error.factors if isinstance(error, LimitError) else ():
                error.add_note(f"proved so far: {g}, with multiplicity {multiplicity}")
            if output.path and finished:
                error.add_note(f"{output.path} holds the answers before it, {finished:,} in all")
            raise
    return 0
