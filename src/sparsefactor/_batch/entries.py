"""One entry of an input file, and what the keys of a JSON line or the columns of a table mean."""

from __future__ import annotations

import difflib
import json
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from .._io.text.source import quoted
from .._runtime.errors import Error, InputError

#: The keys under which a record may hold its polynomial; the first that it has is read.
POLYNOMIAL_KEYS = ("polynomial", "poly", "expression", "text")
KEYS = ("id", "field", "variables", *POLYNOMIAL_KEYS)

#: Keys that change the answer, with other systems' words for them. To ignore a misspelling of
#: one would give the answer to another question.
_DECISIVE = {
    "field": ("modulus", "mod", "characteristic", "char", "prime", "domain", "ring", "extension"),
    "variables": ("vars", "gens", "generators", "symbols"),
}
#: Two swapped letters of "field" score 0.8, and "file" scores less.
_LIKENESS = 0.75


class Entry(NamedTuple):
    """A polynomial as its file gives it."""

    #: Its own field and variables in JSON, if it is a record; then a line break and its text.
    work: bytes
    line: int
    #: None inside a JSON string or a cell, whose characters are not those of the file.
    column: int | None = None
    #: What follows the name of the file in its id; None if it has an `id` of its own.
    position: str | None = None
    id: Any = None
    name: str | None = None
    warnings: tuple[str, ...] = ()
    #: Why it is not to be factored.
    refusal: Error | None = None


def refused(error: Error, line: int, position: str | None) -> Entry:
    """An entry that has no text. The error stands for that in its digest."""
    return Entry(b"!" + ascii(error).encode(), line, position=position, refusal=error)


def record_entry(values: Mapping[str, Any], line: int, noun: str) -> Entry:
    """The entry for a JSON object or a row, whose keys messages call by `noun`."""
    position = None if "id" in values else f":{line}"
    key = next((key for key in POLYNOMIAL_KEYS if key in values), None)
    warnings, mistake = _doubts(tuple(values), key, noun)
    if key is None or type(values[key]) not in (str, int):
        entry = refused(
            InputError('this line needs a "polynomial" that is a string'), line, position
        )
        return entry._replace(id=values.get("id"), warnings=warnings)
    options = json.dumps([values.get("field"), values.get("variables")])
    work = f"{options}\n{values[key]}".encode(errors="replace")
    refusal = InputError(mistake) if mistake else None
    return Entry(work, line, None, position, values.get("id"), None, warnings, refusal)


@lru_cache(maxsize=64)
def _doubts(keys: tuple[str, ...], read: str | None, noun: str) -> tuple[tuple[str, ...], str]:
    """A warning for each key that is ignored, and an error if one of them must not be."""
    warnings, mistake = [], ""
    for key in keys:
        if key in ("id", read, *_DECISIVE):
            continue
        meant = _meant(key)
        advice = f'; did you mean "{meant}"?' if meant else ""
        if meant in _DECISIVE and meant not in keys:
            mistake = mistake or f"unknown {noun} {quoted(key)}{advice}"
        else:
            warnings.append(f"the {noun} {quoted(key)} is ignored{advice * (meant not in keys)}")
    return tuple(warnings), mistake


def _meant(key: str) -> str | None:
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", key).casefold())
    for known, synonyms in _DECISIVE.items():
        if known in words or "".join(words) in synonyms:
            return known
    if key in KEYS:  # a second polynomial
        return None
    return next(iter(difflib.get_close_matches("".join(words), KEYS, 1, _LIKENESS)), None)
