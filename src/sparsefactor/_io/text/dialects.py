"""What some systems put around their polynomials, or between their lines.

Each dialect is known by a sign near either end of the text. It is then refused with advice, or
edited into what the kernel reads. No edit moves anything to another line.
"""

from __future__ import annotations

import re
import string
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

from ..._runtime.errors import InputError
from .source import moved
from .two_dimensional import find_two_dimensional

#: Signs are sought in so many bytes at each end, since the text may be huge.
SAMPLE = 1 << 12

#: No dialect shows itself in a text that has only these, and no deeply indented line.
_PLAIN = (string.ascii_letters + string.digits + "+-*/^(), _\r\n").encode()

_Replacement: TypeAlias = bytes | Callable[[re.Match[bytes]], bytes]


@dataclass(frozen=True)
class Dialect:
    """`clues` are a quick test: the `sign` cannot match without one of them."""

    clues: tuple[bytes, ...]
    sign: bytes
    edits: tuple[tuple[bytes, _Replacement], ...] = ()
    refusal: str = ""


def _blank(match: re.Match[bytes]) -> bytes:
    return re.sub(rb"[^\r\n]", b" ", match[0])


def _removed(clues: tuple[bytes, ...], pattern: bytes) -> Dialect:
    return Dialect(clues, pattern, ((pattern, _blank),))


def _accumulated(match: re.Match[bytes]) -> bytes:
    """FORM cuts a long sum into F = ... and F = F + ... for Fortran, or F += ... for C."""
    sign = match.string.rfind(b"=", 0, match.start())
    before = match.string[max(sign - len(match[1]) - 3, 0) : max(sign, 0)]
    return b"\\\n" if before.rstrip(b" +").split()[-1:] == [match[1]] else match[0]


def _latex_matrix(match: re.Match[bytes]) -> bytes:
    rows = re.sub(rb"\\\\(?=\s*\Z)", b"  ", match["rows"])
    rows = rows.replace(b"&", b",").replace(b"\\\\", b" ;")
    before, after = match.string[match.start() : match.start("rows")], match["end"]
    is_determinant = b"\\det" in before or b"vmatrix" in before or b"|" in before
    opener, closer = (b"det([", b"])") if is_determinant else (b"[", b"]")
    lines = [b"\n" * part.count(b"\n") for part in (before, after)]
    return opener.ljust(len(before) * (not lines[0])) + lines[0] + rows + lines[1] + closer


_LATEX_MATRIX = (
    rb"(?:\\det\s*)?(?:\\left[(\[|]\s*)?\\begin\{(?:[pbv]?matrix\}|array\}\{[lcr]+\})"
    rb"(?P<rows>(?s:(?:(?!\\begin).)*?))(?P<end>\\end\{(?:[pbv]?matrix|array)\}(?:\s*\\right[)\]|])?)"
)
#: A backslash at the end of a line joins it to the next, even inside a number or a name.
_JOIN = rb"\\\n"
_FORTRAN_POWER_OF_TEN = rb"(\.[0-9]*(?:\\\n)?)D(?=(?:\\\n)?[-+0-9])", rb"\1*^"
#: A statement starts in column 7, and a mark in column 6 continues it.
_FIXED_FORM = rb"^ {6,}\S[^\r\n]*\r?\n {5}"

DIALECTS = (
    Dialect((b"\x1b[",), rb"\x1b\[", ((rb"\x1b\[[0-9;]*m", b""),)),  # the colours of a terminal
    Dialect(  # Maxima's answers to commands and its prompts go, and its labels become names
        (b"(%", b"display2d"),
        rb"^\(%[iot][0-9]+\)|\bdisplay2d *:",
        (
            (rb"^\(%o[0-9]+\) +(?:false|done)\b|^\(%i[0-9]+\)", _blank),
            (rb"\bdisplay2d *: *false *[;$]", _blank),
            (rb"^\((%[ot][0-9]+)\)(?:/R/)?", lambda m: m[1].ljust(len(m[0]) - 1) + b"="),
        ),
    ),
    Dialect(  # the numbers in Singular's lists become names
        (b"]:",), rb"^ *\[[0-9]+\]:\r?$", ((rb"^( *)(\[[0-9]+\]):(?=\r?$)", rb"\1_\2="),)
    ),
    Dialect(
        (b"(in-package", b"(MPLUS", b"(MTIMES"),
        rb"^\(in-package :maxima\)|\(\(M(?:PLUS|TIMES) SIMP",
        refusal="this is Lisp, as Maxima's save writes it; use stringout(file, f) instead",
    ),
    Dialect(
        (b"FORM ",),
        rb"^T?FORM [0-9].* Run: .*\n(?=(?s:.*?)^ {4}\s*(?i:l|g|local|global) +\S+ *=)",
        refusal="this log of FORM repeats the program before its results; run form -q, or start "
        "the program with #-",
    ),
    Dialect((b"FORM ",), rb"^T?FORM [0-9].* Run: ", ((rb"^T?FORM [0-9].* Run: .*", _blank),)),
    Dialect(
        (b"\n     -  ", b"\n     +  "),
        _FIXED_FORM + rb"(?=[-+]  )",
        refusal="this sign may be Fortran's continuation mark; print the input in another form, "
        "such as Mathematica's InputForm",
    ),
    Dialect(
        (b"&",),
        rb"^ {5}&(?!.*\\)|[\w)*+./-] *& *\r?\n",
        (
            (rb"(?:& *\r?\n *&?|\r?\n {5}&) *(?=[^ &])", _JOIN),
            (rb"\r?\n {6}(\w+) ?= ?\1 ?(?=[-+])", _accumulated),
            _FORTRAN_POWER_OF_TEN,
        ),
    ),
    Dialect((b"+=",), rb"^ *\w+ ?\+=", ((rb";\r?\n *(\w+) ?\+=(?= *[-+])", _accumulated),)),
    Dialect(  # the Fortran of Maple and Maxima
        (b"\n     #", b"\n     1"),
        rb"(?=.*\*\*)" + _FIXED_FORM + rb"(?:#|1   )",
        ((rb"\r?\n {5}[^ \r\n] *", _JOIN), _FORTRAN_POWER_OF_TEN),
    ),
    Dialect(  # MATLAB; with an operator on both sides, the dots would stand for terms left out
        (b"...",),
        rb"\.\.\. *\r?\n",
        (
            (rb"(?<=[-+*/(])( *)\.\.\. *\r?\n(?= *[\w(])", rb"\1" + _JOIN),
            (rb"(?<=[\w)])( *)\.\.\. *\r?\n(?= *[-+*/)])", rb"\1" + _JOIN),
        ),
    ),
    Dialect(
        (b" : ", b"Type: "),
        rb"^o[0-9]+ : (?=.*(?:/|GF))|\bType: (?=.*(?:Field|Mod))",
        refusal="this type names a field; remove it, and give the field with --field",
    ),
    _removed((b" : ", b"Type: "), rb"^o[0-9]+ : .*|\bType: [A-Z].*"),  # Macaulay2 and FriCAS
    _removed((b"syms ",), rb"^(?:>> )?syms(?: +\w+)+;?(?=\r?$)"),  # MATLAB's declaration
    _removed((b"```",), rb"^```\w*(?=\r?$)"),  # the fences of Markdown
    _removed((b"time = ",), rb"^(?:cpu )?time = [0-9].* ms\.\r?$"),  # PARI/GP's timer
    _removed(
        (b"LinearAlgebra", b"linalg[", b"sympy.", b"sp."),
        rb"\b(?:LinearAlgebra:-|(?:sympy|sp)\.(?=\w+\())",
    ),
    Dialect(
        (b"LinearAlgebra[", b"linalg["),
        rb"\b(?:LinearAlgebra|linalg)\[\w+\]\(",
        ((rb"\b(?:LinearAlgebra|linalg)\[(\w+)\]", lambda m: m[1].rjust(len(m[0]))),),
    ),
    Dialect(  # the methods of SymPy and Sage
        (b").det",),
        rb"\)\.det(?:erminant)?\(\)",
        (
            (
                rb"\b[Mm]atrix(\((?s:(?:(?![Mm]atrix\().)*?)\))(\.det(?:erminant)?\(\))",
                lambda m: b"   det" + m[1] + b" " * len(m[2]),
            ),
        ),
    ),
    Dialect(
        (b"matrix}", b"{array}"),
        rb"\\(?:begin|end)\{(?:[pbv]?matrix|array)\}",
        ((_LATEX_MATRIX, _latex_matrix),),
    ),
    Dialect((b"<|", b"|>"), rb"<\||\|>", ((rb"<\|", b" {"), (rb"\|>", b"} "))),  # associations
)

_TWO_DIMENSIONAL = (
    "this looks like two-dimensional output; print it in linear form, with display2d: false in "
    "Maxima, InputForm in Mathematica, lprint in Maple, toString in Macaulay2, or print in SymPy"
)


@cache
def _compiled(pattern: bytes) -> re.Pattern[bytes]:
    return re.compile(pattern, re.MULTILINE)


def _sign_of(dialect: Dialect, text: bytes) -> re.Match[bytes] | None:
    sign = _compiled(dialect.sign)
    return sign.search(text, 0, SAMPLE) or sign.search(text, max(len(text) - SAMPLE, 0))


def translated(text: bytes, line: int = 1, column: int = 1) -> bytes:
    """The text, which starts at this place, as the kernel reads it; InputError if it cannot."""
    ends = text if len(text) <= 2 * SAMPLE else text[:SAMPLE] + text[-SAMPLE:]
    for dialect in DIALECTS if ends.translate(None, _PLAIN) or b"\n     " in ends else ():
        if any(map(ends.__contains__, dialect.clues)) and (sign := _sign_of(dialect, text)):
            if dialect.refusal:
                raise InputError(dialect.refusal, *moved(line, column, text[: sign.end()]))
            for pattern, replacement in dialect.edits:
                text = _compiled(pattern).sub(replacement, text)
    if (place := find_two_dimensional(text)) is not None:
        raise InputError(_TWO_DIMENSIONAL, *moved(line, column, text[:place]))
    return text


def has_dialect(text: str) -> bool:
    """Whether a text of several lines needs `translated`, which may also raise its error here."""
    if "\n" not in text.strip():
        return False
    data = text.encode(errors="replace")
    return translated(data) is not data
