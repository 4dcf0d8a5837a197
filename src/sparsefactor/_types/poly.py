"""The public polynomial."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import flint

from .._algebra import substitution
from .._algebra.expansion import divide
from .._algebra.expression import Expression
from .._algebra.fields import AUTO, Element, Field
from .._algebra.terms import Monomial, Terms
from .._io import interop
from .._io.conversion import common_field, in_variables, with_parameters
from .._io.text import (
    expand,
    format_terms,
    natural_order,
)
from .._runtime.control import require_integer, supervised
from .._runtime.errors import InputError
from .._runtime.pickling import public, stored
from . import display, pickles
from .inputs import (
    RATIONAL,
    TEXTUAL,
    NamedTerms,
    PolyLike,
    as_expression,
    as_field,
    as_names,
    only_polynomial,
    plain_field,
    read_file,
)
from .long_numbers import python_rational
from .parameters import grouped, own_variables

#: A field element as users see it; over an extension field it is a constant Poly.
Scalar: TypeAlias = "int | Fraction | Poly"

__all__ = [
    "Poly",
    "PolyLike",
    "Scalar",
    "align",
    "as_expression",
    "as_field",
    "as_names",
    "as_poly",
    "only_polynomial",
    "read_file",
]


@public
class Poly(NamedTerms):
    """An immutable polynomial over a field, in named variables.

    `source` is text, a path, a number, a Poly, or a SymPy or python-flint object. The field
    defaults to the source's own, or QQ; the variables to those of the source, in natural order.
    With `opaque`, every call in a text is a variable.

    Equality looks at the field and the terms, not at the order of variables or at unused ones.

    Examples:
        >>> f = Poly("(x + y)^2 - 1/2")
        >>> f, len(f), f.variables, f.field
        (x^2 + 2*x*y + y^2 - 1/2, 4, ('x', 'y'), 'QQ')
        >>> Poly("x + y", field="GF(2)") ** 2
        x^2 + y^2
    """

    __slots__ = ()

    def __new__(
        cls,
        source: PolyLike,
        field: str | None = None,
        variables: Iterable[Any] | None = None,
        *,
        opaque: bool = False,
    ) -> Poly:
        with supervised():
            return as_poly(as_expression(source, field, variables, opaque=opaque))

    @staticmethod
    def _wrap(terms: Terms, variables: Sequence[str]) -> Poly:
        poly = object.__new__(Poly)
        poly._terms, poly._variables = terms, tuple(variables)
        return poly

    @staticmethod
    def from_terms(
        terms: Mapping[Monomial, Any] | Iterable[tuple[Sequence[int], Any]],
        variables: Iterable[Any],
        field: str | None = None,
    ) -> Poly:
        """The sum of terms given as exponents and a coefficient, which is a number or text.

        Examples:
            >>> Poly.from_terms({(2, 0): 1, (0, 2): -1}, variables=["x", "y"])
            x^2 - y^2
        """
        names, over = as_names(variables), plain_field(field, "from_terms")
        if clash := over.symbols.keys() & set(names):
            raise InputError(f"{min(clash)} is a generator of {over}, so it cannot be a variable")
        try:
            pairs = [
                (tuple(m), c) for m, c in (terms.items() if hasattr(terms, "items") else terms)
            ]
        except (TypeError, ValueError):
            raise InputError("terms must map tuples of exponents to coefficients") from None
        total: dict[Monomial, Element] = {}
        for monomial, coefficient in pairs:
            if len(monomial) != len(names):
                raise InputError(
                    f"{monomial} needs one exponent for each of {len(names)} variables"
                )
            if not all(type(e) is int and e >= 0 for e in monomial):
                monomial = tuple(require_integer("an exponent", e) for e in monomial)
            value = internal_element(over, coefficient)
            total[monomial] = total[monomial] + value if monomial in total else value
        return Poly._wrap(Terms.from_dict(over, len(names), total), names)

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, in the order that exponents follow."""
        return own_variables(self._terms.field, self._variables)

    @property
    def field(self) -> str:
        """The coefficient field, spelled as `field=` takes it."""
        return self._terms.field.name

    @property
    def degrees(self) -> tuple[int, ...]:
        """The degree in each variable; 0 in the zero polynomial."""
        return tuple(self._terms.degrees[: len(self.variables)])

    @property
    def total_degree(self) -> int:
        """The greatest degree of a term; 0 for the zero polynomial."""
        if self._terms.field.parameters:
            return max((sum(monomial) for monomial, _ in grouped(self._terms)), default=0)
        return self._terms.total_degree

    def __len__(self) -> int:
        return len(grouped(self._terms) if self._terms.field.parameters else self._terms)

    def terms(self) -> list[tuple[Monomial, Scalar]]:
        """Each term's exponents and coefficient, in descending lexicographic order.

        Examples:
            >>> Poly("x*y^2 - 1/2").terms()
            [((1, 2), 1), ((0, 0), Fraction(-1, 2))]
        """
        if parameters := self._terms.field.parameters:
            return [(m, Poly._wrap(c, parameters)) for m, c in grouped(self._terms)]
        return [(m, public_element(self._terms.field, c)) for m, c in self._terms.items()]

    def degree(self, variable: Any) -> int:
        """The degree in one variable, which is 0 if it does not occur."""
        index = self._index(variable)
        return 0 if index is None else self._terms.degrees[index]

    def coefficients(self, variable: Any) -> dict[int, Poly]:
        """Each power of a variable that occurs, from the highest down, with its coefficient.

        Examples:
            >>> Poly("x^100*y + x^100 - 3*y").coefficients("x")
            {100: y + 1, 0: -3*y}
        """
        index = self._index(variable)
        if index is None:
            return {0: self} if len(self) else {}
        with supervised():
            parts = list(substitution.coefficients_in(self._terms, index))
        return {power: Poly._wrap(c, self._variables) for power, c in reversed(parts)}

    def derivative(self, variable: Any) -> Poly:
        """The partial derivative.

        Examples:
            >>> Poly("x^3*y + y").derivative("x")
            3*x^2*y
        """
        index = self._index(variable)
        if index is None:
            return self * 0
        with supervised():
            return Poly._wrap(substitution.derivative(self._terms, index), self._variables)

    def subs(self, values: Mapping[Any, PolyLike]) -> Poly:
        """Replace variables by numbers or polynomials, all at once.

        Examples:
            >>> Poly("x^2 - y").subs({"x": "y + 1", "y": "x"})
            -x + y^2 + 2*y + 1
        """
        if not isinstance(values, Mapping):
            raise InputError("subs takes a mapping, as in {'x': 'y + 1'}")
        indexed = {self._index(variable): value for variable, value in values.items()}
        replaced = [index for index in indexed if index is not None]
        kept = [i for i in range(len(self._variables)) if i not in indexed]
        with supervised():
            field = self._terms.field
            rest = Poly._wrap(Terms.constant(field, len(kept), field.one), self._names(kept))
            rest, *given = align(rest, *(indexed[index] for index in replaced))
            # The replaced variables wait in columns of their own, after those of the answer.
            names, field = rest._variables, rest._terms.field
            count, total = len(names), len(names) + len(replaced)
            places = dict(zip(kept, map(names.index, self._names(kept)), strict=True))
            places |= {index: count + i for i, index in enumerate(replaced)}
            f = as_poly(self, field)._terms.embed([places[i] for i in sorted(places)], total)
            wide = {count + i: g._terms.embed(range(count), total) for i, g in enumerate(given)}
            return Poly._wrap(substitution.substituted(f, wide).select(range(count)), names)

    def __call__(self, /, *values: PolyLike, **named: PolyLike) -> Scalar:
        """The value at a point, given in the order of `variables` or by name.

        It is a Poly if a variable is left out, or if a value holds one.

        Examples:
            >>> f = Poly("x^2 - y/2")
            >>> f(3, 1), f(y=4, x=2), f(y=2)
            (Fraction(17, 2), 2, x^2 - 1)
        """
        listed = ", ".join(self.variables)
        if values and (named or len(values) != len(self.variables)):
            raise InputError(f"give a value for each of the variables ({listed}), or name them")
        if unknown := [name for name in named if name not in self.variables]:
            raise InputError(f"{unknown[0]} is not among the variables ({listed})")
        f = self.subs(named or dict(zip(self._variables, values, strict=False)))
        return f if f._variables else public_element(f._terms.field, f._terms.leading_coefficient)

    def factor(self, **options: Any) -> Any:
        """The Factorization that `sparsefactor.factor` gives, with the same options."""
        # That function stands above this type, so it is looked up by its public name.
        return sys.modules[Poly.__module__].factor(self, **options)

    def _index(self, variable: Any) -> int | None:
        """The place of a variable, given as a name, a SymPy symbol or a Poly."""
        if isinstance(variable, Poly) and variable.total_degree == len(variable) == 1:
            variable = (
                variable if variable._terms.leading_coefficient != 1 else variable._essence()[0][0]
            )
        (name,) = as_names([variable])
        return self._variables.index(name) if name in self._variables else None

    def _names(self, places: Iterable[int]) -> list[str]:
        return [self._variables[i] for i in places]

    def to_sympy(self) -> Any:
        """The SymPy expression, in the user's own symbols if the input came from SymPy."""
        from .._io.interop.sympy_output import write_sympy

        return write_sympy(self._terms, self._variables)

    def to_sympy_poly(self) -> Any:
        """The `sympy.Poly` over the same field. SymPy stores it densely, so mind the degree."""
        from .._io.interop.sympy_output import write_sympy_poly

        return write_sympy_poly(self._terms, self._variables)

    def to_flint(self) -> Any:
        """The python-flint polynomial, in the user's own context if the input came from there."""
        return interop.write_flint(self._terms, self._variables)

    def format(self, style: str = "plain") -> str:
        """The text in one of the styles plain, python, mathematica, maple and latex."""
        return format_terms(self._terms, self._variables, display.checked_style(style))

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return display.short_terms(self._terms, self._variables, "plain")

    def _repr_latex_(self) -> str:
        return f"${display.short_terms(self._terms, self._variables, 'latex')}$"

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __reduce__(self) -> tuple[Any, ...]:
        return _load_poly, (pickles.dump(self._terms, self._variables),)

    # Arithmetic

    def _combine(self, other: object, operation: Callable[[Terms, Terms], Terms]) -> Poly:
        if not isinstance(other, (Poly, *RATIONAL)):
            return NotImplemented  # type: ignore[no-any-return]
        with supervised():
            left, right = align(self, other)
            return Poly._wrap(operation(left._terms, right._terms), left._variables)

    def __add__(self, other: Scalar) -> Poly:
        return self._combine(other, Terms.__add__)

    def __sub__(self, other: Scalar) -> Poly:
        return self._combine(other, Terms.__sub__)

    def __rsub__(self, other: Scalar) -> Poly:
        return self._combine(other, lambda mine, theirs: theirs - mine)

    def __mul__(self, other: Scalar) -> Poly:
        return self._combine(other, Terms.__mul__)

    def __truediv__(self, other: Scalar) -> Poly:
        """The exact quotient; InputError if there is none."""
        return self._combine(other, _exact_quotient)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Poly:
        return Poly._wrap(-self._terms, self._variables)

    def __pos__(self) -> Poly:
        return self

    def __pow__(self, power: int) -> Poly:
        power = require_integer("the power of a polynomial", power)
        pieces = ((self._terms, power),) if power else ()
        with supervised():
            return as_poly(Expression(self._terms.field, self._variables, pieces))

    # Comparing

    def _essence(self) -> tuple[tuple[str, ...], Terms]:
        """The variables that occur, in a standard order, and the terms in them."""
        used = sorted((name, i) for i, name in enumerate(self._variables) if self._terms.degrees[i])
        return tuple(name for name, _ in used), self._terms.select([i for _, i in used])

    def _as_rational(self) -> int | Fraction | None:
        if not self._terms.is_constant:
            return None
        (first, *others), denominator = self._terms.field.coordinates(
            self._terms.leading_coefficient
        )
        return None if any(others) else python_rational(first, denominator)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, RATIONAL):
            return self._as_rational() == Fraction(int(other.numerator), int(other.denominator))
        if not isinstance(other, Poly):
            return NotImplemented
        if self._variables == other._variables:
            return self._terms == other._terms
        return len(self) == len(other) and self._essence() == other._essence()

    def __hash__(self) -> int:
        value = self._as_rational()
        return hash(self._essence() if value is None else value)


@stored
def _load_poly(state: tuple[Any, ...]) -> Poly:
    return Poly._wrap(*pickles.load(state))


def _exact_quotient(dividend: Terms, divisor: Terms) -> Terms:
    if not len(divisor):
        raise InputError("division by zero")
    quotient = divide(dividend, divisor)
    if quotient is None:
        raise InputError("the division leaves a remainder")
    return quotient


def as_poly(
    source: PolyLike, field: str | Field | None = None, variables: Iterable[Any] | None = None
) -> Poly:
    """Any kind of input, multiplied out; InputError for a true fraction."""
    if isinstance(source, Poly) and field is None and variables is None:
        return source
    expression = as_expression(source, field, variables)
    return Poly._wrap(expand(expression), expression.variables)


def align(*sources: PolyLike, field: str | Field | None = None) -> list[Poly]:
    """Several inputs over one field and in the same variables.

    Without `field`, that is the least that holds those of the inputs that have their own. The
    variables are the longest list if it holds all the others, and otherwise in natural order.
    """
    over = as_field(field)
    if over is None or over is AUTO:
        sources = tuple(
            s if over is None and isinstance(s, TEXTUAL) else as_poly(s, over) for s in sources
        )
        over = common_field(s._terms.field for s in sources if isinstance(s, Poly))
    polys = [as_poly(source, over) for source in sources]
    names = max((poly._variables for poly in polys), key=len)
    every = interop.merged_names(name for poly in polys for name in poly._variables)
    if len(every) > len(names):
        names = tuple(natural_order(every))
    names = with_parameters(tuple(every[name] for name in names), over)
    return [Poly._wrap(in_variables(as_expression(f), names).pieces[0][0], names) for f in polys]


def public_element(field: Field, element: Element) -> Scalar:
    """An int or Fraction over QQ, an int over GF(p), and a constant Poly over an extension."""
    if field.degree > 1:
        return Poly._wrap(Terms.constant(field, 0, element), ())
    (numerator,), denominator = field.coordinates(element)
    return python_rational(numerator, denominator)


def internal_element(field: Field, value: Any) -> Element:
    """The element that a number, a constant Poly or text stands for."""
    if isinstance(value, RATIONAL):
        return field(value)  # type: ignore[arg-type]
    if isinstance(value, flint.nmod | flint.fmpz_mod):
        value = int(value)
    terms = as_poly(value, field)._terms
    if not terms.is_constant:
        raise InputError(f"{value!r} is not an element of {field}")
    return terms.leading_coefficient
