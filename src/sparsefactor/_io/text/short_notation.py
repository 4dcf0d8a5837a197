"""Singular's x2y3, and xy for x*y. Only a list of the variables tells these from names."""

from __future__ import annotations

import re
from collections.abc import Collection

#: A divisor is left alone, since 1/xy could be read in two ways.
_WORD = re.compile(r"(?<![A-Za-z_/\\])[A-Za-z_]\w*+(?![(\[])")
_LONG_NOTATION = re.compile(r"[A-Za-z][0-9]*\*|[0-9]\.[0-9]*[eE]")
_POWER = re.compile(r"([A-Za-z])([0-9]*)")


def spelled_out(text: str, names: Collection[str]) -> str:
    """The text with * and ^ in each word that is a product of those names that are one letter."""
    has_powers = "^" in text or "**" in text
    letters = "".join(name for name in names if len(name) == 1 and _POWER.match(name))
    if not letters or _LONG_NOTATION.search(text) or (has_powers and "*" in text):
        return text
    # Singular writes no exponent 1, so x1 is more likely a variable that was not listed.
    exponent = "" if has_powers else "(?:[2-9]|[1-9][0-9]+)?"
    monomial = re.compile(f"(?:[{letters}]{exponent})+")

    def product(word: re.Match[str]) -> str:
        if word[0] in names or not monomial.fullmatch(word[0]):
            return word[0]
        return "*".join(f"{x}^{e}" if e else x for x, e in _POWER.findall(word[0]))

    longer = _WORD.sub(product, text)
    # In such a text, 6e+1 is no power of ten.
    return text if longer == text else re.sub(r"(?<=[0-9])(?=[eE]\b)", "*", longer)
