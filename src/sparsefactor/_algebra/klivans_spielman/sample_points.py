"""Field elements to evaluate at, and the linear algebra that goes with them."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator, Sequence

from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from ..fields import Element, Field, FiniteField


def element(field: Field, index: int) -> Element:
    """The field's elements in a fixed order: 0, 1, 2, ..., read as digits in a finite field."""
    p = field.characteristic
    if not p:
        return field(index)
    return field.from_coordinates([index // p**i % p for i in range(field.degree)])


def keyed_stream(*key: int) -> random.Random:
    """Pseudo-random choices that the key fixes."""
    return random.Random(sum(part << 32 * i for i, part in enumerate(key)))


def scattered(field: FiniteField, *key: int) -> Iterator[Element]:
    """Well-spread nonzero elements, without end. The key fixes the sequence."""
    stream = keyed_stream(2, *key)
    return (element(field, stream.randrange(1, field.order)) for _ in itertools.count())


def require_elements(field: Field, count: int, purpose: str) -> None:
    """Raise an InputError if the field has fewer than `count` elements."""
    if isinstance(field, FiniteField) and field.order < count:
        raise InputError(
            f"{field} is too small: {purpose} needs {count} elements; use an extension field"
        )


def element_with_distinct_powers(field: Field, degree: int) -> Element:
    """An element whose powers 0 to `degree` all differ."""
    if not field.characteristic:
        return field(2)
    require_elements(field, degree + 2, "reconstruction")
    # The prime subfield of an extension holds only elements of small order.
    for index in itertools.count(field.characteristic if field.degree > 1 else 1):
        candidate, power = element(field, index), field.one
        for _ in range(degree):
            checkpoint()
            power *= candidate
            if power == 1:
                break
        else:
            return candidate


def lagrange_basis(field: Field, nodes: Sequence[Element]) -> Iterator[list[Element]]:
    """For each node, the polynomial that is 1 there and 0 at the others, constant first."""
    vanishing = [field.one]
    for node in nodes:
        checkpoint()
        shifted = zip([field.zero, *vanishing], [*vanishing, field.zero], strict=True)
        vanishing = [low - node * high for low, high in shifted]
    for node in nodes:
        checkpoint()
        quotient, carry, value = [], field.zero, field.zero
        for coefficient in reversed(vanishing[1:]):
            carry = carry * node + coefficient
            value = value * node + carry
            quotient.append(carry)
        scale = 1 / value
        yield [c * scale for c in reversed(quotient)]


def dot(field: Field, left: Sequence[Element], right: Sequence[Element]) -> Element:
    """The sum of products, as far as the shorter sequence goes."""
    return sum((a * b for a, b in zip(left, right, strict=False)), field.zero)


def interpolation_weights(
    field: Field, nodes: Sequence[Element], moments: Sequence[Element]
) -> list[Element]:
    """The weights w with sum(w[j] * nodes[j]^r) = moments[r] for each r below len(nodes)."""
    return [dot(field, basis, moments) for basis in lagrange_basis(field, nodes)]
