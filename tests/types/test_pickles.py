"""What any release pickled still opens, and new pickles name only places that never move."""

import pickle
import pickletools
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest
from stored_objects import objects

import sparsefactor as sf

RELEASES = sorted(Path(__file__).parent.glob("release-*.pickle"))


def content(value):
    if isinstance(value, sf.Circuit):
        return value.evaluate({"u": 3, "v": 5})
    if isinstance(value, sf.Candidates):
        return value.classify()
    if isinstance(value, sf.SparseGenerator):
        return value(1, 10, 7, 0)
    if isinstance(value, sf.InputError):
        return value.line, value.column
    if isinstance(value, sf.LimitError):
        return value.factors, value.rest
    if isinstance(value, sf.Factorization) and value.field == "QQ":
        return value, value.to_sympy()
    return value("u^2 + 1") if isinstance(value, partial) else value


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_pickles_of_a_release_open_whole(release):
    fresh = objects()
    for name, value in pickle.loads(release.read_bytes()).items():
        assert (type(value), content(value)) == (type(fresh[name]), content(fresh[name])), name


def test_they_open_before_the_package_is_imported():
    code = "import pickle, sys; print(pickle.load(open(sys.argv[1], 'rb'))['limits'].degree)"
    assert subprocess.check_output([sys.executable, "-c", code, RELEASES[0]]).strip() == b"77"


def test_new_pickles_name_only_fixed_places():
    steps = pickletools.genops(pickle.dumps(objects(), protocol=2))
    modules = {name.split()[0] for step, name, _ in steps if step.name == "GLOBAL"}
    assert {m for m in modules if "sparsefactor" in m} == {"sparsefactor", "sparsefactor._stored"}
