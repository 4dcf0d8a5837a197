"""The commands' answers other than a Factorization, each as text and as a JSON record."""

from __future__ import annotations

from typing import Any, NamedTuple

from .._algebra.expression import Expression
from .._algebra.fields import Field
from .._algebra.formula import Formula
from .._io.text import format_product
from .._io.text.tables import LAYOUTS, sum_text
from .._runtime.control import report
from .._types.collected import Collected, term_record, term_text, terms_record
from .._types.poly import Poly
from .._types.result import EXACTLY, Factors, record
from .factor import factor


class CollectedAnswer(NamedTuple):
    """A statement as a sum of monomials with factored coefficients."""

    field: Field
    terms: Collected

    def to_dict(self, style: str) -> dict[str, Any]:
        return terms_record(self.field, (term_record(*term, style) for term in self.terms))

    def format(self, style: str) -> str:
        return sum_text((term_text(*term, style) for term in self.terms), style)


def low_degree_answer(
    f: Expression | Formula, bound: int, total: bool, verify: str
) -> _LowDegreeAnswer:
    """The factors within a bound on the degree."""
    from .low_degree import low_degree_factors
    from .unexpanded_calls import formula_low_degree_factors

    if isinstance(f, Formula):
        factors, verified = formula_low_degree_factors(f, bound, total, verify == EXACTLY)
    else:
        factors, verified = low_degree_factors(f, bound, total=total), EXACTLY
    report("printing", sum(len(g) for g, _ in factors))
    return _LowDegreeAnswer(f.field, f.variables, factors, bound, total, verified)


class _LowDegreeAnswer(NamedTuple):
    field: Field
    variables: tuple[str, ...]
    factors: Factors
    bound: int
    total: bool
    verified: str

    def to_dict(self, style: str) -> dict[str, Any]:
        only = {"only": {"max_degree": self.bound, "total": self.total}}
        return (
            record(self.field, self.variables, None, self.factors, style)
            | only
            | _caveat(self.verified)
        )

    def format(self, style: str) -> str:
        degree = f"degree at most {self.bound}"
        degree = f"total {degree}" if self.total else f"{degree} in each variable"
        powers = [(g._terms, e) for g, e in self.factors]
        product = format_product(self.field, self.field.one, powers, self.variables, style)
        return f"{product}  {LAYOUTS[style].comment % f'only the factors of {degree}'}"


def absolute_answer(f: Expression | Formula, verify: str) -> _AbsoluteAnswer:
    """One of each set of conjugate factors, with its multiplicity and the size of the set."""
    from .absolute import over_the_closure

    result = factor(f, verify=verify)
    factors = over_the_closure(result)
    report("printing", sum(len(g) for g, _, _ in factors))
    return _AbsoluteAnswer(f.field, f.variables, factors, result.verified)


class _AbsoluteAnswer(NamedTuple):
    field: Field
    variables: tuple[str, ...]
    factors: tuple[tuple[Poly, int, int], ...]
    verified: str

    def to_dict(self, style: str) -> dict[str, Any]:
        powers = tuple((g, e) for g, e, _ in self.factors)
        values = record(self.field, self.variables, None, powers, style)
        for listed, (g, _, conjugates) in zip(values["factors"], self.factors, strict=True):
            listed |= {"field": g.field, "conjugates": conjugates}
        return values | {"absolute": True} | _caveat(self.verified)

    def format(self, style: str) -> str:
        comment, lines = LAYOUTS[style].comment, []
        for g, multiplicity, conjugates in self.factors:
            field = g._terms.field
            line = format_product(field, field.one, [(g._terms, multiplicity)], g.variables, style)
            remark = comment % f"one of {conjugates} conjugates, over {field}"
            lines.append(f"{line}  {remark}" if conjugates > 1 else line)
        return "\n".join(lines) or f"1  {comment % 'a constant has no factors'}"


def _caveat(verified: str) -> dict[str, str]:
    return {} if verified == EXACTLY else {"verified": verified}
