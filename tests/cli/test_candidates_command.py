import json

import pytest

import sparsefactor as sf
from sparsefactor._cli import main


def run(capsys, *arguments):
    assert main(["candidates", *arguments]) == 0
    return capsys.readouterr().out


def test_levels_and_marks(capsys):
    f = "z*((x + 1)*y + x + 2)"
    lines = run(capsys, "-e", f, "--mark").splitlines()
    assert lines[:9] == [
        "monomial: z",
        "point: x = 1, y = 1, z = 1",
        "level 1: x*y + x + y + 2",
        "  pivot y, leading coefficient: x + 1",
        "  normalised, at the point: (y + 3), lifted to degree 1",
        "level 2: x + 1",
        "  pivot x, leading coefficient: 1",
        "  normalised, at the point: (x + 1), lifted to degree 0",
        "circuit  size  depth",
    ]
    marks = ["true: 1", "spurious", "spurious", "true: x*y + x + y + 2"]
    circuits = zip(sf.candidate_circuits(f).circuits, marks, strict=True)
    expected = [[str(i), str(c.size), str(c.depth), mark] for i, (c, mark) in enumerate(circuits)]
    assert [line.split(maxsplit=3) for line in lines[9:]] == expected


def test_json_and_saved_circuits(capsys, tmp_path):
    (tmp_path / "in.txt").write_text("f = y^2 - x;\ng = x + 1;\n")
    output = run(
        capsys, str(tmp_path / "in.txt"), "--json", "--mark", "--save", str(tmp_path / "c")
    )
    first, second = map(json.loads, output.splitlines())
    assert (first["name"], second["name"], first["point"]) == ("f", "g", {"x": "1", "y": "1"})
    assert [row["divisor"] for row in first["circuits"]] == ["1", None, None, "x - y^2"]
    assert [level["pivot"] for level in first["levels"]] == ["y"]
    saved = sf.Circuit.load(tmp_path / "c" / "circuit-1-3.json")
    assert (saved.to_poly(), saved.size) == (sf.Poly("y^2 - x"), first["circuits"][3]["size"])
    assert (tmp_path / "c" / "circuit-1-3.dot").read_text("utf-8") == saved.to_dot()
    assert len(list((tmp_path / "c").iterdir())) == 12


def test_an_extension_is_announced(capsys):
    assert "field: GF(3)[a]/" in run(capsys, "-e", "y^2 + x^2*y + x^2", "--field", "GF(3)")


def test_max_degree_lists_polynomials(capsys):
    arguments = "-e", "(y + 1)*((x + 1)*y + x^5 + 2)", "--max-degree", "1"
    assert run(capsys, *arguments, "--mark").splitlines() == [
        "true: 1",
        "spurious: x + 1",
        "true: y + 1",
        "spurious: x*y + x + y + 1",
    ]
    assert json.loads(run(capsys, *arguments, "--json"))["candidates"][2] == {"polynomial": "y + 1"}


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["-e", "x^2 + y", "--field", "GF(2)"], 2, "factor"),
        (["-e", "0"], 2, "divides 0"),
        (["-e", "x", "--max-degree", "1", "--save", "unused"], 2, "--save"),
        (["-e", "x^1000000 + y"], 3, "--max-degree"),
    ],
)
def test_refusals(capsys, arguments, status, message):
    assert main(["candidates", *arguments]) == status
    assert message in capsys.readouterr().err
