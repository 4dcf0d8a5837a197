"""`sparsefactor batch`."""

from __future__ import annotations

import argparse
import dataclasses
import os
import time
from contextlib import closing

from .._batch import backends
from .._batch.dask_cluster import cluster
from .._batch.job import Job
from .._batch.results import Tally, distinct_factors
from .._batch.store import WriteFailure
from .._batch.tasks import RecordTask
from .._io.text import STYLES
from .._runtime.errors import Error, InputError, LimitError
from .._runtime.limits import current_limits
from . import options
from .streams import refuse_compressed_name, say

SOME_FAILED = 1


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    add = parser.add_argument
    add(
        "files",
        nargs="+",
        metavar="FILE",
        help="text, CSV, TSV or JSON Lines, compressed or not; a folder; or - for stdin",
    )
    add("-o", "--output", required=True, metavar="OUT.jsonl", help="the results; a rerun resumes")
    again = parser.add_mutually_exclusive_group().add_argument
    again("--retry", action="store_true", help="do the failed items again, under the limits given")
    again("--restart", action="store_true", help="drop the results of an earlier batch")
    add("--distinct", action="store_true", help="then print the distinct factors, with counts")
    where = parser.add_mutually_exclusive_group().add_argument
    where("-j", "--jobs", type=options.count, metavar="N", help="processes (default: one a core)")
    where("--scheduler", metavar="ADDRESS", help="run on Dask: an address, or a scheduler file")
    options.add_reading_options(parser)
    options.add_question_options(parser)
    add("--style", choices=list(STYLES), default="plain", help="the syntax of the factors")
    add("--timeout", type=float, metavar="S", help="seconds allowed for each item")
    add("--memory", type=options.count, metavar="BYTES", help="memory for each item, such as 2G")
    options.add_limit_option(parser)


def run(arguments: argparse.Namespace) -> int:
    """Bring the output up to date with the inputs."""
    start, output = time.monotonic(), arguments.output
    task, jobs = _task(arguments), backends.job_count(arguments.jobs)
    if output == "-" or (os.path.exists(output) and not os.path.isfile(output)):
        raise InputError(f"--output must name a regular file, which {output} is not")
    refuse_compressed_name(output)
    job = Job(task, arguments.files, arguments.lines, output, arguments.restart)
    try:
        workers = cluster(arguments.scheduler) if arguments.scheduler else backends.local(jobs)
        with closing(job), workers as backend:
            tally = job.run(backend, arguments.retry)
    except InputError:
        raise
    except (Error, WriteFailure, KeyboardInterrupt) as error:
        if job.started:
            remedy = "once it can be written, " * isinstance(error, WriteFailure)
            error.add_note(
                f"the results so far are saved in {output}; {remedy}run the same command again to "
                "resume" + ", without --restart" * arguments.restart
            )
        if isinstance(error, LimitError) or not isinstance(error, Error):
            raise
        say(f"error: {error}", *getattr(error, "__notes__", ()))
        return SOME_FAILED
    seconds = time.monotonic() - start
    say(f"{_counts(tally, job)}; {seconds:.1f} s; results in {output}", *_remarks(tally))
    if arguments.distinct:
        for count, polynomial in distinct_factors(output):
            print(f"{count}\t{polynomial}")
    return SOME_FAILED if tally.failures else 0


def _task(arguments: argparse.Namespace) -> RecordTask:
    """The options for the workers. A mistake in them is raised, not recorded for every item."""
    limits = current_limits()
    if arguments.memory is not None:
        limits = dataclasses.replace(limits, memory=arguments.memory)
    question = options.question_from(arguments)
    return RecordTask(
        question=question, timeout=arguments.timeout, limits=limits, style=arguments.style
    )


def _counts(tally: Tally, job: Job) -> str:
    failed = tally.failures.total()
    kinds = ", ".join(f"{count:,} {kind}" for kind, count in sorted(tally.failures.items()))
    parts = [
        f"{tally.lines - failed:,} factored",
        f"{failed:,} failed" + f" ({kinds})" * bool(failed),
    ]
    others = {
        "with warnings": tally.warned,
        "verified at points": tally.at_points,
        "kept from an earlier run": job.kept,
        "tried again": job.retried,
        "repeated or already known": job.repeated,
    }
    return ", ".join(parts + [f"{count:,} {how}" for how, count in others.items() if count])


def _remarks(tally: Tally) -> list[str]:
    remarks = []
    if tally.first_warning:
        remarks.append(f"first warning: {tally.first_warning}")
    if tally.first_failure:
        remarks.append(f"first failure: {tally.first_failure}")
    if tally.failures.keys() - {"input"}:
        remarks.append("to do only the failed items again, add --retry, with any new limits")
    return remarks
