"""The deadline, progress reports and thread allowance of the call in progress."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from ._errors import LimitError, Timeout


@dataclass(frozen=True)
class Run:
    """What the caller asked of the work in progress."""

    deadline: float | None = None
    progress: Callable[[str, int], object] | None = None
    threads: int = 1


_run: ContextVar[Run] = ContextVar("run", default=Run())  # noqa: B039


def current_run() -> Run:
    """The run in force in this thread or task."""
    return _run.get()


@contextmanager
def supervised(
    timeout: float | None = None,
    progress: Callable[[str, int], object] | None = None,
    threads: int = 1,
) -> Iterator[None]:
    """Run the block under a deadline, turning a lack of memory into a LimitError."""
    deadline = None if timeout is None else time.monotonic() + timeout
    token = _run.set(Run(deadline, progress, threads))
    try:
        yield
    except MemoryError:
        raise LimitError("out of memory") from None
    finally:
        _run.reset(token)


def checkpoint() -> None:
    """Raise Timeout once the deadline has passed. Every long loop calls this, the kernel's too."""
    deadline = _run.get().deadline
    if deadline is not None and time.monotonic() > deadline:
        raise Timeout("the time ran out; raise it with --timeout or timeout=")


def report(stage: str, terms: int) -> None:
    """Say that work on a polynomial with this many terms enters a stage; also a checkpoint."""
    checkpoint()
    progress = _run.get().progress
    if progress is not None:
        progress(stage, terms)
