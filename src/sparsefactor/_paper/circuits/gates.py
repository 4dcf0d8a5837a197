"""Circuits as graphs of immutable, shared nodes."""

from __future__ import annotations

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, ClassVar, TypeAlias
from weakref import WeakValueDictionary

from ..._algebra.fields import Element, Field
from ..._algebra.fields.elements import element_power
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from ..._runtime.lazy import lazy

#: Users' variables are strings. Integers name the auxiliary variables inside lazy nodes.
Name: TypeAlias = str | int
#: A point to expand around: a value for each variable that takes part.
Centre: TypeAlias = Mapping[Name, Element]
Factors: TypeAlias = Iterable[tuple["Node", int]]


class Node:
    """A gate or an input, standing for the circuit below it."""

    @property
    def children(self) -> Sequence[Node]:
        """The nodes wired into this gate."""
        return ()

    @property
    def operands(self) -> Sequence[Node]:
        """The children of a gate, or what a lazy node is made from."""
        return self.children

    @lazy
    def order(self) -> list[Node]:
        """This node and all that is wired into it, each after its children."""
        return list(_bottom_up(self, lambda node: node.children))

    @lazy
    def variables(self) -> frozenset[Name]:
        """The variables that the value may depend on."""
        names: set[Name] = set()
        for node in self.order:
            if isinstance(node, Variable):
                names.add(node.name)
            elif isinstance(node, Lazy):
                names |= node.variables
        return frozenset(names)

    @lazy
    def denominators(self) -> list[Node]:
        """What the gates divide by, inner ones first. A lazy node stands for no division."""
        products = (node for node in self.order if isinstance(node, Product))
        return [factor for node in products for factor, power in node.factors if power < 0]

    @property
    def has_division(self) -> bool:
        """Whether some gate divides."""
        return bool(self.denominators)


class Variable(Node):
    """An input. There is one node for each name."""

    name: Name
    _by_name: ClassVar[WeakValueDictionary[Name, Variable]] = WeakValueDictionary()
    _lock: ClassVar[threading.Lock] = threading.Lock()

    def __new__(cls, name: Name) -> Variable:
        node = super().__new__(cls)
        node.name = name
        with cls._lock:
            return cls._by_name.setdefault(name, node)


@dataclass(frozen=True, eq=False)
class Constant(Node):
    """An element of the field."""

    value: Element


@dataclass(frozen=True, eq=False, repr=False)
class Sum(Node):
    """A + gate."""

    terms: tuple[Node, ...]

    @property
    def children(self) -> Sequence[Node]:
        return self.terms


@dataclass(frozen=True, eq=False, repr=False)
class Product(Node):
    """A * gate. A power stands for that many wires, and a negative one divides."""

    factors: tuple[tuple[Node, int], ...]

    @property
    def children(self) -> Sequence[Node]:
        return [node for node, _ in self.factors]


class Lazy(Node, ABC):
    """A weighted sum of copies of one circuit, kept as a recipe.

    The `template` is a polynomial P(t) in a parameter, and the node computes the linear function
    of P that sends t^r to `moments()[r]`. Interpolation writes that as a weighted sum of P at
    `copies` values of t. The parameter is the variable `bound`, or it scales the distance of the
    variables in `centre` from there.
    """

    field: Field
    bound: Name | None = None
    centre: Centre = MappingProxyType({})

    @property
    @abstractmethod
    def template(self) -> Node:
        """The circuit that is copied. It has no division."""

    @abstractmethod
    def moments(self) -> list[Element]:
        """What the node makes of 1, t, t^2, ...; those left out are 0."""

    @abstractmethod
    def evaluate(self, point: Any) -> Any:
        """The value at an `evaluation.Point`, found without making the copies."""

    @lazy
    def variables(self) -> frozenset[Name]:
        return frozenset().union(*(node.variables for node in self.operands)) - {self.bound}

    @lazy
    def copies(self) -> int:
        """One more than the degree of the template in the parameter."""
        parameter = self.centre if self.bound is None else [self.bound]
        return degree_bound(self.template, frozenset(parameter)) + 1

    def degree_in(self, names: frozenset[Name]) -> int:
        """A bound on the total degree in these variables."""
        return degree_bound(self.template, names - {self.bound})


def _bottom_up(root: Node, below: Callable[[Node], Sequence[Node]]) -> Iterator[Node]:
    # It keeps its own stack, since a circuit may be deeper than Python's.
    seen, stack = {root}, [(root, iter(below(root)))]
    while stack:
        node, rest = stack[-1]
        for child in rest:
            if child not in seen:
                seen.add(child)
                stack.append((child, iter(below(child))))
                break
        else:
            checkpoint()
            stack.pop()
            yield node


def stored_nodes(root: Node) -> list[Node]:
    """Every node that is held in memory, operands of lazy nodes included, with the root last."""
    return list(_bottom_up(root, lambda node: node.operands))


def degree_bound(root: Node, names: frozenset[Name]) -> int:
    """A bound on the total degree in these variables of a circuit without division."""
    degrees: dict[Node, int] = {}
    for node in root.order:
        if isinstance(node, Sum):
            degrees[node] = max(degrees[term] for term in node.terms)
        elif isinstance(node, Product):
            degrees[node] = sum(degrees[factor] * power for factor, power in node.factors)
        elif isinstance(node, Lazy):
            degrees[node] = node.degree_in(names)
        else:
            degrees[node] = int(isinstance(node, Variable) and node.name in names)
    return degrees[root]


def add(field: Field, terms: Iterable[Node]) -> Node:
    """The sum, with its constants combined."""
    constant, kept = field.zero, []
    for term in terms:
        if isinstance(term, Constant):
            constant += term.value
        else:
            kept.append(term)
    if constant != 0 or not kept:
        kept.append(Constant(constant))
    return kept[0] if len(kept) == 1 else Sum(tuple(kept))


def multiply(field: Field, factors: Factors, scale: Element = 1) -> Node:
    """The product of powers, times `scale`, with constants and equal nodes combined."""
    constant = field.one * scale
    powers: dict[Node, int] = {}
    for node, power in factors:
        if not isinstance(node, Constant):
            powers[node] = powers.get(node, 0) + power
        elif power:
            constant *= element_power(field, node.value, power)
    kept = [(node, power) for node, power in powers.items() if power]
    if constant == 0 or not kept:
        return Constant(constant)
    if constant != 1:
        kept.insert(0, (Constant(constant), 1))
    return kept[0][0] if len(kept) == 1 and kept[0][1] == 1 else Product(tuple(kept))


def merge_products(field: Field, factors: Factors) -> Node:
    """Like `multiply`, but factors that are products join the top gate and add no depth."""
    merged = []
    for node, power in factors:
        inner = node.factors if isinstance(node, Product) else [(node, 1)]
        merged += [(factor, exponent * power) for factor, exponent in inner]
    return multiply(field, merged)


def polynomial_in(field: Field, coefficients: Iterable[Node], argument: Node) -> Node:
    """The sum of coefficients[i] * argument^i."""
    terms = (multiply(field, [(c, 1), (argument, i)]) for i, c in enumerate(coefficients))
    return add(field, terms)


def from_terms(f: Terms, names: Sequence[Name]) -> Node:
    """A sparse polynomial as a sum of products."""
    variables, terms = [Variable(name) for name in names], []
    for monomial, coefficient in f.items():
        checkpoint()
        powers = [(v, e) for v, e in zip(variables, monomial, strict=True) if e]
        terms.append(multiply(f.field, powers, coefficient))
    return add(f.field, terms)
