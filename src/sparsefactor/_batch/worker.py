"""A worker process: it reads chunks on standard input and writes answers on standard output."""

from __future__ import annotations

import os
import pickle
import queue
import signal
import sys
import threading
import time
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import BinaryIO, NoReturn

from .._engine import dispatch  # noqa: F401  (or the first item would be timed while it loads)
from .._runtime import isolation
from .._runtime.control import LONGEST_TIMEOUT, supervised
from .._runtime.errors import Error, Timeout
from .tasks import Reply, Task

#: A chunk is handed back unfinished after this long, so that others can share its slow items.
CHUNK_SECONDS = 0.25
#: An item that shares a chunk is put off after this long, so that it does not hold back the rest.
PATIENCE_SECONDS = 1.0
#: An item that ignores its time-out for this long is stopped by ending the process.
GRACE_SECONDS = 1.0
#: Nothing tells a worker on a cluster that the batch is over, so it leaves after this long.
IDLE_SECONDS = 30.0

_POSIX = os.name == "posix"


def serve(lifeline: int) -> NoReturn:
    """Answer each (task, items) that arrives. A first, empty reply says that we have started."""
    requests: queue.SimpleQueue[tuple[Task, list[bytes]]] = queue.SimpleQueue()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # FLINT prints there before it aborts
    warnings.simplefilter("always", UserWarning)
    if _POSIX:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM, signal.SIGIO])
        _die_with(lifeline)

    def listen(stream: BinaryIO) -> None:
        try:
            while True:
                requests.put(pickle.load(stream))
        finally:
            os._exit(0)  # the parent has gone, so even a running item is of no use

    threading.Thread(target=listen, args=[sys.stdin.buffer], daemon=True).start()
    reply = Reply([])
    while True:
        try:
            pickle.dump(reply, replies)
            replies.flush()
            task, items = requests.get(timeout=IDLE_SECONDS)
        except (queue.Empty, OSError):
            os._exit(0)
        with task.limits, _memory_capped():
            reply = _work(task, items)


def _work(task: Task, items: Sequence[bytes]) -> Reply:
    start, answers = time.monotonic(), []
    impatient = len(items) > 1 and (task.timeout is None or task.timeout > PATIENCE_SECONDS)
    timeout = PATIENCE_SECONDS if impatient else task.timeout
    caught: list[str] = []
    warnings.showwarning = lambda message, *_, **__: caught.append(str(message))
    try:
        for item in items:
            caught.clear()
            _set_alarm(timeout)
            try:
                with supervised(timeout):
                    answers.append(task.answer(item, caught.copy))
            except Error as error:
                if impatient and isinstance(error, Timeout):
                    return Reply(answers, time.monotonic() - start, suspects=1)
                answers.append(task.failure(error))
            except Exception as error:
                bug = Error(f"internal error: {type(error).__name__}: {error}")
                answers.append(task.failure(bug))
            if time.monotonic() > start + CHUNK_SECONDS:
                break
    finally:
        _set_alarm(None)
    return Reply(answers, time.monotonic() - start)


def _die_with(lifeline: int) -> None:
    """Have Linux end this process when the pipe closes, even while FLINT holds the GIL."""
    import fcntl

    signal.signal(signal.SIGIO, signal.SIG_DFL)
    with suppress(OSError):
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def _set_alarm(timeout: float | None) -> None:
    """Have the system end this process if it overruns from now, whoever holds the GIL."""
    if _POSIX:
        seconds = 0 if timeout is None else min(timeout, LONGEST_TIMEOUT) + GRACE_SECONDS
        signal.setitimer(signal.ITIMER_REAL, seconds)


@contextmanager
def _memory_capped() -> Iterator[None]:
    """Let the process grow by the memory limit at most, where the system can enforce that."""
    if not _POSIX:
        yield
        return
    import resource

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    before = resource.getrlimit(resource.RLIMIT_AS)
    isolation.cap_memory()
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, before)
