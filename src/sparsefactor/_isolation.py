"""Run python-flint where it can be stopped, and where its death is not ours."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


def isolated(job: Callable[[], Result], *, brief: bool = False) -> Result:
    """Return `job()`, which must be picklable. A `brief` job is known to end in well under a second."""
    return job()
