import json
import pickle
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from oracles.circuits import FIELDS

import sparsefactor as sf
from sparsefactor import Circuit, Poly

#: The coefficient of y in the last candidate for (x + 1)*y^2 + x*y + x + 3: all kinds of node.
SAMPLE = Path(__file__).with_name("circuit-version-1.json")


def test_the_stored_sample_opens():
    circuit = Circuit.load(SAMPLE)
    assert circuit.to_poly() == Poly("x")
    assert circuit.to_json() == SAMPLE.read_text().strip()
    assert len({node["kind"] for node in json.loads(circuit.to_json())["nodes"]}) == 8


@pytest.mark.parametrize(
    ("text", "field"),
    [(f"(x + 1)*y^2 + ({c})*x + 4", field) for field, c in FIELDS.items()]
    + [
        ("y^2 + x^2*y + x^2", "GF(3)"),
        ("x*y + 10^5000", "QQ"),
        ("x*y + sqrt(2) + i", "QQ(i, sqrt(2))"),
    ],
)
def test_round_trip(text, field, tmp_path):
    circuit, point = sf.candidate_circuits(text, field=field).circuits[-1], {"x": 2, "y": 5}
    circuit.save(tmp_path / "circuit.json")
    for again in Circuit.load(tmp_path / "circuit.json"), pickle.loads(pickle.dumps(circuit)):
        assert again.to_json() == circuit.to_json()
        assert (again.size, again.depth) == (circuit.size, circuit.depth)
        assert again.evaluate(point) == circuit.evaluate(point)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x + y", "JSON"),
        ("[]", "not a stored circuit"),
        ('{"format": "sparsefactor-circuit", "version": 2}', "version 2"),
        ('{"format": "sparsefactor-circuit", "version": 1}', "'field' is missing"),
    ],
)
def test_other_text_is_refused(text, message):
    with pytest.raises(sf.InputError, match=message):
        Circuit.from_json(text)


def test_damage_to_any_entry_is_refused():
    document = json.loads(SAMPLE.read_text())
    kinds = {node["kind"]: node for node in document["nodes"]}
    for record in document, *kinds.values():
        for key, original in list(record.items()):
            for wrong in None, -1, "?", [10**6], {"q": "1"}:
                record[key] = wrong
                if (key, wrong) != ("powers", [10**6]):
                    with pytest.raises(sf.InputError):
                        Circuit.from_json(json.dumps(document))
            record[key] = original


def test_roots_that_are_not_roots_are_refused():
    document = json.loads(SAMPLE.read_text())
    next(node for node in document["nodes"] if "modulus" in node)["modulus"][0] = "12345"
    with pytest.raises(sf.InputError, match="multiplicity"):
        Circuit.from_json(json.dumps(document))


def test_graphviz_text():
    assert (Circuit("x") ** 2).truncate(1).to_dot().splitlines() == [
        "digraph circuit {",
        "  rankdir=BT;",
        '  n0 [label="x", shape=plaintext];',
        '  n1 [label="×", shape=circle];',
        '  n0 -> n1 [label="^2"];',
        '  n2 [label="truncate at degree 1", shape=box, style=dashed];',
        "  n1 -> n2;",
        "}",
    ]


def odd_names():
    return Circuit(Poly.from_terms({(1, 1): 1}, ['<b>"&lt;', "a\\N"])) + Circuit.load(SAMPLE)


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_draws_names_as_text():
    drawn = subprocess.run(
        ["dot", "-Tsvg"], input=odd_names().to_dot().encode(), capture_output=True, check=True
    )
    assert {'<b>"&lt;', "a\\N"} <= set(ElementTree.fromstring(drawn.stdout).itertext())


def test_notebook_display_is_short_and_shows_names_as_text():
    texts = list(ElementTree.fromstring(odd_names()._repr_html_()).itertext())
    assert texts[0] == repr(odd_names())[1:-1]
    assert '<b>"&lt;' in texts
    assert len(Circuit("(x + y + z + 1)^20")._repr_html_()) < 5000
