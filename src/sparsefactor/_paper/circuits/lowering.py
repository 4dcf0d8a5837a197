"""The plain circuit that lazy nodes stand for: its measures, and its construction.

Every copy of a template gets gates of its own and nothing is simplified, so the measures follow
from a recurrence and are exactly those of the circuit that `lower` builds.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from ..._algebra.fields import Element, Field
from ..._algebra.klivans_spielman import element, interpolation_weights
from ..._runtime.control import checkpoint
from .gates import Constant, Lazy, Name, Node, Product, Sum, Variable

#: A copy is multiplied by its weight and enters the sum.
WIRES_PER_COPY = 3
#: A variable x of a centre becomes a + t*x, for two constants.
WIRES_PER_SHIFT = 4
#: Both of those are a + gate over a * gate.
ADDED_DEPTH = 2


@dataclass(frozen=True)
class Measures:
    """The shape of a lowered circuit."""

    #: The number of wires.
    size: int
    #: The longest path from each variable to the output; None stands for all constants.
    depths: Mapping[Name | None, int]
    #: The number of distinct field elements that interpolation needs.
    elements: int

    @property
    def depth(self) -> int:
        """The longest path from any input to the output."""
        return max(self.depths.values())


_lazy_measures: WeakKeyDictionary[Lazy, Measures] = WeakKeyDictionary()


def measure(root: Node) -> Measures:
    """The measures of the lowered circuit, without building it."""
    size, elements = 0, 0
    depths: dict[Name | None, int] = {}
    distance = {root: 0}
    for node in reversed(root.order):
        for child in node.children:
            distance[child] = max(distance.get(child, 0), distance[node] + 1)
        own = _own_measures(node)
        size, elements = size + own.size, max(elements, own.elements)
        for name, depth in own.depths.items():
            depths[name] = max(depths.get(name, 0), distance[node] + depth)
    return Measures(size, depths, elements)


def _own_measures(node: Node) -> Measures:
    if isinstance(node, Sum):
        return Measures(len(node.terms), {}, 0)
    if isinstance(node, Product):
        return Measures(sum(abs(power) for _, power in node.factors), {}, 0)
    if not isinstance(node, Lazy):
        return Measures(0, {node.name if isinstance(node, Variable) else None: 0}, 0)
    if node not in _lazy_measures:
        _lazy_measures[node] = _measure_copies(node)
    return _lazy_measures[node]


def _measure_copies(node: Lazy) -> Measures:
    template = measure(node.template)
    depths: dict[Name | None, int] = {None: ADDED_DEPTH}
    wires = template.size + WIRES_PER_COPY
    for name, inner in template.depths.items():
        depth = inner + ADDED_DEPTH
        if name is not None and name in node.centre:
            depth, wires = depth + ADDED_DEPTH, wires + WIRES_PER_SHIFT
            depths[None] = max(depths[None], depth)
        key = None if name == node.bound else name
        depths[key] = max(depths.get(key, 0), depth)
    return Measures(node.copies * wires, depths, max(node.copies, template.elements))


def lower(root: Node, field: Field, up: Callable[[Element], Element]) -> Node:
    """Build the plain circuit. `up` maps its constants into a field with enough elements."""
    recipes: dict[Lazy, list[tuple[Element, Constant]]] = {}
    constants: dict[Node, Constant] = {}

    def copy(template: Node, inputs: Mapping[Name, Node]) -> Node:
        built: dict[Node, Node] = {}
        for node in template.order:
            if isinstance(node, Sum):
                built[node] = Sum(tuple(built[term] for term in node.terms))
            elif isinstance(node, Product):
                built[node] = Product(tuple((built[f], power) for f, power in node.factors))
            elif isinstance(node, Lazy):
                built[node] = interpolate(node, inputs)
            elif isinstance(node, Constant):
                if node not in constants:
                    constants[node] = Constant(up(node.value))
                built[node] = constants[node]
            else:
                assert isinstance(node, Variable)
                built[node] = inputs.get(node.name, node)
        return built[template]

    def interpolate(node: Lazy, inputs: Mapping[Name, Node]) -> Node:
        if node not in recipes:
            values = [element(field, index) for index in range(node.copies)]
            weights = interpolation_weights(field, values, [up(m) for m in node.moments()])
            recipes[node] = list(zip(values, map(Constant, weights), strict=True))
        terms = []
        for t, weight in recipes[node]:
            checkpoint()
            moved, parameter = dict(inputs), Constant(t)
            if node.bound is not None:
                moved[node.bound] = parameter
            for name, start in node.centre.items():
                scaled = Product(((parameter, 1), (inputs.get(name, Variable(name)), 1)))
                moved[name] = Sum((Constant(up(start) * (1 - t)), scaled))
            terms.append(Product(((weight, 1), (copy(node.template, moved), 1))))
        return Sum(tuple(terms))

    return copy(root, {})
