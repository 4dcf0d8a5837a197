"""The sections on how time and memory grow with terms, variables and degree."""

import math
from collections.abc import Callable, Sequence

from . import page
from .generators import Case, colliding, sparse
from .measure import Measurement, Settings
from .plots import plot
from .systems import OURS, PEERS, Row, series

SYSTEMS = (OURS, *PEERS)
#: Below this many terms, fixed costs hide the growth and memory is too little to measure.
GROWTH_FROM = 10**4


def _sweep(
    settings: Settings, quantity: str, sizes: Sequence[int], make: Callable[[int], Case]
) -> tuple[list[Row], str]:
    """The rows of a series, and its table and plot."""
    rows = list(series(((f"{size:,}", make(size)) for size in sizes), settings.peer_seconds))
    cells = (
        [f"{size:,}", page.seconds(row.multiply_back), *page.times(row, SYSTEMS)]
        for size, row in zip(sizes, rows, strict=True)
    )
    table = page.table([quantity, "multiply back", *SYSTEMS], cells, labels=0)
    return rows, table + plot(settings.folder, quantity, sizes, rows)


def _growth(rows: Sequence[Row]) -> str:
    cells, before = [], Measurement()
    for row in rows:
        run = row.times[OURS]
        memory = ["n/a", "n/a", ""]
        if run.memory:
            step = page.ratio(run.memory.added, before.memory and before.memory.added)
            memory = [page.figure(run.memory.peak), page.figure(run.memory.added), step]
        step = page.ratio(run.seconds, before.seconds)
        cells.append([page.term_count(row), page.seconds(run), step, *memory])
        before = run
    header = ["terms", "seconds", "step", "process peak, MB", "added by factoring, MB", "step"]
    return page.table(header, cells, labels=0)


def terms(settings: Settings) -> str:
    """Two factors of equal size in 20 variables, whose terms hardly ever collide."""
    sizes = [10**k for k in range(2, 6 if settings.quick else 8)]
    rows, text = _sweep(
        settings, "terms", sizes, lambda size: sparse(20, [round(math.sqrt(size))] * 2, 3)
    )
    return f"{text}\n\n{_growth(rows[sizes.index(GROWTH_FROM) :])}"


def variables(settings: Settings) -> str:
    """Two factors of 30 terms that hold every variable, and whose products meet."""
    sizes = [2**k for k in range(2, 5 if settings.quick else 10)]
    return _sweep(settings, "variables", sizes, lambda n: colliding(n, 30, 3))[1]


def degree(settings: Settings) -> str:
    """Two factors of 30 terms in six variables, whose products meet."""
    sizes = [2**k for k in range(1, 4 if settings.quick else 9)]
    return _sweep(settings, "degree", sizes, lambda top: colliding(6, 30, top))[1]
