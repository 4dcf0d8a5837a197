"""Names of variables: the ways that systems spell them, and their order."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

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

_SUBSCRIPT_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_QUOTED = re.compile(r"""(?:Symbol\(\s*)?(["'`])(.+)\1(?:\s*\))?""")
_LATEX_WORD = re.compile(r"\\(?:mathit|mathrm|mathtt|operatorname|text|textit)\{([^\W\d]\w*)\}")
_LATEX_ESCAPE = re.compile("|".join(map(re.escape, LATEX_ESCAPES.values())))
_STEM_AND_INDEX = re.compile(
    r"([^\[({'.]+)((?:'|\.[0-9]+|\[[\w,\-\[\]]+\]|\([0-9,]+\)|\{[\w,+\-]+\})*)"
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
    name = unicodedata.normalize("NFC", "".join(spelling.split()))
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
        raise InputError(f"{quoted(stem)} is not allowed: the input must be a polynomial")
    letters = stem.translate(_SUBSCRIPT_DIGITS).replace("$", "_")
    for c in dict.fromkeys(letters):
        if not ("x" + c).isidentifier():
            raise InputError(f"unexpected character {describe_character(c)}")
    if not parts or not letters.isidentifier():
        raise InputError(
            f"{quoted(spelling)} is not a variable: an index holds only integers and names, and a "
            "product needs *"
        )
    return name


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
