"""The section on what a second thread gains, on inputs that take a second or more."""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from timeit import timeit
from typing import Any

import sparsefactor as sf

from . import matrices, page
from .generators import dense, sparse
from .measure import FORK, Measurement, Settings, apart
from .structured import full_product
from .systems import expanded

#: The calls take turns this often, since a shared machine changes speed from minute to minute.
ROUNDS = 5


def _inputs(quick: bool) -> Iterator[tuple[str, Callable[[], Any]]]:
    def size(full: int) -> int:
        return full // 1000 + 4 if quick else full

    def determinant(make: Callable[[int], matrices.MatrixCase], order: int) -> Any:
        return sf.determinant(make(size(order)).rows)

    yield "a sparse product, 20 variables", lambda: expanded(sparse(20, [size(7000)] * 2, 3))
    yield "a dense product, 3 variables", lambda: expanded(full_product(3, [size(100)] * 2))
    yield "a dense product, 4 variables", lambda: expanded(dense(4, size(26)))
    yield "a Toeplitz determinant", partial(determinant, matrices.symmetric_toeplitz, 14)
    yield "an alternant", partial(determinant, matrices.alternant, 20)


def _times(make: Callable[[], Any]) -> list[float]:
    """The best times on one thread, on two, and of two processes that each make the whole call."""
    f, answers = make(), set()

    def on_threads(count: int) -> None:
        answers.add(sf.factor(f, threads=count))

    def side_by_side() -> None:
        other = FORK.Process(target=on_threads, args=(1,))
        other.start()
        on_threads(1)
        other.join()

    calls = partial(on_threads, 1), partial(on_threads, 2), side_by_side
    rounds = [[timeit(call, number=1) for call in calls] for _ in range(ROUNDS)]
    if len(answers) > 1:
        raise AssertionError("the answer depends on the number of threads")
    return list(map(min, zip(*rounds, strict=True)))


def threads(settings: Settings) -> str:
    """The same call on one thread and on two, which must give the same answer."""
    cells = []
    for name, make in _inputs(settings.quick):
        print(f"  {name}", file=sys.stderr, flush=True)
        if (times := apart(partial(_times, make))) is None:
            sys.exit(f"{name} failed")
        one, two, both = times
        seconds = [page.seconds(Measurement(time)) for time in (one, two)]
        cells.append([name, *seconds, page.ratio(one, two), page.ratio(2 * one, both)])
    return page.table(["input", "1 thread", "2 threads", "speed-up", "two processes"], cells)
