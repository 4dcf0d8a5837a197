"""Settle the factors of low degree over a finite field by following roots as power series.

At a point, a factor in the box owns a root of low degree of f(point, Y). Each root that no known
factor owns is lifted along the axes. That either rules it out or leads to a candidate.
"""

from __future__ import annotations

import itertools
import math
from collections import Counter

from ..._algebra.coefficient_lists import dense, dense_factors
from ..._algebra.fields import Element, FiniteField
from ..._algebra.fields.extension import Embedding, extension_degree
from ..._algebra.frobenius import conjugate
from ..._algebra.klivans_spielman import scattered
from ..._algebra.specialisation import at_point, mapped, pushed
from ..._algebra.terms import Monomial, Terms
from ..._algebra.witnesses import has_witness
from ..._runtime.control import report
from .arcs import Root, relation
from .derivatives import separable_variables
from .exact_tests import irreducible_multiplicity
from .finite_roots import small_factors
from .found import Found
from .support import Box, fits, occurring

#: Points tried. In a field of a few dozen elements, most points settle a polynomial.
ATTEMPTS = 16
#: The least field for the first point; it doubles at every other one. Root finding costs up to
#: order^d, so small fields come first.
FIRST_ORDER = 8
#: A root of multiplicity e needs e times the precision, and e tests at that precision.
MOST_MULTIPLICITY = 64
#: Equations beyond the number of unknowns, against a relation that holds only by chance.
SPARE_EQUATIONS = 12
#: The elimination for a relation is cubic in the number of monomials; this many take seconds.
MOST_MONOMIALS = 1000


def settled_pivot(found: Found) -> int | None:
    """Add factors until a variable is proved to occur in no other; None if that fails."""
    f, field = found.f, found.f.field
    assert isinstance(field, FiniteField)
    pivots = sorted(separable_variables(f), key=f.degrees.__getitem__)
    # A factor beyond the box can split into small ones over an extension, and then owns roots too.
    owners = Found(f, f.degrees, found.factor)
    owners.factors.update(found.factors)
    for attempt, pivot in zip(range(ATTEMPTS), itertools.cycle(pivots), strict=False):
        report("lifting roots", len(f))
        large = Embedding(field, extension_degree(field, FIRST_ORDER << attempt // 2))
        point = list(itertools.islice(scattered(large.field, attempt), f.nvars))
        settled = _settles(owners, found.box, pivot, large, point)
        found.factors.update({g: e for g, e in owners.factors.items() if fits(g, found.box)})
        if settled:
            return pivot
    return None


def _settles(found: Found, box: Box, pivot: int, large: Embedding, point: list[Element]) -> bool:
    """Whether each small root at this point is ruled out or is owned by the known factors."""
    f = pushed(found.f, large)
    image = at_point(f, [pivot], point)
    if image.valuations[0] or image.degrees[0] != f.degrees[pivot]:
        return False
    local = {u: irreducible_multiplicity(u, image) for u in small_factors(image, box[pivot])}
    owned: Counter[Terms] = Counter()

    def count_owners(factors: list[tuple[Terms, int]]) -> None:
        for g, power in factors:
            g_image = at_point(pushed(g, large), [pivot], point)
            owned.update({u: e * power for u, e in dense_factors(g_image).items()})

    count_owners(list(found.factors.items()))
    ruled_out = set()
    for u, multiplicity in local.items():
        if owned[u] or multiplicity > MOST_MULTIPLICITY:
            continue
        larger = Embedding(large.field, u.degrees[0])
        linear, _ = larger.field.factor_univariate(dense(pushed(u, larger)))[0]
        place = [-linear[0] if i == pivot else larger.up(x) for i, x in enumerate(point)]
        root = Root(pushed(f, larger), pivot, place, multiplicity)
        degrees = _degrees_on_axes(root, box)
        if degrees is None:
            ruled_out.add(u)
        elif (g := _equation(root, degrees, box)) is not None:
            known = len(found.factors)
            found.test_factors_of(_norm(g, large, larger))
            count_owners(list(found.factors.items())[known:])
    return all(u in ruled_out or owned[u] == local[u] for u in local)


def _degrees_on_axes(root: Root, box: Box) -> dict[int, int] | None:
    """For each variable that moves the root, the degree in the pivot of the curve that it traces.

    None proves that no factor in the box owns the root. Empty means that the point is a bad one.
    """
    pivot, degrees, parted = root.pivot, {}, False
    for variable in occurring(root.f):
        if variable == pivot:
            continue
        # Two curves in the box that meet to this order share a component, by their resultant.
        precision = 2 * box[variable] * box[pivot] + 2
        arc = root.lifted({variable: [root.field.one]}, precision)
        if arc is None:
            parted = True
            continue
        plane = [pivot, variable]
        g = relation(_monomials(box, plane), arc)
        # A relation can also hold by accident: x^(p + 2) looks like a square up to order p.
        if g is None or has_witness(g.select(plane), at_point(root.f, plane, root.point)):
            return None
        if g.degrees[variable]:
            degrees[variable] = g.degrees[pivot]
    return {} if parted else degrees


def _equation(root: Root, degrees: dict[int, int], box: Box) -> Terms | None:
    """Guess the polynomial that the root satisfies, freeing one variable at a time (Zippel)."""
    moving: list[int] = []
    g = None
    for variable in sorted(degrees, key=lambda i: -degrees[i]):
        moving.append(variable)
        if g is not None:
            powers = _monomials(box, [variable])
            guess = [tuple(map(int.__add__, m, x)) for m in g.monomials() for x in powers]
            g = _relation_on_arc(root, guess, moving, box)
        # The support goes beyond the guess if the last slice was reducible.
        free = [root.pivot, *moving]
        if g is None and math.prod(box[i] + 1 for i in free) <= MOST_MONOMIALS:
            g = _relation_on_arc(root, _monomials(box, free), moving, box)
        if g is None:
            break
    return g


def _relation_on_arc(
    root: Root, monomials: list[Monomial], moving: list[int], box: Box
) -> Terms | None:
    # The p-th power of a series has information in only every p-th coefficient.
    stretch = max(box) if root.field.characteristic <= max(box) else 1
    precision = stretch * len(monomials) + 2 * max(box) ** 2 + SPARE_EQUATIONS
    source = scattered(root.field, len(monomials))
    arc = root.lifted({i: list(itertools.islice(source, precision)) for i in moving}, precision)
    return None if arc is None else relation(monomials, arc)


def _monomials(box: Box, variables: list[int]) -> list[Monomial]:
    ranges = [range(bound + 1 if i in variables else 1) for i, bound in enumerate(box)]
    return list(itertools.product(*ranges))


def _norm(g: Terms, large: Embedding, larger: Embedding) -> Terms:
    """The product of the distinct conjugates of g, over the field that both embeddings extend."""
    field = large.source
    order = field.characteristic**field.degree
    product = g = g.canonical()[1]
    other = conjugate(g, order)
    while other != g:
        product, other = product * other, conjugate(other, order)
    return mapped(product, field, lambda c: large.down(larger.down(c)))
