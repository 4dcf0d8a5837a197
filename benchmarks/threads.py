"""The section on what a second thread gains, on inputs that take a second or more."""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import sparsefactor as sf

from . import matrices, page
from .generators import dense, sparse
from .measure import Settings, Task, capped
from .structured import full_product
from .systems import expanded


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


def _task(make: Callable[[], Any], count: int) -> Task:
    return partial(sf.factor, make(), threads=count), str


def threads(settings: Settings) -> str:
    """The same call on one thread and on two, which must give the same answer."""
    cells = []
    for name, make in _inputs(settings.quick):
        print(f"  {name}", file=sys.stderr, flush=True)
        one, two = (capped(partial(_task, make, count)) for count in (1, 2))
        if one.answer != two.answer:
            sys.exit(f"{name}: the answer depends on the number of threads")
        gain = page.ratio(one.seconds, two.seconds)
        cells.append([name, page.seconds(one), page.seconds(two), gain])
    return page.table(["input", "1 thread", "2 threads", "speed-up"], cells)
