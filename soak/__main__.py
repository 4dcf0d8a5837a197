"""Run seeded cases on all cores, and shrink those that fail."""

import argparse
import contextlib
import multiprocessing
import random
import signal
import sys
import time
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing.connection import Connection
from typing import NamedTuple

import sparsefactor as sf

from .cases import KINDS
from .choices import Choices, shrunk

FORK = multiprocessing.get_context("fork")
BY_NAME = {kind.__name__: kind for kind in KINDS}
#: Cases that share a process. Starting one costs as much as a few cases.
CHUNK = 250
#: Shrinking stops after this many trials, and is done for this many failures.
SHRINKING_TRIALS, SHRUNK_FAILURES = 300, 5
RIGHT, UNJUDGED = "right", "unjudged"

#: A kind, and the seed or the tape of its choices.
Job = tuple[str, str | list[int]]


class Outcome(NamedTuple):
    """How a case went. It is unjudged if FLINT hung or died before it had the right answer."""

    kind: str
    verdict: str
    seconds: float = 0
    call: str = ""
    tape: Sequence[int] = ()


def _serve(jobs: Sequence[Job], cap: float, sender: Connection) -> None:
    warnings.simplefilter("ignore", UserWarning)  # that x2 could be Singular's x^2
    for kind, source in jobs:
        signal.setitimer(signal.ITIMER_REAL, cap)  # with no handler it kills, even inside FLINT
        choices = Choices(source)
        case = BY_NAME[kind](choices)
        sender.send(Outcome(kind, "over the time cap, or dead", cap, case.call, choices.drawn))
        signal.setitimer(signal.ITIMER_REAL, cap)
        start = time.perf_counter()
        try:
            answer = eval(case.call, {"sf": sf})
            seconds = time.perf_counter() - start
            verdict = RIGHT if case.is_right(answer) else "wrong"
        except Exception as error:
            seconds, verdict = 0, f"{type(error).__name__}: {error}"
        sender.send((verdict, seconds))


def _outcomes(jobs: Sequence[Job], cap: float) -> Iterator[Outcome]:
    """Run the jobs in a child, and those after one that ends it in another."""
    done = 0
    while done < len(jobs):
        receiver, sender = FORK.Pipe(duplex=False)
        child = FORK.Process(target=_serve, args=(jobs[done:], cap, sender))
        child.start()
        sender.close()
        for kind, _ in jobs[done:]:
            outcome, ended = Outcome(kind, UNJUDGED), True
            with contextlib.suppress(EOFError):
                outcome = receiver.recv()
                verdict, seconds = receiver.recv()
                outcome, ended = outcome._replace(verdict=verdict, seconds=seconds), False
            done += 1
            yield outcome._replace(call="", tape=()) if outcome.verdict == RIGHT else outcome
            if ended:
                break
        child.join()


def _chunk(arguments: argparse.Namespace, first: int) -> list[Outcome]:
    numbers = range(first, min(first + CHUNK, arguments.cases))
    seeds = [f"{arguments.seed}/{number}" for number in numbers]
    weights = [KINDS[BY_NAME[kind]] for kind in arguments.kinds]
    jobs = [
        (*random.Random(f"kind {seed}").choices(arguments.kinds, weights), seed) for seed in seeds
    ]
    return list(_outcomes(jobs, arguments.cap))


def _smallest(failure: Outcome, cap: float) -> Outcome:
    def outcome(tape: list[int]) -> Outcome:
        (result,) = _outcomes([(failure.kind, tape)], cap)
        return result

    def fails(tape: list[int]) -> bool:
        return outcome(tape).verdict.split(":")[0] == failure.verdict.split(":")[0]

    # Each trial of a hang takes the whole cap.
    trials = SHRINKING_TRIALS // 30 if failure.seconds >= cap else SHRINKING_TRIALS
    return outcome(shrunk(list(failure.tape), fails, trials))


def main() -> int:
    """Print a table by kind, and the failures; the status is 1 if there are any."""
    parser = argparse.ArgumentParser(prog="python -m soak", description=__doc__)
    add = parser.add_argument
    add("--cases", type=int, default=10_000, metavar="N")
    add("--seed", default="1")
    add("--cap", type=float, default=10, metavar="S", help="a case that takes longer has failed")
    add("--jobs", type=int, metavar="N", help="processes (default: one a core)")
    add("--kinds", nargs="+", default=list(BY_NAME), choices=list(BY_NAME), metavar="KIND")
    arguments = parser.parse_args()
    counts, seconds, slowest, failures = Counter(), Counter(), Counter(), []
    start = time.perf_counter()
    with ProcessPoolExecutor(arguments.jobs, FORK) as pool:
        for outcomes in pool.map(partial(_chunk, arguments), range(0, arguments.cases, CHUNK)):
            for outcome in outcomes:
                passed = outcome.verdict in (RIGHT, UNJUDGED)
                counts[outcome.kind, outcome.verdict if passed else "failed"] += 1
                seconds[outcome.kind] += outcome.seconds
                slowest[outcome.kind] = max(slowest[outcome.kind], outcome.seconds)
                failures += [] if passed else [outcome]
    print("| kind | right | failed | unjudged | seconds | slowest |\n| --- |" + " ---: |" * 5)
    for kind in arguments.kinds:
        tally = " | ".join(f"{counts[kind, how]:,}" for how in (RIGHT, "failed", UNJUDGED))
        print(f"| {kind} | {tally} | {seconds[kind]:.0f} | {slowest[kind]:.2f} |")
    elapsed = time.perf_counter() - start
    print(f"\n{arguments.cases:,} cases, {len(failures)} failed, in {elapsed:.0f} s", flush=True)
    distinct = {(failure.kind, failure.verdict[:30]): failure for failure in failures}
    for failure in list(distinct.values())[:SHRUNK_FAILURES]:
        smallest = _smallest(failure, arguments.cap)
        shown = failure if smallest.verdict == RIGHT else smallest
        print(f"\n{shown.kind}: {shown.verdict}\n    {shown.call}", flush=True)
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
