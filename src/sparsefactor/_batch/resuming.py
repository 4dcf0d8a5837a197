"""Check the lines that an earlier run left against the options and the inputs of this one."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterator

from .._runtime.errors import InputError
from .pipeline import Item
from .results import OPENING, VERSION, label, stem
from .sources import Origin

#: The bytes of a head up to the end of the digest of the options.
_OPTIONS_END = len(OPENING) + 8
_ID = re.compile(rb'"id": ("(?:[^"\\]|\\.)*"), ')


def stored_options(path: str) -> str:
    """The digest of the options in a result file, if it has one; InputError for any other file."""
    if not os.path.exists(path):
        return ""
    try:
        with open(path, "rb") as file:
            start = file.read(_OPTIONS_END)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if not OPENING.startswith(start[: len(OPENING)]):
        raise InputError(
            f"{path} exists and is not a batch result of version {VERSION}; choose another --output"
        )
    return start[len(OPENING) :].decode(errors="replace")


class EarlierLines:
    """Pairs each whole line of a result file with its item, which it takes from `items`."""

    def __init__(self, path: str, options: str, items: Iterator[Item[Origin]]) -> None:
        self._path, self._options, self._items = path, options, items
        #: How many whole lines there were so far, and their bytes.
        self.count = self.size = 0
        #: The item whose line was cut short, if any.
        self.torn: list[Item[Origin]] = []

    def __iter__(self) -> Iterator[tuple[Item[Origin], bytes]]:
        with open(self._path, "rb") as file:
            for number, line in enumerate(file, 1):
                item = next(self._items, None)
                if item is None or not self._belongs(line, item.label):
                    raise self._mismatch(number, line, item)
                if not line.endswith(b"\n"):
                    self.torn.append(item)
                    return
                self.count, self.size = number, self.size + len(line)
                yield item, line

    def _belongs(self, line: bytes, origin: Origin) -> bool:
        start = stem(self._options, origin)
        if not line.endswith(b"\n"):
            if line.startswith(start):
                self._has_place(line[len(start) :], origin)
            return start.startswith(line[: len(start)])
        return line.startswith(start) and (
            line.startswith(label(origin), len(start))
            or self._has_place(line[len(start) :], origin)
        )

    @staticmethod
    def _has_place(rest: bytes, origin: Origin) -> bool:
        """Whether the id differs at most in the path of the file, which is then kept."""
        position, stored = origin.entry.position, _ID.match(rest)
        if position is None or stored is None:
            return False
        earlier = json.loads(stored[1])
        if not earlier.endswith(position):
            return False
        origin.file.keep_name(earlier.removesuffix(position))
        return rest.startswith(label(origin).partition(b'", ')[2], stored.end())

    def _mismatch(self, number: int, line: bytes, item: Item[Origin] | None) -> InputError:
        if not (OPENING + self._options.encode()).startswith(line[:_OPTIONS_END]):
            cause = "was written with other options"
        elif item is None:
            cause = "has no input left to match"
        else:
            cause = f"is for another input than {item.label.id}, which has changed"
        return InputError(
            f"line {number} of {self._path} {cause}; "
            "choose another --output, or start again with --restart"
        )
