"""The exceptions that sparsefactor raises."""

from __future__ import annotations

from typing import Any, TypeAlias

from .pickling import public

#: A `sparsefactor.Poly`, which is defined far above this layer.
_Poly: TypeAlias = Any


@public
class Error(Exception):
    """Base class of every error that sparsefactor raises."""


@public
class InputError(Error, ValueError):
    """The input or an argument is not valid. For text, `line` and `column` count from 1."""

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message, line, column)
        self.message = message
        self.line = line
        self.column = column

    def __str__(self) -> str:
        if self.line is None:
            return self.message
        return f"line {self.line}, column {self.column}: {self.message}"


@public
class LimitError(Error):
    """The work would exceed a limit. The message names it and says how to raise it.

    When `factor` raises it, the input equals `rest` times the product of `factors`.
    """

    #: Where `factor` stopped, as a `result.Unfinished`.
    _unfinished: Any = None

    @property
    def factors(self) -> tuple[tuple[_Poly, int], ...]:
        """The irreducible factors proved before the work stopped, with multiplicities."""
        return self._unfinished.factors if self._unfinished else ()

    @property
    def unfactored(self) -> tuple[tuple[_Poly, int], ...] | None:
        """What is left, as polynomials with powers; None if the input had not been read yet."""
        return self._unfinished.unfactored if self._unfinished else None

    @property
    def rest(self) -> _Poly | None:
        """`unfactored` multiplied out; InputError if that is not a polynomial."""
        return self._unfinished.rest if self._unfinished else None


@public
class Timeout(LimitError, TimeoutError):
    """The time allowed ran out. `factors` and `rest` hold what was done by then."""
