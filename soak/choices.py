"""The random choices that make a case. Replaying simpler ones shrinks it."""

import random
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")


class Choices:
    """Draws from a seed, or from a tape that continues with zeros. Zero is always the simplest."""

    def __init__(self, source: str | Sequence[int]) -> None:
        self._random = random.Random(source) if isinstance(source, str) else None
        self._tape = iter(() if isinstance(source, str) else source)
        self.drawn: list[int] = []

    def between(self, low: int, high: int) -> int:
        """An integer from `low` to `high`."""
        count = high - low + 1
        value = self._random.randrange(count) if self._random else next(self._tape, 0) % count
        self.drawn.append(value)
        return low + value

    def one_of(self, items: Sequence[Item]) -> Item:
        """One of the items."""
        return items[self.between(0, len(items) - 1)]


def _simpler(tape: list[int]) -> Iterator[list[int]]:
    size = len(tape) // 2
    while size:
        for start in range(0, len(tape), size):
            yield tape[:start] + tape[start + size :]
            yield tape[:start] + [0] * len(tape[start : start + size]) + tape[start + size :]
        size //= 2
    for place, value in enumerate(tape):
        for smaller in dict.fromkeys([value // 2, value - 1] if value else []):
            yield [*tape[:place], smaller, *tape[place + 1 :]]


def shrunk(tape: list[int], fails: Callable[[list[int]], bool], trials: int) -> list[int]:
    """The simplest tape that still fails, as far as this many trials can find."""
    while True:
        for candidate in _simpler(tape):
            if (len(candidate), candidate) >= (len(tape), tape):
                continue
            if not trials:
                return tape
            trials -= 1
            if fails(candidate):
                tape = candidate
                break
        else:
            return tape
