"""`factor_many`: order, failures that spare the rest, and executors."""

import itertools
import multiprocessing
import os
import pickle
import subprocess
import sys
import threading
import time
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor

import flint
import pytest
import sympy

import sparsefactor as sf

POLYS = [f"x^2 - {k * k}*y^2" for k in range(2, 40)]
EXPECTED = [f"(x - {k}*y)*(x + {k}*y)" for k in range(2, 40)]


class Misbehaving:
    """An input that makes a call in the worker that reads it, standing in for a faulty library."""

    def __init__(self, function, *arguments):
        self.call = function, arguments

    def __reduce__(self):
        return self.call


class Recording(ThreadPoolExecutor):
    """An executor that notes every item it is given."""

    def __init__(self):
        super().__init__(2)
        self.items = []

    def submit(self, function, task, items):
        self.items += items
        return super().submit(function, task, items)


@pytest.fixture(scope="module")
def threads():
    with ThreadPoolExecutor(2) as executor:
        yield executor


def test_results_come_in_input_order():
    assert list(map(str, sf.factor_many(POLYS, jobs=2))) == EXPECTED


def test_every_kind_of_input(threads, tmp_path):
    x, y = sympy.symbols("x y", positive=True)
    (tmp_path / "f.txt").write_text("x^2 - y^2")
    u, v = flint.nmod_mpoly_ctx.get(("x", "y"), modulus=5).gens()
    polys = [sf.Poly("x^2 + y^2", field="GF(2)"), x**2 - y**2, u**2 + v**2, tmp_path / "f.txt", 6]
    polys.append(sf.determinant([["a", "b"], ["b", "a"]]))
    results = list(sf.factor_many(polys, threads))
    assert results == [sf.factor(f) for f in polys]
    assert results[1].to_sympy().free_symbols == {x, y}


def test_options_reach_the_workers(threads):
    (result,) = sf.factor_many(["x^2 + y^2"], threads, field="GF(5)", variables=["y", "x"])
    assert str(result) == "(y + 2*x)*(y + 3*x)"
    with sf.Limits(terms=10):
        results = sf.factor_many(["(x + y + z)^20 + 1"], threads)
    assert "terms=10;" in str(next(results))


def test_bad_inputs_yield_their_errors(threads):
    results = list(sf.factor_many(["x +* y", None, lambda: 0, "x^2"], threads))
    assert [type(r) for r in results] == [sf.InputError] * 3 + [sf.Factorization]
    assert (results[0].line, results[0].column) == (1, 4)


def test_warnings_reach_the_caller(threads):
    with pytest.warns(UserWarning, match="pi"):
        list(sf.factor_many(["x^2 - pi^2"], threads))


def test_a_fatal_item_spares_its_chunk():
    polys = [
        *POLYS[:20],
        Misbehaving(os._exit, 7),
        *POLYS[20:30],
        Misbehaving(os.abort),
        *POLYS[30:],
    ]
    results = list(sf.factor_many(polys, jobs=1))
    aborted, exited = results.pop(31), results.pop(20)
    assert list(map(str, results)) == EXPECTED
    assert (type(exited), type(aborted)) == (sf.Error, sf.LimitError)
    assert "status 7" in str(exited)


def test_an_item_that_ignores_its_time_out_is_killed():
    stuck, after = sf.factor_many([Misbehaving(time.sleep, 600), "0"], jobs=1, timeout=0.5)
    assert isinstance(stuck, sf.Timeout)
    assert after.unit == 0


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory limit")
def test_each_item_has_a_memory_limit(threads):
    with sf.Limits(memory=50 << 20):
        greedy, after = sf.factor_many([Misbehaving(bytes, 1 << 30), POLYS[0]], threads)
    assert isinstance(greedy, sf.LimitError)
    assert str(after) == EXPECTED[0]


def test_repeats_are_factored_once():
    with Recording() as executor:
        results = list(sf.factor_many(POLYS[:2] * 400, executor))
    assert list(map(str, results)) == EXPECTED[:2] * 400
    assert len(executor.items) == 2


@pytest.mark.parametrize("period", [1, 10**9])
def test_an_endless_stream_is_read_as_needed(threads, period, monkeypatch):
    monkeypatch.setattr("sparsefactor._batch.pipeline.LOOKAHEAD", 1000)
    counter = itertools.count()
    results = sf.factor_many((f"x + {k % period + 1}" for k in counter), threads)
    assert str(next(results)) == "x + 1"
    results.close()
    assert next(counter) <= 1000


def test_closing_ends_a_running_item():
    results = sf.factor_many([POLYS[0], Misbehaving(time.sleep, 3600)], jobs=2)
    assert str(next(results)) == EXPECTED[0]
    results.close()


def test_a_failing_stream_is_raised_after_its_items(threads):
    def polys():
        yield POLYS[0]
        raise KeyError("lost")

    results = sf.factor_many(polys(), threads)
    assert str(next(results)) == EXPECTED[0]
    with pytest.raises(KeyError, match="lost"):
        next(results)


def test_a_process_pool_survives_a_fatal_item():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        fatal, *results = sf.factor_many([Misbehaving(os._exit, 1), *POLYS], pool)
        assert pool.submit(abs, -1).result() == 1
    assert isinstance(fatal, sf.Error)
    assert list(map(str, results)) == EXPECTED


def test_progress_counts_up(threads):
    counts = []
    list(sf.factor_many(POLYS, threads, progress=lambda _, count: counts.append(count)))
    assert counts == sorted(counts)
    assert counts[-1] == len(POLYS)


def test_an_executor_that_fails_is_raised():
    with ThreadPoolExecutor() as closed:
        pass
    with pytest.raises(sf.Error, match="the workers failed"):
        list(sf.factor_many(POLYS, closed))


def test_a_cancelled_executor_is_raised_after_the_answers_so_far():
    class Cancelling(ThreadPoolExecutor):
        def submit(self, function, task, items):
            if pickle.loads(items[0]) == POLYS[0]:
                (future := Future()).set_result(function(task, items))
            else:  # as by shutdown(cancel_futures=True), which tells no waiter
                threading.Timer(0.01, (future := Future()).cancel).start()
            return future

    results = sf.factor_many(POLYS, Cancelling(), jobs=1)
    assert str(next(results)) == EXPECTED[0]
    with pytest.raises(sf.Error, match="cancelled"):
        next(results)


def test_an_item_that_outlives_dasks_workers_fails_alone():
    class KilledWorker(Exception):
        pass

    class Losing(ThreadPoolExecutor):
        """It always loses one item, and once the item that waited behind that."""

        bystanders = (POLYS[1],)

        def submit(self, function, task, items):
            polys = set(map(pickle.loads, items))
            if not polys & {POLYS[20], *self.bystanders}:
                return super().submit(function, task, items)
            self.bystanders = tuple(set(self.bystanders) - polys)
            (future := Future()).set_exception(KilledWorker())
            return future

    with Losing(1) as executor:
        results = list(sf.factor_many(POLYS, executor, jobs=1))
    assert "left the cluster" in str(results.pop(20))
    assert list(map(str, results)) == EXPECTED[:20] + EXPECTED[21:]


def test_a_huge_field_is_checked_under_the_time_out():
    with pytest.raises(sf.Timeout):
        sf.factor_many([], field="GF(2^756839-1)", timeout=0.1)


def test_a_script_needs_no_main_guard_and_may_abandon_a_slow_item(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import sparsefactor as sf\n"
        "results = sf.factor_many(['x^2 - 1', 'x^90000 + 3*x^4567 + x + 7'], jobs=2)\n"
        "print(next(results))"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=60)
    assert (done.stdout, done.stderr) == ("(x - 1)*(x + 1)\n", "")


@pytest.mark.parametrize(
    "arguments",
    [
        {"polys": "x^2 - 1"},
        {"polys": 3},
        {"executor": 4},
        {"jobs": 0},
        {"field": "GF(6)"},
        {"method": "guess"},
        {"timeout": -1},
    ],
)
def test_bad_arguments_are_raised_at_once(arguments):
    with pytest.raises(sf.InputError):
        sf.factor_many(**{"polys": []} | arguments)
