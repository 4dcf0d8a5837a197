"""A circuit without lazy nodes, as the gates that the engine factors."""

from __future__ import annotations

from collections.abc import Sequence

from ..._algebra import formula
from ..._algebra.fields import Element, Field
from ..._algebra.terms import Monomial, Terms
from .gates import Constant, Name, Node, Product, Sum, Variable


def formula_root(field: Field, root: Node, names: Sequence[Name]) -> formula.Node:
    """The same gates, but with each sum of terms gathered into one polynomial."""
    column = {name: i for i, name in enumerate(names)}
    nodes: dict[Node, formula.Node] = {}

    def term(node: Node) -> tuple[Monomial, Element] | None:
        exponents, coefficient = [0] * len(names), field.one
        for factor, power in node.factors if isinstance(node, Product) else [(node, 1)]:
            if isinstance(factor, Variable) and power > 0:
                exponents[column[factor.name]] += power
            elif isinstance(factor, Constant) and power == 1:
                coefficient *= factor.value
            else:
                return None
        return tuple(exponents), coefficient

    def gathered(summands: Sequence[Node]) -> list[formula.Node]:
        total: dict[Monomial, Element] = {}
        others = []
        for summand in summands:
            if found := term(summand):
                total[found[0]] = total.get(found[0], field.zero) + found[1]
            else:
                others.append(nodes[summand])
        return [*others, Terms.from_dict(field, len(names), total)] if total else others

    def converted(node: Node) -> formula.Node:
        if node not in nodes:
            (nodes[node],) = gathered([node])
        return nodes[node]

    for node in root.order:
        if isinstance(node, Sum):
            operands = gathered(node.terms)
            nodes[node] = operands[0] if len(operands) == 1 else formula.Sum(tuple(operands))
        elif isinstance(node, Product) and not term(node):
            nodes[node] = formula.product_of([(converted(f), power) for f, power in node.factors])
    return converted(root)
