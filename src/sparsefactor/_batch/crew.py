"""Run chunks in worker processes, and find the item at fault when one dies.

A process pool breaks when a member dies, and Dask kills worker after worker with the same task.
So an executor's own threads and processes never factor: each drives one process of ours. These
are started afresh, which needs no `__main__` guard and is safe in a program with threads.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress

from .._runtime.errors import Error
from .._runtime.limits import exceeded
from .tasks import Reply, Task

#: Starting may fail by chance, as when the process is killed; this many times in a row, it cannot.
START_ATTEMPTS = 3

_OVERRAN = -signal.SIGALRM if os.name == "posix" else None
_PROGRAM = (
    "import sys; _, lifeline, *sys.path[:] = sys.argv; "
    f"from {__package__}.worker import serve; serve(int(lifeline))"
)


class Worker:
    """Our end of a worker process."""

    def __init__(self) -> None:
        # Nothing is written to this pipe. It closes when we die, however we die.
        lifeline, our_end = os.pipe()
        self._lifeline = os.fdopen(our_end, "wb")
        try:
            self.process = subprocess.Popen(
                [sys.executable, "-c", _PROGRAM, str(lifeline), *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                pass_fds=[lifeline] if os.name == "posix" else [],
                # NumPy would start a thread for every core, in every worker.
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                # Ctrl-C is the parent's to handle.
                start_new_session=True,
            )
        finally:
            os.close(lifeline)

    def exchange(self, request: tuple[Task, Sequence[bytes]] | None) -> Reply | None:
        """Send the request, if any, and wait for the next reply; None if the process died."""
        assert self.process.stdin and self.process.stdout
        try:
            if request is not None:
                pickle.dump(request, self.process.stdin)
                self.process.stdin.flush()
            reply: Reply = pickle.load(self.process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            return None
        return reply

    def close(self) -> None:
        """End the process, if it still runs, and release it."""
        with suppress(OSError), self.process:
            self.process.kill()
        self.process.wait()
        self._lifeline.close()


class Crew:
    """Worker processes, started on demand: one for each thread that is inside `run`."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._closed = False

    def run(self, task: Task, items: Sequence[bytes]) -> Reply:
        """Work on a chunk."""
        start = time.monotonic()
        outcome = self._attempt(task, items)
        # Any item may have killed the worker, or none: it may have been killed from outside.
        if isinstance(outcome, int) and len(items) > 1:
            return Reply([], suspects=len(items))
        if isinstance(outcome, int) and outcome != _OVERRAN:
            outcome = self._attempt(task, items)
        if isinstance(outcome, int):
            return Reply([task.failure(_cause(task, outcome))], time.monotonic() - start)
        return outcome

    def _attempt(self, task: Task, items: Sequence[bytes]) -> Reply | int:
        """The reply, or the exit code with which the process died."""
        worker = self._take()
        reply = worker.exchange((task, items))
        if reply is None:
            return self._dismiss(worker)
        with self._lock:
            self._busy.remove(worker)
            if self._closed:
                worker.close()
            else:
                self._idle.append(worker)
        return reply

    def _take(self) -> Worker:
        with self._lock:
            while self._idle:
                worker = self._idle.pop()
                if worker.process.poll() is None:
                    self._busy.add(worker)
                    return worker
                worker.close()
        for _ in range(START_ATTEMPTS):
            with self._lock:
                if self._closed:
                    raise Error("the batch was stopped")
                worker = Worker()
                self._busy.add(worker)
            if worker.exchange(None) is not None:
                return worker
            code = self._dismiss(worker)
        raise Error(f"a worker process could not start ({_ending(code)})")

    def _dismiss(self, worker: Worker) -> int:
        worker.close()
        with self._lock:
            self._busy.remove(worker)
        return worker.process.returncode

    def close(self) -> None:
        """End every process, and so every call of `run`."""
        if sys.is_finalizing():  # a frozen thread may hold the lock, and workers end with us anyway
            return
        with self._lock:
            self._closed = True
            for worker in self._busy:
                worker.process.kill()
                worker.process.wait()
            while self._idle:
                self._idle.pop().close()


def _ending(code: int) -> str:
    return f"signal {-code}" if code < 0 else f"status {code}"


def _cause(task: Task, code: int) -> Error:
    if code == _OVERRAN:
        return task.out_of_time()
    if code == -signal.SIGABRT:
        with task.limits:
            return exceeded("memory", "the worker aborted, most likely as the memory that it needs")
    return Error(f"the worker died twice on this input ({_ending(code)})")


#: By process, since a forked pool must not talk to the workers of its parent.
_shared_crews: dict[int, Crew] = {}


def run_chunk(task: Task, items: Sequence[bytes]) -> Reply:
    """`Crew.run` for any executor, on any machine. The workers last from one call to the next."""
    if os.getpid() not in _shared_crews:
        import atexit

        atexit.register(_shared_crews.setdefault(os.getpid(), Crew()).close)
    return _shared_crews[os.getpid()].run(task, items)
