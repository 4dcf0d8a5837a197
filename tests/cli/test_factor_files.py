"""`sparsefactor factor` on several files, on tables and matrices, and with an output file."""

import json
from pathlib import Path

import pytest

import sparsefactor as sf
from sparsefactor._cli import main

TABLE = "{j[2] -> j[1]*(d^2 - 1)/(d + 1) + j[0]/s,\n j[3] -> 0,\n j[4] -> j[0]*(s^2 - s)}\n"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(command, **files):
        for name, text in files.items():
            Path(name).write_text(text)
        return main(["factor", *command.split()]), *capsys.readouterr()

    return run


def test_options_may_stand_between_the_files(run):
    status, out, err = run("a --field GF(2) b", a="x^2 + 1", b="y^2 + y\npi*y")
    assert (status, out) == (0, "(x + 1)^2\ny*(y + 1)\npi*y\n")
    assert err.startswith("sparsefactor: warning: b: line 2")


def test_a_missing_file_is_noticed_before_any_work(run):
    assert run("a b", a="x")[:2] == (2, "")


def test_a_written_table_reads_as_the_original(run):
    assert run("in --collect j --style mathematica -o out", **{"in": TABLE}) == (0, "", "")
    written = Path("out").read_text()
    assert "j[4] -> j[0]*(s*(s - 1))" in written
    assert run("out --collect j --json")[1] == run("in --collect j --json")[1]
    assert [json.loads(line)["name"] for line in run("out --collect j --json")[1].splitlines()] == [
        "j[2]",
        "j[3]",
        "j[4]",
    ]


def test_a_failing_entry_is_named_and_the_finished_ones_load(run):
    status, _, err = run("a b --collect j -o out", a="j[1]", b=TABLE.replace("-> 0", "-> 1/j[0]"))
    assert status == 2
    assert "in the entry j[3] at line 2 of b\nout holds the answers before it, 2 in all" in err
    assert "incomplete" in Path("out").read_text()
    status, out, _ = run("out --collect j --json")
    assert (status, len(out.splitlines())) == (0, 2)


def test_an_output_is_left_alone_until_there_is_an_answer(run):
    assert run("bad -o old", bad="x +* y", old="kept")[0] == 2
    assert run("bad -o new")[0] == 2
    assert run("old -o ./old")[0] == 2
    assert (Path("old").read_text(), Path("new").exists()) == ("kept", False)
    assert run("good -o old", good="x^2")[0] == 0
    assert Path("old").read_text() == "x^2\n"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_failed_write_names_its_file(run):
    status, _, err = run("-e x -o /dev/full")
    assert (status, "cannot write /dev/full: No space" in err) == (2, True)


def test_a_name_that_was_never_collected_is_told(run):
    assert "the input has no G to collect" in run("-e x*y+x --collect G --collect y")[2]


def test_opaque_calls(run):
    assert run("--opaque -e log(x)^2-1")[1] == "(log(x) - 1)*(log(x) + 1)\n"


def test_a_bare_matrix(run):
    status, out, _ = run("--determinant m --json --verify exactly", m="{{a, b},\n {b, a}}")
    record = json.loads(out)
    assert (status, record["verified"]) == (0, "exactly")
    assert [g["polynomial"] for g in record["factors"]] == ["a - b", "a + b"]


@pytest.mark.parametrize("question", ["", "--absolute", "--max-degree 1"])
def test_an_answer_verified_at_points_says_so(run, monkeypatch, question):
    monkeypatch.setattr("sparsefactor._engine.unexpanded.pieces.CHEAP_WORK", 0)
    command, matrix = f"--determinant m --json {question}", "a,b,c\nb,a,b\nc,b,a"
    _, out, err = run(command, m=matrix)
    assert json.loads(out)["verified"] == "at points"
    assert "verified at points" in err
    _, out, err = run(f"{command} --verify exactly", m=matrix)
    assert (json.loads(out).get("verified", "exactly"), err) == ("exactly", "")


def test_absolute_factors(run):
    status, out, _ = run("--absolute -e (x^2+y^2)^2*(x-1) --json")
    line, conjugate = json.loads(out)["factors"]
    assert (status, line["conjugates"], line["field"]) == (0, 1, "QQ")
    assert (conjugate["conjugates"], conjugate["multiplicity"]) == (2, 2)
    assert sf.divides(conjugate["polynomial"], "x^2 + y^2", field=conjugate["field"])
    assert "# one of 2 conjugates, over QQ[" in run("--absolute -e x^2+y^2")[1]
