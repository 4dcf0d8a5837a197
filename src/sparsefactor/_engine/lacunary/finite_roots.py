"""Factors of low degree of a sparse polynomial in one variable over a finite field."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from ..._algebra.coefficient_lists import dense, dense_factors, univariate
from ..._algebra.fields import FiniteField
from ..._algebra.terms import Terms
from ..._runtime.control import report
from ..._runtime.isolation import isolated
from .reach import SMALL_DEGREE, require_reach
from .sparse_modulus import SparseModulus
from .support import deflation, points

#: Root finding takes under 0.3 s while degree * (bits of the splitting field)^2 is below this.
BRIEF_ROOT_COST = 2 * 10**6

_HARD = "finding the roots of a sparse polynomial over a large finite field is NP-hard"


def small_factors(f: Terms, degree: int) -> list[Terms]:
    """The distinct monic irreducible factors up to this degree of f, where f(0) is not 0."""
    field = f.field
    assert isinstance(field, FiniteField)
    if f.degrees[0] <= max(SMALL_DEGREE, degree):
        return [g for g in dense_factors(f) if g.degrees[0] <= degree]
    # Every degree up to the bound divides one of these, so their fields hold all the roots.
    extensions = range(degree // 2 + 1, degree + 1)
    stride = deflation(f)
    if stride == 1:
        parts = list(_split_parts(field, f, extensions))
    else:
        inner = small_factors(f.with_exponents(points(f) // stride), degree)
        pairs = [(u, k) for u in inner for k in extensions if k % u.degrees[0] == 0]
        parts = [_inflated_part(field, u, stride, k) for u, k in pairs]
    return list(dict.fromkeys(g for part in parts for g in dense_factors(part)))


def _split_parts(field: FiniteField, f: Terms, extensions: range) -> Iterator[Terms]:
    """Divisors of f that together have all its roots in the extensions of these degrees."""
    size = min(f.degrees[0], field.order ** extensions[-1] - 1)
    require_reach(size, "the degree of a root search", _HARD)
    report("finding roots", size)

    def job() -> list[list[list[int]]]:
        x, parts = field.polynomial([field.zero, field.one]), []
        folding = [k for k in extensions if field.order**k <= f.degrees[0]]
        for k in folding:
            units = field.order**k - 1
            folded = field.polynomial(dense(f.with_exponents(points(f) % units)))
            parts.append((x.left_shift(units - 1) - 1).gcd(folded))
        if len(folding) < len(extensions):
            ring = SparseModulus(field, f)
            power, reached, product = x, 0, x**0
            for k in extensions[len(folding) :]:
                power, reached = ring.power(power, field.order ** (k - reached)), k
                product = ring.reduce(product * (power - x))
            parts.append(ring.polynomial.gcd(product))
        return [[field.coordinates(c)[0] for c in part.coeffs()] for part in parts]

    cost = size * max(field.order.bit_length() * extensions[-1], 8 * field.degree) ** 2
    for part in isolated(job, brief=cost < BRIEF_ROOT_COST):
        yield univariate(field, map(field.from_coordinates, part))


def _inflated_part(field: FiniteField, u: Terms, stride: int, k: int) -> Terms:
    """gcd(u(x^stride), x^(q^k - 1) - 1) for irreducible u, at the cost of the answer's degree."""
    units = field.order**k - 1
    count = math.gcd(stride, units)
    modulus = field.polynomial(dense(u))
    root = field.polynomial([field.zero, field.one]) % modulus
    if not root.pow_mod(units // count, modulus).is_one():
        return univariate(field, [field.one])
    require_reach(count * u.degrees[0], "the number of roots", "each is a factor to be listed")
    # Among the units, x^stride = root exactly when x^count is this power of the root.
    value = root.pow_mod(pow(stride // count, -1, units // count), modulus)
    zero = field.polynomial([])
    minimal: list[Any] = [zero + 1]
    for _ in range(u.degrees[0]):
        shifted = zip([zero, *minimal], [*minimal, zero], strict=True)
        minimal = [(low - value * high) % modulus for low, high in shifted]
        value = value.pow_mod(field.order, modulus)
    return Terms.from_dict(field, 1, {(i * count,): c[0] for i, c in enumerate(minimal)})
