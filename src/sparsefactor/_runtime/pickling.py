"""Decorators that make pickles name places which never move, whatever happens to the folders."""

from __future__ import annotations

from typing import TypeVar

Named = TypeVar("Named")


def public(definition: Named) -> Named:
    """Pickles, and tracebacks too, name this as a member of the package itself."""
    definition.__module__ = "sparsefactor"
    return definition


def stored(definition: Named) -> Named:
    """Pickles name this as a member of `_stored`, whose table must list it."""
    definition.__module__ = "sparsefactor._stored"
    return definition
