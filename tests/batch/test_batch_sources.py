"""Reading a batch's input in blocks gives what reading it whole would."""

import bz2
import gzip

import pytest

from sparsefactor._batch import streaming
from sparsefactor._batch.files import input_files
from sparsefactor._batch.sources import read_items
from sparsefactor._io.text import split_source, statements

POLYS = [f"m[{k},2]*(α + {k})^2 - {k}" for k in range(60)]
LAYOUTS = {
    "lines": "# a table, (of sorts\n" + "\n".join(POLYS),
    "crlf": "\r\n".join(POLYS) + "\r\n",
    "continued": "\n".join(f"{f}\\\n0" if k % 9 == 8 else f for k, f in enumerate(POLYS)),
    "statements": "".join(f"f{k} := {f}\n  + x: # one; (two\n" for k, f in enumerate(POLYS)),
    "one line of statements": "; ".join(POLYS),
    "list": "table = {" + ", (* a, } *)\n ".join(POLYS) + "}\n",
    "one line of lists": "[" + ", ".join(f"[{f}, x]" for f in POLYS) + "]",
    "two lists": "".join(f"{name} = {{{', '.join(POLYS)}}};\n" for name in "ab"),
    "wrapped": " +\n".join(POLYS),
}


def texts(path, lines="auto"):
    items = read_items(input_files([str(path)], []), lines, "")
    return [
        i.work.decode().partition("\n")[2] if isinstance(i.work, bytes) else None for i in items
    ]


@pytest.mark.parametrize("block", [131, 200, 1000])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_blocks_give_the_same_sources(layout, block, monkeypatch, tmp_path):
    monkeypatch.setattr(streaming, "BLOCK", block)
    monkeypatch.setattr(statements, "PIECE", block)
    monkeypatch.setattr(statements, "MARGIN", 8)
    (path := tmp_path / "f").write_bytes(LAYOUTS[layout].encode())
    with path.open("rb") as file:
        groups = list(streaming.split_blocks(streaming.text_blocks(file), "auto"))
    assert [source for group in groups for source in group] == list(split_source(path.read_bytes()))
    assert layout == "wrapped" or len(groups) > 1


@pytest.mark.parametrize(
    "encode",
    [
        lambda text: gzip.compress(text.encode()),
        lambda text: bz2.compress(text.encode()),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-8-sig"),
    ],
)
def test_encodings(encode, tmp_path):
    (path := tmp_path / "f").write_bytes(encode("\n".join(POLYS)))
    assert texts(path) == POLYS


@pytest.mark.parametrize("bad", ["(x + y", "x +", "x + y)", "* x", "{x", "x^"])
def test_a_bad_line_spoils_only_itself(bad, tmp_path):
    lines = ["x^2 - 1", "y + 2", bad, "x*y", "-x + 3", "z"]
    (path := tmp_path / "f").write_text("\n".join(lines))
    assert texts(path) == lines


def test_a_continued_line_is_not_taken_for_a_polynomial(tmp_path):
    (path := tmp_path / "f").write_text("a\nb\nc\nx\n+ y\nd\n")
    with pytest.warns(UserWarning, match="starts with"):
        assert texts(path) == ["a", "b", "c", "x\n+ y", "d"]
    assert texts(path, "split") == ["a", "b", "c", "x", "+ y", "d"]


def test_json_lines(tmp_path):
    lines = [
        '{"id": 7, "polynomial": "x"}',
        "",
        '{"poly": 12}',
        '{"id": "a"}',
        '{"id": ',
        "[1]",
        '"y"',
    ]
    (path := tmp_path / "f").write_text("\n".join(lines))
    ids = [item.label.id for item in read_items(input_files([str(path)], []), "auto", "")]
    assert ids == [7, f"{path}:3", "a", f"{path}:5", f"{path}:6", f"{path}:7"]
    assert texts(path) == ["x", "12", None, None, None, "y"]


@pytest.mark.parametrize(
    "data",
    [bytes(range(8)) + bytes(100), gzip.compress(b"x + y\n" * 99, mtime=0)[:-9]],
    ids=["binary", "truncated gzip"],
)
def test_an_unreadable_file_is_one_bad_item(data, tmp_path):
    (path := tmp_path / "f").write_bytes(data)
    assert texts(path) == [None]


def test_folders_are_read_in_natural_order(tmp_path):
    for name in ["f10", "f2", "a/z", ".hidden", ".git/x", "out.jsonl"]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "loop").symlink_to(tmp_path)
    files = input_files([str(tmp_path)], skip=[str(tmp_path / "out.jsonl")])
    assert [file.path for file in files] == [str(tmp_path / name) for name in ["a/z", "f2", "f10"]]
