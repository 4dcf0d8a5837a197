"""The deadline, progress reports and thread allowance of the call in progress."""

from __future__ import annotations

import numbers
import time
from collections.abc import Callable
from contextvars import ContextVar, Token
from typing import NamedTuple, TypeAlias

from .errors import InputError, LimitError, Timeout
from .status import StatusLine

#: Called with the stage that the work enters and the number of terms it works on.
Listener: TypeAlias = Callable[[str, int], object]
#: A listener, True for a status line on a terminal, or False for silence.
Progress: TypeAlias = Listener | bool | None

#: Thirty years. Longer time-outs are cut to this, which every clock and system call can hold.
LONGEST_TIMEOUT = 10**9
#: More threads than any machine has cores would only exhaust the system's supply.
MOST_THREADS = 1024


class Run(NamedTuple):
    """What the caller asked of the work in progress."""

    deadline: float | None = None
    progress: Listener | None = None
    threads: int = 1


_run: ContextVar[Run] = ContextVar("run", default=Run())  # noqa: B039


def current_run() -> Run:
    """The run in force in this thread or task."""
    return _run.get()


class supervised:
    """Run the block under a deadline, turning a lack of memory into a LimitError.

    Inside another such block the earlier deadline holds, and None keeps the outer setting.
    Every public call enters one, and a generator with `contextmanager` costs several times as much.
    """

    __slots__ = ("_asked", "_status", "_token")

    def __init__(
        self, timeout: float | None = None, progress: Progress = None, threads: int | None = None
    ) -> None:
        self._asked = timeout, progress, threads
        self._status: StatusLine | None = None
        self._token: Token[Run] | None = None

    def __enter__(self) -> None:
        timeout, progress, threads = self._asked
        if timeout is None and progress is None and threads is None:
            return
        deadline, listener, allowed = _run.get()
        if timeout is not None:
            own = time.monotonic() + checked_timeout(timeout)
            deadline = own if deadline is None else min(own, deadline)
        if threads is not None:
            allowed = min(require_integer("threads", threads, least=1), MOST_THREADS)
        if isinstance(progress, bool):
            listener = self._status = StatusLine() if progress else None
        elif callable(progress):
            listener = progress
        elif progress is not None:
            raise InputError("progress must be True, False or a function of (stage, terms)")
        self._token = _run.set(Run(deadline, listener, allowed))

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        if self._token is not None:
            _run.reset(self._token)
            if self._status is not None:
                self._status.close()
        if error is not None and isinstance(error, MemoryError):
            raise out_of_memory() from None


def checked_timeout(timeout: float) -> float:
    """The seconds that a `timeout=` argument allows; InputError unless they are 0 or more."""
    # Asking the abstract class takes a microsecond.
    plain = type(timeout) is float or type(timeout) is int
    is_number = plain or (isinstance(timeout, numbers.Real) and not isinstance(timeout, bool))
    if not is_number or not timeout >= 0:
        raise InputError(f"timeout must be a number of seconds, 0 or more, not {timeout!r}")
    return float(min(timeout, LONGEST_TIMEOUT))


def require_integer(name: str, value: object, least: int = 0) -> int:
    """The argument `name` as an int; InputError unless it is an integer of at least `least`."""
    if not isinstance(value, bool) and hasattr(value, "__index__") and value.__index__() >= least:
        return int(value.__index__())
    raise InputError(f"{name} must be an integer of at least {least}, not {value!r}")


def out_of_memory() -> LimitError:
    """The error to raise when the system refuses an allocation."""
    return LimitError("out of memory: the work needs more than the system's limit allows")


def out_of_time() -> Timeout:
    """The error to raise once the deadline has passed."""
    return Timeout("the time limit ran out; raise it with --timeout or timeout=")


def checkpoint() -> None:
    """Raise Timeout once the deadline has passed. Every long loop calls this, the kernel's too."""
    deadline = _run.get().deadline
    if deadline is not None and time.monotonic() >= deadline:
        raise out_of_time()


def report(stage: str, terms: int) -> None:
    """Say that work on a polynomial with this many terms enters a stage; also a checkpoint."""
    deadline, progress, _ = _run.get()
    if deadline is not None:
        checkpoint()
    if progress is not None:
        progress(stage, terms)
