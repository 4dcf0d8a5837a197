"""Measure sparsefactor beside its peers, and rewrite the tables and plots of the benchmark page."""

import argparse
import math
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from pathlib import Path

from . import page
from .algebraic import absolute, number_fields
from .as_written import determinants, fractions, gcd
from .batch import batch
from .candidates import circuits
from .families import extensions, families, lacunary, structured
from .headline import headline
from .measure import FORK, Settings
from .reading import reading
from .scaling import degree, terms, variables
from .startup import startup
from .threads import threads

PAGE = Path(__file__).parent.parent / "docs" / "benchmarks.md"
SECTIONS = {
    section.__name__: section
    for section in (
        headline,
        families,
        structured,
        fractions,
        gcd,
        determinants,
        terms,
        variables,
        degree,
        lacunary,
        extensions,
        number_fields,
        absolute,
        threads,
        startup,
        reading,
        circuits,
        batch,
    )
}
#: The seconds that a peer gets: enough to show a loss, and few enough for a run of half an hour.
PEER_SECONDS, QUICK_PEER_SECONDS = 4.0, 0.2


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help=f"of {', '.join(SECTIONS)}; default: all")
    add(
        "--skip", nargs="+", default=[], choices=SECTIONS, metavar="SECTION", help="leave these out"
    )
    add("--quick", action="store_true", help="tiny inputs, and no page unless --page names one")
    add("--cap", type=float, metavar="S", help=f"seconds for a peer; default: {PEER_SECONDS:g}")
    add("--page", type=Path, metavar="FILE", help="the page to write; default: docs/benchmarks.md")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.sections if name not in SECTIONS]:
        parser.error(f"no section {unknown[0]}; there are {', '.join(SECTIONS)}")
    if arguments.cap is not None and not 0 < arguments.cap < math.inf:
        parser.error("--cap must be a positive number")
    arguments.page = arguments.page or (None if arguments.quick else PAGE)
    if arguments.page and not arguments.page.parent.is_dir():
        parser.error(f"no folder {arguments.page.parent}")
    if arguments.page and not find_spec("matplotlib"):
        parser.error('the plots need Matplotlib: pip install ".[benchmarks]"')
    return arguments


def main() -> None:
    """Run the sections, and print and store each as soon as it ends."""
    arguments = _arguments()
    cap = arguments.cap or (QUICK_PEER_SECONDS if arguments.quick else PEER_SECONDS)
    settings = Settings(arguments.quick, cap, arguments.page and arguments.page.parent)
    options = " --quick" * arguments.quick + (f" --cap {cap:g}" if arguments.cap else "")
    setting = page.setting()
    for name in [s for s in arguments.sections or SECTIONS if s not in arguments.skip]:
        print(name, file=sys.stderr, flush=True)
        start = time.perf_counter()
        # A process for each, as a child's peak memory would count what earlier sections left here.
        with ProcessPoolExecutor(1, FORK) as pool:
            text = pool.submit(SECTIONS[name], settings).result()
        text += f"\n\n<sub>`python -m benchmarks {name}{options}` on {setting}.</sub>"
        print(f"{text}\n", flush=True)
        print(f"{name} took {time.perf_counter() - start:.0f} s", file=sys.stderr)
        if arguments.page:
            page.rewrite(arguments.page, name, text)


if __name__ == "__main__":
    main()
