"""`factor_many`: factor a collection in parallel."""

from __future__ import annotations

import os
import pickle
import warnings
from collections.abc import Generator, Iterable, Mapping, Sized
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from .._api.factor import factor
from .._api.questions import Question, checked_ring
from .._io import interop
from .._runtime.control import Progress, supervised
from .._runtime.errors import Error, InputError
from .._runtime.limits import current_limits
from .._runtime.pickling import public
from .._runtime.status import StatusLine
from .._types.poly import Poly, PolyLike, as_poly
from .._types.result import Factorization
from .backends import borrowed, job_count, local
from .dask_cluster import client_of, on_cluster
from .pipeline import Item, Pipeline
from .progress import Gauge
from .store import open_store
from .tasks import ObjectTask, Task, digest


@public
def factor_many(
    polys: Iterable[PolyLike],
    executor: Executor | None = None,
    *,
    jobs: int | None = None,
    field: str | None = None,
    variables: Iterable[Any] | None = None,
    opaque: bool = False,
    method: str = "auto",
    timeout: float | None = None,
    progress: Progress = None,
    verify: str = "auto",
) -> Generator[Factorization | Error, None, None]:
    """Factor each input in a worker process, and yield the results in input order.

    An input that is bad, too slow, too large or fatal to its worker yields its Error, which is not
    raised, and the rest go on. Inputs are read as they are needed, and repeats are factored once.

    Args:
        polys: Any number of the inputs that `factor` takes.
        executor: Any `concurrent.futures` executor, or a Dask client. The default
            starts local processes, and ends them when the iterator is finished or closed.
        jobs: How many inputs to work on at once. The default is the number of cores here, or of
            threads in a Dask cluster.
        field: As for `factor`, and so are `variables`, `opaque`, `method` and `verify`.
        timeout: Seconds allowed for each input. The `Limits` in force also apply to each.
        progress: A function of ("factored", count), or True for a bar on a terminal.

    Raises:
        InputError: An argument is not valid.
        Error: While iterating, if the executor fails.

    Examples:
        >>> for result in factor_many(["x^2 - y^2", "x^3 + 8", "x/0"], jobs=1):
        ...     print("failed" if isinstance(result, Error) else result)
        (x - y)*(x + y)
        (x + 2)*(x^2 - 2*x + 4)
        failed
    """
    if isinstance(polys, str | bytes | os.PathLike | Poly | Mapping) or not isinstance(
        polys, Iterable
    ):
        raise InputError(f"expected a list or stream of polynomials, not a {type(polys).__name__}")
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError("executor must be a concurrent.futures executor")
    # A mistake in the options is raised here, rather than reported for every input.
    with supervised(progress=progress):
        factor(0, method=method, verify=verify)
    field, variables = checked_ring(field, variables, timeout)
    task = ObjectTask(
        question=Question(
            field=field, variables=variables, method=method, opaque=bool(opaque), verify=verify
        ),
        timeout=None if timeout is None else float(timeout),
        limits=current_limits(),
    )
    return _results(polys, task, executor, None if jobs is None else job_count(jobs), progress)


def _results(
    polys: Iterable[PolyLike],
    task: Task,
    executor: Executor | None,
    jobs: int | None,
    progress: Progress,
) -> Generator[Factorization | Error, None, None]:
    items = (
        Item(None, digest(work if isinstance(work, bytes) else str(work).encode()), work)
        for work in map(_pickled, polys)
    )
    total, gauge = len(polys) if isinstance(polys, Sized) else 0, Gauge()
    with ExitStack() as stack:
        if executor is None:
            backend = stack.enter_context(local(job_count(jobs)))
        elif client_of(executor) is not None:
            backend = on_cluster(executor, jobs)
        else:
            backend = borrowed(executor, lambda: job_count(jobs))
        pipeline = Pipeline(items, task, backend, stack.enter_context(open_store()))
        status = stack.enter_context(closing(StatusLine())) if progress is True else None
        for answers in stack.enter_context(closing(pipeline.rounds())):
            done = pipeline.answered
            if status is not None:
                status(gauge.line(done, done / total if total else None), 0)
            elif callable(progress):
                progress("factored", done)
            for _, answer in answers:
                result, doubts = pickle.loads(answer)
                for doubt in doubts:
                    warnings.warn(doubt, stacklevel=2)
                yield result


def _pickled(source: PolyLike) -> bytes | Error:
    try:
        if interop.is_flint(source):  # python-flint's polynomials cannot be pickled
            source = as_poly(source)
        elif isinstance(source, os.PathLike):  # a worker may be in another directory
            source = Path(source).absolute()
        return pickle.dumps(source)
    except Error as error:
        return error
    except (pickle.PicklingError, TypeError, AttributeError, RecursionError) as error:
        return InputError(f"cannot send a {type(source).__name__} to a worker: {error}")
