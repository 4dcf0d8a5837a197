"""The section on how fast a large expanded polynomial is read."""

import math
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import sparsefactor as sf

from . import page
from .generators import Case, sparse
from .measure import Settings, Task, capped
from .systems import expanded

#: Each makes a product from the number of terms in its two factors.
SHAPES: dict[str, Callable[[int], Case]] = {
    "20 variables": lambda n: sparse(20, [n, n], 3),
    "100 variables, 10 in a term": lambda n: sparse(100, [n, n], 2, width=5),
    "12 variables, 512-bit coefficients": lambda n: sparse(12, [n, n], 3, bits=256),
}
#: The factors of the sample that tells how many bytes a term takes.
SAMPLE_TERMS = 30


def _prepare(make: Callable[[int], Case], size: int, path: Path) -> Task:
    sample = str(expanded(make(SAMPLE_TERMS)))
    f = expanded(make(round(SAMPLE_TERMS * math.sqrt(size / len(sample)))))
    path.write_text(str(f))
    return lambda: sf.Poly(path), lambda read: len(f) if read == f else None


def reading(settings: Settings) -> str:
    """From a file that the system has cached to a `Poly`."""
    cells, size = [], 10**6 if settings.quick else 10**8
    for name, make in SHAPES.items():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "input.txt")
            run = capped(partial(_prepare, make, size, path))
            if not run.answer:
                sys.exit(f"{name}: the file did not read back")
            megabytes = path.stat().st_size / 1e6
        speed = page.ratio(megabytes, run.seconds)
        cells.append([name, f"{run.answer:,}", page.figure(megabytes), page.seconds(run), speed])
    return page.table(["polynomial", "terms", "MB", "seconds", "MB/s"], cells)
