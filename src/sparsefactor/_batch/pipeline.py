"""Feed items to a backend in chunks, and give back the answers in input order."""

from __future__ import annotations

import hashlib
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from typing import Generic, NamedTuple, TypeVar

from .._runtime.errors import Error
from .backends import Backend
from .store import COMMIT_SECONDS, Store
from .tasks import Reply, Task

Label = TypeVar("Label")

#: A chunk that takes this long, or has this many items, hides the cost of sending it.
AIMED_SECONDS = 0.1
CHUNK_ITEMS = 256
#: A longer item is likely to be slow, and goes alone.
SHARING_BYTES = 1 << 14
#: The weight that the pace so far keeps with each new chunk.
PACE_MEMORY = 0.9
#: Chunks under way for each worker: one running, and one ready to follow it.
CHUNKS_PER_WORKER = 2
#: How far we read past an unfinished item. Each item in between holds about 400 bytes of memory.
LOOKAHEAD = 200_000


class Item(NamedTuple, Generic[Label]):
    """An input, or the error that it already is. Items with equal keys share one answer."""

    label: Label
    key: bytes
    work: bytes | Error


def digest(data: bytes) -> bytes:
    """128 bits that tell inputs apart."""
    return hashlib.blake2b(data, digest_size=16).digest()


@contextmanager
def _blaming_workers() -> Iterator[None]:
    """An item's failure is an answer, so whatever an executor raises is its own."""
    try:
        yield
    except Exception as error:
        raise Error(f"the workers failed: {str(error) or type(error).__name__}") from error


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
        self._alone: deque[tuple[bytes, bytes]] = deque()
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

    def rounds(self) -> Generator[Iterator[tuple[Label, bytes, bytes]], None, None]:
        """Several times a second, each (label, key, answer) now due. Take all before going on."""
        try:
            while self._items is not None or self._unreported:
                yield self._due()
                self._submit()
                self._store.save()
                if self._running:
                    self._collect()
        finally:
            for future in self._running:
                future.cancel()
        if self._input_error is not None:
            raise self._input_error

    def _due(self) -> Iterator[tuple[Label, bytes, bytes]]:
        while self._unreported and self._unreported[0][1] not in self._unanswered:
            label, key = self._unreported.popleft()
            answer = self._store.get(key)
            assert answer is not None
            yield label, key, answer

    def _submit(self) -> None:
        self._skimming = False
        with _blaming_workers():
            wanted = CHUNKS_PER_WORKER * self._backend.width()
        while len(self._running) < wanted and (chunk := self._next_chunk()):
            with _blaming_workers():
                future = self._backend.submit(self._task, [work for _, work in chunk])
            self._running[future] = chunk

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
        patience = 0 if self._skimming else COMMIT_SECONDS
        for future in wait(self._running, patience, FIRST_COMPLETED).done:
            chunk = self._running.pop(future)
            with _blaming_workers():
                answers, seconds, suspects = future.result()
            keys = [key for key, _ in chunk[: len(answers)]]
            self._store.put(zip(keys, answers, strict=True))
            self._unanswered.difference_update(keys)
            left = chunk[len(answers) :]
            self._alone += left[:suspects]
            self._unsent.extendleft(reversed(left[suspects:]))
            self._recent_items = PACE_MEMORY * self._recent_items + len(answers)
            self._recent_seconds = PACE_MEMORY * self._recent_seconds + seconds
