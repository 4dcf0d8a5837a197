"""The public algebraic circuit."""

from __future__ import annotations

import itertools
import math
import numbers
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import flint

from .._algebra.expression import Expression
from .._algebra.fields import Element, Field
from .._algebra.formula import Formula
from .._algebra.klivans_spielman import HittingSet
from .._algebra.terms import Terms
from .._paper.circuits import drawing, gates, lazy_nodes, lowering, storage
from .._paper.circuits.evaluation import Point
from .._paper.circuits.gates import Centre, Name, Node
from .._paper.circuits.rings import Polynomials, Scalars
from .._paper.circuits.tower import Tower
from .._runtime.control import require_integer, supervised
from .._runtime.errors import InputError, LimitError
from .._runtime.limits import require_within
from .._runtime.pickling import public
from .circuit_input import circuit_input
from .parameters import refuse_parameters
from .poly import Poly, PolyLike, Scalar, as_poly, internal_element, public_element, read_file

#: A million wires take a few seconds to build, and about 200 MB.
DEFAULT_MAX_SIZE = 10**6
#: What a substitution may add to the larger of its two depths (the paper's Lemma 2.9).
SUBSTITUTION_DEPTH = 6
#: Points tried for one where no denominator vanishes, before asking the caller for it.
CENTRES_TRIED = 1000
#: Roughly what one term takes in all the series that expanding a truncation holds at once.
BYTES_PER_EXPANDED_TERM = 2000


@contextmanager
def circuit_work(timeout: float | None = None) -> Iterator[None]:
    """Run the block as a public call, with the errors that users can expect."""
    try:
        with supervised(timeout):
            yield
    except ZeroDivisionError:
        raise InputError("the circuit divides by zero") from None
    except RecursionError:
        raise LimitError("the circuit's lazy nodes are nested deeper than Python allows") from None


@public
class Circuit:
    """An immutable algebraic circuit: a graph of + and * gates over variables and constants.

    `Circuit(f)` is the sum of the terms of any polynomial. `+ - * / **` add a gate and share their
    operands. Coefficients and truncations are kept as lazy nodes, which stand for many copies of
    their input; `size` and `depth` count those copies, and `lower` builds them.

    Examples:
        >>> c = Circuit("x + y") ** 3
        >>> c.evaluate({"x": 1, "y": 2}), c.size, c.depth
        (27, 5, 2)
        >>> c.coefficient("y", 1).to_poly()
        3*x^2
    """

    __slots__ = ("_divisor", "_node", "_tower", "_variables")
    _node: Node
    _tower: Tower
    _variables: tuple[str, ...]
    #: For a candidate: gives what it computes if it is true, far more cheaply than expanding.
    _divisor: Callable[[], Terms | None] | None

    def __new__(
        cls, source: PolyLike, field: str | None = None, variables: Iterable[Any] | None = None
    ) -> Circuit:
        with circuit_work():
            f = as_poly(source, field, variables)
            refuse_parameters(f._terms.field, "a circuit")
            node = gates.from_terms(f._terms, f.variables)
            return Circuit._wrap(node, Tower(f._terms.field), f.variables)

    @staticmethod
    def _wrap(
        node: Node,
        tower: Tower,
        variables: Sequence[str],
        divisor: Callable[[], Terms | None] | None = None,
    ) -> Circuit:
        circuit = object.__new__(Circuit)
        circuit._node, circuit._tower = node, tower
        circuit._variables, circuit._divisor = tuple(variables), divisor
        return circuit

    def _like(self, node: Node, *others: Circuit) -> Circuit:
        names = dict.fromkeys(name for c in (self, *others) for name in c._variables)
        return Circuit._wrap(node, self._tower, list(names))

    # Shape

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables."""
        return self._variables

    @property
    def field(self) -> str:
        """The field of the constants: the input's, or an extension if that was too small."""
        return self._tower.field.name

    @property
    def size(self) -> int:
        """The number of wires once every lazy node is expanded. A power e counts as e wires."""
        with circuit_work():
            return lowering.measure(self._node).size

    @property
    def depth(self) -> int:
        """The longest path from an input to the output once every lazy node is expanded."""
        with circuit_work():
            return lowering.measure(self._node).depth

    @property
    def has_division(self) -> bool:
        """Whether some gate divides."""
        return self._node.has_division

    # Values

    def evaluate(self, point: Mapping[Any, Any], *, timeout: float | None = None) -> Scalar:
        """The exact value, given a number or text for each variable that the circuit uses."""
        return evaluate_together([self], point, timeout)[0]

    def to_poly(self, *, timeout: float | None = None) -> Poly:
        """The polynomial that the circuit computes; InputError if it computes a true fraction.

        A true candidate is reconstructed in time that depends on its terms. Any other circuit is
        multiplied out, which a truncation around a nonzero point makes dense.
        """
        with circuit_work(timeout):
            terms = (self._divisor and self._divisor()) or self._expand()
            in_base = self._tower.lowered(terms)
            return Poly._wrap(terms if in_base is None else in_base, self._variables)

    def _formula(
        self, field: Field | None, variables: Sequence[str] | None
    ) -> Expression | Formula:
        """The gates, as `as_input` asks for them."""
        with circuit_work():
            return circuit_input(
                self._node, self._tower, self._variables, self.to_poly, field, variables
            )

    def _expand(self) -> Terms:
        field, nvars = self._tower.field, len(self._variables)
        for node in self._node.order:
            if isinstance(node, lazy_nodes.Truncation):
                moved = sum(node.centre.get(name, 0) != 0 for name in node.variables)
                dense = math.comb(moved + node.degree, moved) * BYTES_PER_EXPANDED_TERM
                require_within("memory", dense, "the expansion of a truncation")
        values = {name: Terms.variable(field, nvars, i) for i, name in enumerate(self._variables)}
        point = Point(Polynomials(field, nvars), dict(values.items()))
        numerator, denominator = map(point.value, lazy_nodes.as_fraction(field, self._node))
        if not len(denominator):
            raise ZeroDivisionError
        quotient: Terms | None = numerator.divide(denominator)
        if quotient is None:
            raise InputError("the circuit computes a rational function that is not a polynomial")
        return quotient

    def _name(self, variable: Any) -> str:
        if str(variable) not in self._variables:
            raise InputError(
                f"{variable} is not among the variables ({', '.join(self._variables)})"
            )
        return str(variable)

    def _elements(self, point: Mapping[Any, Any]) -> dict[Name, Element]:
        if not isinstance(point, Mapping):
            raise InputError("a point maps variables to values, as in {'x': 2, 'y': '1/3'}")
        return {self._name(name): self._element(value) for name, value in point.items()}

    def _element(self, value: Any) -> Element:
        if isinstance(value, Poly) and value.field == self.field:
            return internal_element(self._tower.field, value)
        return self._tower.up(internal_element(self._tower.base, value))

    # New circuits

    def coefficient(self, variable: Any, power: int) -> Circuit:
        """The coefficient of a power of one variable, by interpolation (Lemma 2.6)."""
        name, power = self._name(variable), require_integer("power", power)
        self._refuse_division("a coefficient")
        with circuit_work():
            return self._like(lazy_nodes.coefficient(self._tower.field, self._node, name, power))

    def truncate(self, degree: int, around: Mapping[Any, Any] | None = None) -> Circuit:
        """The Taylor polynomial up to a total degree (Lemma 2.8). The result has no division.

        `around` is the origin by default. Variables that it leaves out count as constants.

        Examples:
            >>> (1 / Circuit("1 - x*y")).truncate(4).to_poly()
            x^2*y^2 + x*y + 1
            >>> (Circuit("x + y") ** 3).truncate(1, around={"y": 0}).to_poly()
            x^3 + 3*x^2*y
        """
        degree = require_integer("degree", degree)
        with circuit_work():
            centre = self._elements(dict.fromkeys(self._variables, 0) if around is None else around)
            return self._like(lazy_nodes.truncation(self._tower.field, self._node, centre, degree))

    def without_division(self, degree: int) -> Circuit:
        """Strassen's division elimination (Lemma 2.32).

        If this circuit computes a polynomial of total degree at most `degree`, the result computes
        the same. It is `truncate` around the first point of a hitting set where nothing divides
        by zero.

        Examples:
            >>> quotient = Circuit("x^3 - y^3") / Circuit("x - y")
            >>> quotient.without_division(2).evaluate({"x": 1, "y": 1})
            3
        """
        degree = require_integer("degree", degree)
        if not self.has_division:
            return self
        field = self._tower.field
        points = HittingSet(field, len(self._variables), terms=3, degree=CENTRES_TRIED)
        with circuit_work():
            for values in itertools.islice(points, CENTRES_TRIED):
                centre: Centre = dict(zip(self._variables, values, strict=True))
                point = Point(Scalars(field), centre)
                if all(point.value(node) != 0 for node in self._node.denominators):
                    return self._like(lazy_nodes.Truncation(field, self._node, centre, degree))
        raise InputError(
            "the circuit divides by zero at every point tried; give one to truncate(around=...)"
        )

    def substitute(self, variable: Any, value: Circuit | PolyLike) -> Circuit:
        """Replace a variable by a circuit or polynomial, such as y by y*c or y/c (Lemma 2.9).

        Unless this circuit divides, the depth is at most 6 over the larger of the two depths.
        """
        field, name = self._tower.field, self._name(variable)
        with circuit_work():
            other = self._coerce(value)
            result = self._like(lazy_nodes.substitute(field, self._node, name, other._node), other)
            if (
                self.has_division
                or result.depth <= max(self.depth, other.depth) + SUBSTITUTION_DEPTH
            ):
                return result
            return self._like(
                lazy_nodes.substitute_by_coefficients(field, self._node, name, other._node), other
            )

    def lower(self, max_size: int = DEFAULT_MAX_SIZE, *, timeout: float | None = None) -> Circuit:
        """The same circuit with only + and * gates, of exactly the reported size and depth.

        Raises a LimitError if `size` is over `max_size`. If a finite field has too few elements
        to interpolate with, the result is over an extension.
        """
        max_size = require_integer("max_size", max_size)
        self._refuse_division("lowering")
        with circuit_work(timeout):
            measures = lowering.measure(self._node)
            if measures.size > max_size:
                raise LimitError(
                    f"the circuit has {flint.fmpz(measures.size)} wires, which is over the limit "
                    f"max_size={max_size}; raise it with lower(max_size=N)"
                )
            tower, step = self._tower, Tower.with_elements(self._tower.field, measures.elements)
            if step.degrees:
                step = step.avoiding([*self._variables, *tower.base.symbols])
                tower = Tower(tower.base, tower.degrees + step.degrees, step.generator)
            node = lowering.lower(self._node, step.field, step.up)
            return Circuit._wrap(node, tower, self._variables)

    def _refuse_division(self, purpose: str) -> None:
        if self.has_division:
            raise InputError(f"{purpose} needs a circuit without division; see without_division")

    # Arithmetic

    def _coerce(self, other: Circuit | PolyLike) -> Circuit:
        if not isinstance(other, Circuit):
            f = as_poly(other, self._tower.base)
            node = gates.from_terms(self._tower.raised(f._terms), f.variables)
            return Circuit._wrap(node, self._tower, f.variables)
        if other._tower != self._tower:
            raise InputError(f"circuits over {self.field} and {other.field} cannot be combined")
        return other

    def _gate(self, other: object, build: Callable[[Node, Node], Node]) -> Circuit:
        if not isinstance(other, Circuit | Poly | numbers.Rational):
            return NotImplemented  # type: ignore[no-any-return]
        with circuit_work():
            operand = self._coerce(other)
            return self._like(build(self._node, operand._node), operand)

    def _sum(self, left: Node, right: Node, sign: int = 1) -> Node:
        field = self._tower.field
        return gates.add(field, [left, gates.multiply(field, [(right, 1)], sign)])

    def _product(self, left: Node, right: Node, power: int = 1) -> Node:
        return gates.multiply(self._tower.field, [(left, 1), (right, power)])

    def __add__(self, other: Circuit | Scalar) -> Circuit:
        return self._gate(other, self._sum)

    def __sub__(self, other: Circuit | Scalar) -> Circuit:
        return self._gate(other, lambda mine, theirs: self._sum(mine, theirs, -1))

    def __rsub__(self, other: Scalar) -> Circuit:
        return self._gate(other, lambda mine, theirs: self._sum(theirs, mine, -1))

    def __mul__(self, other: Circuit | Scalar) -> Circuit:
        return self._gate(other, self._product)

    def __truediv__(self, other: Circuit | Scalar) -> Circuit:
        return self._gate(other, lambda mine, theirs: self._product(mine, theirs, -1))

    def __rtruediv__(self, other: Scalar) -> Circuit:
        return self._gate(other, lambda mine, theirs: self._product(theirs, mine, -1))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Circuit:
        return self * -1

    def __pow__(self, power: int) -> Circuit:
        if isinstance(power, bool) or not isinstance(power, numbers.Integral):
            raise InputError(f"the power of a circuit must be an integer, not {power!r}")
        with circuit_work():
            return self._like(gates.multiply(self._tower.field, [(self._node, int(power))]))

    # Storing and showing

    def to_json(self) -> str:
        """The circuit as versioned JSON, with lazy nodes kept lazy."""
        return storage.dump(self._node, self._tower, self._variables)

    @staticmethod
    @public
    def from_json(text: str | bytes) -> Circuit:
        """Undo `to_json`; InputError for any other text."""
        with circuit_work():
            return Circuit._wrap(*storage.load(text))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write `to_json` to a file."""
        text = self.to_json()
        with open(path, "w", encoding="utf-8") as file:
            print(text, file=file)

    @staticmethod
    def load(path: str | os.PathLike[str]) -> Circuit:
        """Read a file that `save` wrote."""
        return Circuit.from_json(read_file(path))

    def to_dot(self) -> str:
        """The graph in Graphviz's DOT language, with each lazy node as a dashed box."""
        return drawing.graphviz(self._node, self._tower.field)

    def __reduce__(self) -> tuple[Any, ...]:
        return Circuit.from_json, (self.to_json(),)

    def __repr__(self) -> str:
        with circuit_work():
            measures = lowering.measure(self._node)
        shape = f"size {flint.fmpz(measures.size)}, depth {measures.depth}"
        return f"<Circuit over {self.field}: {shape}{', with division' * self.has_division}>"

    def _repr_html_(self) -> str:
        return drawing.outline(self._node, self._tower.field, repr(self)[1:-1])


def evaluate_together(
    circuits: Sequence[Circuit], point: Mapping[Any, Any], timeout: float | None
) -> list[Scalar]:
    """The values of circuits with the same field and variables, with shared nodes computed once."""
    tower = circuits[0]._tower
    with circuit_work(timeout):
        given = circuits[0]._elements(point)
        needed = frozenset().union(*(c._node.variables for c in circuits)) - given.keys()
        if missing := [name for name in circuits[0].variables if name in needed]:
            raise InputError(f"the point needs a value for {', '.join(missing)}")
        at = Point(Scalars(tower.field), given)
        return [public_value(tower, at.value(c._node)) for c in circuits]


def public_value(tower: Tower, value: Element) -> Scalar:
    """An element as users see it: in their own field, if it lies there."""
    in_base = tower.down(value)
    if in_base is None:
        return public_element(tower.field, value)
    return public_element(tower.base, in_base)
