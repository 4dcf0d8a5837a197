"""The section on how `sparsefactor batch` scales with workers, and what memory it takes."""

import filecmp
import random
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import flint

from . import page
from .measure import SPARSEFACTOR, Measurement, Settings, cached_bytecode, run_command

WORKERS = (1, 2)


def small_polynomials(count: int) -> Iterator[str]:
    """Distinct expanded products of two four-term polynomials in four variables."""
    rng, ring = random.Random(1), flint.fmpz_mpoly_ctx.get(("s", "t", "u", "m"))

    def piece(constant: int) -> flint.fmpz_mpoly:
        terms = {tuple(rng.choices(range(3), k=4)): rng.randint(-99, 99) or 1 for _ in range(3)}
        return ring.from_dict(terms | {(0, 0, 0, 0): constant})

    for serial in range(1, count + 1):
        yield str(piece(serial) * piece(1))


def _write_input(path: Path, size: int) -> None:
    with path.open("w") as file:
        file.writelines(f"{f}\n" for f in small_polynomials(size))


def _runs(size: int) -> list[Measurement]:
    """A run for each number of workers; all must write the same file."""
    with tempfile.TemporaryDirectory() as folder:
        source, outputs = Path(folder, "input.txt"), [Path(folder, f"{n}.jsonl") for n in WORKERS]
        # python-flint leaks what it prints, and a command's peak counts its parent's memory.
        with ProcessPoolExecutor(1) as child:
            child.submit(_write_input, source, size).result()
        runs = [
            run_command(*SPARSEFACTOR, "batch", source, "-o", output, "-j", str(workers))
            for workers, output in zip(WORKERS, outputs, strict=True)
        ]
        if not all(filecmp.cmp(output, outputs[0], shallow=False) for output in outputs):
            sys.exit("the output depends on the number of workers")
    return runs


def batch(settings: Settings) -> str:
    """Whole runs of the command."""
    cells = []
    with cached_bytecode():
        _runs(1)  # this writes the bytecode
        for size in [50] if settings.quick else [10_000, 100_000]:
            runs = _runs(size)
            for workers, run in zip(WORKERS, runs, strict=True):
                rates = page.ratio(size, run.seconds), page.ratio(runs[0].seconds, run.seconds)
                memory = page.figure(run.memory.peak)
                cells.append([f"{size:,}", workers, page.seconds(run), *rates, memory])
    header = ["polynomials", "workers", "seconds", "a second", "speed-up", "largest process, MB"]
    return page.table(header, cells, labels=0)
