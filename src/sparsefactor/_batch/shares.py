"""Spread the coefficients of one long statement over the workers, and put its answer together."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator

from .pipeline import Item
from .sources import Origin
from .tasks import SHARE_END

#: Each worker reads the whole statement for its share, which does not pay for less text than this.
BYTES_PER_SHARE = 1 << 15


def shared_out(items: Iterable[Item[Origin]], width: Callable[[], int]) -> Iterator[Item[Origin]]:
    """The items, with each long one as a run of shares. Their origin says how many there are."""
    for item in items:
        origin, key, work = item
        count = len(work) // BYTES_PER_SHARE if isinstance(work, bytes) else 0
        if count < 2 or (count := min(count, width())) < 2:
            yield item
            continue
        assert isinstance(work, bytes)
        for index in range(count):
            share = f"{index}/{count}{SHARE_END}".encode()
            yield Item(origin._replace(shares=count), key + share, share + work)


class Joiner:
    """Takes answers in order, and passes on one for each statement."""

    def __init__(self, take: Callable[[Origin, bytes], None]) -> None:
        self._take = take
        self._shares: list[bytes] = []

    def __call__(self, origin: Origin, answer: bytes) -> None:
        if origin.shares == 1:
            return self._take(origin, answer)
        self._shares.append(answer)
        if len(self._shares) == origin.shares:
            self._take(origin, _joined(self._shares))
            self._shares.clear()


def _joined(answers: list[bytes]) -> bytes:
    """The bytes that one worker would have given."""
    records = list(map(json.loads, answers))
    for answer, record in zip(answers, records, strict=True):
        if "error" in record:
            return answer
    placed = [pair for r in records for pair in zip(r.pop("places"), r["terms"], strict=True)]
    terms = [term for _, term in sorted(placed, key=lambda pair: pair[0])]
    return json.dumps(records[0] | {"terms": terms}).encode()
