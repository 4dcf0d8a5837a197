"""Feed items to a backend in chunks, and give back the answers in input order."""

from __future__ import annotations

import queue
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError, Future
from typing import Generic, NamedTuple, TypeVar

from .._runtime.errors import Error
from .backends import Backend
from .store import COMMIT_SECONDS, Store
from .tasks import Reply, Task

Label = TypeVar("Label")
Value = TypeVar("Value")

#: A chunk that takes this long, or has this many items, hides the cost of sending it.
AIMED_SECONDS = 0.1
CHUNK_ITEMS = 256
#: A longer item is likely to be slow, and goes alone.
SHARING_BYTES = 1 << 14
#: The weight that the pace so far keeps with each new chunk.
PACE_MEMORY = 0.9
#: Chunks under way for each worker: one running, and one ready to follow it.
CHUNKS_PER_WORKER = 2
#: How far we read past an unfinished item. Each item in between holds about 500 bytes of memory.
LOOKAHEAD = 200_000

_OUTLIVED = (
    "worker after worker died or left the cluster before this input was done; "
    "it may need more time or memory than a worker has"
)


class Item(NamedTuple, Generic[Label]):
    """An input, or the error that it already is. Items with equal keys share one answer."""

    label: Label
    key: bytes
    work: bytes | Error


class _ExecutorFailure(Exception):
    """An item's failure is an answer, so whatever an executor raises is its own."""

    def explained(self) -> Error:
        """The error for the user."""
        (cause,) = self.args
        if isinstance(cause, CancelledError):
            cause = "the work was cancelled, as by a shutdown of the executor"
        return Error(f"the workers failed: {str(cause) or type(cause).__name__}")


def _blaming_workers(call: Callable[[], Value]) -> Value:
    try:
        return call()
    except Exception as error:
        raise _ExecutorFailure(error) from None


class Pipeline(Generic[Label]):
    """One pass over a stream of items. The clock sizes the chunks, but never touches an answer."""

    def __init__(
        self, items: Iterable[Item[Label]], task: Task, backend: Backend, store: Store
    ) -> None:
        self._items: Iterator[Item[Label]] | None = iter(items)
        self._task, self._backend, self._store = task, backend, store
        self._unreported: deque[tuple[Label, bytes]] = deque()
        self._unanswered: set[bytes] = set()
        self._unsent: deque[tuple[bytes, bytes]] = deque()
        self._running: dict[Future[Reply], list[tuple[bytes, bytes]]] = {}
        # `concurrent.futures.wait` would never notice a future that its executor has cancelled.
        self._finished: queue.SimpleQueue[Future[Reply]] = queue.SimpleQueue()
        self._alone: deque[tuple[bytes, bytes]] = deque()
        #: Items that were lost with their workers, and the keys of all that ever were.
        self._lost: deque[tuple[bytes, bytes]] = deque()
        self._once_lost: set[bytes] = set()
        self._recent_items = self._recent_seconds = 0.0
        self._skimming = False
        self._input_error: Exception | None = None
        #: The label of the last item read, how many were read, and how many needed no work.
        self.latest: Label | None = None
        self.read = self.repeated = 0

    @property
    def answered(self) -> int:
        """How many items are done, whether or not their turn has come."""
        return self.read - len(self._unanswered)

    def rounds(self) -> Generator[Iterator[tuple[Label, bytes]], None, None]:
        """Several times a second, each label and answer now due. Take all before going on."""
        try:
            while self._items is not None or self._unreported:
                yield self._due()
                try:
                    self._submit()
                    self._collect()
                except _ExecutorFailure as failure:
                    yield self._due()
                    raise failure.explained() from failure.args[0]
                self._store.save()
        finally:
            for future in self._running:
                future.cancel()
        if self._input_error is not None:
            raise self._input_error

    def _due(self) -> Iterator[tuple[Label, bytes]]:
        while self._unreported and self._unreported[0][1] not in self._unanswered:
            label, key = self._unreported.popleft()
            answer = self._store.get(key)
            assert answer is not None
            yield label, answer

    def _submit(self) -> None:
        self._skimming = False
        width = _blaming_workers(self._backend.width)
        # Dask also blames a lost worker on the chunk that waited there, so these do not wait.
        while self._lost and len(self._running) < width:
            self._start([self._lost.popleft()])
        while not self._lost and len(self._running) < CHUNKS_PER_WORKER * width:
            if not (chunk := self._next_chunk()):
                break
            self._start(chunk)

    def _start(self, chunk: list[tuple[bytes, bytes]]) -> None:
        works = [work for _, work in chunk]
        future = _blaming_workers(lambda: self._backend.submit(self._task, works))
        self._running[future] = chunk
        future.add_done_callback(self._finished.put)

    def _next_chunk(self) -> list[tuple[bytes, bytes]]:
        # Chunks start short and grow, so that a few slow items still reach every worker.
        length = self._recent_items * AIMED_SECONDS / max(self._recent_seconds, AIMED_SECONDS)
        length = min(max(int(length), 1), CHUNK_ITEMS)
        while not self._alone and len(self._unsent) < length and self._read_new_work():
            pass
        if self._alone:
            return [self._alone.popleft()]
        return [self._unsent.popleft() for _ in range(min(length, len(self._unsent)))]

    def _read_new_work(self) -> bool:
        """Read up to an item that needs a worker; False if there is none, or none for now."""
        for _ in range(CHUNK_ITEMS):
            if self._items is None or len(self._unreported) >= LOOKAHEAD:
                return False
            try:
                label, key, work = next(self._items)
            except Exception as error:
                # What was read before the input broke is still worth its answers.
                self._input_error = None if isinstance(error, StopIteration) else error
                self._items = None
                return False
            self.latest = label
            self.read += 1
            self._unreported.append((label, key))
            if isinstance(work, Error):
                self._store.put([(key, self._task.failure(work))])
            elif key in self._unanswered or self._store.get(key) is not None:
                self.repeated += 1
            else:
                self._unanswered.add(key)
                (self._alone if len(work) > SHARING_BYTES else self._unsent).append((key, work))
                return True
        self._skimming = True  # a long run of repeats is reported as it comes
        return False

    def _collect(self) -> None:
        patient = bool(self._running) and not self._skimming
        while True:
            try:
                future = self._finished.get(patient, COMMIT_SECONDS)
            except queue.Empty:
                return
            patient = False
            chunk = self._running.pop(future)
            try:
                reply = future.result()
            except Exception as error:
                if type(error).__name__ != "KilledWorker":
                    _blaming_workers(self._backend.width)  # a cluster may know the true cause
                    raise _ExecutorFailure(error) from None
                self._note_loss(chunk)
            else:
                self._take(chunk, reply)

    def _take(self, chunk: list[tuple[bytes, bytes]], reply: Reply) -> None:
        answers, seconds, suspects = reply
        keys = [key for key, _ in chunk[: len(answers)]]
        self._store.put(zip(keys, answers, strict=True))
        self._unanswered.difference_update(keys)
        left = chunk[len(answers) :]
        self._alone += left[:suspects]
        self._unsent.extendleft(reversed(left[suspects:]))
        self._recent_items = PACE_MEMORY * self._recent_items + len(answers)
        self._recent_seconds = PACE_MEMORY * self._recent_seconds + seconds

    def _note_loss(self, chunk: list[tuple[bytes, bytes]]) -> None:
        """Dask gave up on a chunk, after several workers had died or left with it unfinished."""
        if len(chunk) > 1:
            self._alone += chunk
        elif (key := chunk[0][0]) not in self._once_lost:
            self._once_lost.add(key)
            self._lost += chunk
        else:
            self._take(chunk, Reply([self._task.failure(Error(_OUTLIVED))]))
