"""`sparsefactor batch`: its records, resuming, and what survives a kill."""

import errno
import json
import os
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from sparsefactor._batch.progress import Gauge
from sparsefactor._batch.store import open_store
from sparsefactor._cli import main

COMMAND = ["batch", "in.txt", "--output", "out.jsonl"]
SMALL = "x^2 - y^2\n  x +* y\nx^2 - x*y\nx +* y\nx^2 - y^2\n"
LARGE = "".join(f"x^2 - {k * k}*y^2\n" for k in range(2, 700))
#: No machine finishes this one before a test does, so a batch that has it is still running.
SLOW = "x^90000 + 3*x^4567 + x + 7\n"
OUTPUT, JOURNAL = Path("out.jsonl"), Path("out.jsonl.journal")


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def batch(text, *options):
    Path("in.txt").write_text(text)
    return main([*COMMAND, *(options if "--scheduler" in options else ["--jobs", "1", *options])])


def records():
    return [json.loads(line) for line in OUTPUT.read_text().splitlines()]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """The output of an undisturbed run on one worker, for SMALL and for LARGE."""
    outputs = {}
    for text in (SMALL, LARGE):
        with pytest.MonkeyPatch.context() as patch:
            patch.chdir(tmp_path_factory.mktemp("finished"))
            batch(text)
            outputs[text] = OUTPUT.read_bytes()
    return outputs


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@contextmanager
def running(text):
    """A batch on two workers, in a process of its own, that has written its first lines."""
    Path("in.txt").write_text(text)
    command = [sys.executable, "-m", "sparsefactor", *COMMAND, "--jobs", "2"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            wait_until(lambda: OUTPUT.exists() and OUTPUT.read_bytes().count(b"\n") >= 20)
            yield process
        finally:
            process.kill()


def test_records_summary_and_distinct_factors(capsys):
    assert batch(SMALL, "--distinct") == 1
    first, bad, _, bad_again, last = records()
    assert [r["id"] for r in records()] == [f"in.txt:{line}" for line in range(1, 6)]
    assert first["factors"] == last["factors"]
    assert [g["polynomial"] for g in first["factors"]] == ["x - y", "x + y"]
    places = [[r["error"][key] for key in ("kind", "line", "column")] for r in (bad, bad_again)]
    assert places == [["input", 2, 6], ["input", 4, 4]]
    out, err = capsys.readouterr()
    assert out == "3\tx - y\n2\tx + y\n1\tx\n"
    assert "3 factored, 2 failed (2 input), 2 repeated" in err
    assert sorted(path.name for path in Path().iterdir()) == ["in.txt", "out.jsonl"]


def test_json_lines_may_choose_their_field(capsys):
    lines = [
        {"id": ["a", 1], "polynomial": "x^2 + y^2", "field": "GF(5)", "variables": ["y", "x"]},
        {"id": "b", "polynomial": "x^2 + pi^2"},
        {"id": "c", "polynomial": "x", "field": "GF(6)"},
    ]
    assert batch("\n".join(map(json.dumps, lines))) == 1
    a, b, c = records()
    assert (a["id"], a["field"], a["factors"][0]["polynomial"]) == (["a", 1], "GF(5)", "y + 2*x")
    assert b["field"] == "QQ"
    assert "pi is read as a variable, not a constant" in b["warnings"]
    assert (c["error"]["kind"], c["error"]["line"]) == ("input", 3)
    assert "1 with warnings" in capsys.readouterr().err


def test_low_degree_factors_in_another_style():
    assert (
        batch("f = (x^2 + y)*(x^1000000 + y^999 + 1);", "--max-degree", "2", "--style", "python")
        == 0
    )
    (record,) = records()
    assert (record["name"], record["factors"][0]["polynomial"]) == ("f", "x**2 + y")


def test_slow_and_large_items_become_records():
    assert batch(f"{SLOW}(((x))) + 1\nx^2\n", "--timeout", "1", "--limit", "nesting=2") == 1
    slow, large, good = records()
    assert (slow["error"]["kind"], large["error"]["kind"]) == ("timeout", "limit")
    assert good["factors"] == [{"polynomial": "x", "multiplicity": 2}]


def test_a_stored_file_of_version_1_resumes():
    stored = Path(__file__).with_name("version_1.jsonl").read_bytes()
    OUTPUT.write_bytes(stored)
    assert batch(SMALL) == 1
    assert OUTPUT.read_bytes() == stored


@pytest.mark.parametrize("cut", [5, 60, -30, -1])
def test_a_torn_line_is_mended(finished, cut):
    OUTPUT.write_bytes(finished[SMALL][:cut])
    assert batch(SMALL) == 1
    assert OUTPUT.read_bytes() == finished[SMALL]


def test_added_inputs_are_appended(finished, capsys):
    OUTPUT.write_bytes(finished[SMALL])
    assert batch(SMALL + "z^2\n") == 1
    assert OUTPUT.read_bytes().startswith(finished[SMALL])
    assert len(records()) == 6
    assert "5 kept from an earlier run" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (SMALL.replace("x*y", "x*z"), [], "line 3 of out.jsonl is for another input than in.txt:3"),
        (SMALL[:10], [], "line 2 of out.jsonl has no input left"),
        (SMALL, ["--field", "GF(7)"], "other options"),
        (SMALL, ["--style", "python"], "other options"),
        (SMALL, ["--field", "GF(7)", "--retry"], "other options"),
        ("\n" + SMALL, [], "line 1 of out.jsonl is for another input than in.txt:2"),
    ],
)
def test_changes_are_noticed(finished, capsys, text, options, message):
    OUTPUT.write_bytes(finished[SMALL])
    assert batch(text, *options) == 2
    assert message in capsys.readouterr().err
    assert OUTPUT.read_bytes() == finished[SMALL]
    assert not JOURNAL.exists()


@pytest.mark.parametrize("first", ["in.txt", "."])
def test_another_path_resumes_with_the_same_ids(first, tmp_path):
    Path("in.txt").write_text(SMALL)
    main(["batch", first, "-o", "out.jsonl", "-j", "1"])
    whole = OUTPUT.read_bytes()
    OUTPUT.write_bytes(whole[: len(whole) // 2])
    assert main(["batch", str(tmp_path / first), "-o", "out.jsonl", "-j", "1"]) == 1
    assert OUTPUT.read_bytes() == whole


def test_a_copy_that_grew_gives_its_own_name_to_the_new_items(finished):
    OUTPUT.write_bytes(finished[SMALL])
    Path("in.txt").write_text(SMALL)
    Path("more.txt").write_text(SMALL + "z^2\n")
    main(["batch", "more.txt", "-o", "out.jsonl", "-j", "1"])
    assert [r["id"] for r in records()[-2:]] == ["in.txt:5", "more.txt:6"]


def test_retry_does_only_the_failures_under_the_new_limits(capsys):
    text = "x^2 - 1\n(((x))) - 1\nx +* y\nx^2 - 4\n(((y))) - 1\nx^2 - 9\n"
    assert batch(text, "--limit", "nesting=2") == 1
    assert "--retry" in capsys.readouterr().err
    # A mark shows that the line is not written anew.
    OUTPUT.write_bytes(limited := OUTPUT.read_bytes().replace(b"x - 2", b"x - 2 "))
    assert batch(text) == 1
    assert OUTPUT.read_bytes() == limited
    assert batch(text + "y^2\n", "--retry", "--timeout", "60") == 1
    assert "3 kept from an earlier run, 3 tried again" in capsys.readouterr().err
    retried = OUTPUT.read_bytes()
    batch(text + "y^2\n", "--restart")
    assert retried == OUTPUT.read_bytes().replace(b"x - 2", b"x - 2 ")
    assert sorted(path.name for path in Path().iterdir()) == ["in.txt", "out.jsonl"]


def test_a_file_of_the_first_release_resumes_under_its_limits():
    stored = Path(__file__).with_name("version_1_timeout.jsonl").read_bytes()
    OUTPUT.write_bytes(stored)
    assert batch(SMALL + "z^2\n", "--timeout", "60", "--memory", "2G") == 1
    assert OUTPUT.read_bytes().startswith(stored)
    assert len({r["options"] for r in records()}) == 1
    assert batch(SMALL + "z^2\n", "--timeout", "60", "--memory", "2G", "--retry") == 1
    assert len(records()) == 6


@pytest.mark.parametrize("text", ["", "\n# nothing yet\n", "id,polynomial\n"])
def test_an_empty_batch_is_an_error(text, capsys):
    assert batch(text) == 2
    assert "the batch is empty" in capsys.readouterr().err
    assert not OUTPUT.exists()


def test_a_failed_write_says_how_to_resume(finished, monkeypatch, capsys):
    def full_disk(descriptor, data):
        if OUTPUT.stat().st_size:
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(descriptor, data[:50])

    write = os.write
    with monkeypatch.context() as patch:
        patch.setattr(os, "write", full_disk)
        assert batch(SMALL) == 2
    err = capsys.readouterr().err
    assert "cannot write out.jsonl: No space left" in err
    assert "run the same command again" in err
    assert batch(SMALL) == 1
    assert OUTPUT.read_bytes() == finished[SMALL]


def test_unknown_keys_are_named():
    extras = [{"feild": "GF(5)"}, {}, {"modulus": 5}, {"Variables": "x"}, {"source": "a book"}]
    assert batch("\n".join(json.dumps({"polynomial": "x^2 + 1"} | e) for e in extras)) == 1
    misspelt, plain, foreign, capital, remark = records()
    assert misspelt["error"]["message"] == """unknown key 'feild'; did you mean "field"?"""
    assert ("error" in foreign, "error" in capital, "warnings" in plain) == (True, True, False)
    assert remark["factors"] == plain["factors"]
    assert remark["warnings"] == ["the key 'source' is ignored"]


def test_a_table_gives_the_same_bytes_with_its_coefficients_shared(monkeypatch, capsys):
    monkeypatch.setattr("sparsefactor._batch.shares.BYTES_PER_SHARE", 20)
    terms = " + ".join(f"j[{k}]*(d^2 - {k * k})/(s + d)" for k in range(1, 8))
    text = f"{{j[9] -> {terms} - j[3]*(d^2 - 9)/(s + d),\n j[8] -> {terms} + 1/j[1],\n j[7] -> 0}}"
    assert batch(text, "--collect", "j", "--distinct") == 1
    assert capsys.readouterr().out.startswith("1\td + 1\n")
    alone = OUTPUT.read_bytes()
    assert batch(text, "--collect", "j", "--restart", "--jobs", "2") == 1
    assert OUTPUT.read_bytes() == alone
    long, bad, zero = records()
    assert [term["monomial"] for term in long["terms"]] == [f"j[{k}]" for k in (1, 2, 4, 5, 6, 7)]
    assert (bad["name"], bad["error"]["line"], zero["terms"]) == ("j[8]", 2, [])


def test_restart_drops_an_earlier_batch(finished):
    OUTPUT.write_bytes(finished[SMALL])
    assert batch("x^2 + 1", "--field", "GF(2)", "--restart") == 0
    assert [r["field"] for r in records()] == ["GF(2)"]


@pytest.mark.parametrize("path", [OUTPUT, JOURNAL])
@pytest.mark.parametrize("text", ["my thesis", "notes\n" * 99, '{"version": 1, "field": "QQ"}\n'])
def test_an_unrelated_file_is_never_overwritten(path, text):
    path.write_text(text)
    assert batch(SMALL, "--restart") == 2
    assert path.read_text() == text


def test_an_unrelated_database_is_never_overwritten():
    with closing(sqlite3.connect(JOURNAL)) as database:
        database.execute("CREATE TABLE mine (x)")
    before = JOURNAL.read_bytes()
    assert batch(SMALL) == 2
    assert JOURNAL.read_bytes() == before


@pytest.mark.parametrize(
    "options",
    [
        ["--output", "in.txt"],
        ["--output", "."],
        ["--output", "no/out"],
        ["--jobs", "0"],
        ["--scheduler", "nonsense://"],
        ["--field", "GF(6)"],
    ],
)
def test_bad_options_touch_nothing(options):
    assert batch(SMALL, *options) == 2
    assert [path.read_text() for path in Path().iterdir()] == [SMALL]


def test_a_second_run_is_kept_out(capsys):
    with open_store(str(JOURNAL)):
        assert batch(SMALL) == 2
    assert "another run" in capsys.readouterr().err


@pytest.mark.parametrize(("stop", "status"), [("SIGKILL", -9), ("SIGINT", 130)])
def test_a_killed_run_resumes_to_the_same_bytes(finished, stop, status):
    psutil = pytest.importorskip("psutil")
    with running(LARGE + SLOW) as process:
        workers = psutil.Process(process.pid).children()
        process.send_signal(getattr(signal, stop))
        assert process.wait() == status
    assert finished[LARGE].startswith(OUTPUT.read_bytes())
    assert batch(LARGE) == 0
    assert OUTPUT.read_bytes() == finished[LARGE]
    assert workers
    assert not [w for w in workers if w.is_running() and w.status() != psutil.STATUS_ZOMBIE]


def test_results_behind_a_slow_item_survive_a_kill(capsys):
    lines = LARGE.splitlines(keepends=True)[:300]
    with running("".join([*lines[:20], SLOW, *lines[20:]])):
        log = Path(f"{JOURNAL}-wal")
        wait_until(lambda: b"x + 301*y" in log.read_bytes())
        time.sleep(0.1)  # for the rest of that commit
    assert len(records()) == 20
    assert batch("".join([*lines[:20], "z\n", *lines[20:]])) == 0
    assert len(records()) == 301
    assert "already known" in capsys.readouterr().err


def test_a_killed_worker_is_replaced(finished):
    psutil = pytest.importorskip("psutil")
    with running(LARGE + SLOW) as process:
        workers = psutil.Process(process.pid).children()
        for worker in workers:
            worker.kill()
        assert workers
        wait_until(lambda: OUTPUT.stat().st_size >= len(finished[LARGE]))
        assert process.poll() is None
    assert OUTPUT.read_bytes() == finished[LARGE]


@pytest.mark.filterwarnings("ignore:::distributed", "ignore:::tornado")
def test_a_dask_cluster_writes_the_same_bytes(finished):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address=None,
    ) as cluster:
        assert batch(LARGE, "--scheduler", cluster.scheduler_address) == 0
        with distributed.Client(cluster) as client:
            chunks = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert OUTPUT.read_bytes() == finished[LARGE]
    assert [count > 0 for count in chunks.values()] == [True, True]


def test_progress_line(monkeypatch):
    gauge = Gauge(done=1000, share=0.25)
    monkeypatch.setattr(Gauge, "seconds", 50)
    assert gauge.line(2000, 0.5) == "[##########          ]  50%  2,000 done, 20/s, 0:01:40 left"
    assert gauge.line(1010, None) == "1,010 done, 0.20/s"


def test_the_output_cannot_pass_for_a_compressed_file(capsys):
    Path("in.txt").write_text(SMALL)
    assert main(["batch", "in.txt", "--output", "out.jsonl.gz"]) == 2
    assert "not compressed" in capsys.readouterr().err
    assert not Path("out.jsonl.gz").exists()
