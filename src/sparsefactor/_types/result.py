"""What factoring returns, when it finishes and when it does not."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextvars import Context
from functools import cmp_to_key
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._algebra.expression import Expression
from .._algebra.fields import Element, Field
from .._algebra.limbs import to_integers
from .._algebra.terms import FEW_TERMS, Terms
from .._engine.small import as_terms
from .._io.text import format_element, format_product
from .._io.text.source import warn
from .._kernel.small import Answer
from .._runtime.control import checkpoint, supervised
from .._runtime.errors import InputError
from .._runtime.lazy import lazy
from .._runtime.pickling import public, stored
from . import display
from .parameters import has_variable, own_variables
from .poly import Poly, Scalar, as_poly, public_element

Factors: TypeAlias = tuple[tuple[Poly, int], ...]

#: The version of the dictionaries that `to_dict` and `--json` write.
RECORD_VERSION = 1
#: The two ways in which the product of the factors is compared with the input.
EXACTLY, AT_POINTS = "exactly", "at points"
#: What is said of an answer of the second kind.
AT_POINTS_CAVEAT = (
    "is verified at points, as its product is too large to multiply out; "
    "the chance of an error is below 2^-128"
)


def warn_unless_exact(verified: str) -> None:
    """For answers that have no `verified` of their own."""
    if verified == AT_POINTS:
        warn(f"this answer {AT_POINTS_CAVEAT}; for a proof, pass Poly(f)")


@public
class Factorization:
    """A unit times powers of distinct irreducible polynomials, as `factor` returns it.

    Examples:
        >>> from sparsefactor import factor
        >>> r = factor("2*x^2*y - 2*y^3")
        >>> r.unit, r.factors
        (2, ((y, 1), (x - y, 1), (x + y, 1)))
        >>> r.expand()
        2*x^2*y - 2*y^3
    """

    __slots__ = ("_answer", "_field", "_listed", "_unit", "_variables", "_verified")

    def __init__(
        self,
        field: Field,
        variables: tuple[str, ...],
        unit: Element,
        factors: Factors,
        verified: str = EXACTLY,
    ) -> None:
        self._field = field
        self._variables = variables
        self._unit = unit
        self._listed = factors
        self._answer: Answer | None = None
        self._verified = verified

    @staticmethod
    def _of_answer(field: Field, variables: tuple[str, ...], answer: Answer) -> Factorization:
        """The kernel's answer to a text. It prints itself, and becomes Polys only if asked."""
        numerator, denominator = answer.unit()
        result = Factorization(
            field, variables, field.from_coordinates([numerator], denominator), ()
        )
        result._answer = answer
        return result

    @property
    def _factors(self) -> Factors:
        if self._answer is not None and not self._listed:
            found = as_terms(self._field, self._answer.arrays())
            self._listed = tuple((Poly._wrap(g, self._variables), e) for g, e in found)
        return self._listed

    @property
    def unit(self) -> Scalar | Factorization:
        """The constant: an int or Fraction, or a constant Poly over an extension field.

        Over a field with parameters it is a Poly in them, or a Factorization if it is a fraction.
        """
        if self._field.parameters:
            return self._unit_in_parameters()
        return public_element(self._field, self._unit)

    @property
    def factors(self) -> Factors:
        """Each factor with its multiplicity, which is negative in a denominator."""
        if self._field.parameters:
            return tuple((g, e) for g, e in self._factors if has_variable(g._terms))
        return self._factors

    @property
    def field(self) -> str:
        """The field over which the factors are irreducible."""
        return self._field.name

    @property
    def variables(self) -> tuple[str, ...]:
        """The variables of the input, and of every factor."""
        return own_variables(self._field, self._variables)

    @property
    def verified(self) -> str:
        """How the product was checked: "exactly", or "at points" if it is too large to expand."""
        return self._verified

    def __iter__(self) -> Iterator[Any]:
        """The unit, then the factors, so that `unit, factors = factor(f)` works."""
        return iter((self.unit, self.factors))

    @property
    def numerator(self) -> Factorization:
        """The unit and the factors of positive multiplicity."""
        factors = tuple((g, e) for g, e in self._factors if e > 0)
        return Factorization(self._field, self._variables, self._unit, factors, self._verified)

    @property
    def denominator(self) -> Factorization:
        """The factors of negative multiplicity, with that sign dropped."""
        factors = tuple((g, -e) for g, e in self._factors if e < 0)
        return Factorization(self._field, self._variables, self._field.one, factors, self._verified)

    def expand(self) -> Poly:
        """The product multiplied out; InputError if there is a denominator."""
        if any(e < 0 for _, e in self._factors):
            raise InputError("this is a fraction; expand its .numerator and its .denominator")
        return _product([(self._constant(), 1), *self._factors])

    def format(self, style: str = "plain") -> str:
        """The text in one of the styles plain, python, mathematica, maple and latex."""
        if self._answer is not None and style == "plain":
            return self._answer.text()
        return format_product(*self._parts(), display.checked_style(style))

    def to_dict(self, style: str = "plain") -> dict[str, Any]:
        """The record that `sparsefactor factor --json` prints."""
        if self._answer is not None and style == "plain":
            unit, texts = self._answer.unit_text(), self._answer.texts()
        else:
            texts = [(g.format(style), e) for g, e in self.factors]
            unit = self._unit_text(display.checked_style(style))
        listed = _record(self._field, self._variables, unit, texts)
        return listed | {"verified": self._verified}

    def to_sympy(self) -> Any:
        """The SymPy product, left in factored form."""
        from .._io.interop.sympy_output import unexpanded_product

        factors = [(g.to_sympy(), e) for g, e in self._factors]
        return unexpanded_product(self._constant().to_sympy(), factors)

    def _unit_text(self, style: str) -> str:
        if not self._field.parameters:
            # A rational unit is data: Fraction reads 1/2, and would not read Python's exact form.
            is_rational = style == "python" and self._field.degree == 1
            return format_element(self._field, self._unit, "plain" if is_rational else style)
        scalars = [(g._terms, e) for g, e in self._scalars()]
        return format_product(self._field, self._unit, scalars, self._variables, style)

    def _scalars(self) -> Factors:
        """The factors that hold only parameters, and so belong to the unit."""
        return tuple((g, e) for g, e in self._factors if not has_variable(g._terms))

    def _unit_in_parameters(self) -> Poly | Factorization:
        ground, names = self._field.ground, self._field.parameters
        if all(e > 0 for _, e in self._scalars()):
            return as_poly(_product([(self._constant(), 1), *self._scalars()]), None, ())
        factors = tuple((as_poly(g, ground, names), e) for g, e in self._scalars())
        return Factorization(ground, names, self._unit, factors, self._verified)

    def _constant(self) -> Poly:
        terms = Terms.constant(self._field, len(self._variables), self._unit)
        return Poly._wrap(terms, self._variables)

    def _parts(self) -> tuple[Field, Element, list[tuple[Terms, int]], tuple[str, ...]]:
        return self._field, self._unit, [(g._terms, e) for g, e in self._factors], self._variables

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return display.short_product(*self._parts(), "plain")

    def _repr_latex_(self) -> str:
        return f"${display.short_product(*self._parts(), 'latex')}$"

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Factorization):
            return NotImplemented
        return (self._constant(), self._factors) == (other._constant(), other._factors)

    def __hash__(self) -> int:
        return hash((self._constant(), self._factors))

    def __reduce__(self) -> tuple[Any, ...]:
        return _load_factorization, (self._constant(), self._factors, self._verified)


@stored
def _load_factorization(unit: Poly, factors: Factors, verified: str = EXACTLY) -> Factorization:
    terms = unit._terms
    return Factorization(terms.field, unit._variables, terms.leading_coefficient, factors, verified)


def record(
    field: Field, variables: Sequence[str], unit: str | None, factors: Factors, style: str = "plain"
) -> dict[str, Any]:
    """A list of factors as JSON values. Only a complete list has a unit."""
    return _record(field, variables, unit, [(g.format(style), e) for g, e in factors])


def _record(
    field: Field, variables: Sequence[str], unit: str | None, texts: Iterable[tuple[str, int]]
) -> dict[str, Any]:
    return {
        "version": RECORD_VERSION,
        "field": field.name,
        "variables": list(map(str, own_variables(field, tuple(variables)))),
        "unit": unit,
        "factors": [{"polynomial": text, "multiplicity": e} for text, e in texts],
    }


def _product(pieces: Iterable[tuple[Poly, int]]) -> Poly:
    (first, _), *_ = pieces = list(pieces)
    powers = tuple((g._terms, e) for g, e in pieces)
    with supervised():
        return as_poly(Expression(first._terms.field, first._variables, powers))


@stored
class Piece(NamedTuple):
    """A power of a polynomial in the input, and the factors found in that polynomial so far."""

    poly: Poly
    power: int
    found: list[tuple[Poly, int]]


def collected(powers: Sequence[tuple[Terms, int]]) -> list[tuple[Terms, int]]:
    """Add up the powers of equal polynomials, and drop those that cancel."""
    if len(powers) == 1:
        return list(powers)
    total: dict[Terms, int] = {}
    for f, power in powers:
        checkpoint()
        total[f] = total.get(f, 0) + power
    return [(f, power) for f, power in total.items() if power]


def merged_factors(pieces: Sequence[Piece]) -> Factors:
    """The factors found in all the pieces, each once, in canonical order."""
    powers = [(g._terms, e * piece.power) for piece in pieces for g, e in piece.found]
    if len(pieces) > 1:
        powers = collected(powers)
    powers.sort(key=lambda power: _rank(power[0]))
    return tuple((Poly._wrap(g, pieces[0].poly._variables), e) for g, e in powers)


def _rank(g: Terms) -> tuple[int, int, Any]:
    """A key for the order of `Terms`. Lists compare short polynomials far sooner than arrays do."""
    checkpoint()
    if len(g) > FEW_TERMS or g.field.degree > 1:
        return g.total_degree, len(g), _IN_ORDER(g)
    negated = (-g.exponents.astype(np.int64)).tolist()
    return g.total_degree, len(g), list(zip(negated, to_integers(g.limbs), strict=True))


def _compare(left: Terms, right: Terms) -> int:
    checkpoint()  # sorting thousands of factors in thousands of variables takes seconds
    return -1 if left < right else 1


_IN_ORDER = cmp_to_key(_compare)


@stored
class Unfinished:
    """Where `factor` stopped. A time-out must be prompt, so all work waits until somebody asks."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self._pieces = pieces

    @lazy
    def factors(self) -> Factors:
        """The factors found. An empty context escapes the deadline, which may still be in force."""
        return Context().run(merged_factors, self._pieces)

    @lazy
    def unfactored(self) -> Factors:
        """Each piece without the factors found in it, and its power."""
        left = []
        for poly, power, found in self._pieces:
            for g, multiplicity in found:
                poly /= g**multiplicity
            left.append((poly, power))
        return tuple((poly, power) for poly, power in left if poly != 1) or tuple(left[:1])

    @lazy
    def rest(self) -> Poly:
        """The product of what is unfactored."""
        return _product(self.unfactored)
