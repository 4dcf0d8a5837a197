"""What is done to each item. Items and answers are bytes, which cost the parent next to nothing."""

from __future__ import annotations

import json
import pickle
import re
import warnings
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, NamedTuple

from .._algebra.expression import Expression
from .._api.factor import factor
from .._api.low_degree import low_degree_factors
from .._io.text import Source
from .._runtime.errors import Error, InputError, LimitError, Timeout
from .._runtime.limits import Limits
from .._types.poly import PolyLike, as_expression
from .._types.result import record


class Reply(NamedTuple):
    """What became of a chunk of items."""

    #: The answers to the first few, and always to an item that came alone.
    answers: list[bytes]
    seconds: float = 0.0
    #: How many of the items after those may be slow or fatal, and so must each come alone.
    suspects: int = 0


@dataclass(frozen=True, kw_only=True)
class Task(ABC):
    """The options of a batch. The time-out and the limits apply to each item by itself."""

    field: str | None
    variables: tuple[str, ...] | None
    method: str
    timeout: float | None
    limits: Limits

    @abstractmethod
    def answer(self, item: bytes) -> bytes:
        """The answer for an item, or raise."""

    @abstractmethod
    def failure(self, error: Error) -> bytes:
        """The answer for an item that failed."""

    def out_of_time(self) -> Timeout:
        """The error for an item that took too long, however it was stopped."""
        return Timeout(f"no answer in {self.timeout:g} s; raise that with --timeout or timeout=")


@dataclass(frozen=True, kw_only=True)
class ObjectTask(Task):
    """From a pickled input to a pickled Factorization or Error, paired with any warnings."""

    def answer(self, item: bytes) -> bytes:
        f, doubts = _read(pickle.loads(item), self.field, self.variables)
        return pickle.dumps((factor(f, method=self.method), doubts))

    def failure(self, error: Error) -> bytes:
        return pickle.dumps((error, []))


@dataclass(frozen=True, kw_only=True)
class RecordTask(Task):
    """From text to a JSON object: that of `factor --json` less its version, or an error.

    The first line of an item is empty if it was cut from a file, and else has its own
    [field, variables] in JSON.
    """

    style: str
    max_degree: int | None
    total: bool

    def answer(self, item: bytes) -> bytes:
        own, _, text = item.decode().partition("\n")
        field, variables = json.loads(own) if own else (None, None)
        source = text if own else Source(text)
        f, doubts = _read(source, field or self.field, variables or self.variables)
        if self.max_degree is None:
            values = factor(f, method=self.method).to_dict(self.style)
        else:
            factors = low_degree_factors(f, self.max_degree, total=self.total)
            values = record(f.field, f.variables, None, factors, self.style)
            values["only"] = {"max_degree": self.max_degree, "total": self.total}
        del values["version"]
        if doubts:  # their places count from the start of the item, which may occur many times
            values["warnings"] = [re.sub(r"^line \d+, column \d+: ", "", doubt) for doubt in doubts]
        return json.dumps(values).encode()

    def failure(self, error: Error) -> bytes:
        # Where a time-out struck depends on the clock, so the record says nothing of it.
        error = self.out_of_time() if isinstance(error, Timeout) else error
        values: dict[str, Any] = {"kind": _kind(error), "message": str(error)}
        if isinstance(error, InputError) and error.line is not None:
            values |= {"message": error.message, "line": error.line, "column": error.column}
        return json.dumps({"error": values}).encode()


def _read(source: PolyLike, field: str | None, variables: Any) -> tuple[Expression, list[str]]:
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        return as_expression(source, field, variables), [str(w.message) for w in caught]


def _kind(error: Error) -> str:
    kinds = {InputError: "input", Timeout: "timeout", LimitError: "limit"}
    return next((kind for cls, kind in kinds.items() if isinstance(error, cls)), "crash")
