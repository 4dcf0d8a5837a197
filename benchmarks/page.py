"""Markdown tables, and their places between the markers of the page."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import flint

import sparsefactor as sf

from . import singular
from .field_inputs import pari_version
from .measure import Measurement
from .systems import TWO_THREADS, Row


def figure(value: float) -> str:
    """Two significant digits, or a whole number, with no exponent."""
    exponent = int(f"{value:.1e}".partition("e")[2])
    return f"{value:,.{max(0, 1 - exponent)}f}"


def seconds(run: Measurement) -> str:
    """The time, or why there is none."""
    return run.note or figure(run.seconds)


def ratio(top: float | None, bottom: float | None) -> str:
    """The quotient, or nothing if a part is missing."""
    return figure(top / bottom) if top and bottom else ""


def term_count(row: Row) -> str:
    """The size of the input, which we know only if we answered."""
    return f"{row.terms:,}" if row.terms else ""


def times(row: Row, systems: Sequence[str]) -> list[str]:
    """A cell for each system. Of us on one thread and the peers, the fastest is bold."""
    rivals = [s for s in systems if s != TWO_THREADS and row.times[s].seconds]
    best = min(rivals, key=lambda s: row.times[s].seconds, default=None)
    return [("**{}**" if s == best else "{}").format(seconds(row.times[s])) for s in systems]


def table(header: Sequence[str], rows: Iterable[Sequence[object]], labels: int = 1) -> str:
    """The first `labels` columns are set left, and the figures right."""
    rule = ["---"] * labels + ["---:"] * (len(header) - labels)
    return "\n".join(f"| {' | '.join(map(str, cells))} |" for cells in [header, rule, *rows])


def comparison(label: str, rows: dict[str, Row]) -> str:
    """A row for each name, and a column for each system that ran on any."""
    systems = list(dict.fromkeys(system for row in rows.values() for system in row.times))
    absent = dict.fromkeys(systems, Measurement(note="n/a"))
    filled = {name: row._replace(times=absent | row.times) for name, row in rows.items()}
    return table([label, *systems], ([name, *times(row, systems)] for name, row in filled.items()))


def setting() -> str:
    """The versions and the hardware."""
    versions = {
        "sparsefactor": sf.__version__,
        "Python": platform.python_version(),
        "python-flint": flint.__version__,
        "FLINT": flint.__FLINT_VERSION__,
        "Singular": singular.version(),
        "PARI": pari_version(),
    }
    for package in ("NumPy", "SymPy"):
        with suppress(PackageNotFoundError):
            versions[package] = version(package)
    processor = platform.machine()
    with suppress(OSError, TypeError):
        processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[1]
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    software = ", ".join(f"{name} {number}" for name, number in versions.items() if number)
    return f"{processor}, {os.cpu_count()} cores, {memory:.0f} GiB, {platform.system()}; {software}"


def rewrite(page: Path, section: str, text: str) -> None:
    """Replace what stands between the markers of a section, or add it at the end."""
    begin, end = f"<!-- begin {section} -->", f"<!-- end {section} -->"
    before, _, rest = (page.read_text("utf-8") if page.exists() else "").partition(begin)
    after = rest.partition(end)[2] or "\n"
    page.write_text(f"{before}{begin}\n\n{text}\n\n{end}{after}", "utf-8")
