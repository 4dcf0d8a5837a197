"""Time a call in a child under caps on time and memory, or time a whole command."""

import ctypes
import multiprocessing
import os
import resource
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

#: The memory of one child. FLINT can ask for more than any machine has.
MEMORY_BYTES = 8 << 30
#: Seconds for our own calls and for all untimed work; only a fault comes near it.
PATIENCE = 120.0
#: A call is repeated this often, or until it has taken this long, and its best time counts.
MOST_RUNS, ENOUGH_SECONDS = 7, 0.4

FORK = multiprocessing.get_context("fork")
SPARSEFACTOR = (sys.executable, "-m", "sparsefactor")

#: The call to time, and an untimed function that makes its result small enough to send back.
Task: TypeAlias = tuple[Callable[[], Any], Callable[[Any], Any]]


class Settings(NamedTuple):
    """What the command line asks of a section."""

    quick: bool
    peer_seconds: float
    #: Where the page is, and so its plots; None to draw nothing.
    folder: Path | None


class Memory(NamedTuple):
    """Megabytes: the peak of the process, and how far that is above the start of the call."""

    peak: float
    added: float


class Measurement(NamedTuple):
    """The best time of a call and its answer, or a note on why there is none."""

    seconds: float | None = None
    answer: Any = None
    memory: Memory | None = None
    note: str = ""
    gave_up_after: float | None = None


def capped(prepare: Callable[[], Task], seconds: float = PATIENCE) -> Measurement:
    """Prepare a task and time it in a child. Only the call counts against `seconds`."""
    receiver, sender = FORK.Pipe(duplex=False)
    child = FORK.Process(target=_serve, args=(prepare, seconds, sender))
    child.start()
    sender.close()
    try:
        if not receiver.poll(seconds + PATIENCE):
            return Measurement(note="hangs")
        return receiver.recv()
    except EOFError:
        child.join()
        if child.exitcode == -signal.SIGALRM:
            return Measurement(note=f"> {seconds:g}", gave_up_after=seconds)
        return Measurement(note="aborts")
    finally:
        with suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)  # its group, so that Singular goes with it
        child.join()


def apart(job: Callable[[], Any]) -> Any:
    """The result of untimed work in a capped child; None if it has none."""
    return capped(lambda: (lambda: None, lambda _: job())).answer


def _serve(prepare: Callable[[], Task], seconds: float, sender: Connection) -> None:
    os.setpgid(0, 0)
    os.dup2(2, 1)  # FLINT prints its last words to standard output
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        call, digest = prepare()
        before = _restart_peak()
        first, result = _timed(call, seconds)
        memory = Memory(_peak(), _peak() - before) if before else None
        times = [first]
        while len(times) < MOST_RUNS and sum(times) < ENOUGH_SECONDS:
            times.append(_timed(call, PATIENCE)[0])
        sender.send(Measurement(min(times), digest(result), memory))
    except Exception as error:
        print(f"{type(error).__name__}: {error}", file=sys.stderr)
        sender.send(Measurement(note="fails"))


def _timed(call: Callable[[], Any], seconds: float) -> tuple[float, Any]:
    signal.setitimer(signal.ITIMER_REAL, seconds)  # with no handler it kills, even inside FLINT
    start = time.perf_counter()
    result = call()
    elapsed = time.perf_counter() - start
    signal.setitimer(signal.ITIMER_REAL, 0)
    return elapsed, result


def _restart_peak() -> float | None:
    """Forget the memory that making the input took; None without Linux and glibc."""
    try:
        ctypes.CDLL(None).malloc_trim(0)  # or the call would reuse freed pages unseen
        Path("/proc/self/clear_refs").write_text("5")
    except (AttributeError, OSError):
        return None
    return _peak()


def _peak() -> float:
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def run_command(*command: str | Path) -> Measurement:
    """One run of a command: its time, its output, and the peak of its largest process."""
    start = time.perf_counter()
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{output}")
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Measurement(seconds, output, Memory(megabytes, megabytes))


@contextmanager
def cached_bytecode() -> Iterator[None]:
    """Let commands keep bytecode, as an installed package has it, whatever the environment says."""
    saved = os.environ.copy()
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = folder
        try:
            yield
        finally:
            os.environ.clear()
            os.environ.update(saved)
