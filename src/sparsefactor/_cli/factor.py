"""`sparsefactor factor`."""

from __future__ import annotations

import argparse
from contextlib import closing, suppress

from .._api.questions import Answer, Answerer
from .._io.text import Source
from .._runtime.errors import Error, InputError, LimitError
from .._types.result import AT_POINTS, AT_POINTS_CAVEAT
from . import options
from .streams import Output, json_line, say
from .watching import watched_input


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    options.add_input_options(parser)
    parser.add_argument("-o", "--output", metavar="OUT", help="write the answers to this file")
    parser.add_argument(
        "--determinant", action="store_true", help="each file is a matrix: factor its determinant"
    )
    options.add_question_options(parser)
    options.add_output_options(parser)
    options.add_control_options(parser)


def run(arguments: argparse.Namespace) -> int:
    """Write an answer for each statement of the input, and stop at the first that fails."""
    read = [] if arguments.expression else arguments.files or ["-"]
    with closing(_Writer(arguments, Output(arguments.output, read))) as writer:
        try:
            _answer_all(arguments, writer)
        except (Error, KeyboardInterrupt) as error:
            for g, multiplicity in error.factors if isinstance(error, LimitError) else ():
                error.add_note(f"proved so far: {g}, with multiplicity {multiplicity}")
            if writer.output.path and writer.count:
                path, count = writer.output.path, writer.count
                error.add_note(f"{path} holds the answers before it, {count:,} in all")
            raise
    return 0


def _answer_all(arguments: argparse.Namespace, writer: _Writer) -> None:
    with watched_input(arguments) as inputs:
        answerer = Answerer(options.question_from(arguments), stages=arguments.verbose)
        for source in inputs:
            answer = answerer.answer(source)
            inputs.check_names(answerer.variables)
            writer.write(source, answer)
            if getattr(answer, "verified", None) == AT_POINTS:
                say(f"note: {inputs.place or 'this answer'} {AT_POINTS_CAVEAT}")
        for name in answerer.collector.unseen if answerer.collector else ():
            say(f"warning: the input has no {name} to collect")


class _Writer:
    """Writes answers as JSON lines, as bare lines, or in the shape of the input."""

    def __init__(self, arguments: argparse.Namespace, output: Output) -> None:
        self.output, self.count = output, 0
        self._json, self._style, self._spaced = arguments.json, arguments.style, arguments.absolute
        # A partial list of factors ends in a comment, and is no value for a rule.
        is_partial = arguments.absolute or arguments.max_degree is not None
        is_table = (arguments.collect or arguments.output) and not is_partial
        self._table = None
        if is_table and not self._json:
            from .._io.text.tables import TableWriter

            self._table = TableWriter(self._style)

    def write(self, source: Source, answer: Answer) -> None:
        if self._json:
            label = {"name": source.name} if source.name else {}
            text = json_line(answer.to_dict(self._style) | label)
        elif self._table:
            text = self._table.entry(source, answer.format(self._style))
        else:  # an answer of several lines is set off from the one before
            text = "\n" * (self._spaced and self.count > 0) + answer.format(self._style) + "\n"
        self.output.write(text)
        self.count += 1

    def close(self) -> None:
        """Shut any list that a failure left open, so that the file still loads."""
        with closing(self.output), suppress(InputError, OSError):  # that failure is the one to tell
            if self._table and (end := self._table.close()):
                self.output.write(end)
