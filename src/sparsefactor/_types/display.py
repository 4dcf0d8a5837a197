"""Shortened text for prompts and notebooks, where a million terms help nobody."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .._algebra.fields import Element, Field
from .._algebra.terms import Terms
from .._io.text import STYLES, format_product, format_terms
from .._runtime.errors import InputError

#: A polynomial with more terms shows only its first and last END_TERMS: about two lines.
MOST_TERMS = 40
END_TERMS = 4
#: A product with more factors shows only the first of them.
MOST_FACTORS = 24
#: A number with more digits than fit a line shows only its ends.
LONG_NUMBER = re.compile(r"\d{100,}")
END_DIGITS = 10


def checked_style(style: str) -> str:
    """The name of an output style; InputError if there is no such style."""
    if not isinstance(style, str) or style not in STYLES:
        raise InputError(f"style must be one of {', '.join(STYLES)}, not {style!r}")
    return style


def short_terms(f: Terms, variables: Sequence[str], style: str) -> str:
    """The polynomial, with the middle of a long one left out."""
    if len(f) <= MOST_TERMS:
        return _short_numbers(format_terms(f, variables, style), style)
    head = short_terms(f.take(slice(END_TERMS)), variables, style)
    tail = short_terms(f.take(slice(-END_TERMS, None)), variables, style)
    sign, tail = ("-", tail[1:].lstrip()) if tail.startswith("-") else ("+", tail)
    return f"{head} + {_gap(len(f) - 2 * END_TERMS, 'terms', style)} {sign} {tail}"


def short_product(
    field: Field,
    unit: Element,
    factors: Sequence[tuple[Terms, int]],
    variables: Sequence[str],
    style: str,
) -> str:
    """The product, with long factors shortened and a long list of them cut off."""
    if len(factors) <= MOST_FACTORS and all(len(g) <= MOST_TERMS for g, _ in factors):
        return _short_numbers(format_product(field, unit, factors, variables, style), style)
    latex = style == "latex"
    constant = [(Terms.constant(field, len(variables), unit), 1)] if unit != 1 else []
    parts = []
    for g, power in [*constant, *factors[:MOST_FACTORS]]:
        text = short_terms(g, variables, style)
        if " " in text:
            text = rf"\left({text}\right)" if latex else f"({text})"
        if power != 1:
            text = f"{{{text}}}^{{{power}}}" if latex else f"{text}^{power}"
        parts.append(text)
    if len(factors) > MOST_FACTORS:
        parts.append(_gap(len(factors) - MOST_FACTORS, "factors", style))
    return (r" \cdot " if latex else "*").join(parts)


def _short_numbers(text: str, style: str) -> str:
    def ends(number: re.Match[str]) -> str:
        gap = _gap(len(number[0]) - 2 * END_DIGITS, "digits", style)
        return number[0][:END_DIGITS] + gap + number[0][-END_DIGITS:]

    return LONG_NUMBER.sub(ends, text)


def _gap(count: int, things: str, style: str) -> str:
    # Angle brackets make sure that shortened text is never read back as a polynomial.
    if style == "latex":
        return rf"\langle\text{{{count} more {things}}}\rangle"
    return f"<{count} more {things}>"
