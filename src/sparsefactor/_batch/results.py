"""The result file: one JSON line for each input, in input order.

Every line starts with a head that the options and the input fix, so the file needs no header and
no companion: whether it belongs to a run can be checked line by line, even on a torn last line.
"""

from __future__ import annotations

import json
import os
import shutil
import sqlite3
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager

from .._runtime.errors import InputError
from .sources import Origin
from .store import WriteFailure

#: The version of the lines. It changes if a field is removed or changes its meaning.
VERSION = 1
#: Lines are written together, but never more than this waits.
HELD_BYTES = 1 << 20

OPENING = b'{"version": %d, "options": "' % VERSION
#: What follows the head in the line of an item that failed.
_ERROR = b'"error": {'


def stem(options: str, origin: Origin) -> bytes:
    """The start of an item's head, which does not depend on the path of its file."""
    return b'%s%s", "input": "%s", ' % (OPENING, options.encode(), origin.digest.hex().encode())


def label(origin: Origin) -> bytes:
    """The rest of the head: the id, and any name."""
    name = origin.entry.name
    named = f'"name": {json.dumps(name)}, ' if name else ""
    return f'"id": {json.dumps(origin.id)}, {named}'.encode()


def is_failure(line: bytes) -> bool:
    """Whether a line holds an error in place of a result."""
    return _ERROR in line and "error" in json.loads(line)


class Tally:
    """What the lines of a file hold."""

    def __init__(self) -> None:
        self.lines = self.warned = self.at_points = 0
        self.failures: Counter[str] = Counter()
        self.first_failure = self.first_warning = ""

    def count(self, line: bytes) -> None:
        """Take one more line into account. Only an unusual one is parsed."""
        self.lines += 1
        self.at_points += b'"verified": "at points"' in line
        if _ERROR not in line and not line.endswith(b'"]}\n'):
            return
        record = json.loads(line)
        if "error" in record:
            self.failures[record["error"]["kind"]] += 1
            self.first_failure = self.first_failure or _about(record, record["error"]["message"])
        if "warnings" in record:
            self.warned += 1
            self.first_warning = self.first_warning or _about(record, record["warnings"][0])


def _about(record: dict[str, object], message: str) -> str:
    name = f" ({record['name']})" if "name" in record else ""
    return f"{record['id']}{name}: {message}"


class ResultFile:
    """An output file, open for appending, and the tally of its lines."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.tally = Tally()
        self._unwritten = bytearray()
        try:
            self._file = open(path, "ab", buffering=0)  # noqa: SIM115
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror}") from None

    def append(self, options: str, origin: Origin, answer: bytes) -> None:
        """Add the line for an input. An error's position becomes that in the input file."""
        if origin.entry.warnings or answer.startswith(_ERROR, 1):
            values = json.loads(answer)
            if error := values.get("error"):
                error |= origin.locate(error.pop("line", None), error.pop("column", None))
            if origin.entry.warnings:
                values["warnings"] = [*origin.entry.warnings, *values.pop("warnings", ())]
            answer = json.dumps(values).encode()
        self.append_line(b"%s%s%s\n" % (stem(options, origin), label(origin), answer[1:]))

    def append_line(self, line: bytes) -> None:
        """Add a whole line."""
        self._unwritten += line
        self.tally.count(line)
        if len(self._unwritten) > HELD_BYTES:
            self.flush()

    def flush(self, to_disk: bool = False) -> None:
        """Write the lines added so far."""
        with self._writing():
            while self._unwritten:
                del self._unwritten[: os.write(self._file.fileno(), self._unwritten)]
            if to_disk:
                os.fsync(self._file.fileno())

    def truncate(self, size: int) -> None:
        """Drop all but the first bytes of the file."""
        with self._writing():
            self._file.truncate(size)

    def replace(self, path: str) -> None:
        """Take the place of another file, and go on there."""
        self.flush(to_disk=True)
        with self._writing():
            shutil.copymode(path, self.path)
            os.replace(self.path, os.path.realpath(path))
        self.path = path

    def close(self) -> None:
        """Release the file."""
        self._file.close()

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise WriteFailure(f"cannot write {self.path}: {error.strerror}") from None


def distinct_factors(path: str) -> Iterator[tuple[int, str]]:
    """Each factor, after the number of inputs that have it; the commonest come first."""

    def factors(line: bytes) -> set[str]:
        record = json.loads(line)
        parts = record.get("terms", [record])
        return {g["polynomial"] for part in parts for g in part.get("factors", ())}

    # The database sorts on disk what memory cannot hold.
    with open(path, "rb") as file, closing(sqlite3.connect("")) as database:
        database.execute("CREATE TABLE factors (text)")
        rows = ((text,) for line in file for text in factors(line))
        database.executemany("INSERT INTO factors VALUES (?)", rows)
        yield from database.execute(
            "SELECT count(*), text FROM factors GROUP BY text ORDER BY 1 DESC, length(text), text"
        )
