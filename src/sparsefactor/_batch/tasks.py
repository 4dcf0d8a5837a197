"""What is done to each item. Items and answers are bytes, which cost the parent next to nothing."""

from __future__ import annotations

import hashlib
import json
import pickle
import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from .._api.collect import Statement
from .._api.factor import factor
from .._api.other_answers import CollectedAnswer
from .._api.questions import Answerer, Question
from .._io.text import Source
from .._runtime.errors import Error, InputError, LimitError, Timeout
from .._runtime.lazy import lazy
from .._runtime.limits import Limits

#: JSON never has a bare tab.
SHARE_END = "\t"

_PLACE = re.compile(r"^line \d+, column \d+: ")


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

    question: Question
    timeout: float | None
    limits: Limits

    @abstractmethod
    def answer(self, item: bytes, doubts: Callable[[], list[str]]) -> bytes:
        """The answer for an item, or raise. `doubts` gives the warnings issued for it so far."""

    @abstractmethod
    def failure(self, error: Error) -> bytes:
        """The answer for an item that failed."""

    def out_of_time(self) -> Timeout:
        """The error for an item that took too long, however it was stopped."""
        return Timeout(f"no answer in {self.timeout:g} s; raise that with --timeout or timeout=")


@dataclass(frozen=True, kw_only=True)
class ObjectTask(Task):
    """From a pickled input to a pickled Factorization or Error, paired with any warnings."""

    def answer(self, item: bytes, doubts: Callable[[], list[str]]) -> bytes:
        q = self.question
        result = factor(
            pickle.loads(item),
            field=q.field,
            variables=q.variables,
            opaque=q.opaque,
            method=q.method,
            verify=q.verify,
        )
        return pickle.dumps((result, doubts()))

    def failure(self, error: Error) -> bytes:
        return pickle.dumps((error, []))


@dataclass(frozen=True, kw_only=True)
class RecordTask(Task):
    """From text to a JSON object: that of `factor --json` less its version, or an error.

    The first line of an item is empty if it was cut from a file, and else has its own
    [field, variables] in JSON. Before that may stand the share of its coefficients that is wanted,
    as in "0/4" and SHARE_END. The answer then also has their "places".
    """

    style: str

    def answer(self, item: bytes, doubts: Callable[[], list[str]]) -> bytes:
        own, _, text = item.decode().partition("\n")
        share, _, own = own.rpartition(SHARE_END)
        answerer = self._answerer
        field, variables = json.loads(own) if own else (None, None)
        if field or variables:
            q = self.question
            answerer = Answerer(
                q._replace(field=field or q.field, variables=variables or q.variables)
            )
        source = text if own else Source(text)
        if share:
            assert answerer.collector is not None
            values = _share(answerer.collector.split(source), share, self.style)
        else:
            values = answerer.answer(source).to_dict(self.style)
        del values["version"]
        # Their places count from the start of the item, which may occur many times.
        if unplaced := [_PLACE.sub("", doubt) for doubt in doubts()]:
            values["warnings"] = unplaced
        return json.dumps(values).encode()

    @lazy
    def _answerer(self) -> Answerer:
        """A worker gets a new copy of the task with each chunk, and so this serves one chunk."""
        return Answerer(self.question)

    def digest(self, limits: bool) -> str:
        """Of the options that shape a result, and with `limits` of those that may prevent one.

        Most options are left out at their defaults, so that a later version can add more.
        """
        chosen = _changed(self.question._asdict(), Question()._asdict())
        chosen |= {"field": self.question.field or "QQ", "style": self.style}
        chosen["method"] = self.question.method if limits else "auto"
        if limits:
            chosen |= _changed(vars(self.limits), vars(Limits()))
            chosen |= {} if self.timeout is None else {"timeout": self.timeout}
        return digest(json.dumps(chosen, sort_keys=True).encode())[:4].hex()

    def failure(self, error: Error) -> bytes:
        # Where a time-out struck depends on the clock, so the record says nothing of it.
        error = self.out_of_time() if isinstance(error, Timeout) else error
        values: dict[str, Any] = {"kind": _kind(error), "message": str(error)}
        if isinstance(error, InputError) and error.line is not None:
            values |= {"message": error.message, "line": error.line, "column": error.column}
        return json.dumps({"error": values}).encode()


def digest(data: bytes) -> bytes:
    """128 bits that tell inputs apart."""
    return hashlib.blake2b(data, digest_size=16).digest()


def _changed(options: dict[str, Any], defaults: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value != defaults[name]}


def _share(statement: Statement, share: str, style: str) -> dict[str, Any]:
    """The record of some coefficients. The largest that is left goes to the lightest share."""
    index, count = map(int, share.split("/"))
    sizes = [coefficient.size for coefficient in statement.coefficients]
    loads, places, terms = [0] * count, [], []
    for place in sorted(range(len(sizes)), key=sizes.__getitem__, reverse=True):
        lightest = loads.index(min(loads))
        loads[lightest] += sizes[place]
        if lightest == index:
            for term in Statement(statement.field, [statement.coefficients[place]]).terms():
                places.append(place)
                terms.append(term)
    return CollectedAnswer(statement.field, tuple(terms)).to_dict(style) | {"places": places}


def _kind(error: Error) -> str:
    kinds = {InputError: "input", Timeout: "timeout", LimitError: "limit"}
    return next((kind for cls, kind in kinds.items() if isinstance(error, cls)), "crash")
