"""Read the rows of CSV and TSV files, as spreadsheets save them."""

from __future__ import annotations

import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._io.text.source import warn
from .._runtime.errors import InputError
from .entries import KEYS, POLYNOMIAL_KEYS, Entry, record_entry

DELIMITERS = "\t;,|"
#: A title, notes and empty rows may stand above the header, which is among this many rows.
SAMPLE_ROWS = 30
#: The csv module's own bound on a cell, 128 kB, is small for a polynomial.
LONGEST_CELL = 2**31 - 1
#: Rows handed on together.
GROUP_ROWS = 1000

_NAME = re.compile(r"\.(csv|tsv|tab)(\.(gz|bz2|xz))?$", re.IGNORECASE)
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?\W*')
_HEADINGS = {"polynomials": "polynomial", "expressions": "expression", "expr": "expression"}
#: In a table with no "id", the first of these is the id.
_ID_HEADINGS = ("name", "label", "key", "identifier", "no", "nr", "number", "index", "#", "")
#: An id may have a hyphen, but hardly one of these.
_OPERATOR = re.compile(r"[+*^]| - ")
_INNERMOST_BRACKETS = re.compile(r"[(\[{][^()\[\]{}]*[)\]}]")
_ERROR_VALUE = re.compile(r"#[A-ZÀ-Þ/0¿¡]{2,12}[?!]?|Err:\d+")
#: What a spreadsheet makes of a whole number of 12 digits or more.
_ROUNDED = re.compile(r"-?\d[.,]\d+E\+\d\d+")
#: The two ways to keep a spreadsheet from taking -x + 1 for a formula.
_GUARDED = re.compile(r"""'([-+][^']*)|="([^"]*)\"""")


class Layout(NamedTuple):
    """How a table is to be read."""

    delimiter: str
    #: The key for each column.
    keys: list[str]
    #: The line of the header, or 0 without one.
    header_line: int


def table_layout(name: str, start: bytes) -> Layout | None:
    """The layout of a file with this name and start; None if it is ordinary text."""
    named = bool(_NAME.search(name))
    lines = [line.decode(errors="replace") for line in start.splitlines(True)[:SAMPLE_ROWS]]
    stated = _SEPARATOR_LINE.fullmatch(lines[0]) if lines else None
    if not (named or stated):  # then only a header at the very top tells a table from text
        lines = lines[:1]
    csv.field_size_limit(LONGEST_CELL)
    samples = {d: list(_rows(lines, d)) for d in (stated[1] if stated else DELIMITERS)}
    headers = [
        Layout(delimiter, keys, line)
        for delimiter, rows in samples.items()
        for line, cells in rows
        if set(keys := _keys(cells)) & set(POLYNOMIAL_KEYS) and (named or "id" in keys)
    ]
    if headers:
        return _checked(max(headers, key=lambda layout: len(set(layout.keys) & set(KEYS))))
    return _guessed(name, samples) if named else None


def _rows(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty, after the line where it starts."""
    reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
    for row in reader:
        cells = [cell.strip() for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield line, cells
        line = reader.line_num + 1


def _keys(cells: list[str]) -> list[str]:
    keys = []
    for cell in cells:
        word = cell.strip("#':* \u200b").casefold()
        word = _HEADINGS.get(word, word)
        keys.append(word if word in KEYS else cell)
    if "id" not in keys:
        others = (i for i, key in enumerate(keys) if key.rstrip(".").casefold() in _ID_HEADINGS)
        if (column := next(others, None)) is not None:
            keys[column] = "id"
    return keys


def _checked(layout: Layout) -> Layout:
    for key in KEYS:
        if layout.keys.count(key) > 1:
            raise InputError(f'two columns are named "{key}"', layout.header_line, 1)
    return layout


def _guessed(name: str, samples: dict[str, list[tuple[int, list[str]]]]) -> Layout | None:
    """The layout of a table in which no column has a name that we know for the polynomials."""

    def divided(delimiter: str) -> int:
        texts = (delimiter.join(cells) for _, cells in samples[delimiter] if len(cells) > 1)
        return sum(delimiter in _outside_brackets(text) for text in texts)

    delimiter = max(samples, key=divided)
    rows = [(line, cells) for line, cells in samples[delimiter] if len(cells) > 1]
    is_ids = [[cell.casefold() for cell in cells] for _, cells in samples[delimiter][:1]] == [
        ["id"]
    ]
    if not divided(delimiter) and not is_ids:
        return None
    columns = {i for _, cells in rows for i, cell in enumerate(cells) if _OPERATOR.search(cell)}
    if len(columns) != 1 or max(len(cells) for _, cells in rows) > 2:
        raise InputError(
            'cannot tell which column holds the polynomials; name it "polynomial" in a header '
            'row, and any column of ids "id"'
        )
    (column,) = columns
    line, first = rows[0]
    is_header = not _OPERATOR.search(first[column]) and not re.search(r"[-/\d]", first[column])
    warn(
        f'no column of {name} is named "polynomial", so column {column + 1} is read as the '
        f"polynomials and the other as their ids, from line {line + is_header} on"
    )
    keys = ["id", "polynomial"] if column else ["polynomial", "id"]
    return Layout(delimiter, keys, line if is_header else line - 1)


def _outside_brackets(text: str) -> str:
    count = 1
    while count:
        text, count = _INNERMOST_BRACKETS.subn("", text)
    return text


def table_entries(pieces: Iterable[bytes], layout: Layout) -> Iterator[list[Entry]]:
    """The entries in the pieces of a table, each of which ends with a line."""
    lines = (line for piece in pieces for line in io.StringIO(piece.decode(), newline=""))
    entries = (
        _entry(cells, line, layout)
        for line, cells in _rows(lines, layout.delimiter)
        if line > layout.header_line and not _is_remark(cells, layout)
    )
    yield from iter(lambda: list(itertools.islice(entries, GROUP_ROWS)), [])


def _is_remark(cells: list[str], layout: Layout) -> bool:
    """Whether a row is a comment, or the header again, as when files are joined."""
    if len(cells) == 1 and cells[0].startswith("# "):
        return True
    return cells[-1].isalpha() and _keys([c.lstrip("\ufeff") for c in cells]) == layout.keys


def _entry(cells: list[str], line: int, layout: Layout) -> Entry:
    values = {key: _unguarded(cell) for key, cell in zip(layout.keys, cells, strict=False) if cell}
    text = next((values[key] for key in POLYNOMIAL_KEYS if key in values), "")
    entry = record_entry(values, line, "column")
    if len(cells) > len(layout.keys):
        problem = (
            f"this row has {len(cells)} cells and the table {len(layout.keys)} columns; "
            f"put a cell that holds {layout.delimiter!r} in quotation marks"
        )
    elif not text:
        problem = "this row has no polynomial"
    elif _ERROR_VALUE.fullmatch(text):
        problem = (
            f"the spreadsheet took this cell for a formula and saved {text}; format it as text"
        )
    elif _ROUNDED.fullmatch(text):
        problem = f"the spreadsheet has rounded this number to {text}; format its cell as text"
    elif "\n" in text and layout.delimiter in _outside_brackets(text):
        problem = "a quotation mark in this row is not closed, so the cell runs into the next rows"
    else:
        return entry
    return entry._replace(refusal=InputError(problem))


def _unguarded(cell: str) -> str:
    match = _GUARDED.fullmatch(cell) if cell[0] in "'=" else None
    return match[1] or match[2] if match else cell
