"""The section on how soon the command answers a tiny input."""

import statistics
import sys

from . import page
from .measure import SPARSEFACTOR, Settings, cached_bytecode, run_command

IMPORTS = "import flint, numpy"
#: Each input, and what the command must print.
TINY = {
    "x^2 - y^2": "(x - y)*(x + y)",
    "x^3 + y^3 + z^3 - 3*x*y*z": "(x + y + z)*(x^2 - x*y - x*z + y^2 - y*z + z^2)",
}


def startup(settings: Settings) -> str:
    """Median times of whole processes, run in turn so that noise falls on all alike."""
    commands = {f'python -c "{IMPORTS}"': ((sys.executable, "-c", IMPORTS), "")}
    for text, answer in TINY.items():
        commands[f'sparsefactor factor -e "{text}"'] = (*SPARSEFACTOR, "factor", "-e", text), answer
    times = {label: [] for label in commands}
    with cached_bytecode():
        for _ in range(2 if settings.quick else 12):
            for label, (command, answer) in commands.items():
                run = run_command(*command)
                if run.answer.strip() != answer:
                    sys.exit(f"{label} printed {run.answer}")
                times[label].append(run.seconds)
    medians = [statistics.median(runs[1:]) for runs in times.values()]  # the first wrote bytecode
    cells = (
        [f"`{label}`", f"{median * 1000:.0f}", page.ratio(median, medians[0])]
        for label, median in zip(times, medians, strict=True)
    )
    return page.table(["command", "milliseconds", "ratio"], cells)
