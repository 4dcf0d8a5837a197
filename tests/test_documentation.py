"""The examples in docstrings, the README and the manual run, and print what they show."""

import ast
import doctest
import importlib
import pkgutil
import re
import shlex
from pathlib import Path

import pytest

import sparsefactor
from sparsefactor._cli import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
MODULES = [
    "sparsefactor",
    *(
        module.name
        for module in pkgutil.walk_packages(sparsefactor.__path__, "sparsefactor.")
        if "._kernel." not in module.name
    ),
]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def docstring_examples():
    for name in MODULES:
        module = importlib.import_module(name)
        # Public classes claim the package as their module, so look at what each file defines.
        source = ast.parse(Path(module.__file__).read_text("utf-8"))
        for node in ast.walk(source):
            if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
                label = f"{name}.{getattr(node, 'name', '')}"
                text = ast.get_docstring(node) or ""
                test = doctest.DocTestParser().get_doctest(text, vars(module), label, name, 0)
                if test.examples:
                    yield test


def page_examples():
    """The pycon blocks of a page share their variables."""
    for page in PAGES:
        if text := "\n".join(blocks(page, "pycon")):
            yield doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)


def command_examples():
    """Commands in console blocks that carry their own input and need no shell."""
    for page in PAGES:
        for block in blocks(page, "console"):
            for command, output in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                words = shlex.split(command, comments=True)
                if words[0] == "sparsefactor" and "-e" in words and not {"|", ">"} & set(words):
                    yield pytest.param(words[1:], output, id=f"{page.name}: {command}")


@pytest.mark.parametrize("test", [*docstring_examples(), *page_examples()], ids=lambda t: t.name)
def test_python_example(test, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert doctest.DocTestRunner(optionflags=FLAGS, verbose=False).run(test).failed == 0


@pytest.mark.parametrize(("arguments", "shown"), list(command_examples()))
def test_command_example(arguments, shown, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    main(arguments)
    printed = "".join(capsys.readouterr())
    assert doctest.OutputChecker().check_output(shown, printed, FLAGS), printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.S)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
