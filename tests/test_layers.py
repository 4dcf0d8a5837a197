"""Imports point one way: never to a higher layer, and never in a circle."""

import ast
import graphlib
from pathlib import Path

import pytest

import sparsefactor

PACKAGE = Path(sparsefactor.__file__).parent

#: The layers of docs/architecture.md, from the top down.
LAYERS = {
    "commands": "__main__ _cli",
    "public functions": """
        __init__ sympy _batch _candidate_circuits _divisibility _divisors _factor _factor_many
        _klivans_spielman _low_degree
    """,
    "public types": "_circuit _poly _result",
    "algorithms": "_circuits _curves _engine _lacunary",
    "shared steps": "_descent _images _powers _sparse _univariate _witnesses",
    "in and out": "_conversion _display _interop _pickles _text",
    "arithmetic": "",  # and every module that is not listed
    "control": "_control _errors _isolation _limits _status",
}


def depth(module):
    part = module.split(".")[0]
    depths = (i for i, parts in enumerate(LAYERS.values()) if part in parts.split())
    return next(depths, list(LAYERS).index("arithmetic"))


def imports_in(node):
    """Relative imports, also inside functions. Those that only the type checker reads are none."""
    if isinstance(node, ast.ImportFrom) and node.level:
        yield node
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imports_in(child)


@pytest.fixture(scope="module")
def graph():
    """For each source file, the files that it imports. A package stands for its `__init__`."""
    files = {".".join(p.relative_to(PACKAGE).with_suffix("").parts): p for p in sources()}
    graph = {module: set() for module in files}
    for module, path in files.items():
        for node in imports_in(ast.parse(path.read_text("utf-8"))):
            source = module.split(".")[: -node.level] + ([node.module] if node.module else [])
            for alias in node.names:
                choices = [alias.name], [alias.name, "__init__"], [], ["__init__"]
                names = (".".join(source + choice) for choice in choices)
                graph[module].add(next(name for name in names if name in files))
    return graph


def sources():
    return [*PACKAGE.rglob("*.py"), *PACKAGE.glob("*.pyi")]


def test_every_listed_module_exists(graph):
    listed = {part for parts in LAYERS.values() for part in parts.split()}
    assert listed <= {module.split(".")[0] for module in graph}


def test_no_import_points_to_a_higher_layer(graph):
    edges = [(module, used) for module in graph for used in sorted(graph[module])]
    assert [(module, used) for module, used in edges if depth(used) < depth(module)] == []


def test_no_imports_form_a_circle(graph):
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(graph)
