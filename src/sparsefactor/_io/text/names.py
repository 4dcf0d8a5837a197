"""Names of variables: the ways that systems spell them, and their order."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from ..._kernel.text import ParseError, Program
from ..._runtime.errors import InputError
from .source import quoted

LATEX_LETTERS = frozenset(
    """alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi
    pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda
    Xi Pi Sigma Upsilon Phi Psi Omega ell hbar""".split()  # noqa: SIM905
)
#: How LaTeX writes the characters that it would otherwise obey.
LATEX_ESCAPES = {c: "\\" + c for c in "_{}#$%& "} | {
    "\\": r"\backslash{}",
    "^": r"\hat{}",
    "~": r"\sim{}",
}
#: In any mix of cases, these are never variables unless they are declared or quoted.
FUNCTIONS = frozenset(
    """sin cos tan cot sinh cosh tanh asin acos atan arcsin arccos arctan exp log ln sqrt cbrt abs
    mod rootof nan inf infinity""".split()  # noqa: SIM905
)
#: Mathematica's heads, which would otherwise pass for indexed variables.
_HEADS = frozenset(
    """O Plus Times Power List Expand Factor Simplify Together Gamma Zeta PolyLog Root Surd Det
    Conjugate Re Im Complex Rational Hold HoldForm Subscript Superscript""".split()  # noqa: SIM905
)
OPAQUE_ADVICE = "to take every call as a variable, use --opaque or opaque=True"
#: SymPy prints the symbol xbar as \bar{x}, and so on.
_ACCENTS = {
    "overline": "bar",
    "widehat": "hat",
    "widetilde": "tilde",
    "mathbf": "bold",
    "mathcal": "cal",
}

_SUBSCRIPT_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_QUOTED = re.compile(r"""(?:Symbol\(\s*)?(["'`])(.+)\1(?:(?:,\s*\w+=\w+)*\s*\))?""")
_ACCENTED = re.compile(
    r"\\(bar|hat|tilde|vec|d?dot|check|breve|overline|widehat|widetilde|mathbf|mathcal)"
    r" *(?:\{(\\?\w+)((?:_\{[\w,]+\})?)\}|([A-Za-z]))"
)
#: The exponent in m^{2}_{t}, which the parser has already read; a font; the usual context.
_NOT_IN_NAME = re.compile(r"\^(?:\{[-0-9 ]+\}|[0-9]+)\s*(?=_)|\\(?:rm|it) +|\bGlobal`")
_TWO_WORDS = re.compile(r" (?<=\w )\w")
#: A string, or else white space, which between two words is a product.
_STRING_OR_SPACE = re.compile(r'("(?:\\.|[^"\\])*")|((?<=\w)\s+(?=\w))|\s+')
_LATEX_WORD = re.compile(r"\\(?:mathit|mathrm|mathtt|operatorname|text|textit)\{([^\W\d]\w*)\}")
_LATEX_ESCAPE = re.compile("|".join(map(re.escape, LATEX_ESCAPES.values())))
_STEM_AND_INDEX = re.compile(
    r"([^\[({'.]+)((?:'|\.\w+|\[[\w,\-\[\]]+\]|\([0-9,]+\)|\{[\w,+\-]+\})*)"
)


def quoted_name(spelling: str) -> str | None:
    """The name inside "...", `...`, Symbol('...') or \\mathit{...}; None for any other spelling."""
    if match := _QUOTED.fullmatch(spelling):
        return re.sub(r"\\(u00[0-9a-f]{2}|.)", _unescaped, match[2])
    if match := re.fullmatch(r"\\mathit\{((?:\\.|\{\}|[^\\{}])+)\}", spelling):
        characters = {escape: c for c, escape in LATEX_ESCAPES.items()}
        return _LATEX_ESCAPE.sub(lambda escape: characters[escape[0]], match[1])
    return None


def _unescaped(escape: re.Match[str]) -> str:
    return chr(int(escape[1][1:], 16)) if len(escape[1]) > 1 else escape[1]


def plain_name(spelling: str) -> str:
    """The name that a spelling stands for: x_1 for x_{1} and Subscript[x, 1], alpha for \\alpha."""
    if spelling.isascii() and spelling.isidentifier() and spelling.lower() not in FUNCTIONS:
        return spelling
    name = _ACCENTED.sub(_accented, _NOT_IN_NAME.sub("", spelling))
    name = unicodedata.normalize("NFC", "".join(name.split()))
    if "\\" in name:
        name = _LATEX_WORD.sub(r"\1", name)
        name = re.sub(r"\\\[(Capital|Curly|Script)?(\w+)\]", _mathematica_letter, name)
        name = re.sub(r"\\([A-Za-z]+)", _latex_letter, name)
    if subscript := re.fullmatch(r"Subscript\[(\w+),([\w,+\-]+)\]", name):
        name = f"{subscript[1]}_{{{subscript[2]}}}"
    name = re.sub(r"_\{(\w+(?:,\w+)*)\}", lambda index: "_" + index[1].replace(",", "_"), name)
    parts = _STEM_AND_INDEX.fullmatch(name)
    stem = re.split(r"[\[({'.]", name)[0]
    if stem.lower() in FUNCTIONS or (stem in _HEADS and name.startswith(stem + "[")):
        raise not_polynomial(stem)
    letters = stem.translate(_SUBSCRIPT_DIGITS).replace("$", "_").replace("`", "_")
    for c in dict.fromkeys(letters):
        if not ("x" + c).isidentifier():
            raise InputError(f"unexpected character {describe_character(c)}")
    if not parts or not letters.isidentifier():
        raise InputError(
            f"{quoted(spelling)} is not a variable: an index holds only integers and names, and a "
            f"product needs *; {OPAQUE_ADVICE}"
        )
    return name


def not_polynomial(function: str) -> InputError:
    """The error for a function that is known to be one."""
    message = f"{quoted(function)} is not allowed: the input must be a polynomial"
    is_infinite = function.lower() in ("nan", "inf", "infinity")
    return InputError(message if is_infinite else f"{message}; {OPAQUE_ADVICE}")


def _accented(match: re.Match[str]) -> str:
    stem, mark, index = (match[2] or match[4]).lstrip("\\").partition("_")
    return stem + _ACCENTS.get(match[1], match[1]) + mark + index + (match[3] or "")


def call_name(spelling: str) -> str:
    """The name of an opaque call: its text without white space, except in strings."""
    words = spelling.split()
    if not _TWO_WORDS.search(" ".join(words)) and " " not in "".join(spelling.split('"')[1::2]):
        return "".join(words)
    return _STRING_OR_SPACE.sub(lambda match: match[1] or ("*" if match[2] else ""), spelling)


def head_of(name: str) -> str:
    """What stands before the first bracket: G for G[1,x], and x for x."""
    return name.partition("[")[0].partition("(")[0]


@lru_cache(maxsize=1 << 14)
def is_call(name: str) -> bool:
    """Whether the name is a call or has an index, and is read as itself when calls are opaque."""
    if not name.endswith((")", "]")) or head_of(name) in ("Subscript", "Symbol"):
        return False
    try:
        atoms = Program(name.encode(errors="replace"), 1, True).atoms()
    except ParseError:
        return False
    return atoms == [(name, 0)] and call_name(name) == name


def _latex_letter(command: re.Match[str]) -> str:
    if command[1] not in LATEX_LETTERS:
        raise InputError(f"{quoted(command[0])} is not allowed: the input must be a polynomial")
    return command[1]


def _mathematica_letter(character: re.Match[str]) -> str:
    kind, letter = character[1], character[2].replace("Lambda", "Lamda")
    patterns = {
        None: "GREEK SMALL LETTER {}",
        "Capital": "GREEK CAPITAL LETTER {}",
        "Curly": "GREEK {} SYMBOL",
        "Script": "SCRIPT SMALL {}",
    }
    # Mathematica's plain epsilon and phi are the variants in Unicode, and the other way round.
    swapped = {"Epsilon": "ϵ", "CurlyEpsilon": "ε", "Phi": "ϕ", "CurlyPhi": "φ"}
    try:
        return swapped.get(character[0][2:-1]) or unicodedata.lookup(patterns[kind].format(letter))
    except KeyError:
        raise InputError(f"unknown character {quoted(character[0])}") from None


def describe_character(character: str) -> str:
    """The character for a message, with its Unicode name where it could be mistaken."""
    if character.isascii():
        return quoted(character)
    return f"{quoted(character)} ({unicodedata.name(character, 'unnamed').lower()})"


def natural_order(names: Iterable[str]) -> tuple[str, ...]:
    """The names sorted with numbers compared by value, so that x2 comes before x10."""
    return tuple(sorted(names, key=_natural_key))


@lru_cache(maxsize=1 << 14)
def _natural_key(name: str) -> tuple[list[tuple[int, str]], str]:
    parts = re.split(r"([0-9]+)", name.translate(_SUBSCRIPT_DIGITS))
    # Comparing lengths and then digits is comparing values, at any length.
    key = [(len(p.lstrip("0")), p.lstrip("0")) if i % 2 else (0, p) for i, p in enumerate(parts)]
    return key, str(name)
