"""Jobs in a forked child: answers, errors, deaths, and never an orphan."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest

from sparsefactor import InputError, LimitError, Limits, Timeout
from sparsefactor._runtime import isolation
from sparsefactor._runtime.control import report, supervised
from sparsefactor._runtime.isolation import isolated

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")

#: A product of two large primes, which FLINT will not factor in our lifetime.
HARD = (2**521 - 1) * (2**607 - 1)


def endless():
    return flint.fmpz(HARD).factor()


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return state.stdout.strip()[:1] not in ("", "Z")


def announced_endless():
    report("pid", os.getpid())
    return endless()


def test_only_long_jobs_leave_the_process():
    assert isolated(os.getpid, brief=True) == os.getpid()
    assert isolated(os.getppid) == os.getpid()
    assert isolated(lambda: isolated(os.getppid)) == os.getpid()


def test_without_fork_jobs_run_in_place(monkeypatch):
    monkeypatch.delattr(os, "fork")
    assert isolated(os.getpid) == os.getpid()


def test_answer_larger_than_the_pipe():
    assert isolated(lambda: bytes(range(256)) * 20_000) == bytes(range(256)) * 20_000


def test_errors_cross_with_their_details():
    def job():
        raise InputError("bad", 2, 3)

    with pytest.raises(InputError, match="line 2, column 3: bad"):
        isolated(job)
    with pytest.raises(ZeroDivisionError) as caught:
        isolated(lambda: 1 // 0)
    assert "1 // 0" in caught.value.__notes__[0]


def test_error_that_cannot_be_pickled():
    class LocalError(Exception):
        pass

    def job():
        raise LocalError("the cause")

    with pytest.raises(RuntimeError, match="the cause"):
        isolated(job)


def test_abort_of_flint_is_a_quiet_limit_error(capfd):
    with pytest.raises(LimitError, match="memory"):
        isolated(lambda: flint.fmpz_poly([1]).left_shift(10**15))
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("death", [signal.SIGKILL, signal.SIGSEGV, signal.SIGTERM])
def test_any_death_is_a_limit_error(death):
    with pytest.raises(LimitError, match="memory"):
        isolated(lambda: os.kill(os.getpid(), death))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells a process its size")
def test_memory_limit_binds_the_child():
    assert isolated(lambda: len(bytes(1 << 29))) == 1 << 29
    with Limits(memory=1 << 20), pytest.raises(LimitError, match="memory"):
        isolated(lambda: len(bytes(1 << 29)))


def test_timeout_kills_the_child():
    seen = {}
    with pytest.raises(Timeout), supervised(0.5, seen.__setitem__):
        isolated(announced_endless)
    assert not any(map(is_running, seen.values()))


def test_interrupt_kills_the_child():
    seen = []

    def interrupt(_, pid):
        seen.append(pid)
        threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt), supervised(60, interrupt):
            isolated(announced_endless)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert not is_running(seen[0])


@pytest.mark.parametrize("prctl", [isolation._prctl, None], ids=["prctl", "watcher"])
def test_child_dies_with_a_killed_parent(prctl, monkeypatch):
    def parent():
        with supervised(60, lambda _, pid: sender.send(pid)):
            isolated(announced_endless)

    monkeypatch.setattr(isolation, "_prctl", prctl)
    receiver, sender = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(target=parent, daemon=True)
    process.start()
    assert receiver.poll(60)
    child = receiver.recv()
    assert is_running(child)
    process.kill()
    process.join()
    for _ in range(200):
        if not is_running(child):
            return
        time.sleep(0.05)
    os.kill(child, signal.SIGKILL)
    pytest.fail("the child outlived its parent")


def test_threads_get_their_own_answers():
    with ThreadPoolExecutor(4) as pool:
        squares = pool.map(lambda n: isolated(lambda: n * n), range(12))
    assert list(squares) == [n * n for n in range(12)]


def test_host_that_ignores_its_children():
    previous = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert isolated(lambda: 7) == 7
        with pytest.raises(LimitError):
            isolated(os.abort)
    finally:
        signal.signal(signal.SIGCHLD, previous)


def test_host_that_gave_flint_threads():
    def job():
        x, y, z = flint.fmpz_mpoly_ctx.get(("x", "y", "z")).gens()
        f = (1 + x + y + z) ** 20
        return len(f * (f + 1))

    flint.ctx.threads = 2
    try:
        with supervised(60):
            assert isolated(job) == job()
        assert flint.ctx.threads == 2
    finally:
        flint.ctx.threads = 1
