"""Warnings about text that we can read, but that its writer may have meant otherwise."""

from __future__ import annotations

import re
from collections.abc import Mapping

from .names import LATEX_LETTERS
from .source import LONGEST_QUOTATION, Passage, Source, quoted

#: Constants in other systems, which are variables here.
CONSTANTS = frozenset(
    {"I", "E", "Pi", "pi", "π", "EulerGamma", "Catalan", "GoldenRatio", "oo", "zoo", "S(1)"}
)

_DOUBTS = {
    "new line": "the line break before this is read as a multiplication",
    "wrapped product": "the line break before this is read as a multiplication",
    "gap": "the gap before this is read as a multiplication, not as the end of a column",
    "fortran": "this d is read as a variable; for a power of ten, write e",
    "divisor": "this multiplies the whole fraction, as a/bc is (a/b)*c; brackets would settle it",
}
#: Three letters or more, twice, as in a title; names so long are rarely multiplied without a sign.
_PROSE = re.compile(rb"[A-Za-z]{3}[A-Za-z]* +[A-Za-z]{2}[A-Za-z ]*[0-9 ]*")
#: One word that is long enough for a heading.
_HEADING = re.compile(r"[A-Za-z]{4}[A-Za-z_]*")
#: Words that are seldom variables when a space and an operand follow them.
_WORDS = frozenset(
    "and expand factor for is let of or over polynomial the where with".split()  # noqa: SIM905
)
_SPACE_AND_OPERAND = re.compile(rb"[A-Za-z]+ [\w(]")
#: The number of a line or an equation, as in "(2) x - 1", "[2] -x + 1" and "x - 1 (2)".
_NUMBER_BEFORE = re.compile(rb"\s*(\([0-9]+\)|\[[0-9]+\])[ \t]+[-+]?[^-+*/^\s]")
_NUMBER_AFTER = re.compile(rb"[\w)}][ \t]+(\([0-9]+\))\s*$")
#: What may be such a label, or a factor: "1 x - 1", "2. x - 1", "(2.1) x - 1", "(b) x - 1".
_LABEL = re.compile(rb"\s*(1|[0-9]+\.|\((?:[1-9][0-9]*\.[0-9]+|[a-h]|[ivx]{2,4})\))[ \t]+[\w(]")
#: A label at the end is sought only in so many bytes, since the text may be huge.
LONGEST_LABEL = 200
#: A letter with its digits or subscript.
_LETTER = re.compile(r"[^\W\d_₀-₉]_?[\d₀-₉]*")


def check_syntax(passage: Passage, doubts: Mapping[str, int], names: Mapping[str, int]) -> None:
    """Act on what the parser noted. `names` has the first offset of each variable."""
    _check_labels(passage)
    for doubt, offset in doubts.items():
        if doubt in _DOUBTS:
            passage.warn(offset, _DOUBTS[doubt])
    if "scientific" in doubts and names:
        # In 2e+3, e may be a variable, above all for a writer who uses it and leaves out *.
        signs = [any(re.fullmatch("[eE][0-9]*", name) for name in names), b"*" not in passage.data]
        if all(signs):
            message = "this e could be a power of ten or a variable; write 10^ or put * before it"
            raise passage.error(doubts["scientific"], message)
        if any(signs):
            passage.warn(doubts["scientific"], "the e in this number is read as a power of ten")


def _check_labels(passage: Passage) -> None:
    data = passage.data
    number = _NUMBER_BEFORE.match(data)
    if not number and data[-LONGEST_LABEL:].rstrip().endswith(b")"):
        number = _NUMBER_AFTER.search(data, max(len(data) - LONGEST_LABEL, 0))
    if number:
        message = "looks like the number of a line; remove it, or write * to multiply by it"
        raise passage.error(number.start(1), f"{passage.quote(*number.span(1))} {message}")
    if label := _LABEL.match(data):
        message = "is read as a factor, not as the label of a line"
        passage.warn(label.start(1), f"{passage.quote(*label.span(1))} {message}")


def check_heading(source: Source) -> None:
    """Warn if a polynomial of a file is just a word, as the heading of a column is."""
    if not source.name and _HEADING.fullmatch(source.text) and source.text not in LATEX_LETTERS:
        Passage(source).warn(0, "this word is read as a variable; a comment starts with #")


def check_names(passage: Passage, names: Mapping[str, int]) -> None:
    """Warn about variables, none of them declared, that look like constants or products."""
    for name in sorted(names.keys() & CONSTANTS):
        advice = '; for the imaginary unit, use the field "QQ(I)"' if name == "I" else ""
        passage.warn(names[name], f"{name} is read as a variable, not a constant{advice}")
    for name, offset in names.items():
        if name[-1] == ")" and (stem := name.partition("(")[0]) in names:
            passage.warn(offset, f"{name} is read as a variable, not as a multiple of {stem}")
            break
    words = [
        offset
        for name, offset in names.items()
        if name.lower() in _WORDS and _SPACE_AND_OPERAND.match(passage.data, offset)
    ]
    if words or _PROSE.fullmatch(passage.data):
        message = "these words are read as a product of variables; a comment starts with #"
        passage.warn(min(words, default=0), message)
        return
    if b"*" in passage.data or b"\\" in passage.data:
        return
    # Whoever writes no * may mean x*y by xy, or, with Singular, x^2*y by x2y.
    for name, offset in sorted(names.items(), key=lambda use: use[1]):
        letters = _LETTER.findall(name[:LONGEST_QUOTATION])
        if len(letters) < 2 or "".join(letters) != name:
            continue
        has_inner_digit = any(len(letter) > 1 for letter in letters[:-1])
        if has_inner_digit or len(name) == 2 or names.keys() & letters:
            message = f"{quoted(name)} is read as one variable; for a product, write * and ^"
            passage.warn(offset, message)
            return
