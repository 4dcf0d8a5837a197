"""Variable names that remember where they came from."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .._errors import InputError


class Name(str):
    """A name with the SymPy `symbol` or the python-flint `context` that it was read from.

    It is a str to every algorithm, so answers return in the user's own symbols at no cost.
    """

    symbol: Any
    context: Any

    def __new__(cls, name: str, symbol: Any = None, context: Any = None) -> Name:
        self = super().__new__(cls, name)
        self.symbol, self.context = symbol, context
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)


def symbols_of(names: Iterable[str]) -> dict[str, Any]:
    """The SymPy symbols of those names that have one."""
    return {str(n): n.symbol for n in names if isinstance(n, Name) and n.symbol is not None}


def merged_names(names: Iterable[str]) -> dict[str, str]:
    """Each distinct name, mapped to a copy that remembers its origin if any does."""
    merged: dict[str, str] = {}
    for name in names:
        known = merged.setdefault(name, name)
        if not isinstance(name, Name) or known is name:
            continue
        if not isinstance(known, Name) or (known.symbol is None and name.symbol is not None):
            merged[name] = name
        elif name.symbol is not None and name.symbol != known.symbol:
            raise InputError(f"two different SymPy symbols are both called {name}")
    return merged
