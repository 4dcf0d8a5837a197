"""Run python-flint where it can be stopped, and where its death is not ours.

FLINT holds the GIL, ignores signals and aborts when an allocation fails, so long calls run in a
forked child. The child sees the caller's objects without copying and pickles its answer back.
"""

from __future__ import annotations

import ctypes
import faulthandler
import gc
import os
import pickle
import select
import signal
import struct
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from typing import Any, NoReturn, TypeVar

import flint

from .control import checkpoint, out_of_memory, report, supervised
from .errors import Error, LimitError
from .limits import current_limits, exceeded

if hasattr(os, "fork"):
    import fcntl
    import resource

Result = TypeVar("Result")

#: How often the waiting parent looks at its deadline.
POLL_SECONDS = 0.05
#: The child may grow by the memory limit plus this, which Python itself may need.
MEMORY_SLACK = 64 << 20
#: What a Linux pipe holds, and so the most that one read returns.
PIPE_BYTES = 1 << 16

_LENGTH = struct.Struct("<Q")
_PR_SET_PDEATHSIG = 1
_prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None
_in_child = False


def isolated(job: Callable[[], Result], *, brief: bool = False) -> Result:
    """Return `job()`, whose value must be picklable. Its side effects may be lost.

    A `brief` job is known to end in well under a second, and runs in place. So does every job on
    a system without fork, where time-outs then wait for FLINT.
    """
    if brief or _in_child or not hasattr(os, "fork"):
        return job()
    checkpoint()
    with closing(_Child()) as child:
        child.start(job)
        for kind, value in child.messages():
            if kind == "return":
                return value  # type: ignore[no-any-return]
            if kind == "raise":
                raise value
            report(*value)
        raise _death(child.exit_code)


def _death(exit_code: int | None) -> LimitError:
    if exit_code == -signal.SIGABRT:
        return exceeded("memory", "FLINT aborted, most likely because the memory that it needs")
    if exit_code == -signal.SIGKILL:
        return out_of_memory()
    how = signal.strsignal(-exit_code) if exit_code and exit_code < 0 else f"status {exit_code}"
    return LimitError(f"the process running FLINT died ({how}); it may have run out of memory")


class _Child:
    """The parent's side: a forked process and the pipe from it."""

    def __init__(self) -> None:
        self._pid = 0
        self._reader: int | None = None
        self.exit_code: int | None = None

    def start(self, job: Callable[[], object]) -> None:
        parent = os.getpid()
        # Ctrl-C must not unwind the caller's stack in the child, so it is born with SIGINT blocked.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            self._reader, writer = os.pipe()
            try:
                self._pid = _fork()
                if self._pid == 0:
                    _serve(job, parent, writer)
            finally:
                os.close(writer)
        except OSError as error:
            raise LimitError(f"the system refused a process for FLINT: {error.strerror}") from None
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def messages(self) -> Iterator[tuple[str, Any]]:
        """What the child sends, until it dies. Another fork may hold the pipe open after that."""
        assert self._reader is not None
        pipe, received = select.poll(), bytearray()
        pipe.register(self._reader, select.POLLIN)
        while True:
            checkpoint()
            if not pipe.poll(POLL_SECONDS * 1000 if self._pid else 0):
                if not self._pid:
                    return
                self._reap(os.WNOHANG)
                continue
            chunk = os.read(self._reader, PIPE_BYTES)
            if not chunk:
                self._reap(0)
                return
            received += chunk
            while len(received) >= _LENGTH.size:
                end = _LENGTH.size + _LENGTH.unpack_from(received)[0]
                if len(received) < end:
                    break
                yield pickle.loads(received[_LENGTH.size : end])
                del received[:end]

    def _reap(self, flags: int) -> None:
        if not self._pid:
            return
        try:
            pid, status = os.waitpid(self._pid, flags)
        except ChildProcessError:  # the host ignores SIGCHLD, or reaps children itself
            self._pid = 0
        else:
            if pid:
                self._pid, self.exit_code = 0, os.waitstatus_to_exitcode(status)

    def close(self) -> None:
        if self._reader is not None:
            os.close(self._reader)
        self._reap(os.WNOHANG)
        if self._pid:
            with suppress(ProcessLookupError):
                os.kill(self._pid, signal.SIGKILL)
            self._reap(0)


def _fork() -> int:
    threads, parent = flint.ctx.threads, os.getpid()
    if threads == 1:
        return os.fork()
    # A pool of FLINT threads would not survive the fork, and the child would wait on it for ever.
    flint.ctx.threads = 1
    try:
        return os.fork()
    finally:
        if os.getpid() == parent:
            flint.ctx.threads = threads


def _serve(job: Callable[[], object], parent: int, writer: int) -> NoReturn:
    """The child's side. It never returns, so that none of the caller's clean-up runs twice."""
    global _in_child
    try:
        _in_child = True
        writer = _detach(writer)
        _die_with(parent, writer)
        cap_memory()
        with open(writer, "wb") as pipe:

            def send(kind: str, value: object) -> None:
                data = pickle.dumps((kind, value), pickle.HIGHEST_PROTOCOL)
                pipe.writelines([_LENGTH.pack(len(data)), data])
                pipe.flush()

            try:
                with supervised(progress=lambda *stage: send("report", stage)):
                    send("return", job())
            except BaseException as error:
                send("raise", _portable(error))
    finally:
        os._exit(0)


def _detach(writer: int) -> int:
    """Cut the child off from the host's streams and handlers; return the pipe's new descriptor."""
    gc.freeze()  # collecting the parent's garbage here would run its finalisers twice
    faulthandler.disable()
    signal.set_wakeup_fd(-1)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if writer <= 2:  # the host has closed a standard stream
        writer = fcntl.fcntl(writer, fcntl.F_DUPFD, 3)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)  # FLINT prints its last words to standard output
    os.dup2(nowhere, 2)
    return writer


def _die_with(parent: int, writer: int) -> None:
    child = os.getpid()
    arranged = _prctl is not None and _prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL)) == 0
    # Failing that, one more process watches, as no thread can while FLINT holds the GIL.
    if not arranged and os.fork() == 0:
        os.close(writer)
        _watch(parent, child)
    if os.getppid() != parent:
        os._exit(0)


def _watch(parent: int, child: int) -> NoReturn:
    while os.getppid() == child:
        try:
            os.kill(parent, 0)
        except OSError:
            os.kill(child, signal.SIGKILL)
        time.sleep(POLL_SECONDS)
    os._exit(0)


def cap_memory() -> None:
    """Where the system tells our size, let FLINT fail before it exhausts the machine."""
    with suppress(OSError, OverflowError), open("/proc/self/statm", "rb") as sizes:
        used = int(sizes.read().split()[0]) * resource.getpagesize()
        cap = used + current_limits().memory + MEMORY_SLACK
        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        if soft == resource.RLIM_INFINITY or cap < soft:
            resource.setrlimit(resource.RLIMIT_AS, (cap, hard))


def _portable(error: BaseException) -> BaseException:
    """The error in a form that survives pickling; a bug keeps its traceback as a note."""
    import traceback

    if not isinstance(error, Error):
        error.add_note("".join(traceback.format_exception(error)).rstrip())
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError("".join(traceback.format_exception_only(error)).rstrip())
    return error
