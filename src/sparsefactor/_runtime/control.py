"""The deadline, progress reports and thread allowance of the call in progress."""

from __future__ import annotations

import numbers
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeAlias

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


@dataclass(frozen=True)
class Run:
    """What the caller asked of the work in progress."""

    deadline: float | None = None
    progress: Listener | None = None
    threads: int = 1


_run: ContextVar[Run] = ContextVar("run", default=Run())  # noqa: B039


def current_run() -> Run:
    """The run in force in this thread or task."""
    return _run.get()


@contextmanager
def supervised(
    timeout: float | None = None, progress: Progress = None, threads: int | None = None
) -> Iterator[None]:
    """Run the block under a deadline, turning a lack of memory into a LimitError.

    Inside another such block the earlier deadline holds, and None keeps the outer setting.
    """
    outer = _run.get()
    deadline = _deadline(timeout, outer.deadline)
    if threads is None:
        threads = outer.threads
    threads = min(require_integer("threads", threads, least=1), MOST_THREADS)
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise InputError("progress must be True, False or a function of (stage, terms)")
    status = StatusLine() if progress is True else None
    if isinstance(progress, bool):
        progress = status
    elif progress is None:
        progress = outer.progress
    token = _run.set(Run(deadline, progress, threads))
    try:
        yield
    except MemoryError:
        raise out_of_memory() from None
    finally:
        _run.reset(token)
        if status is not None:
            status.close()


def _deadline(timeout: float | None, outer: float | None) -> float | None:
    if timeout is None:
        return outer
    if isinstance(timeout, bool) or not isinstance(timeout, numbers.Real) or not timeout >= 0:
        raise InputError(f"timeout must be a number of seconds, 0 or more, not {timeout!r}")
    deadline = time.monotonic() + float(min(timeout, LONGEST_TIMEOUT))
    return deadline if outer is None else min(deadline, outer)


def require_integer(name: str, value: object, least: int = 0) -> int:
    """The argument `name` as an int; InputError unless it is an integer of at least `least`."""
    if not isinstance(value, bool) and hasattr(value, "__index__") and value.__index__() >= least:
        return int(value.__index__())
    raise InputError(f"{name} must be an integer of at least {least}, not {value!r}")


def out_of_memory() -> LimitError:
    """The error to raise when the system refuses an allocation."""
    return LimitError("out of memory: the work needs more than the system's limit allows")


def checkpoint() -> None:
    """Raise Timeout once the deadline has passed. Every long loop calls this, the kernel's too."""
    deadline = _run.get().deadline
    if deadline is not None and time.monotonic() >= deadline:
        raise Timeout("the time limit ran out; raise it with --timeout or timeout=")


def report(stage: str, terms: int) -> None:
    """Say that work on a polynomial with this many terms enters a stage; also a checkpoint."""
    checkpoint()
    progress = _run.get().progress
    if progress is not None:
        progress(stage, terms)
