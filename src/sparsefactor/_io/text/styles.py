"""The notations that we print in. What each prints is read back as the same polynomial."""

from __future__ import annotations

import keyword
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from ..._kernel.text import Notation, ParseError, Program
from ..._runtime.errors import InputError
from ..._runtime.lazy import lazy
from .names import LATEX_ESCAPES, LATEX_LETTERS, is_call, plain_name

_WORD = r"[^\W\d_][^\W_]*"
_INTEGERS = r"-?(?:0|[1-9][0-9]*)(?:,-?(?:0|[1-9][0-9]*))*"
_SUBSCRIPTED = re.compile(rf"({_WORD})((?:_(?:0|[1-9][0-9]*|{_WORD}))+)")


@dataclass(frozen=True)
class Style:
    """The signs of one system. Each template has a %s for each of its parts."""

    name: Callable[[str], str]
    times: str = "*"
    power: str = "%s^%s"
    brackets: str = "(%s)"
    fraction: str = "%s/%s"
    square_root: str = "sqrt(%s)"
    #: None keeps the spelling of the field.
    imaginary_unit: str | None = "I"
    #: 3*x/4 for 3/4*x, which Python would compute in floating point.
    denominator_last: bool = False
    #: A quotient of two integers, where `fraction` would be computed in floating point.
    ratio: str | None = None

    def exact(self, number: str) -> str:
        """A number that is already written, made fit to stand without a variable."""
        if self.ratio and (parts := re.fullmatch(r"(-?)([0-9]+)/([0-9]+)", number)):
            return parts[1] + self.ratio % (parts[2], parts[3])
        return number

    @lazy
    def notation(self) -> Notation:
        """What the kernel needs to print a term."""
        _, before, after = self.power.split("%s")
        return Notation(self.times, before, after, self.denominator_last)


def _reads_as_itself(name: str) -> bool:
    try:
        atoms = Program(name.encode(errors="replace"), 1).atoms()
        return atoms == [(name, 0)] and plain_name(name) == name
    except (ParseError, InputError):
        return False


def _in_quotes(name: str, mark: str) -> str:
    escaped = name.replace("\\", "\\\\").replace(mark, "\\" + mark)
    return mark + re.sub(r"[\x00-\x1f\x7f-\x9f]", lambda c: f"\\u{ord(c[0]):04x}", escaped) + mark


def _plain(name: str) -> str:
    if _reads_as_itself(name):
        return name
    # In bare quotation marks, a name with an operator would pass for a quoted polynomial.
    return _symbol(name) if re.search(r"[-+*/^]", name) else _in_quotes(name, "`")


def _symbol(name: str) -> str:
    return "Symbol(" + _in_quotes(name, "'") + ")"


def _python(name: str) -> str:
    stem = re.sub(rf"(?:\[{_INTEGERS}\])+$", "", name)
    # Python would take two identifiers with one normal form for the same.
    is_identifier = stem.isidentifier() and unicodedata.is_normalized("NFKC", stem)
    if is_identifier and not keyword.iskeyword(stem) and _reads_as_itself(name):
        return name
    return _symbol(name)


def _mathematica(name: str) -> str:
    if _reads_as_itself(name):
        if re.fullmatch(rf"{_WORD}(?:\[[^_]+\])?", name):
            return name
        if parts := _SUBSCRIPTED.fullmatch(name):
            return f"Subscript[{parts[1]}{parts[2].replace('_', ', ')}]"
    return _in_quotes(name, '"')


def _maple(name: str) -> str:
    is_valid = name.isascii() and not re.search(r"['{.$]", name)
    return name if is_valid and _reads_as_itself(name) else _in_quotes(name, "`")


def _latex(name: str) -> str:
    def letter(word: str) -> str | None:
        if word in LATEX_LETTERS:
            return "\\" + word
        return word if len(word) == 1 and word.isalpha() else None

    if _reads_as_itself(name):
        if simple := letter(name):
            return simple
        if (parts := _SUBSCRIPTED.fullmatch(name)) and (stem := letter(parts[1])):
            return f"{stem}_{{{parts[2][1:].replace('_', ',')}}}"
    return "\\mathit{" + "".join(LATEX_ESCAPES.get(c, c) for c in name) + "}"


_remembered = lru_cache(maxsize=1 << 14)


def _with_calls(spell: Callable[[str], str]) -> Callable[[str], str]:
    """An opaque call is the user's own text, so it is written back as it came."""
    return _remembered(
        lambda name: name if is_call(name) and not _reads_as_itself(name) else spell(name)
    )


STYLES = {
    "plain": Style(_with_calls(_plain), imaginary_unit=None),
    "python": Style(
        _with_calls(_python), power="%s**%s", denominator_last=True, ratio="Rational(%s, %s)"
    ),
    "mathematica": Style(_with_calls(_mathematica), square_root="Sqrt[%s]"),
    "maple": Style(_with_calls(_maple)),
    "latex": Style(
        _remembered(_latex),
        times=" ",
        power="%s^{%s}",
        brackets=r"\left(%s\right)",
        fraction=r"\frac{%s}{%s}",
        square_root=r"\sqrt{%s}",
        imaginary_unit=None,
    ),
}
