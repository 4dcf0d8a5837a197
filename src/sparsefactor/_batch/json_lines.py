"""Read the entries of a JSON Lines file."""

from __future__ import annotations

import itertools
import json
import re
from collections.abc import Iterable, Iterator

from .._runtime.errors import InputError
from .entries import Entry, record_entry, refused

_NAME = re.compile(r"\.(jsonl|ndjson)(\.\w+)?$", re.IGNORECASE)
_START = re.compile(rb'\s*\{\s*"[^"\n]*"\s*:')


def is_json_lines(name: str, start: bytes) -> bool:
    """Whether a file's name or the start of its text says so."""
    return bool(_NAME.search(name) or _START.match(start))


def json_entries(pieces: Iterable[bytes]) -> Iterator[list[Entry]]:
    """The entries in each piece, which ends with a line."""
    numbers = itertools.count(1)
    for piece in pieces:
        numbered = zip(piece.splitlines(), numbers, strict=False)
        yield [_entry(text, line) for text, line in numbered if text.strip()]


def _entry(text: bytes, line: int) -> Entry:
    try:
        values = json.loads(text, parse_constant=str)
    except (ValueError, RecursionError) as error:
        cause = getattr(error, "msg", error)
        return refused(InputError(f"this line is not JSON: {cause}"), line, f":{line}")
    return record_entry(values if isinstance(values, dict) else {"polynomial": values}, line, "key")
