"""`sparsefactor batch`."""

from __future__ import annotations

import argparse
import dataclasses
import itertools
import json
import os
from contextlib import ExitStack, closing
from typing import BinaryIO

from .._api.factor import factor
from .._batch import backends
from .._batch.pipeline import Pipeline, digest
from .._batch.progress import Gauge
from .._batch.results import ResultFile, require_ours
from .._batch.sources import Origin, input_files, read_items
from .._batch.store import open_store
from .._batch.tasks import RecordTask
from .._io.text import STYLES
from .._runtime.control import supervised
from .._runtime.errors import Error, InputError, LimitError
from .._runtime.limits import Limits, current_limits
from .._runtime.status import StatusLine
from . import options
from .streams import say

SOME_FAILED = 1


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    add = parser.add_argument
    add(
        "files",
        nargs="+",
        metavar="FILE",
        help="text, JSON Lines or gzip, a folder, or - for stdin",
    )
    add("-o", "--output", required=True, metavar="OUT.jsonl", help="the results; a rerun resumes")
    add("--restart", action="store_true", help="drop the results of an earlier batch in the output")
    add("--distinct", action="store_true", help="then print the distinct factors, with counts")
    where = parser.add_mutually_exclusive_group().add_argument
    where("-j", "--jobs", type=options.count, metavar="N", help="processes (default: one a core)")
    where("--scheduler", metavar="ADDRESS", help="run on Dask: an address, or a scheduler file")
    options.add_reading_options(parser)
    options.add_degree_options(parser)
    options.add_method_option(parser)
    add("--style", choices=list(STYLES), default="plain", help="the syntax of the factors")
    add("--timeout", type=float, metavar="S", help="seconds allowed for each item")
    add("--memory", type=options.count, metavar="BYTES", help="memory for each item, such as 2G")
    options.add_limit_option(parser)


def run(arguments: argparse.Namespace) -> int:
    """Bring the output up to date with the inputs."""
    task, jobs = _task(arguments), backends.job_count(arguments.jobs)
    fingerprint, journal = _fingerprint(task), f"{arguments.output}.journal"
    files = input_files(arguments.files, skip=[arguments.output, journal, f"{journal}-wal"])
    with ExitStack() as stack:
        remote = arguments.scheduler
        backend = stack.enter_context(backends.cluster(remote) if remote else backends.local(jobs))
        file = stack.enter_context(_open_output(arguments.output))
        require_ours(file)
        store = stack.enter_context(open_store(journal))  # its lock keeps a second run out
        stack.callback(file.flush)
        results = ResultFile(file, fingerprint)
        if arguments.restart:
            store.clear()
            results.clear()
        items = stack.enter_context(closing(read_items(files, arguments.lines, fingerprint)))
        torn = results.resume(items)
        pipeline = Pipeline(itertools.chain(torn, items), task, backend, store)
        try:
            summary = _finish(pipeline, results, file)
        except (InputError, LimitError):
            raise
        except Error as error:
            say(f"error: {error}", f"{results.lines:,} results are saved; run again to resume")
            return SOME_FAILED
        file.flush()
        os.fsync(file.fileno())
        store.clear()
        say(*summary)
        if arguments.distinct:
            for count, polynomial in results.distinct_factors():
                print(f"{count}\t{polynomial}")
    return SOME_FAILED if results.failures else 0


def _task(arguments: argparse.Namespace) -> RecordTask:
    """The options that shape a result. A mistake in them is raised, not recorded for every item."""
    options.check_degree_options(arguments)
    with supervised(arguments.timeout):
        pass
    checked = factor(0, field=arguments.field, variables=arguments.variables)
    limits = current_limits()
    if arguments.memory is not None:
        limits = dataclasses.replace(limits, memory=arguments.memory)
    return RecordTask(
        field=checked.field,
        variables=None if arguments.variables is None else checked.variables,
        method=arguments.method,
        timeout=arguments.timeout,
        limits=limits,
        style=arguments.style,
        max_degree=arguments.max_degree,
        total=arguments.total,
    )


def _fingerprint(task: RecordTask) -> str:
    """Options left at their defaults are left out, so that a later version can add more."""
    chosen = vars(task) | vars(task.limits)
    defaults = vars(Limits()) | {"limits": task.limits, "total": False}
    changed = {name: value for name, value in chosen.items() if value != defaults.get(name)}
    return digest(json.dumps(changed, sort_keys=True).encode())[:4].hex()


def _open_output(path: str) -> BinaryIO:
    if path == "-" or (os.path.exists(path) and not os.path.isfile(path)):
        raise InputError(f"--output must name a regular file, which {path} is not")
    if path.endswith((".gz", ".bz2", ".xz")):
        raise InputError(f"the output is not compressed, so it should not be named {path}")
    try:
        return open(path, "a+b")
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _finish(pipeline: Pipeline[Origin], results: ResultFile, file: BinaryIO) -> list[str]:
    """Write the remaining lines behind a progress bar, and return the summary."""
    resumed = results.lines
    start = (results.latest and results.latest.share) or 0.0
    gauge = Gauge(resumed, start)
    with closing(StatusLine()) as status, closing(pipeline.rounds()) as rounds:
        for answers in rounds:
            for origin, key, answer in answers:
                results.append(origin, key, answer)
            file.flush()
            share = pipeline.latest and pipeline.latest.share
            if share is not None:
                share = start + (share - start) * pipeline.answered / pipeline.read
            status(gauge.line(resumed + pipeline.answered, share), 0)

    failed = results.failures.total()
    kinds = ", ".join(f"{count:,} {kind}" for kind, count in sorted(results.failures.items()))
    parts = [
        f"{results.lines - failed:,} factored",
        f"{failed:,} failed" + f" ({kinds})" * bool(failed),
    ]
    others = {
        "with warnings": results.warned,
        "kept from an earlier run": resumed,
        "repeated or already known": pipeline.repeated,
    }
    parts += [f"{count:,} {how}" for how, count in others.items() if count]
    summary = f"{', '.join(parts)}; {gauge.seconds:.1f} s; results in {file.name}"
    return [summary, f"first failure: {results.first_failure}"] if failed else [summary]
