"""The text of a batch's progress bar."""

from __future__ import annotations

import time

BAR_WIDTH = 20


class Gauge:
    """Measures the rate from the moment it is made, when `done` items make up `share` of all."""

    def __init__(self, done: int = 0, share: float = 0.0) -> None:
        self._start = time.monotonic()
        self._done_before, self._share_before = done, share

    @property
    def seconds(self) -> float:
        """The time so far."""
        return max(time.monotonic() - self._start, 1e-9)

    def line(self, done: int, share: float | None) -> str:
        """The count and the rate; with the share that is done, also a bar and the time left."""
        rate = (done - self._done_before) / self.seconds
        counts = f"{done:,} done, {rate:,.{0 if rate >= 10 else 2}f}/s"
        if share is None:
            return counts
        bar = f"[{'#' * int(share * BAR_WIDTH):{BAR_WIDTH}}] {int(100 * share):3}%  {counts}"
        if share <= self._share_before:
            return bar
        minutes, seconds = divmod(
            round(self.seconds * (1 - share) / (share - self._share_before)), 60
        )
        return f"{bar}, {minutes // 60}:{minutes % 60:02}:{seconds:02} left"
