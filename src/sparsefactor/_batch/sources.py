"""The items of a batch, read from files, folders and standard input."""

from __future__ import annotations

import io
import itertools
import json
import os
import re
from collections.abc import Generator, Iterator, Sequence
from typing import Any, NamedTuple

from .._io.text import natural_order
from .._io.text.statements import Lines
from .._runtime.errors import Error, InputError
from . import streaming
from .pipeline import Item, digest

#: The keys under which a JSON line may hold its polynomial.
POLYNOMIAL_KEYS = ("polynomial", "poly", "expression", "text")

_JSON_NAME = re.compile(r"\.(jsonl|ndjson)(\.\w+)?$")
_JSON_START = re.compile(rb'\s*\{\s*"[^"\n]*"\s*:')


class Origin(NamedTuple):
    """Where an item came from."""

    #: Its id, and any name assigned to it, as members of a JSON object.
    label: bytes
    line: int
    #: None inside a JSON string, whose characters are not those of the file.
    column: int | None
    #: About how much of all the input has been read with this item, if its size is known.
    share: float | None

    @property
    def id(self) -> str:
        """The id, for a message."""
        return str(json.loads(b"{%s}" % self.label)["id"])

    def locate(self, line: int | None, column: int | None) -> dict[str, int]:
        """The place in the file of a place in the item's text."""
        if line is None or column is None or self.column is None:
            return {"line": self.line}
        line, column = streaming.shifted(self.line, self.column, line, column)
        return {"line": line, "column": column}


class _Entry(NamedTuple):
    label: dict[str, Any]
    line: int
    column: int | None
    work: bytes | Error


def input_files(names: Sequence[str], skip: Sequence[str]) -> list[str]:
    """The named files, and those below the named folders except hidden ones and `skip`."""
    ours = {os.path.realpath(path) for path in skip}
    files = []
    for name in names:
        if os.path.isdir(name):
            files += [path for path in _below(name) if os.path.realpath(path) not in ours]
        elif name != "-" and not os.path.exists(name):
            raise InputError(f"there is no file or folder {name}")
        elif os.path.realpath(name) in ours:
            raise InputError(f"{name} cannot be both an input and an output")
        else:
            files.append(name)
    return files


def _below(folder: str) -> Iterator[str]:
    for name in natural_order(name for name in os.listdir(folder) if name[0] != "."):
        path = os.path.join(folder, name)
        if os.path.isfile(path):
            yield path
        elif os.path.isdir(path) and not os.path.islink(path):  # a link could lead in a circle
            yield from _below(path)


def read_items(
    files: Sequence[str], lines: Lines, salt: str
) -> Generator[Item[Origin], None, None]:
    """Every polynomial, with a key that depends on `salt`. What cannot be read is an item too."""
    sized = all(name != "-" and os.path.isfile(name) for name in files)
    sizes = [os.path.getsize(name) if sized else 0 for name in files]
    total, behind, prefix = sum(sizes), 0, salt.encode()
    for name, size in zip(files, sizes, strict=True):
        for (label, line, column, work), offset in _file_entries(name, lines):
            share = min((behind + offset) / total, 1) if total else None
            key = digest(
                prefix + (work if isinstance(work, bytes) else b"!" + ascii(work).encode())
            )
            yield Item(Origin(json.dumps(label)[1:-1].encode(), line, column, share), key, work)
        behind += size


def _file_entries(name: str, lines: Lines) -> Iterator[tuple[_Entry, float]]:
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
    yield _Entry({"id": name}, 1, 1, failure), start


def _groups(name: str, file: io.BufferedReader, lines: Lines) -> Iterator[list[_Entry]]:
    """The entries of a file, a block at a time."""
    blocks = streaming.text_blocks(file)
    first = next(blocks, b"")
    blocks = itertools.chain([first], blocks)
    if _JSON_NAME.search(name) or _JSON_START.match(first):
        numbers = itertools.count(1)
        for piece in streaming.whole_lines(blocks):
            numbered = zip(piece.splitlines(), numbers, strict=False)
            yield [_json_entry(name, text, line) for text, line in numbered if text.strip()]
    else:
        last_line = 0
        for sources in streaming.split_blocks(blocks, lines):
            entries = []
            for s in sources:
                label = {"id": f"{name}:{s.line}" + f":{s.column}" * (s.line == last_line)}
                if s.name:
                    label["name"] = s.name
                entries.append(_Entry(label, s.line, s.column, b"\n" + s.text.encode()))
                last_line = s.line
            yield entries


def _json_entry(name: str, text: bytes, line: int) -> _Entry:
    values: Any = {}
    work: bytes | Error
    try:
        values = json.loads(text, parse_constant=str)
    except (ValueError, RecursionError) as error:
        work = InputError(f"this line is not JSON: {getattr(error, 'msg', error)}")
    else:
        values = values if isinstance(values, dict) else {"polynomial": values}
        polynomial = next((values[key] for key in POLYNOMIAL_KEYS if key in values), None)
        if type(polynomial) in (str, int):
            options = json.dumps([values.get("field"), values.get("variables")])
            work = f"{options}\n{polynomial}".encode(errors="replace")
        else:
            work = InputError('this line needs a "polynomial" that is a string')
    return _Entry({"id": values.get("id", f"{name}:{line}")}, line, None, work)
