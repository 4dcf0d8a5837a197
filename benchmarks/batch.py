"""How `sparsefactor batch` scales with workers, and whether its memory grows with the input.

python benchmarks/batch.py [--sizes 10000 100000] [--jobs 1 2]
"""

import argparse
import filecmp
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import flint


def small_polynomials(count: int) -> Iterator[str]:
    """Distinct expanded products of two four-term polynomials in four variables."""
    rng, ring = random.Random(1), flint.fmpz_mpoly_ctx.get(("s", "t", "u", "m"))

    def piece(constant: int) -> flint.fmpz_mpoly:
        terms = {tuple(rng.choices(range(3), k=4)): rng.randint(-99, 99) or 1 for _ in range(3)}
        return ring.from_dict(terms | {(0, 0, 0, 0): constant})

    for serial in range(1, count + 1):
        yield str(piece(serial) * piece(1))


def measure(source: Path, output: Path, jobs: int) -> tuple[float, float]:
    """The seconds that the command takes, and the peak megabytes of its largest process."""
    command = [sys.executable, "-m", "sparsefactor", "batch", source, "-o", output, "-j", str(jobs)]
    start = time.perf_counter()
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr
        messages = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(messages)
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return time.perf_counter() - start, usage.ru_maxrss * bytes_per_unit / 1e6


def main() -> None:
    """Print a Markdown table."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sizes", type=int, nargs="+", default=[10_000, 100_000])
    parser.add_argument("--jobs", type=int, nargs="+", default=[1, 2])
    arguments = parser.parse_args()
    print("| Polynomials | Workers | Seconds | Per second | Speed-up | Largest process, MB |")
    print("| ---: " * 6 + "|")
    for size in arguments.sizes:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "input.txt")
            with source.open("w") as file:
                file.writelines(f"{f}\n" for f in small_polynomials(size))
            runs = []
            for jobs in arguments.jobs:
                output = Path(folder, f"{len(runs)}.jsonl")
                seconds, megabytes = measure(source, output, jobs)
                runs.append(seconds)
                if not filecmp.cmp(output, Path(folder, "0.jsonl"), shallow=False):
                    sys.exit(f"the output of {jobs} workers differs")
                rates = f"{size / seconds:,.0f} | {runs[0] / seconds:.2f}"
                print(
                    f"| {size:,} | {jobs} | {seconds:.1f} | {rates} | {megabytes:.0f} |", flush=True
                )


if __name__ == "__main__":
    main()
