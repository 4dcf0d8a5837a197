"""CSV and TSV files give their ids and polynomials, however a spreadsheet saved them."""

import csv
import gzip
import io

import pytest

from sparsefactor._batch.files import input_files
from sparsefactor._batch.sources import read_items

ROWS = [["c17", "x^2 - y^2"], ["007", "-m[1,2]*é + 1"], ["a; b", "x\n + 1"]]


def table(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


@pytest.fixture
def read(tmp_path):
    def read(data, name="t.csv"):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        items = read_items(input_files([str(tmp_path / name)], []), "auto", "")
        return [
            [i.label.id, i.work.decode().partition("\n")[2] if type(i.work) is bytes else i.work]
            for i in items
        ]

    return read


HEADED = [["id", "polynomial"], *ROWS]
SAVED = {
    "commas": table(HEADED),
    "semicolons": table(HEADED, delimiter=";"),
    "all quoted": table(HEADED, quoting=csv.QUOTE_ALL),
    "old Mac": table(HEADED, lineterminator="\r")
    .replace("x\n + 1", '"x\n + 1"')
    .replace('""', '"'),
    "byte-order mark": table(HEADED).encode("utf-8-sig"),
    "stated separator": "sep=|\n" + table(HEADED, delimiter="|"),
    "title and gaps": table([["My polynomials, 2024", ""], ["", ""], *HEADED, ["", ""]]),
    "empty columns": table([["", *row, "", ""] for row in HEADED]),
    "other headings": table([[" Polynomial ", "Name"], *(row[::-1] for row in ROWS)]),
    "data frame": table([["", "poly"], *ROWS]),
    "joined files": table([*HEADED[:2], HEADED[0], *HEADED[2:]]),
    "guarded": table(HEADED).replace("-m[", "'-m["),
    "compressed": gzip.compress(table(HEADED).encode(), mtime=0),
}


@pytest.mark.parametrize("saved", SAVED)
def test_ways_of_saving(read, saved):
    assert read(SAVED[saved]) == ROWS


def test_a_header_tells_a_table_under_any_name(read):
    assert read(table(HEADED, delimiter="\t").encode("utf-16"), "unicode.txt") == ROWS


@pytest.mark.parametrize("header", [[], [["Nr", "Polynom"]]])
def test_columns_without_known_names_are_guessed_aloud(read, header):
    with pytest.warns(UserWarning, match="column 2 is read as the polynomials"):
        assert read(table(header + ROWS)) == ROWS


def test_one_column_is_plain_text(read):
    assert [text for _, text in read('m[1,2]*x\n"y + 1"\n')] == ["m[1,2]*x", "y + 1"]


def test_a_long_cell(read):
    long = "x + " * 100_000 + "1"
    assert read(f"id,polynomial\na,{long}\n") == [["a", long]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x + 1,y + 1\nx*y,x^2\n", "which column"),
        ("id\nc17\n", "which column"),
        ("id,polynomial,polynomial\na,x,y\n", "two columns"),
        ("id,polynomial\na,m[1,2]\n", "quotation marks"),
        ("id,polynomial\na,\n", "no polynomial"),
        ("id,polynomial\na,#NAME?\n", "formula"),
        ("id,polynomial\na,1.23457E+15\n", "rounded"),
        ('id,polynomial\na,"x\nb,y\n', "not closed"),
        ("id,polynomial,modulus\na,x,5\n", 'did you mean "field"'),
    ],
)
def test_what_would_be_misread_is_refused(read, text, message):
    ((_, error),) = read(text)
    assert message in error.message
