"""The wording of what the parser finds wrong."""

from __future__ import annotations

import re

from ..._runtime.errors import Error, LimitError
from ..._runtime.limits import exceeded
from .names import OPAQUE_ADVICE, describe_character
from .source import Passage

_MESSAGES = {
    "unclosed": "this {} is never closed",
    "unopened": "this {} closes nothing",
    "mismatched": "this {} does not match the bracket that it closes",
    "operand": "expected a number, a variable or a bracket, not {}",
    "operator": "an operator is missing before {}",
    "broken": "an operator is missing before {}; if the line break cuts a number or a name in "
    "two, use --lines join",
    "subscript": "a subscript must follow a name",
    "call": "{} is called as a function, but the input must be a polynomial; " + OPAQUE_ADVICE,
    "options": "unexpected {}: options can be read only once, in a call that is the whole input",
    "arguments": "{} has the wrong number of arguments",
    "variable": "{} takes its polynomials and then the name of a variable",
    "power": "the exponent of {} must be an integer",
    "list": "a list can stand only by itself, or in a determinant",
    "matrix": "{} needs its matrix written out, as in det([[a, b], [c, d]])",
    "ragged": "the rows of this matrix are not equally long",
    "square": "the matrix of this determinant is not square; put commas between its entries",
    "unexpected": "unexpected {}",
    "equation": "this is an equation; move every term to one side",
    "radix": "{} looks like a number in another base; write it in decimal, or put * after the 0",
    "fraction": "\\frac takes two groups in braces, as in \\frac{{1}}{{2}}",
}
#: Advice for text that starts so.
_HINTS = {
    b"...": "; the text seems to be shortened",
    b"<<": "; the text seems to be shortened",
    b"//": "; divide with a single /",
    b"%": "; for arithmetic modulo p, use the field GF(p)",
}
#: As Singular, Sage and Magma write it.
_RING = re.compile(rb"ring |\w+\.?<\w+[,>]|.{0,200}(?:PolynomialRing|polynomial_ring)\(")
FILE_NAME = re.compile(rb"[\w./\\~:-]{0,300}\w\.(?:[a-z]{1,5}|bz2|m2)")
FILE_ADVICE = "if this names a file, give it as a pathlib.Path, or without -e"


def explain(passage: Passage, problem: str, begin: int, end: int) -> Error:
    """The error for a problem with the bytes from `begin` to `end`."""
    ahead = passage.data[begin : begin + 4]
    if problem == "nesting":
        return exceeded("nesting", "the depth of brackets")
    if problem == "exponent":
        return exponent_too_large()
    if problem == "character":
        message = f"unexpected character {describe_character(ahead.decode(errors='replace')[0])}"
        if ahead.startswith((b"(*", b"/*")):
            message = "this comment is never closed"
    elif problem == "operand" and begin == end:
        message = "the polynomial ends too soon" if passage.data else "there is no polynomial here"
    else:
        is_call = problem in ("arguments", "variable", "power", "matrix")  # without its bracket
        message = _MESSAGES[problem].format(passage.quote(begin, end - is_call))
    if _RING.match(passage.data):
        return passage.error(
            0, "remove this declaration of a ring, and give its field with --field"
        )
    if ahead[:1] == b"," and ahead[1:2].isdigit() and passage.data[begin - 1 : begin].isdigit():
        message += "; numbers take a decimal point, and no separator for thousands"
    if FILE_NAME.fullmatch(passage.data):
        message += f"; {FILE_ADVICE}"
    hint = next((hint for start, hint in _HINTS.items() if ahead.startswith(start)), "")
    return passage.error(begin, message + (hint if problem != "operand" else ""))


def exponent_too_large() -> Error:
    """The error for an exponent that does not fit a machine word."""
    return LimitError("an exponent is over the fixed limit 2^63 - 1")
