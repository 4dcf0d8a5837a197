"""The section that shows the sweeps of circuits.py, which also runs alone over any field."""

import io
import sys
from contextlib import redirect_stdout

from .circuits import BOTH, MORE_TERMS, MORE_VARIABLES, sweep
from .measure import Settings, apart

SWEEPS = {"More variables": MORE_VARIABLES, "More terms": MORE_TERMS, "More of both": BOTH}
FIELD = f"GF({2**61 - 1})"


def circuits(settings: Settings) -> str:
    """The sweeps time and check themselves."""

    def report() -> str:
        with redirect_stdout(io.StringIO()) as output:
            for title, shapes in SWEEPS.items():
                sweep(title, shapes[: 1 if settings.quick else None], FIELD, seed=1)
        return output.getvalue()

    if not (text := apart(report)):
        sys.exit("the sweeps of circuits.py did not finish")
    return f"```text{text}```"
