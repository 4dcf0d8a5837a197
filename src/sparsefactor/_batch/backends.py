"""Where chunks run: on local processes, or on the user's executor."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import closing, contextmanager
from dataclasses import dataclass

from .._runtime.control import require_integer
from .crew import Crew, run_chunk
from .tasks import Reply, Task


@dataclass(frozen=True)
class Backend:
    """How to start a chunk, and how many can run at once."""

    submit: Callable[[Task, Sequence[bytes]], Future[Reply]]
    width: Callable[[], int]


def job_count(jobs: int | None) -> int:
    """The number asked for, or that of the cores that this process may use."""
    if jobs is not None:
        return require_integer("jobs", jobs, least=1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def local(jobs: int) -> Iterator[Backend]:
    """Up to this many processes on this machine, all ended when the block is left."""
    crew, slots = Crew(), threading.Semaphore(jobs)

    def submit(task: Task, items: Sequence[bytes]) -> Future[Reply]:
        future: Future[Reply] = Future()

        def drive() -> None:
            with slots:
                if future.set_running_or_notify_cancel():
                    try:
                        future.set_result(crew.run(task, items))
                    except Exception as error:
                        future.set_exception(error)

        # Python waits for a ThreadPoolExecutor at exit, so an abandoned slow item would hang it.
        threading.Thread(target=drive, daemon=True).start()
        return future

    with closing(crew):
        yield Backend(submit, lambda: jobs)


def borrowed(executor: Executor, width: Callable[[], int]) -> Backend:
    """An executor that its owner shuts down."""
    return Backend(lambda task, items: executor.submit(run_chunk, task, items), width)
