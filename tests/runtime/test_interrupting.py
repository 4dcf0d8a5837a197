"""Stopping Python code that has no checkpoints."""

import time
from contextlib import suppress

import pytest

from sparsefactor._runtime.control import supervised
from sparsefactor._runtime.errors import Timeout
from sparsefactor._runtime.interrupting import interruptible


def test_a_strike_that_is_swallowed_is_repeated():
    def spin():
        for _ in range(2000):
            time.sleep(0.01)

    def job():
        with suppress(BaseException):  # as Python does in a finaliser
            spin()
        spin()

    with pytest.raises(Timeout), supervised(timeout=0):
        interruptible(job)
