"""The stored form of a polynomial: plain Python values, led by a version number."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._algebra.terms import Terms
from .._io import interop
from .._io.text import read_field
from .._runtime.errors import InputError

VERSION = 1


def dump(f: Terms, variables: Sequence[str]) -> tuple[Any, ...]:
    """A value that `load` turns back into the polynomial, on any machine."""
    size = f.exponents.itemsize
    return (
        VERSION,
        f.field.name,
        tuple(map(str, variables)),
        interop.symbols_of(variables),
        (len(f), size, f.limbs.shape[-1]),
        f.exponents.astype(f"<u{size}", copy=False).tobytes(),
        f.limbs.astype("<u8", copy=False).tobytes(),
        f.denominator,
    )


def load(state: tuple[Any, ...]) -> tuple[Terms, tuple[str, ...]]:
    """The terms and variables that `dump` stored."""
    if state[0] != VERSION:
        raise InputError(f"this pickle has format {state[0]}; a newer sparsefactor can read it")
    _, spelling, names, symbols, (count, size, width), exponents, limbs, denominator = state
    field = read_field(spelling)
    terms = Terms(
        field,
        np.frombuffer(exponents, f"<u{size}").astype(f"u{size}").reshape(count, len(names)),
        np.frombuffer(limbs, "<u8").astype(np.uint64).reshape(count, field.degree, width),
        denominator,
    )
    origin = interop.Origin(symbols)
    return terms, tuple(interop.Name(name, origin) for name in names) if symbols else names
