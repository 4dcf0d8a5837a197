"""Coefficients, truncation, division elimination and substitution (Lemmas 2.6-2.9 and 2.32)."""

from __future__ import annotations

from collections import Counter

from ..._algebra.fields import Element, Field
from ..._runtime.errors import InputError
from ..._runtime.lazy import lazy
from ..._runtime.limits import require_within
from .evaluation import Point, Ray
from .gates import (
    Centre,
    Constant,
    Lazy,
    Name,
    Node,
    Product,
    Sum,
    Variable,
    add,
    degree_bound,
    multiply,
    polynomial_in,
)
from .rings import Scalars, Value


class Coefficient(Lazy):
    """The coefficient of a power of one variable in a circuit without division."""

    bound: Name

    def __init__(self, field: Field, body: Node, variable: Name, power: int) -> None:
        self.field, self.body, self.bound, self.power = field, body, variable, power

    @property
    def operands(self) -> list[Node]:
        return [self.body]

    @property
    def template(self) -> Node:
        return self.body

    def moments(self) -> list[Element]:
        return [self.field(int(r == self.power)) for r in range(self.copies)]

    def evaluate(self, point: Point) -> Value:
        series = point.ring.series(self.power + 1)
        t = series.from_coefficients(
            [point.ring.integer(0), point.ring.integer(1)][: series.length]
        )
        inner = Point(series, point.extended(series, {self.bound: t}))
        return series.coefficients(inner.value(self.body))[self.power]


class Truncation(Lazy):
    """The Taylor polynomial of a circuit around a centre, up to a total degree.

    The body may divide by what depends only on the centre's variables and is not zero there. If it
    computes a polynomial of at most this degree, the node computes the same without division.
    """

    def __init__(self, field: Field, body: Node, centre: Centre, degree: int) -> None:
        self.field, self.body, self.centre, self.degree = field, body, centre, degree

    @property
    def operands(self) -> list[Node]:
        return [self.body]

    @lazy
    def template(self) -> Node:
        """After Strassen: 1/b = 1 + (1 - b) + (1 - b)^2 + ..., where b is 1 at the centre."""
        if not self.body.has_division:
            return self.body
        require_within("degree", self.degree, "the degree of a series")
        field, one = self.field, Constant(self.field.one)
        numerator, denominator = as_fraction(field, self.body)
        scale = 1 / Point(Scalars(field), self.centre).value(denominator)
        small = add(field, [one, multiply(field, [(denominator, 1)], -scale)])
        geometric = polynomial_in(field, [one] * (self.degree + 1), small)
        return multiply(field, [(numerator, 1), (geometric, 1)], scale)

    def moments(self) -> list[Element]:
        return [self.field.one] * min(self.degree + 1, self.copies)

    def degree_in(self, names: frozenset[Name]) -> int:
        occurring = names & self.body.variables
        if occurring <= self.centre.keys():
            return self.degree if occurring else 0
        return super().degree_in(names)

    def evaluate(self, point: Point) -> Value:
        if isinstance(point, Ray) and point.starts_at(self.centre):
            shorter = point.end.ray(self.centre, min(self.degree + 1, point.ring.length))
            return point.ring.from_coefficients(shorter.coefficients(self.body))
        return point.ring.total(point.ray(self.centre, self.degree + 1).coefficients(self.body))


def coefficient(field: Field, body: Node, variable: Name, power: int) -> Node:
    """A `Coefficient`, unless the degree settles it."""
    degree = degree_bound(body, frozenset([variable]))
    if power > degree:
        return Constant(field.zero)
    return Coefficient(field, body, variable, power) if variable in body.variables else body


def truncation(field: Field, body: Node, centre: Centre, degree: int) -> Node:
    """A `Truncation`, after checking that the body has a Taylor series around the centre."""
    at_centre = Point(Scalars(field), centre)
    for divisor in body.denominators:
        if outside := divisor.variables - centre.keys():
            raise InputError(
                f"the circuit divides by {min(map(str, outside))}, so `around` needs a value for it"
            )
        if at_centre.value(divisor) == 0:
            raise InputError("the circuit divides by zero at the point to expand around")
    return Truncation(field, body, centre, degree)


def as_fraction(field: Field, root: Node) -> tuple[Node, Node]:
    """A numerator and denominator without division, with at most twice the depth, plus one."""
    numerators: dict[Node, Node] = {}
    # Denominators stay products of powers, so that sums can use their least common multiple.
    denominators: dict[Node, Counter[Node]] = {}
    for node in root.order:
        below: Counter[Node] = Counter()
        numerator = node
        if isinstance(node, Sum) and any(denominators[term] for term in node.terms):
            for term in node.terms:
                below |= denominators[term]
            terms = ([(numerators[t], 1), *(below - denominators[t]).items()] for t in node.terms)
            numerator = add(field, (multiply(field, factors) for factors in terms))
        elif isinstance(node, Product) and any(e < 0 or denominators[f] for f, e in node.factors):
            powers: Counter[Node] = Counter()
            for factor, power in node.factors:
                powers[numerators[factor]] += power
                powers.subtract({d: e * power for d, e in denominators[factor].items()})
            numerator, below = multiply(field, (+powers).items()), -powers
        elif any(numerators[child] is not child for child in node.children):
            numerator = _rewired(field, node, numerators)
        numerators[node], denominators[node] = numerator, below
    return numerators[root], multiply(field, denominators[root].items())


def substitute(field: Field, root: Node, variable: Name, value: Node) -> Node:
    """The circuit with `value` wired in wherever the variable was."""
    images: dict[Node, Node] = {}
    for node in root.order:
        if isinstance(node, Variable) and node.name == variable:
            images[node] = value
        elif isinstance(node, Lazy) and variable in node.variables:
            images[node] = substitute_by_coefficients(field, node, variable, value)
        elif any(images[child] is not child for child in node.children):
            images[node] = _rewired(field, node, images)
        else:
            images[node] = node
    return images[root]


def substitute_by_coefficients(field: Field, root: Node, variable: Name, value: Node) -> Node:
    """The sum of each coefficient times a power of `value`: the two depths do not add up."""
    degree = degree_bound(root, frozenset([variable]))
    require_within("degree", degree, "the degree in the variable to replace")
    parts = (Coefficient(field, root, variable, power) for power in range(degree + 1))
    return polynomial_in(field, parts, value)


def _rewired(field: Field, gate: Node, images: dict[Node, Node]) -> Node:
    if isinstance(gate, Product):
        return multiply(field, ((images[factor], power) for factor, power in gate.factors))
    return add(field, (images[term] for term in gate.children))
