"""`factor`, `is_irreducible` and `low_degree_factors` of an input that is not multiplied out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from contextvars import Context
from types import SimpleNamespace

from .._algebra.fields.elements import element_power
from .._algebra.formula import Formula, Gate
from .._algebra.terms import Terms
from .._engine import irreducible_factors
from .._engine.factorer import Factorer
from .._engine.unexpanded import FormulaPieces
from .._runtime.control import out_of_memory
from .._runtime.errors import InputError, LimitError
from .._types.poly import Poly
from .._types.result import AT_POINTS, EXACTLY, Factorization, Factors, Piece, Unfinished


def factor_formula(formula: Formula, factorer: Factorer, exactly: bool) -> Factorization:
    """`factor`. With `exactly`, the product is proved or a LimitError raised."""
    field, variables = formula.field, formula.variables
    pieces = FormulaPieces(formula, factorer, exactly)
    found: list[list[tuple[Terms, int]]] = [[] for _ in pieces.powers]
    unit = pieces.unit
    try:
        for (piece, power), factors in zip(pieces.powers, found, strict=True):
            factors.extend(pieces.factors(piece))
            unit *= element_power(field, pieces.unit_of(piece, factors), power)
    except (LimitError, MemoryError) as cause:
        error = cause if isinstance(cause, LimitError) else out_of_memory()
        # An empty context escapes the deadline, which has passed.
        error._unfinished = Context().run(_unfinished, formula, pieces, found)
        raise error from None
    merged = _merged(formula, pieces, found)
    return Factorization(field, variables, unit, merged, verified=_verified(pieces))


def formula_is_irreducible(formula: Formula, factorer: Factorer) -> tuple[bool, str]:
    """`is_irreducible`, and how it was verified."""
    pieces = FormulaPieces(formula, factorer)
    if all(power > 0 for _, power in pieces.powers):
        powers = [power for _, power in pieces.powers]
        return powers == [1] and pieces.is_irreducible(pieces.powers[0][0]), _verified(pieces)
    found = (list(pieces.factors(piece)) for piece, _ in pieces.powers)
    powers = [power for _, power in _merged(formula, pieces, found)]
    if any(power < 0 for power in powers):
        raise InputError("expected a polynomial, but the denominator does not cancel")
    return powers == [1], _verified(pieces)


def formula_low_degree_factors(
    formula: Formula, degree: int, total: bool, exactly: bool = False
) -> tuple[Factors, str]:
    """`low_degree_factors`, and how they were verified."""
    pieces = FormulaPieces(formula, irreducible_factors, exactly)
    if pieces.unit == 0:
        raise InputError("the polynomial is zero, so everything divides it")
    found = (pieces.small_factors(piece, degree, total) for piece, _ in pieces.powers)
    return _merged(formula, pieces, found), _verified(pieces)


def _verified(pieces: FormulaPieces) -> str:
    return AT_POINTS if pieces.used_points else EXACTLY


def _merged(
    formula: Formula, pieces: FormulaPieces, found: Iterable[list[tuple[Terms, int]]]
) -> Factors:
    """The factors found in each piece, as one list in canonical order."""
    powers: Counter[Terms] = Counter()
    for (_, power), factors in zip(pieces.powers, found, strict=True):
        for g, multiplicity in factors:
            powers[pieces.visible(g)] += multiplicity * power
    return tuple((Poly._wrap(g, formula.variables), powers[g]) for g in sorted(powers) if powers[g])


def _unfinished(
    formula: Formula, pieces: FormulaPieces, found: list[list[tuple[Terms, int]]]
) -> object:
    """Where the work stopped. What is left of a gate is too large to hand back."""

    def public(f: Terms) -> Poly:
        return Poly._wrap(pieces.visible(f), formula.variables)

    parts = [Piece(public(Terms.constant(formula.field, len(formula.names), pieces.unit)), 1, [])]
    for (piece, power), factors in zip(pieces.powers, found, strict=True):
        if isinstance(piece, Gate):
            proved = _merged(formula, pieces, found)
            return SimpleNamespace(factors=proved, unfactored=None, rest=None)
        parts.append(Piece(public(piece), power, [(public(g), e) for g, e in factors]))
    return Unfinished(parts)
