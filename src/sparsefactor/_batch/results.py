"""The result file: one JSON line for each input, in input order.

Every line starts with a head that the options and the input fix, so the file needs no header and
no companion: whether it belongs to a run can be checked line by line, even on a torn last line.
"""

from __future__ import annotations

import json
import sqlite3
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from typing import BinaryIO

from .._runtime.errors import InputError
from .pipeline import Item
from .sources import Origin

#: The version of the lines. It changes if a field is removed or changes its meaning.
VERSION = 1

_OPENING = b'{"version": %d, "options": "' % VERSION
_ERROR = b'"error": {'


class ResultFile:
    """An output file, open for reading and appending, and the tally of its lines."""

    def __init__(self, file: BinaryIO, options: str) -> None:
        self._file = file
        self._opening = _OPENING + options.encode() + b'", '
        self.lines = 0
        self.failures: Counter[str] = Counter()
        self.first_failure = ""
        self.warned = 0
        #: Where the last line's input came from.
        self.latest: Origin | None = None

    def _head(self, origin: Origin, key: bytes) -> bytes:
        return b'%s"input": "%s", %s, ' % (self._opening, key.hex().encode(), origin.label)

    def resume(self, items: Iterator[Item[Origin]]) -> list[Item[Origin]]:
        """Take the items that have their lines. Return the one whose line was torn, if any."""
        for line in self._read():
            item = next(items, None)
            head = item and self._head(item.label, item.key)
            if item is None or head is None or not (line.startswith(head) or head.startswith(line)):
                raise InputError(self._mismatch(line, item))
            if not line.endswith(b"\n"):
                self._file.truncate(self._file.tell() - len(line))
                return [item]
            self._count(item.label, line, len(head))
        return []

    def clear(self) -> None:
        """Drop the lines of an earlier batch."""
        self._file.truncate(0)

    def append(self, origin: Origin, key: bytes, answer: bytes) -> None:
        """Write the line for an input. An error's position becomes that in the input file."""
        if answer.startswith(_ERROR, 1):
            error = json.loads(answer)["error"]
            place = origin.locate(error.pop("line", None), error.pop("column", None))
            answer = json.dumps({"error": error | place}).encode()
        head = self._head(origin, key)
        text = head + answer[1:] + b"\n"
        self._file.write(text)
        self._count(origin, text, len(head))

    def distinct_factors(self) -> Iterator[tuple[int, str]]:
        """Each factor, after the number of inputs that have it; the commonest come first."""
        records = map(json.loads, self._read())
        factors = ((g["polynomial"],) for record in records for g in record.get("factors", ()))
        with closing(sqlite3.connect("")) as database:  # it sorts on disk what memory cannot hold
            database.execute("CREATE TABLE factors (text)")
            database.executemany("INSERT INTO factors VALUES (?)", factors)
            yield from database.execute(
                "SELECT count(*), text FROM factors GROUP BY text "
                "ORDER BY 1 DESC, length(text), text"
            )

    def _read(self) -> Iterator[bytes]:
        self._file.seek(0)
        return iter(self._file)

    def _count(self, origin: Origin, line: bytes, start: int) -> None:
        self.lines += 1
        self.latest = origin
        self.warned += line.endswith(b'"]}\n')  # only the warnings are a closing list of strings
        if line.startswith(_ERROR, start):
            error = json.loads(line)["error"]
            self.failures[error["kind"]] += 1
            self.first_failure = self.first_failure or f"{origin.id}: {error['message']}"

    def _mismatch(self, line: bytes, item: Item[Origin] | None) -> str:
        if not self._opening.startswith(line[: len(self._opening)]):
            cause = "was written with other options"
        elif item is None:
            cause = "has no input left to match"
        else:
            cause = f"is for another input than {item.label.id}, which has changed"
        return (
            f"line {self.lines + 1} of {self._file.name} {cause}; "
            "choose another --output, or start again with --restart"
        )


def require_ours(file: BinaryIO) -> None:
    """Refuse a file that neither is empty nor starts as a result file does."""
    file.seek(0)
    if not _OPENING.startswith(file.read(len(_OPENING))):
        raise InputError(
            f"{file.name} exists and is not a batch result of version {VERSION}; "
            "choose another --output"
        )
