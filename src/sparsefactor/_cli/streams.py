"""Write a command's results and messages."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, BinaryIO

from .._runtime.errors import InputError

_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def say(*lines: str) -> None:
    """Write a message to standard error. Input quoted in it cannot steer the terminal."""
    text = _CONTROL_CHARACTER.sub(lambda match: ascii(match[0])[1:-1], "\n".join(lines))
    print(f"sparsefactor: {text}", file=sys.stderr)


def json_line(record: dict[str, Any]) -> str:
    """One line of JSON, with its line break."""
    import json

    return json.dumps(record) + "\n"


def print_json(record: dict[str, Any]) -> None:
    """Write one line of JSON to standard output."""
    print(json_line(record), end="", flush=True)


def refuse_compressed_name(path: str) -> None:
    """Raise InputError if an output would pass for a compressed file."""
    if path.endswith((".gz", ".bz2", ".xz")):
        raise InputError(f"the output is not compressed, so it should not be named {path}")


class Output:
    """Standard output, or a file that takes each answer whole as soon as it is finished.

    What the file held is dropped only when the first answer is ready.
    """

    def __init__(self, path: str | None, inputs: Sequence[str]) -> None:
        self.path = None if path == "-" else path
        self._file: BinaryIO | None = None
        self._size = 0
        self._is_new = False
        if self.path is None:
            return
        refuse_compressed_name(self.path)
        self._is_new = not os.path.lexists(self.path)
        if os.path.isfile(self.path) and any(_is_read(self.path, name) for name in inputs):
            raise InputError(f"{self.path} cannot be both an input and the output")
        try:
            self._file = open(self.path, "ab", buffering=0)  # noqa: SIM115
        except OSError as error:
            raise self._failure(error) from None

    def write(self, text: str) -> None:
        """Write all of the text, or raise and leave none of it in the file."""
        if self._file is None:
            print(text, end="", flush=True)
            return
        data = memoryview(text.encode(errors="replace"))
        try:
            if data and not self._size:
                self._cut_back()
            written = 0
            while written < len(data):
                written += self._file.write(data[written:])
        except BrokenPipeError:
            raise
        except OSError as error:
            with suppress(OSError):
                self._cut_back()
            raise self._failure(error) from None
        self._size += written

    def close(self) -> None:
        """Release the file, and remove one that was made for nothing."""
        if self._file is not None:
            self._file.close()
            if self._is_new and not self._size:
                os.remove(self._file.name)

    def _cut_back(self) -> None:
        if self._file is not None and os.path.isfile(self._file.name):
            self._file.truncate(self._size)

    def _failure(self, error: OSError) -> InputError:
        return InputError(f"cannot write {self.path}: {error.strerror}")


def _is_read(path: str, name: str) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.stat(0 if name == "-" else name))
    except OSError:
        return False
