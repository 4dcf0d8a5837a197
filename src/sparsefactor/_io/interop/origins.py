"""Variable names that remember where they came from."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Mapping
from typing import Any

from ..._algebra.fields import Field
from ..._runtime.errors import InputError


@dataclasses.dataclass(frozen=True, eq=False)
class Origin:
    """What it takes to hand an answer back in the user's own objects."""

    #: The SymPy value of each variable, and of any generator of the field that needs one.
    symbols: Mapping[str, Any] = dataclasses.field(default_factory=dict)
    #: The SymPy domain or python-flint context of the input, and the field that it was read as.
    ring: Any = None
    field: Field | None = None


class Name(str):
    """A name with its origin. It is a plain str to every algorithm, which so passes it along."""

    origin: Origin

    def __new__(cls, name: str, origin: Origin) -> Name:
        self = super().__new__(cls, name)
        self.origin = origin
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)


def _origins(names: Iterable[str]) -> list[Origin]:
    return list(dict.fromkeys(name.origin for name in names if isinstance(name, Name)))


def symbols_of(names: Iterable[str]) -> dict[str, Any]:
    """The SymPy values that these names remember."""
    symbols: dict[str, Any] = {}
    for origin in _origins(names):
        for name, value in origin.symbols.items():
            if symbols.setdefault(name, value) != value:
                raise InputError(f"two different SymPy objects both go by the name {name}")
    return symbols


def rings_of(names: Iterable[str], field: Field) -> list[Any]:
    """The SymPy domains and python-flint contexts over this field that the names remember."""
    return [origin.ring for origin in _origins(names) if origin.field == field]


def merged_names(names: Iterable[str]) -> dict[str, str]:
    """Each distinct name, mapped to a copy that remembers its origin if any does."""
    names = list(names)
    symbols_of(names)
    merged: dict[str, str] = {}
    for name in names:
        if not isinstance(merged.get(name), Name):
            merged[name] = name
    return merged
