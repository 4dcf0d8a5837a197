"""Adjustable bounds on the size of the work."""

from __future__ import annotations

from contextvars import ContextVar
from dataclasses import dataclass, fields

from .errors import InputError, LimitError
from .pickling import public

#: Exponents are stored in machine words, so this bound cannot be raised.
MAX_EXPONENT = 2**63 - 1


@public
@dataclass(frozen=True, kw_only=True)
class Limits:
    """Bounds beyond which work is refused with a LimitError; use as a `with` block.

    Examples:
        >>> with Limits(terms=10**9):
        ...     current_limits().terms
        1000000000
    """

    #: Terms in one polynomial that we compute.
    terms: int = 50_000_000
    #: Bits in one integer.
    bits: int = 2**26
    #: Degree in one variable, for steps that hold a coefficient for every power.
    degree: int = 100_000
    #: Depth of brackets in text.
    nesting: int = 100_000
    #: Bytes in one array of terms or of series coefficients.
    memory: int = 4 << 30

    def __post_init__(self) -> None:
        for limit in fields(self):
            value = getattr(self, limit.name)
            if type(value) is not int or value < 1:
                raise InputError(f"the limit {limit.name} must be a positive integer")

    def __enter__(self) -> Limits:
        _stack.set((*_stack.get(), self))
        return self

    def __exit__(self, *_: object) -> None:
        _stack.set(_stack.get()[:-1])


_stack: ContextVar[tuple[Limits, ...]] = ContextVar("limits", default=(Limits(),))


def current_limits() -> Limits:
    """The limits in force in this thread or task."""
    return _stack.get()[-1]


def exceeded(limit: str, what: str, advice: str = "") -> LimitError:
    """The error to raise when `what` is over the limit of that name."""
    return LimitError(
        f"{what} is over the limit {limit}={getattr(current_limits(), limit)}; "
        f"raise it with --limit {limit}=N or `with sparsefactor.Limits({limit}=N)`"
        + (f"; {advice}" if advice else "")
    )


def require_within(limit: str, needed: int, what: str, advice: str = "") -> None:
    """Raise a LimitError about `what` if `needed` is over the limit of that name."""
    if needed > getattr(current_limits(), limit):
        raise exceeded(limit, what, advice)
