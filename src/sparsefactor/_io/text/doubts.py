"""Warnings about text that we can read, but that its writer may have meant otherwise."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache

from .atoms import IMAGINARY_UNITS
from .names import FUNCTIONS, LATEX_LETTERS
from .problems import FILE_ADVICE, FILE_NAME
from .source import LONGEST_QUOTATION, Passage, Source, quoted

#: Constants in other systems, which are variables here.
CONSTANTS = frozenset(
    """I E Pi pi π EulerGamma Catalan GoldenRatio oo zoo S(1) pi_ %pi %e %gamma %phi
    Indeterminate ComplexInfinity""".split()  # noqa: SIM905
)

_DOUBTS = {
    "new line": "the line break before this is read as a multiplication",
    "wrapped product": "the line break before this is read as a multiplication",
    "gap": "the gap before this is read as a multiplication, not as the end of a column",
    "dashes": "this -- is read as two minus signs, not as the start of a comment",
    "slashes": "this // is read as a division, not as a quotient without its remainder",
    "superscript": "this is read as an exponent, not as part of a name",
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
_RESERVED = _WORDS | FUNCTIONS
_SPACE_AND_OPERAND = re.compile(rb"[A-Za-z]+ [\w(]")
#: The number of a line or an equation, as in "(2) x - 1", "[2] -x + 1" and "x - 1 (2)".
_NUMBER_BEFORE = re.compile(rb"\s*(\([0-9]+\)|\[[0-9]+\])[ \t]+[-+]?[^-+*/^\s]")
_NUMBER_AFTER = re.compile(rb"(\((?<=[ \t]\()[0-9]+\))\s*$")
#: What may be such a label, or a factor: "1 x - 1", "2. x - 1", "(2.1) x - 1", "(b) x - 1".
_LABEL = re.compile(rb"\s*(1|[0-9]+\.|\((?:[1-9][0-9]*\.[0-9]+|[a-h]|[ivx]{2,4})\))[ \t]+[\w(]")
#: A row of a matrix, as PARI/GP and Sage print it.
_ROW = re.compile(rb"\[[^][,]*[\w)] +[\w(][^][,]*\]")
#: A label at the end is sought only in so many bytes, since the text may be huge.
LONGEST_LABEL = 200
#: A letter with its digits or subscript.
_LETTER = re.compile(r"[^\W\d_₀-₉](?:_[^\W_]+|[\d₀-₉]*)")
_ASCII_WORD = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
#: Singular's short monomials: those with an exponent inside, and all of them.
_EXPONENT = "(?:[2-9]|[1-9][0-9]+)"
_SHORT = re.compile(rf"[A-Za-z]+{_EXPONENT}(?:[A-Za-z]{_EXPONENT}?)+")
_SHORT_POWER = re.compile(rf"(?:[A-Za-z]{_EXPONENT}?)+")
_TWO_PARTS = re.compile(r"(\w+)(?:(?:\([0-9,]+\))+|\.([^\W\d]\w*))")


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
    number = _NUMBER_AFTER.search(data, max(len(data) - LONGEST_LABEL, 0))
    if number and not re.search(rb"[\w)}]\s+\Z", data[: number.start()][-LONGEST_LABEL:]):
        number = None
    if not number and data[:1].isalpha():
        return
    if number := _NUMBER_BEFORE.match(data) or number:
        message = "looks like the number of a line; remove it, or write * to multiply by it"
        raise passage.error(number.start(1), f"{passage.quote(*number.span(1))} {message}")
    if len(data) < LONGEST_LABEL and _ROW.fullmatch(data):
        passage.warn(0, "this is read as a product in brackets, not as a row of a matrix")
    if label := _LABEL.match(data):
        message = "is read as a factor, not as the label of a line"
        passage.warn(label.start(1), f"{passage.quote(*label.span(1))} {message}")


def check_heading(source: Source) -> None:
    """Warn if a polynomial of a file is just a word, as the heading of a column is."""
    if not source.name and _HEADING.fullmatch(source.text) and source.text not in LATEX_LETTERS:
        Passage(source).warn(0, "this word is read as a variable; a comment starts with #")


@lru_cache(maxsize=1 << 14)
def is_plain_name(name: str) -> bool:
    """Whether a name is an ASCII word that is read as a variable, without any warning.

    That holds over QQ and GF(p), in a text with a * between two operands.
    """
    is_special = name in CONSTANTS or name in IMAGINARY_UNITS or name.lower() in _RESERVED
    return bool(_ASCII_WORD.fullmatch(name)) and not is_special and not _SHORT.fullmatch(name)


def check_names(passage: Passage, names: Mapping[str, int]) -> None:
    """Warn about variables, none of them declared, that look like constants, products or prose."""
    data = passage.data
    has_signs = b"*" in data or b"\\" in data
    if has_signs and all(map(is_plain_name, names)):
        return
    unusual = {x: at for x, at in names.items() if not (x[-1] == "]" or is_plain_name(x))}
    if has_signs and not unusual:
        return
    for name in sorted(unusual.keys() & CONSTANTS):
        advice = '; for the imaginary unit, use the field "QQ(I)"' if name == "I" else ""
        passage.warn(names[name], f"{name} is read as a variable, not a constant{advice}")
    _check_parts(passage, unusual, names)
    words = [
        offset
        for name, offset in unusual.items()
        if name.lower() in _WORDS and _SPACE_AND_OPERAND.match(data, offset)
    ]
    if words or (not has_signs and _PROSE.fullmatch(data)):
        message = "these words are read as a product of variables; a comment starts with #"
        passage.warn(min(words, default=0), message)
    elif product := _short_monomial(data, names) or (None if has_signs else _joined_letters(names)):
        passage.warn(
            names[product],
            f"{quoted(product)} is read as one variable; for a product, write * and ^, or list the "
            "variables with --variables or variables=",
        )


def _check_parts(passage: Passage, unusual: Mapping[str, int], names: Mapping[str, int]) -> None:
    """x(2) and x.y may be products, if x is a variable too. And table.txt is a file."""
    for name, offset in unusual.items():
        if "." in name and FILE_NAME.fullmatch(passage.data):
            raise passage.error(offset, f"{quoted(name)} is not a polynomial; {FILE_ADVICE}")
        if " + " in name or " - " in name:
            passage.warn(offset, f"{quoted(name)} is read as one variable, since it is quoted")
        if (parts := _TWO_PARTS.fullmatch(name)) and (stem := names.keys() & parts.groups()):
            passage.warn(offset, f"{name} is read as a variable, not as a multiple of {min(stem)}")
            return


def _short_monomial(data: bytes, names: Mapping[str, int]) -> str | None:
    """A name that Singular may have written for a power, as x2y or x2 for x^2*y or x^2."""
    if b"^" in data or b"**" in data:
        return None
    if mixed := [name for name in names if _SHORT.fullmatch(name)]:
        return mixed[0]
    # Singular writes no spaces and no exponent 1.
    if b" " in data or b"*" in data or data.isalnum():
        return None
    if not all(_SHORT_POWER.fullmatch(name) for name in names):
        return None
    return next((name for name in names if name[-1].isdigit()), None)


def _joined_letters(names: Mapping[str, int]) -> str | None:
    """Whoever writes no * may mean x*y by xy."""
    for name in names:
        letters = _LETTER.findall(name[:LONGEST_QUOTATION])
        if len(letters) < 2 or "".join(letters) != name:
            continue
        has_inner_digit = any(len(letter) > 1 for letter in letters[:-1])
        if has_inner_digit or len(name) == 2 or names.keys() & letters:
            return name
    return None
