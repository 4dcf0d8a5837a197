"""One line on the terminal that says what long work is doing."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO

#: The line appears once the terminal has been silent for this many seconds.
QUIET_SECONDS = 1.0
#: Often enough for the clock to look alive.
REDRAW_SECONDS = 0.2


class StatusLine:
    """A progress listener that draws on standard error, if that is a terminal, until closed."""

    def __init__(self) -> None:
        self._stream = sys.stderr
        self._doing = "reading"
        self._start = self._last_output = time.monotonic()
        self._width = 0
        self._lock = threading.Lock()
        self._closed = threading.Event()
        # A thread keeps the clock moving while a single stage runs long.
        self._painter = threading.Thread(target=self._paint, daemon=True)
        if self._stream is not None and self._stream.isatty():
            self._painter.start()

    def __call__(self, stage: str, terms: int) -> None:
        self._doing = f"{stage}, {terms:,} terms" if terms else stage

    def close(self) -> None:
        """Stop drawing and erase the line."""
        self._closed.set()
        if self._painter.is_alive():
            self._painter.join()
        self._erase()

    @contextmanager
    def sharing_terminal(self) -> Iterator[None]:
        """Within the block, whatever is printed first clears the line."""
        with ExitStack() as stack:
            if self._painter.is_alive():
                stack.enter_context(redirect_stdout(_Shared(sys.stdout, self)))
                stack.enter_context(redirect_stderr(_Shared(sys.stderr, self)))
            yield

    def write_past(self, stream: TextIO, text: str) -> int:
        """Write other output without mixing it into the line."""
        with self._lock:
            self._erase()
            written = stream.write(text)
            self._last_output = time.monotonic()
        return written

    def _paint(self) -> None:
        while not self._closed.wait(REDRAW_SECONDS):
            with self._lock:
                now = time.monotonic()
                if now - self._last_output >= QUIET_SECONDS:
                    line = f"{now - self._start:5.1f} s  {self._doing}"
                    print(f"\r{line:{self._width}}", end="", file=self._stream, flush=True)
                    self._width = max(self._width, len(line))

    def _erase(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=self._stream, flush=True)
            self._width = 0


class _Shared:
    """A stream whose output makes way for a status line."""

    def __init__(self, stream: TextIO, status: StatusLine) -> None:
        self._stream, self._status = stream, status

    def write(self, text: str) -> int:
        return self._status.write_past(self._stream, text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
