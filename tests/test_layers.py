"""Imports point down the layers that the architecture page draws, and never go in a circle."""

import ast
import graphlib
import re
from pathlib import Path

import pytest

import sparsefactor

PACKAGE = Path(sparsefactor.__file__).parent
ROOT = Path(__file__).parent.parent
FOLDERS = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
#: The modules that may be imported inside a function, and why.
LATE_IMPORTS = {
    r"_io\.interop\.sympy_\w+|distributed": "an optional dependency",
    r"_engine\.(dispatch|low_degree_search|(absolute|unexpanded)\.__init__)": "start-up time",
    r"_api\.(unexpanded_calls|other_answers|absolute|low_degree|collect)": "start-up time",
    r"_paper\.circuits\.__init__": "start-up time",
    r"_io\.text\.tables|traceback|atexit|json|difflib": "start-up time",
    r"fcntl|resource": "not on every system",
}


def module_name(path):
    return ".".join(path.relative_to(PACKAGE).with_suffix("").parts)


FILES = {module_name(p): p for p in [*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.pyi")]}


def imported(module, tree):
    """What a piece of a module imports, for the type checker too. Ours are named by their files."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module
        elif isinstance(node, ast.ImportFrom):
            source = module.split(".")[: -node.level] + ([node.module] if node.module else [])
            for alias in node.names:
                choices = [alias.name], [alias.name, "__init__"], [], ["__init__"]
                names = (".".join(source + choice) for choice in choices)
                yield next(name for name in names if name in FILES)


@pytest.fixture(scope="module")
def trees():
    return {module: ast.parse(path.read_text("utf-8")) for module, path in FILES.items()}


@pytest.fixture(scope="module")
def graph(trees):
    ours = FILES.keys() - {"sympy"}  # that import is always of the real one
    return {module: {*imported(module, tree)} & ours for module, tree in trees.items()}


def test_imports_point_down_the_documented_folders(graph):
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    layers = re.findall(r"^\| `(_\w+)/` \|", page, re.M)
    assert set(layers) == FOLDERS

    def depth(module):
        folder = module.split(".")[0]
        return layers.index(folder) if folder in layers else -1

    edges = [(module, used) for module in graph for used in sorted(graph[module])]
    upward = [(module, used) for module, used in edges if depth(used) < depth(module)]
    assert upward == [("_cli.__init__", "__init__")]  # for the version number


def test_no_files_import_each_other_in_a_circle(graph):
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(graph)


def test_the_package_lists_at_most_a_dozen_private_entries():
    assert len({module.split(".")[0] for module in FILES if re.match("_[a-z]", module)}) <= 12


def test_imports_inside_functions_have_a_reason(trees):
    late = {
        (module, used)
        for module, tree in trees.items()
        for function in ast.walk(tree)
        if isinstance(function, ast.FunctionDef)
        for used in imported(module, function)
    }
    assert {
        (m, used) for m, used in late if not re.fullmatch("|".join(LATE_IMPORTS), used)
    } == set()


def test_the_tests_mirror_the_folders():
    mirrored = {f"_{path.parent.name}" for path in (ROOT / "tests").glob("*/test_*.py")}
    assert mirrored == FOLDERS
