"""Gap theorems: where f may be cut so that a factor of low degree divides every cluster."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache

import flint

from ..._algebra.fields import Field
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from .reach import top_degree
from .support import Gap

#: The constant of the bound for wide factors, derived in docs/methods/low-degree.md.
WIDE_CONSTANT = 12
#: m < 7 * phi(m) whenever phi(m) is below 10^11.
TOTIENT_RATIO = 7


def wide_gap(f: Terms, box: Sequence[int]) -> Gap | None:
    """The gap for irreducible factors in the box whose terms are not on a line.

    It follows from the Brownawell-Masser bound on vanishing sums in function fields. In
    characteristic p that needs p above the degree of every quotient of two terms; else None.
    """
    p = f.field.characteristic
    if p and p <= 2 * max(box) * top_degree(f):
        return None
    return lambda variable, terms: WIDE_CONSTANT * box[variable] * math.comb(terms - 1, 2)


def height_gap(lines: Terms, degree: int) -> Gap:
    """Lenstra's gap for irreducible factors of this degree without roots of unity.

    `lines` is in characteristic 0, in the two variables of `support.along`.
    """
    field = lines.field
    # Every conjugate of the field's integral generator is below this, by Cauchy's bound.
    conjugate = 1 + max(map(abs, field.modulus))
    height = lines.bits + (field.degree * conjugate ** (field.degree - 1)).bit_length()
    per_bit = math.ceil(math.log(2) / _least_height(degree * field.degree))
    return lambda variable, terms: (height + terms.bit_length()) * per_bit if variable else 0


def _least_height(degree: int) -> float:
    """Voutier's bound on the Weil height of a nonzero algebraic number that is no root of unity."""
    return math.log(2) if degree == 1 else 2 / (degree * math.log(3 * degree) ** 3)


@lru_cache(maxsize=64)
def unity_orders(field: Field, degree: int) -> list[tuple[int, int]]:
    """Each order m, with phi(m), that a root of unity of at most this degree over it may have."""
    bound, orders = degree * field.degree, []
    for order in range(1, TOTIENT_RATIO * bound):
        checkpoint()
        totient = int(flint.fmpz(order).euler_phi())
        if totient <= bound:
            orders.append((order, totient))
    return orders
