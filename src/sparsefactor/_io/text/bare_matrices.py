"""The layouts of a file that holds just a matrix, brought to lists or to a, b; c, d."""

from __future__ import annotations

import re

from ..._runtime.errors import InputError
from .dialects import SAMPLE, translated
from .source import quoted

_INDEX_OR_COMMENT = re.compile(r"(?<=\w)\[[\w,]*\]|#.*")
_TWO_ROWS_OF_SEMICOLONS = re.compile(r";[^;\r\n]*[^;\s] *[\r\n]+[^;\r\n]+;")
#: In MATLAB's [a -b; c d], a space parts two entries unless an operator has one on both sides.
_SPACE_BETWEEN_ENTRIES = re.compile(r"(?<=[\w)]) (?= *(?:[\w(]|[-+]\S))")


def as_matrix(text: str) -> str:
    """The matrix as the kernel reads it, with every entry still on its line."""
    text = translated(text.encode(errors="replace")).decode()
    sample = _INDEX_OR_COMMENT.sub("", text[:SAMPLE])
    if "[" in sample or "{" in sample:
        return text if "," in text else _SPACE_BETWEEN_ENTRIES.sub(",", text)
    if "," in sample and ";" in sample and not _TWO_ROWS_OF_SEMICOLONS.search(sample):
        return text
    # Otherwise each line is a row, as spreadsheets save it.
    delimiter = next((mark for mark in "\t;" if mark in sample.strip()), ",")
    return "\n".join(_row(line, delimiter) for line in text.replace('"', " ").splitlines())


def _row(line: str, delimiter: str) -> str:
    entries = line.partition("#")[0].strip(delimiter + " ")
    if not entries or entries == "sep=":
        return ""
    if delimiter != "," and "," in _INDEX_OR_COMMENT.sub("", entries):
        message = f"the row {quoted(entries)} has a comma inside an entry; write a decimal point"
        raise InputError(message)
    return entries.replace(delimiter, ",") + ";"
