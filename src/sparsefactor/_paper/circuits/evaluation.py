"""Exact values of circuits."""

from __future__ import annotations

from collections.abc import Mapping

from ..._runtime.control import checkpoint
from .gates import Centre, Constant, Lazy, Name, Node, Product, Sum, Variable
from .rings import Quotient, Ring, Series, Value


class Point:
    """Values in a ring for the variables. Circuits evaluated here share their common work."""

    def __init__(self, ring: Ring, values: Mapping[Name, Value]) -> None:
        self.ring, self.values = ring, values
        self._known: dict[Node, Value] = {}
        self._powers: dict[tuple[Node, int], Value] = {}
        self._rays: list[Ray] = []

    def value(self, root: Node) -> Value:
        """The value of a circuit; ZeroDivisionError if it divides by zero here."""
        known = self._known
        for node in () if root in known else root.order:
            if node not in known:
                checkpoint()
                known[node] = self._compute(node)
        return known[root]

    def _compute(self, node: Node) -> Value:
        ring, known = self.ring, self._known
        if isinstance(node, Product):
            return ring.product(
                [known[f] if e == 1 else self._power(f, e) for f, e in node.factors]
            )
        if isinstance(node, Sum):
            return ring.total(known[term] for term in node.terms)
        if isinstance(node, Constant):
            if node not in ring.constants:
                ring.constants[node] = ring.constant(node.value)
            return ring.constants[node]
        if isinstance(node, Variable):
            return self.values[node.name]
        assert isinstance(node, Lazy)
        return node.evaluate(self)

    def _power(self, node: Node, exponent: int) -> Value:
        if (node, exponent) not in self._powers:
            base = self._known[node] if exponent > 0 else self.ring.inverse(self._known[node])
            self._powers[node, exponent] = self.ring.power(base, abs(exponent))
        return self._powers[node, exponent]

    def extended(self, ring: Quotient, values: Mapping[Name, Value]) -> dict[Name, Value]:
        """These values from a ring built on ours, and our own for the other variables."""
        kept = (name for name in self.values if name not in values)
        return {name: ring.from_coefficients([self.values[name]]) for name in kept} | dict(values)

    def ray(self, centre: Centre, precision: int) -> Ray:
        """The line from the centre, at T = 0, to this point, at T = 1."""
        for ray in self._rays:
            if ray.ring.length == precision and ray.starts_at(centre):
                return ray
        self._rays.append(Ray(self, centre, precision))
        return self._rays[-1]


class Ray(Point):
    """The point centre + T * (end - centre), with coordinates that are series in T.

    The coefficient of T^r in a value is its part of degree r around the centre. So truncations
    around the same centre only drop coefficients, and never need series of series.
    """

    ring: Series

    def __init__(self, end: Point, centre: Centre, precision: int) -> None:
        base, series = end.ring, end.ring.series(precision)
        moving = {}
        for name, value in end.values.items():
            if name in centre:
                start = base.constant(centre[name])
                line = [start, base.subtract(value, start)]
                moving[name] = series.from_coefficients(line[:precision])
        super().__init__(series, end.extended(series, moving))
        self.end, self.centre = end, centre
        #: Power-series roots found on this ray, by the object that describes them.
        self.roots: dict[object, Value] = {}

    def starts_at(self, centre: Centre) -> bool:
        """Whether this is its centre."""
        return self.centre is centre or self.centre == centre

    def coefficients(self, root: Node) -> list[Value]:
        """The series of a circuit along the ray, constant first."""
        return self.ring.coefficients(self.value(root))
