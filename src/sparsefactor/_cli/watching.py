"""Run a command under its --timeout, with progress on a terminal and the --verbose account."""

from __future__ import annotations

import argparse
import sys
import time
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from .._runtime.control import supervised
from .._runtime.errors import Error
from .._runtime.status import StatusLine
from .reading import Inputs
from .streams import say


class Stopwatch:
    """A progress listener that adds up the time from each report to the next, by stage."""

    def __init__(self) -> None:
        self._seconds: dict[str, float] = {}
        self._entries: Counter[str] = Counter()
        self._most_terms: Counter[str] = Counter()
        self._stage, self._since = "", 0.0

    def __call__(self, stage: str, terms: int) -> None:
        self._lap()
        self._entries[stage] += stage != self._stage
        self._most_terms[stage] = max(self._most_terms[stage], terms)
        self._stage = stage

    def _lap(self) -> None:
        now = time.perf_counter()
        if self._stage:
            self._seconds[self._stage] = self._seconds.get(self._stage, 0) + now - self._since
        self._since = now

    def table(self) -> str:
        """The stages so far, in the order in which they first ran."""
        self._lap()
        width = max(map(len, ["stage", *self._seconds]))
        rows = [f"{'stage':{width}}  seconds  entered  most terms"]
        for stage, seconds in self._seconds.items():
            entered, terms = self._entries[stage], self._most_terms[stage] or ""
            rows.append(f"{stage:{width}} {seconds:8.3f} {entered:8} {terms:11}".rstrip())
        return "\n".join([*rows, f"{'total':{width}} {sum(self._seconds.values()):8.3f}"])


@contextmanager
def watched_input(arguments: argparse.Namespace) -> Iterator[Inputs]:
    """Give the input, run the block under the control options, and say where an error arose."""
    inputs = Inputs(arguments)
    stopwatch, status = Stopwatch(), StatusLine()

    def listen(stage: str, terms: int) -> None:
        status(stage, terms)
        stopwatch(stage, terms)

    def show(message: Warning | str, *_: object, **__: object) -> None:
        say(f"warning: {inputs.file}{': ' * bool(inputs.file)}{message}")

    warnings.showwarning = show  # `main` puts the old one back
    listener = listen if arguments.verbose else status
    try:
        with status.sharing_terminal(), supervised(arguments.timeout, listener, arguments.threads):
            yield inputs
    except (Error, KeyboardInterrupt) as error:
        if inputs.place:
            error.add_note(f"in {inputs.place}")
        raise
    finally:
        status.close()
        if arguments.verbose:
            print(stopwatch.table(), file=sys.stderr)
