"""Hold pure Python code that has no checkpoints, such as SymPy's, to the deadline."""

from __future__ import annotations

import ctypes
import threading
import time
from collections.abc import Callable
from typing import TypeVar

from .control import current_run, out_of_time

Result = TypeVar("Result")

#: Our own code stops by itself within this time, and so is left to clean up undisturbed.
GRACE_SECONDS = 0.3


class _Overdue(BaseException):
    """Like KeyboardInterrupt, it passes through every `except Exception`."""


def interruptible(job: Callable[[], Result]) -> Result:
    """Return `job()`. If it overruns, it is stopped as by Ctrl-C, in any thread, for a Timeout."""
    deadline = current_run().deadline
    if deadline is None:
        return job()
    thread, turn = ctypes.c_ulong(threading.get_ident()), threading.Lock()
    running, finished = True, threading.Event()

    def strike(wait: float) -> None:
        # Python drops an exception that lands in a finaliser, so one strike may not be enough.
        while not finished.wait(wait):
            with turn:
                if not running:
                    return
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(_Overdue))
            wait = GRACE_SECONDS

    first_wait = max(deadline - time.monotonic(), 0) + GRACE_SECONDS
    try:
        try:
            threading.Thread(target=strike, args=(first_wait,), daemon=True).start()
            return job()
        finally:
            running = False  # unlike a call, an assignment cannot be struck
            with turn:  # a strike that came first arrives in this call at the latest
                finished.set()
    except _Overdue:
        raise out_of_time() from None
