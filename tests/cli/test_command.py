"""`sparsefactor factor`: its output, messages, exit statuses and behaviour on a terminal."""

import argparse
import gzip
import importlib.metadata
import io
import json
import os
import signal
import subprocess
import sys
import threading

import pytest

import sparsefactor as sf
from sparsefactor._cli import main
from sparsefactor._cli.options import count
from sparsefactor._runtime.status import StatusLine

COMMAND = [sys.executable, "-m", "sparsefactor"]


@pytest.fixture
def run(capsys):
    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def test_readable_output(run):
    assert run("factor", "-e", "-x^2+y^2") == (0, "-(x - y)*(x + y)\n", "")


def test_a_second_expression_is_not_dropped_in_silence(run):
    status, out, err = run("factor", "-e", "x^2 - 1", "-e", "x^3 - 1")
    assert (status, out) == (2, "")
    assert "twice" in err


def test_a_name_assigned_earlier_stays_a_variable_with_one_warning(run):
    status, out, err = run("factor", "-e", "f = x + 1;\ng = f*x - f;\nh = f")
    assert (status, out) == (0, "x + 1\nf*(x - 1)\nf\n")
    assert err.count("warning") == 1
    assert "line 2, column 5: f is read as a variable" in err


def test_a_rational_unit_is_a_plain_fraction_in_python_style(run):
    _, out, _ = run("factor", "-e", "x^2/2 - 1/8", "--json", "--style", "python")
    assert json.loads(out)["unit"] == "1/8"


def test_json_record(run):
    _, out, _ = run("factor", "-e", "f = 2*(x - y)/y^2;", "--json")
    assert json.loads(out) == {
        "version": 1,
        "field": "QQ",
        "variables": ["x", "y"],
        "unit": "2",
        "factors": [
            {"polynomial": "y", "multiplicity": -2},
            {"polynomial": "x - y", "multiplicity": 1},
        ],
        "verified": "exactly",
        "name": "f",
    }


def test_file_gzip_and_standard_input(run, tmp_path, monkeypatch):
    data = b"x^2 - 1\nx*y + y\n"
    expected = (0, "(x - 1)*(x + 1)\ny*(x + 1)\n", "")
    for contents in (data, gzip.compress(data)):
        (tmp_path / "in").write_bytes(contents)
        assert run("factor", tmp_path / "in") == expected
        for dash in (["-"], []):
            monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(contents)))
            assert run("factor", *dash) == expected


def test_lines(run):
    assert run("factor", "-e", "x^2\n-1", "--lines", "join")[1] == "(x - 1)*(x + 1)\n"
    assert run("factor", "-e", "x^2\n-1", "--lines", "split")[1] == "x^2\n-1\n"


@pytest.mark.parametrize("style", ["plain", "python", "mathematica", "maple", "latex"])
def test_output_pastes_back(run, style):
    _, out, _ = run("factor", "-e", "(x^3 - y^3)^2/3", "--style", style)
    assert sf.Poly(out) == sf.Poly("(x^3 - y^3)^2/3")


def test_low_degree_output_says_what_it_lists(run):
    f = "(x*y + 1)*(x - 2)*(x^1000000 + y + 3)"
    status, out, _ = run("factor", "-e", f, "--max-degree", 1)
    assert (status, out.split("  # only")[0]) == (0, "(x - 2)*(x*y + 1)")
    record = json.loads(run("factor", "-e", f, "--max-degree", 1, "--total", "--json")[1])
    assert record["factors"] == [{"polynomial": "x - 2", "multiplicity": 1}]
    assert (record["unit"], record["only"]) == (None, {"max_degree": 1, "total": True})


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["-e", "x + * y"], 2, "line 1, column 5"),
        (["-e", ""], 2, "polynomial"),
        (["missing.txt"], 2, "cannot read missing.txt"),
        (["."], 2, "cannot read"),
        (["x^2-1"], 2, "-e"),
        (["file", "-e", "x"], 2, "not allowed"),
        (["-e", "x", "--field", "GF(15)"], 2, "prime"),
        (["-e", "x", "--total"], 2, "--max-degree"),
        (["-e", "x", "--timeout", "nan"], 2, "timeout"),
        (["-e", "x", "--threads", "0"], 2, "threads"),
        (["-e", "x", "--limit", "size=3"], 2, "terms"),
        (["-e", "x", "--limit", "terms=0"], 2, "positive"),
        (["-e", "x", "--timeout", "0"], 3, "--timeout"),
        (["-e", "x", "--field", "GF(2^756839-1)", "--timeout", "0.1"], 3, "--timeout"),
        (["--feild", "GF(5)", "-e", "x"], 2, "unknown option --feild; did you mean --field?"),
        (["-e", "x", "--time=3"], 2, "unknown option --time; did you mean --timeout?"),
        (["-e", "x", "-json"], 2, "did you mean --json?"),
        (["-x^2+1"], 2, "put -e before"),
        (["-e", "x", "--field"], 2, "expected one argument"),
        (["-e", "log(x)"], 2, "--opaque"),
        (["-e", "x", "--collect", "x", "--absolute"], 2, "does not go with"),
        (["-e", "x", "--collect", ","], 2, "at least one"),
        (["-e", "1/(G[1] + x)", "--collect", "G"], 2, "denominator"),
        (["-e", "x", "-o", "no/such/folder"], 2, "cannot write no/such/folder"),
        (["-e", "(x + y + z)^20 + 1", "--limit", "terms=10"], 3, "--limit terms="),
    ],
)
def test_failures(run, arguments, status, message):
    result = run("factor", *arguments)
    assert result[:2] == (status, "")
    assert message in result[2]


def test_limit_shows_the_factors_proved(run):
    status, _, err = run("factor", "-e", "(x^2 - 4)*(x^(10^12) + x^3 + 5*x + 6)")
    assert status == 3
    assert "proved so far: x - 2" in err


def test_warnings_are_one_line_on_standard_error(run):
    status, out, err = run("factor", "-e", "I*x + I")
    assert (status, out) == (0, "I*(x + 1)\n")
    assert err.startswith("sparsefactor: warning: ")
    assert err.count("\n") == 1


def test_messages_cannot_steer_the_terminal(run):
    assert "\x1b" not in run("factor", "\x1b[2Jmissing")[2]


def test_verbose_accounts_for_the_stages(run):
    _, out, err = run("factor", "-e", "x^2 - y^2", "--verbose")
    stages = [line.split()[0] for line in err.splitlines()]
    assert out == "(x - y)*(x + y)\n"
    assert (stages[:2], stages[-2:]) == (["stage", "reading"], ["printing", "total"])


def test_no_standard_output(capsys, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        assert main(["factor", "-e", "x"]) == 2
    assert "closed" in capsys.readouterr().err


def test_counts():
    texts = ["500", "1_000", "2e3", "10^6", "2**10", "8G", "1k"]
    assert list(map(count, texts)) == [500, 1000, 2000, 10**6, 1024, 8 << 30, 1024]
    for text in ["", "-1", "1.5", "9^9^9", "x"]:
        with pytest.raises(argparse.ArgumentTypeError):
            count(text)


def test_version_and_help(run):
    assert run("--version")[1] == f"sparsefactor {sf.__version__}\n"
    assert "factor" in run()[1]
    assert "did you mean factor?" in run("factr", "-e", "x")[2]


def test_version_is_that_of_the_installed_package():
    versions = {d.version for d in importlib.metadata.distributions(name="sparsefactor")}
    if not versions:
        pytest.skip("running from the source tree")
    assert sf.__version__ in versions


class Screen(io.StringIO):
    def __init__(self, terminal):
        super().__init__()
        self.isatty = lambda: terminal
        self.drawn = threading.Event()

    def write(self, text):
        if "lifting" in text:
            self.drawn.set()
        return super().write(text)


def test_status_line_shows_on_a_terminal_and_makes_way(monkeypatch):
    monkeypatch.setattr("sparsefactor._runtime.status.QUIET_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", screen := Screen(terminal=True))
    monkeypatch.setattr(sys, "stdout", screen)
    status = StatusLine()
    status("lifting", 90000)
    with status.sharing_terminal():
        assert screen.drawn.wait(60)
        sys.stdout.write("answer\n")
    status.close()
    *_, line, blank, answer = screen.getvalue().partition("\n")[0].split("\r")
    assert line.endswith("lifting, 90,000 terms")
    assert (blank, answer) == (" " * len(line), "answer")


def test_status_line_is_silent_in_a_pipe(monkeypatch):
    monkeypatch.setattr("sparsefactor._runtime.status.QUIET_SECONDS", 0)
    monkeypatch.setattr("sparsefactor._runtime.status.REDRAW_SECONDS", 0.001)
    monkeypatch.setattr(sys, "stderr", screen := Screen(terminal=False))
    status = StatusLine()
    status("lifting", 1)
    screen.drawn.wait(0.1)
    status.close()
    assert screen.getvalue() == ""


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_interrupt_gives_status_130():
    # The first answer shows that the command is at work; FLINT needs minutes for the second.
    process = subprocess.Popen(
        [*COMMAND, "factor", "-e", "x\nx^90001 + 3*x^777 + x^2 + 5", "--field", "GF(1000003)"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        assert process.stdout.readline() == b"x\n"
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=60)
        assert (out, err.splitlines()[0]) == (b"", b"sparsefactor: interrupted")
        assert process.returncode == 130
    finally:
        process.kill()


def test_an_interrupt_inside_eval_gives_that_status_too(tmp_path):
    (tmp_path / "interrupted.py").write_text(
        "import sys\n"
        "from sparsefactor import _cli\n"
        "_cli._run = lambda argv: exec('raise KeyboardInterrupt')\n"
        "sys.exit(_cli.main())\n"
    )
    done = subprocess.run([sys.executable, "-m", "interrupted"], cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stderr) == (130, b"sparsefactor: interrupted\n")


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes")
def test_closed_output_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "factor", "-e", "x"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")
