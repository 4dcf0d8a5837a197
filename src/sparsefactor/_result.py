"""What factoring returns, when it finishes and when it does not."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, TypeAlias

from . import _display, _text
from ._control import supervised
from ._errors import InputError
from ._expression import Expression
from ._fields import Element, Field
from ._poly import Poly, Scalar, as_poly, public_element
from ._terms import Terms

Factors: TypeAlias = tuple[tuple[Poly, int], ...]

#: The version of the dictionaries that `to_dict` and `--json` write.
RECORD_VERSION = 1


class Factorization:
    """A unit times powers of distinct irreducible polynomials, as `factor` returns it.

    >>> from sparsefactor import factor
    >>> r = factor("2*x^2*y - 2*y^3")
    >>> r.unit, r.factors
    (2, ((y, 1), (x - y, 1), (x + y, 1)))
    >>> r.expand()
    2*x^2*y - 2*y^3
    """

    __slots__ = ("_factors", "_field", "_unit", "_variables")

    def __init__(
        self, field: Field, variables: tuple[str, ...], unit: Element, factors: Factors
    ) -> None:
        self._field = field
        self._variables = variables
        self._unit = unit
        self._factors = factors

    @property
    def unit(self) -> Scalar:
        """The constant: an int or Fraction, or a constant Poly over an extension field."""
        return public_element(self._field, self._unit)

    @property
    def factors(self) -> Factors:
        """Each factor with its multiplicity, which is negative in a denominator."""
        return self._factors

    @property
    def field(self) -> str:
        """The field over which the factors are irreducible."""
        return self._field.name

    @property
    def variables(self) -> tuple[str, ...]:
        """The variables of the input, and of every factor."""
        return self._variables

    @property
    def numerator(self) -> Factorization:
        """The unit and the factors of positive multiplicity."""
        factors = tuple((g, e) for g, e in self._factors if e > 0)
        return Factorization(self._field, self._variables, self._unit, factors)

    @property
    def denominator(self) -> Factorization:
        """The factors of negative multiplicity, with that sign dropped."""
        factors = tuple((g, -e) for g, e in self._factors if e < 0)
        return Factorization(self._field, self._variables, self._field.one, factors)

    def expand(self) -> Poly:
        """The product multiplied out; InputError if there is a denominator."""
        if any(e < 0 for _, e in self._factors):
            raise InputError("this is a fraction; expand its .numerator and its .denominator")
        return _product([(self._constant(), 1), *self._factors])

    def format(self, style: str = "plain") -> str:
        """The text in one of the styles plain, python, mathematica, maple and latex."""
        return _text.format_product(*self._parts(), _display.checked_style(style))

    def to_dict(self, style: str = "plain") -> dict[str, Any]:
        """The record that `sparsefactor factor --json` prints."""
        unit = _text.format_element(self._field, self._unit, _display.checked_style(style))
        return record(self._field, self._variables, unit, self._factors, style)

    def to_sympy(self) -> Any:
        """The SymPy product, left in factored form."""
        from ._interop.sympy_output import unexpanded_product

        factors = [(g.to_sympy(), e) for g, e in self._factors]
        return unexpanded_product(self._constant().to_sympy(), factors)

    def _constant(self) -> Poly:
        terms = Terms.constant(self._field, len(self._variables), self._unit)
        return Poly._wrap(terms, self._variables)

    def _parts(self) -> tuple[Field, Element, list[tuple[Terms, int]], tuple[str, ...]]:
        return self._field, self._unit, [(g._terms, e) for g, e in self._factors], self._variables

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return _display.short_product(*self._parts(), "plain")

    def _repr_latex_(self) -> str:
        return f"${_display.short_product(*self._parts(), 'latex')}$"

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Factorization):
            return NotImplemented
        return (self._constant(), self._factors) == (other._constant(), other._factors)

    def __hash__(self) -> int:
        return hash((self._constant(), self._factors))

    def __reduce__(self) -> tuple[Any, ...]:
        return _load_factorization, (self._constant(), self._factors)


def _load_factorization(unit: Poly, factors: Factors) -> Factorization:
    # Stored pickles name this function, so it must stay where it is.
    terms = unit._terms
    return Factorization(terms.field, unit.variables, terms.leading_coefficient, factors)


def record(
    field: Field, variables: Sequence[str], unit: str | None, factors: Factors, style: str = "plain"
) -> dict[str, Any]:
    """A list of factors as JSON values. Only a complete list has a unit."""
    return {
        "version": RECORD_VERSION,
        "field": field.name,
        "variables": list(map(str, variables)),
        "unit": unit,
        "factors": [{"polynomial": g.format(style), "multiplicity": e} for g, e in factors],
    }


def _product(pieces: Iterable[tuple[Poly, int]]) -> Poly:
    (first, _), *_ = pieces = list(pieces)
    powers = tuple((g._terms, e) for g, e in pieces)
    with supervised():
        return as_poly(Expression(first._terms.field, first.variables, powers))


class Unfinished:
    """Where `factor` stopped. Dividing out takes time, so it waits until somebody asks.

    `work` has each piece of the input, its power, and the factors found in it so far.
    """

    def __init__(self, factors: Factors, work: Sequence[tuple[Poly, int, Factors]]) -> None:
        self.factors = factors
        self._work = work

    @cached_property
    def pieces(self) -> Factors:
        """Each piece of the input without the factors found in it, and its power."""
        left = []
        for piece, power, found in self._work:
            for g, multiplicity in found:
                piece /= g**multiplicity
            left.append((piece, power))
        return tuple((piece, power) for piece, power in left if piece != 1) or tuple(left[:1])

    @cached_property
    def rest(self) -> Poly:
        """The product of the pieces."""
        return _product(self.pieces)
