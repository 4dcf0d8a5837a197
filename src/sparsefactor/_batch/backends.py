"""Where chunks run: on local processes, on the user's executor, or on a Dask cluster."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from .._runtime.control import require_integer
from .._runtime.errors import InputError
from .crew import Crew, run_chunk
from .tasks import Reply, Task

#: How long to wait for a Dask scheduler to answer.
CONNECT_SECONDS = 10
#: A cluster grows as its queued jobs start, so we count its threads again this often.
RECOUNT_SECONDS = 2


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


@contextmanager
def cluster(address: str) -> Iterator[Backend]:
    """The workers of the Dask scheduler at an address, or named in a scheduler file."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install distributed") from None
    dask: Any = distributed
    where = {"scheduler_file" if os.path.isfile(address) else "address": address}
    try:
        if "address" in where:  # a client made from a malformed one hangs when it is collected
            dask.comm.get_address_host(address)
        client = dask.Client(**where, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    @lru_cache(maxsize=1)
    def threads(_period: float) -> int:
        return max(1, int(sum(client.nthreads().values())))

    with client:
        executor = client.get_executor(pure=False)
        yield borrowed(executor, lambda: threads(time.monotonic() // RECOUNT_SECONDS))
