"""The items of a batch: the entries of its files, each with its digest and its id."""

from __future__ import annotations

import io
import itertools
import os
from collections.abc import Generator, Iterator, Sequence
from typing import Any, NamedTuple

from .._io.text.statements import Lines
from .._runtime.errors import Error, InputError
from . import streaming
from .entries import Entry, refused
from .files import InputFile
from .json_lines import is_json_lines, json_entries
from .pipeline import Item
from .spreadsheets import table_entries, table_layout
from .tasks import digest


class Origin(NamedTuple):
    """Where an item came from."""

    file: InputFile
    #: The entry without its text, so that many can wait behind a slow one.
    entry: Entry
    #: Of the options and the text.
    digest: bytes
    #: About how much of all the input has been read with this item, if its size is known.
    progress: float | None
    #: How many items its coefficients are spread over.
    shares: int = 1

    @property
    def id(self) -> Any:
        """Its own id, or else its place."""
        position = self.entry.position
        return self.entry.id if position is None else self.file.shown + position

    def locate(self, line: int | None, column: int | None) -> dict[str, int]:
        """The place in the file of a place in the item's text."""
        first_line, first_column = self.entry.line, self.entry.column
        if line is None or column is None or first_column is None:
            return {"line": first_line}
        return {"line": first_line + line - 1, "column": column + (first_column - 1) * (line == 1)}


def read_items(
    files: Sequence[InputFile], lines: Lines, salt: str
) -> Generator[Item[Origin], None, None]:
    """Every polynomial, with a key that depends on `salt`. What cannot be read is an item too."""
    sized = all(file.path != "-" and os.path.isfile(file.path) for file in files)
    sizes = [os.path.getsize(file.path) if sized else 0 for file in files]
    total, behind, prefix = sum(sizes), 0, salt.encode()
    for file, size in zip(files, sizes, strict=True):
        for entry, offset in _file_entries(file.path, lines):
            progress = min((behind + offset) / total, 1) if total else None
            key = digest(prefix + entry.work)
            origin = Origin(file, Entry(b"", *entry[1:]), key, progress)
            if entry.refusal is None:
                yield Item(origin, key, entry.work)
            else:  # the same text may be factored elsewhere in the batch
                yield Item(origin, digest(ascii(entry.refusal).encode()), entry.refusal)
        behind += size


def _file_entries(name: str, lines: Lines) -> Iterator[tuple[Entry, float]]:
    """Each entry, and about where in the file it ends."""
    start = 0
    try:
        with open(0 if name == "-" else name, "rb", closefd=name != "-") as file:
            for entries in _groups(name, file, lines):
                end = file.tell() if file.seekable() else 0
                for count, entry in enumerate(entries, 1):
                    yield entry, start + (end - start) * count / len(entries)
                start = end
    except OSError as error:
        failure: Error = InputError(f"cannot read {name}: {error.strerror or error}")
    except Error as error:
        failure = error
    else:
        return
    yield refused(failure, 1, "")._replace(column=1), start


def _groups(name: str, file: io.BufferedReader, lines: Lines) -> Iterator[list[Entry]]:
    """The entries of a file, a block at a time."""
    blocks = streaming.text_blocks(file)
    first = next(blocks, b"")
    blocks = itertools.chain([first], blocks)
    if is_json_lines(name, first):
        return json_entries(streaming.whole_lines(blocks))
    if layout := table_layout(name, first):
        return table_entries(streaming.whole_lines(blocks), layout)
    return _statement_entries(blocks, lines)


def _statement_entries(blocks: Iterator[bytes], lines: Lines) -> Iterator[list[Entry]]:
    last_line = 0
    for sources in streaming.split_blocks(blocks, lines):
        entries = []
        for s in sources:
            position = f":{s.line}:{s.column}" if s.line == last_line else f":{s.line}"
            entries.append(Entry(b"\n" + s.text.encode(), s.line, s.column, position, name=s.name))
            last_line = s.line
        yield entries
