"""Warnings about text that we can read, but that its writer may have meant otherwise."""

from __future__ import annotations

import re
from collections.abc import Mapping

from .source import LONGEST_QUOTATION, Passage, quoted

#: Constants in other systems, which are variables here.
CONSTANTS = frozenset(
    {"I", "E", "Pi", "pi", "π", "EulerGamma", "Catalan", "GoldenRatio", "oo", "S(1)"}
)

_DOUBTS = {
    "new line": "the line break before this is read as a multiplication",
    "wrapped product": "the line break before this is read as a multiplication",
    "divisor": "this multiplies the whole fraction, as a/bc is (a/b)*c; brackets would settle it",
}
#: Three letters or more, twice, as in a title; names so long are rarely multiplied without a sign.
_PROSE = re.compile(rb"[A-Za-z]{3}[A-Za-z]* +[A-Za-z]{2}[A-Za-z ]*[0-9 ]*")
#: A letter with its digits or subscript.
_LETTER = re.compile(r"[^\W\d_₀-₉]_?[\d₀-₉]*")


def check_syntax(passage: Passage, doubts: Mapping[str, int], names: Mapping[str, int]) -> None:
    """Act on what the parser noted. `names` has the first offset of each variable."""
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


def check_names(passage: Passage, names: Mapping[str, int]) -> None:
    """Warn about variables, none of them declared, that look like constants or products."""
    for name in sorted(names.keys() & CONSTANTS):
        advice = '; for the imaginary unit, use the field "QQ(I)"' if name == "I" else ""
        passage.warn(names[name], f"{name} is read as a variable, not a constant{advice}")
    for name, offset in names.items():
        if name[-1] == ")" and (stem := name.partition("(")[0]) in names:
            passage.warn(offset, f"{name} is read as a variable, not as a multiple of {stem}")
            break
    if b"*" in passage.data or b"\\" in passage.data:
        return
    if _PROSE.fullmatch(passage.data):
        passage.warn(0, "these words are read as a product of variables; a comment starts with #")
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
