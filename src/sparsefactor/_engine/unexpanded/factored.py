"""A constant times powers of polynomials and gates, with the arithmetic that keeps it so."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ..._algebra.expansion import multiplied
from ..._algebra.fields import Element, Field
from ..._algebra.fields.elements import element_power
from ..._algebra.formula import Gate, Node, product_of
from ..._algebra.terms import Terms
from ..._runtime.lazy import lazy

#: A product with at most this many terms, or twice those of its operands, is as quick to evaluate
#: once it is multiplied out.
FEW_TERMS = 64


@dataclass(frozen=True)
class Factored:
    """`unit` times the `powers`. No polynomial among them, or below their gates, has fractions."""

    field: Field
    unit: Element
    powers: Mapping[Node, int]

    @staticmethod
    def of(f: Terms) -> Factored:
        """One polynomial."""
        field = f.field
        if f.is_constant:
            return Factored(field, f.leading_coefficient, {})
        if f.denominator == 1:
            return Factored(field, field.one, {f: 1})
        return Factored(field, 1 / field(f.denominator), {Terms(field, f.exponents, f.limbs): 1})

    @staticmethod
    def product(field: Field, parts: Iterable[tuple[Factored, int]]) -> Factored:
        """The product of powers. None of the negative ones is of zero."""
        unit, powers = field.one, Counter[Node]()
        for part, power in parts:
            unit *= element_power(field, part.unit, power)
            for node, own in part.powers.items():
                powers[node] += own * power
        return Factored(field, unit, {g: e for g, e in powers.items() if e and unit != 0})

    @lazy
    def is_zero(self) -> bool:
        """Whether it is plainly zero. A gate may be zero too."""
        return bool(self.unit == 0)

    def as_node(self, nvars: int) -> Node:
        """One node for a product without denominators, multiplied out if that keeps it short."""
        powers = list(self.powers.items())
        if self.unit != 1 or not powers:
            powers.append((Terms.constant(self.field, nvars, self.unit), 1))
        plain = [(f, power) for f, power in powers if not isinstance(f, Gate)]
        if len(plain) == len(powers) and [e for _, e in plain] != [1]:
            most = max(FEW_TERMS, 2 * sum(len(f) for f, _ in plain))
            if self.is_zero or sum(math.log(len(f)) * e for f, e in plain) <= math.log(most):
                return multiplied(self.field, nvars, plain)
        return product_of(powers)


def without_common_part(parts: Sequence[Factored]) -> tuple[Factored, list[Factored]]:
    """What the parts share as they are written, over all their denominators, and what is left."""
    field, nonzero = parts[0].field, [part for part in parts if not part.is_zero]
    shared: dict[Node, int] = {}
    counts = Counter[Node]()
    for part in nonzero:
        for node, power in part.powers.items():
            shared[node] = min(power, shared.get(node, power))
            counts[node] += 1
    powers = {node: e for node, e in shared.items() if e < 0 or counts[node] == len(nonzero)}
    denominator = math.lcm(*(field.coordinates(part.unit)[1] for part in nonzero))
    common = Factored(field, 1 / field(denominator), powers)
    if not powers and denominator == 1:
        return common, list(parts)
    return common, [Factored.product(field, [(part, 1), (common, -1)]) for part in parts]
