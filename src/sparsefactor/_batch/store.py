"""Answers on disk, by the digest of their input.

This is what lets repeated inputs be factored once, and work go on behind a slow item, in constant
memory. Kept in a file, it also saves the answers that were ready but not yet due when a run died.
"""

from __future__ import annotations

import os
import sqlite3
import time
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager

from .._runtime.errors import InputError, LimitError

#: Marks the database as ours: "spf", then the version of its layout.
APPLICATION_ID = int.from_bytes(b"spf\x01")
#: A commit rewrites much of the index, so answers are saved together, this often.
COMMIT_SECONDS = 0.25


class WriteFailure(OSError):
    """The system refused to take results. Those written before are intact."""


class Store:
    """A table from keys to answers."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        self._due = 0.0

    def get(self, key: bytes) -> bytes | None:
        """The answer with this key, if there is one."""
        row = self._database.execute("SELECT answer FROM answers WHERE key = ?", (key,)).fetchone()
        return row[0] if row else None

    def put(self, answers: Iterable[tuple[bytes, bytes]]) -> None:
        """Add keys with their answers."""
        self._database.executemany("INSERT OR IGNORE INTO answers VALUES (?, ?)", answers)

    def clear(self) -> None:
        """Forget every answer."""
        self._database.execute("DELETE FROM answers")
        self._database.commit()

    def save(self) -> None:
        """Commit, unless that was done a moment ago."""
        if time.monotonic() >= self._due:
            self._database.commit()
            self._due = time.monotonic() + COMMIT_SECONDS


@contextmanager
def open_store(path: str = "") -> Iterator[Store]:
    """The store in a file, or a temporary one. A file is locked, and removed if left empty."""
    try:
        # A generator that holds the store may be resumed, or collected, in another thread.
        with closing(sqlite3.connect(path, timeout=0, check_same_thread=False)) as database:
            _prepare(database, path)
            try:
                yield Store(database)
            finally:
                database.commit()
                if path and not database.execute("SELECT 1 FROM answers LIMIT 1").fetchone():
                    database.close()
                    os.remove(path)
    except sqlite3.Error as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            raise InputError(f"another run is using {path}") from None
        if error.sqlite_errorcode == sqlite3.SQLITE_NOTADB:
            raise _not_ours(path) from None
        if path:
            raise WriteFailure(f"cannot write {path}: {error}") from None
        raise LimitError(f"cannot keep answers in a temporary file: {error}") from None


def _prepare(database: sqlite3.Connection, path: str) -> None:
    # The lock lasts until we close or die. It also spares the log its shared memory, which network
    # file systems lack.
    database.execute("PRAGMA locking_mode = EXCLUSIVE")
    database.execute("BEGIN EXCLUSIVE")
    if database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        if database.execute("SELECT 1 FROM sqlite_master").fetchone():
            raise _not_ours(path)
        database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        database.execute("CREATE TABLE answers (key BLOB UNIQUE, answer BLOB)")
    database.commit()
    database.execute(f"PRAGMA journal_mode = {'WAL' if path else 'OFF'}")
    database.execute("PRAGMA synchronous = NORMAL")


def _not_ours(path: str) -> InputError:
    return InputError(
        f"{path} is in the way, and is not a journal of ours; choose another --output"
    )
