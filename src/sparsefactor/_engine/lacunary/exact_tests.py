"""Whether an irreducible polynomial of low degree divides one of any degree.

The quotient is written only where it is known to be short, since it may have 10^18 terms.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from ..._algebra.frobenius import conjugate, frobenius_root
from ..._algebra.products import LongDivision
from ..._algebra.terms import Terms
from ..._algebra.witnesses import has_witness, vanishes_modulo
from ..._runtime.control import checkpoint
from ..shortcuts.lattice import line_step
from . import gaps
from .derivatives import hasse_derivative, separable_variables
from .reach import MODERATE_DEGREE, SMALL_DEGREE, require_reach, sparse_quotient, top_degree
from .support import along, clusters, divides_layers, occurring, points, stack

_FROBENIUS = (
    "in characteristic p the terms of a multiple can lie any distance apart, as in x^p + y^p + 1"
)


def irreducible_multiplicity(g: Terms, f: Terms) -> int:
    """How often g divides nonzero f. g is irreducible, or is so as a polynomial in one monomial."""
    step = line_step(g)
    if step is not None:
        g, f = along(g, step), along(f, step)
    p = f.field.characteristic
    # g has simple roots in this variable, so its multiplicity is the order of the first Hasse
    # derivative that it does not divide.
    variable = separable_variables(g)[0]

    def divides_all(parts: list[Terms], order: int) -> bool:
        return all(_divides(g, hasse_derivative(part, variable, order)) for part in parts)

    # The multiplicity is at least P = p^k exactly if g divides each class of terms whose exponents
    # agree modulo P. That gives its digits in base p, so a multiplicity of 2^60 takes 60 steps.
    levels = []
    stride, parts = 1, [f]
    while divides_all(parts, 0):
        levels.append((stride, parts))
        if not p or stride * p > f.degrees[variable]:
            break
        stride *= p
        residues = points(f)[:, variable] % stride
        parts = [f.take(residues == residue) for residue in np.unique(residues)]
    count = 0
    for stride, parts in reversed(levels):
        count = count or stride
        while divides_all(parts, count):
            count += stride
    return count


def _divides(g: Terms, f: Terms) -> bool:
    """A polynomial g on a line comes, like f, in the two variables of `along`."""
    checkpoint()
    if len(f) < 2:
        return not len(f)
    f = frobenius_root(f.strip())[0]
    if top_degree(f) <= SMALL_DEGREE:
        return f.divide(g) is not None
    on_line = len(occurring(g)) == 1
    if f.field.characteristic:
        # In characteristic 0, the coefficients of a failing division would grow without bound.
        with suppress(LongDivision):
            return sparse_quotient(f, g) is not None
        if on_line:
            return vanishes_modulo(f, g.select([1]))
    elif on_line and (order := _unity_order(g)):
        return f.with_exponents(points(f) % [f.degrees[0] + 1, order]).divide(g) is not None
    gap = gaps.height_gap(f, g.degrees[1]) if on_line else gaps.wide_gap(f, g.degrees)
    if gap is None:
        return not has_witness(g, f) and _divides_by_frobenius(g, f)
    layers = stack(f, gap)
    # At high degree, a division that fails takes far longer than one that succeeds.
    if max(layers.degrees[1:]) > MODERATE_DEGREE and has_witness(g, f):
        return False
    return divides_layers(g, layers)


def _unity_order(g: Terms) -> int | None:
    """The order of the roots of g, which is in the second variable, if they are roots of unity."""
    field, degree = g.field, g.degrees[1]
    for order, totient in gaps.unity_orders(field, degree):
        if totient % degree == 0:
            cycle = Terms.from_dict(field, 2, {(0, order): field.one, (0, 0): field(-1)})
            if cycle.divide(g) is not None:
                return order
    return None


def _divides_by_frobenius(g: Terms, f: Terms) -> bool:
    """Reduce f modulo g^P for P = ..., p^2, p, 1. These are as sparse as g."""
    p = f.field.characteristic
    pivot = min(occurring(g), key=lambda i: len(g.coefficient(i, g.degrees[i])))
    powers = [p**k for k in range(top_degree(f).bit_length()) if p**k <= top_degree(f)]
    for power in powers:
        f = _without_multiples(f, g, power)
    for power in reversed(powers[1:]):
        if power * g.degrees[pivot] <= f.degrees[pivot]:
            raised = conjugate(g, power).with_exponents(points(g).astype(object) * power)
            f = _without_multiples(_pseudo_remainder(f, raised, pivot), g, 1).strip()
    require_reach(top_degree(f), "the degree of an exact division", _FROBENIUS)
    return f.divide(g) is not None


def _without_multiples(f: Terms, g: Terms, power: int) -> Terms:
    """Drop the small clusters that g^power divides, for a power of the characteristic."""
    if not len(f):
        return f
    quotients, residues = np.divmod(points(f), power)
    widest = [0] * f.nvars + list(g.degrees)
    labels = clusters(np.hstack([residues, quotients]), lambda variable, _: widest[variable])
    divisor, keep = conjugate(g, power), np.ones(len(f), bool)
    order = np.argsort(labels, kind="stable")
    for rows in np.split(order, np.cumsum(np.bincount(labels))[:-1]):
        checkpoint()
        if len(rows) > 2:
            piece = f.take(rows).with_exponents(quotients[rows]).strip()
            keep[rows] = top_degree(piece) > MODERATE_DEGREE or piece.divide(divisor) is None
    return f.take(keep)


def _pseudo_remainder(f: Terms, g: Terms, pivot: int) -> Terms:
    degree = g.degrees[pivot]
    lead, tail = g.coefficient(pivot, degree), g.take(g.exponents[:, pivot] < degree)
    down = [-degree * (i == pivot) for i in range(f.nvars)]
    work = 0
    while f.degrees[pivot] >= degree:
        checkpoint()
        work += len(f)
        require_reach(work, "the number of terms in a remainder sequence", _FROBENIUS)
        high = f.exponents[:, pivot] >= degree
        f = f.take(~high) * lead - f.take(high).shift(down) * tail
    return f


def divisions(g: Terms, f: Terms) -> int:
    """How often g, which is not constant, divides nonzero f of moderate degree."""
    count = 0
    while (quotient := f.divide(g)) is not None:
        checkpoint()
        count, f = count + 1, quotient
    return count
