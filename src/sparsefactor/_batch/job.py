"""One run of `sparsefactor batch`: bring a result file up to date with the inputs."""

from __future__ import annotations

import itertools
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from functools import partial

from .._io.text.statements import Lines
from .._runtime.errors import InputError
from .._runtime.status import StatusLine
from .backends import Backend
from .files import input_files
from .pipeline import Item, Pipeline
from .progress import Gauge
from .results import ResultFile, Tally, is_failure
from .resuming import EarlierLines, stored_options
from .shares import Joiner, shared_out
from .sources import Origin, read_items
from .store import open_store
from .tasks import RecordTask


class Job:
    """The files of a batch, open until `close`, and the counts for its summary."""

    def __init__(
        self, task: RecordTask, names: Sequence[str], lines: Lines, output: str, restart: bool
    ) -> None:
        self._task, self._output, self._restart = task, output, restart
        self._journal = f"{output}.journal"
        # Only within one file system can a file take another's place.
        self._draft = f"{os.path.realpath(output) if os.path.islink(output) else output}.retry"
        ours = [output, self._journal, f"{self._journal}-wal", self._draft]
        files = input_files(names, skip=ours)
        # Release 0.1 counted the limits among the options, and its files go on in that way.
        as_released = stored_options(output) == task.digest(limits=True) and not restart
        self._options = task.digest(limits=as_released)
        self._stack = ExitStack()
        items = self._stack.enter_context(closing(read_items(files, lines, self._options)))
        if (first := next(items, None)) is None:
            raise InputError(f"the batch is empty: there is no polynomial in {', '.join(names)}")
        self._items = itertools.chain([first], items)
        self.started = False
        self.kept = self.repeated = self.retried = 0

    def run(self, backend: Backend, retry: bool) -> Tally:
        """Write every line that is missing, and with `retry` every line that holds an error."""
        self._backend = backend
        results = self._stack.enter_context(closing(ResultFile(self._output)))
        # Its lock keeps a second run out.
        self._store = self._stack.enter_context(open_store(self._journal))
        self.started = True
        if self._restart:
            self._store.clear()
            results.truncate(0)
        earlier, share = EarlierLines(self._output, self._options, self._items), 0.0
        if retry:
            results = self._retry(earlier)
        else:
            for item, line in earlier:
                results.tally.count(line)
                share = item.label.progress or 0.0
            results.truncate(earlier.size)
        self.kept = results.tally.lines - self.retried
        remaining = itertools.chain(earlier.torn, self._items)
        append = partial(results.append, self._options)
        self._work(remaining, results, append, start=share)
        results.flush(to_disk=True)
        self._store.clear()
        return results.tally

    def close(self) -> None:
        """Release the files."""
        self._stack.close()

    def _retry(self, earlier: EarlierLines) -> ResultFile:
        """Put a copy with new answers for the failures in place of the output, all at once."""
        gaps: deque[int] = deque()

        def failures() -> Iterator[Item[Origin]]:
            for number, (item, line) in enumerate(earlier):
                if is_failure(line):
                    gaps.append(number)
                    yield item

        def copy_up_to(number: int) -> None:
            for line in itertools.islice(old, number - draft.tally.lines):
                draft.append_line(line)

        def mend(origin: Origin, answer: bytes) -> None:
            copy_up_to(gaps.popleft())
            next(old)
            draft.append(self._options, origin, answer)
            self.retried += 1

        stored_options(self._draft)  # it may be left from a run that died, but nothing else
        draft = self._stack.enter_context(closing(ResultFile(self._draft)))
        try:
            draft.truncate(0)
            with open(self._output, "rb") as old:
                self._work(failures(), draft, mend, purpose=b"retry")
                copy_up_to(earlier.count)
            draft.replace(self._output)
        finally:
            with suppress(FileNotFoundError):
                os.remove(self._draft)
        return draft

    def _work(
        self,
        items: Iterable[Item[Origin]],
        results: ResultFile,
        take: Callable[[Origin, bytes], None],
        *,
        start: float = 0.0,
        purpose: bytes = b"",
    ) -> None:
        """Pass on each answer as it falls due, behind a progress bar that begins at `start`."""
        # The journal must not answer with a failure from under other limits.
        limited = self._task.digest(limits=True)
        if salt := purpose + limited.encode() * (limited != self._options):
            items = (Item(label, key + salt, work) for label, key, work in items)
        if self._task.question.collect:
            items, take = shared_out(items, self._backend.width), Joiner(take)
        pipeline = Pipeline(items, self._task, self._backend, self._store)
        done = results.tally.lines
        gauge = Gauge(done, start)
        status = StatusLine()
        with closing(status), status.sharing_terminal(), closing(pipeline.rounds()) as rounds:
            for answers in rounds:
                for origin, answer in answers:
                    take(origin, answer)
                results.flush()
                share = pipeline.latest and pipeline.latest.progress
                if share is not None:
                    share = start + (share - start) * pipeline.answered / pipeline.read
                status(gauge.line(done + pipeline.answered, share), 0)
        self.repeated += pipeline.repeated
