"""The exceptions that sparsefactor raises."""

from __future__ import annotations


class Error(Exception):
    """Base class of every error that sparsefactor raises."""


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


class LimitError(Error):
    """The work would exceed a limit. The message names it and says how to raise it."""


class Timeout(LimitError, TimeoutError):
    """The time allowed ran out."""
