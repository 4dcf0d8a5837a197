"""Run chunks on the workers of a Dask scheduler."""

from __future__ import annotations

import logging
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from .._io.text.source import warn
from .._runtime.errors import Error, InputError
from .backends import Backend, borrowed

#: How long to wait for a scheduler to answer.
CONNECT_SECONDS = 10
#: A busy scheduler may be silent for a while. One that is silent for this long counts as lost.
SILENCE_SECONDS = 60
#: A cluster grows as its queued jobs start, so we count its threads again this often.
RECOUNT_SECONDS = 2
#: Workers that were started just now have joined by then.
JOINING_SECONDS = 3


def client_of(executor: object) -> Any:
    """The Dask client that this is or that it submits to; None for any other executor."""
    client = getattr(executor, "_client", executor)
    return client if hasattr(client, "get_executor") and hasattr(client, "nthreads") else None


def on_cluster(executor: Any, jobs: int | None = None) -> Backend:
    """A Dask client or its executor. The batch is as wide as the cluster, or at most `jobs`."""
    client = client_of(executor)
    threads = _ThreadCount(client)
    if executor is client:  # its own futures are of another kind
        executor = client.get_executor(pure=False)
    return borrowed(executor, lambda: min(threads(), jobs) if jobs else threads())


@contextmanager
def cluster(address: str) -> Iterator[Backend]:
    """The workers of the scheduler at an address, or named in a scheduler file."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install distributed") from None
    dask: Any = distributed
    where = {"scheduler_file" if os.path.isfile(address) else "address": address}
    # Dask logs a traceback for each lost connection, where we give one line.
    logging.disable(logging.CRITICAL)
    try:
        try:
            if "address" in where:  # a client made from a malformed one hangs when it is collected
                dask.comm.get_address_host(address)
            client = dask.Client(**where, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        try:
            yield on_cluster(client)
        finally:
            with suppress(Exception):  # the scheduler may have gone
                client.close(timeout=RECOUNT_SECONDS)
    finally:
        logging.disable(logging.NOTSET)


class _ThreadCount:
    """Counts a cluster's threads, and so notices when its workers or its scheduler have gone."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._address = getattr(client.scheduler, "address", "its address")
        self._count, self._due = 0, 0.0
        self._staffed = time.monotonic()
        self._warned = False

    def __call__(self) -> int:
        if self._client.status != "running":
            raise self._lost()
        now = time.monotonic()
        if now >= self._due:
            self._count, self._due = self._ask(), now + RECOUNT_SECONDS
            if self._count:
                self._staffed, self._warned = now, False
            elif not self._warned and now - self._staffed >= JOINING_SECONDS:
                self._warned = True
                warn(f"the Dask scheduler at {self._address} has no workers; waiting for one")
        return max(self._count, 1)

    def _ask(self) -> int:
        try:
            counts = self._client.sync(
                self._client.scheduler.ncores, callback_timeout=SILENCE_SECONDS
            )
        except Exception:
            raise self._lost() from None
        return int(sum(counts.values()))

    def _lost(self) -> Error:
        return Error(f"lost the connection to the Dask scheduler at {self._address}")
