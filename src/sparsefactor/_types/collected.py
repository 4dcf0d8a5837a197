"""What `collect` returns, and its terms as text and as JSON values."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

from .._algebra.fields import Field
from .._io.text import STYLES
from .poly import Poly
from .result import RECORD_VERSION, Factorization

#: Each product of collected names, with its coefficient.
Collected: TypeAlias = tuple[tuple[Poly, Factorization], ...]


def term_text(monomial: Poly, coefficient: Factorization, style: str = "plain") -> str:
    """The monomial times its coefficient, for `sum_text` to join."""
    text, signs = coefficient.format(style), STYLES[style]
    if monomial._terms.is_constant:
        return text
    if text in ("1", "-1"):
        return text[:-1] + _monomial_text(monomial, style)
    return _monomial_text(monomial, style) + signs.times + signs.brackets % text


def term_record(monomial: Poly, coefficient: Factorization, style: str = "plain") -> dict[str, Any]:
    """One of the `terms` of a record."""
    record = coefficient.to_dict(style)
    listed = {key: record[key] for key in ("variables", "unit", "factors")}
    return {"monomial": _monomial_text(monomial, style), **listed}


def terms_record(field: Field, terms: Iterable[dict[str, Any]]) -> dict[str, Any]:
    """The record that `sparsefactor factor --collect ... --json` prints."""
    return {"version": RECORD_VERSION, "field": field.name, "terms": list(terms)}


def _monomial_text(monomial: Poly, style: str) -> str:
    """Nearly always it is a single name, for which the printer would be slow."""
    if monomial._terms.degrees == [1]:
        return STYLES[style].name(monomial._variables[0])
    return monomial.format(style)
