"""Counting the conjugate factors of an irreducible polynomial, and finding one over its field."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

import flint
import numpy as np

from ..._algebra.fields import Element, Field, FiniteField, NumberField
from ..._algebra.fields.extension import Embedding, Homomorphism
from ..._algebra.fields.number import require_degree
from ..._algebra.fields.number_element import AlgebraicNumber
from ..._algebra.fields.small_generators import LARGEST_REDUCED_DEGREE, Presentation
from ..._algebra.fields.towers import extension, moved, require_tower_degree, small_irreducible
from ..._algebra.specialisation import mapped, pushed
from ..._algebra.terms import Terms
from ..._io.conversion import value_at
from ..._runtime.control import report
from ..._runtime.isolation import isolated
from ..._runtime.limits import require_within
from ..dispatch import irreducible_factors
from ..shortcuts.lattice import line_step
from .bounds import degrees_allow_no_split, polytope_bound, smooth_point_bound
from .components import Component, components
from .least_field import presentation

#: The field is found in under 0.3 s while its degree over QQ, squared, times the degree and the
#: bits of the polynomial, stays below this.
BRIEF_COST = 20_000


def absolute_factor(f: Terms, generator: str) -> tuple[Terms, int]:
    """One absolute factor, monic and over its least field, and the number of its conjugates."""
    bound = polytope_bound(f) if len(f) > 1 else 1
    if bound == 1:
        return f, 1
    if (stride := line_step(f)) is not None:
        step = [d // math.gcd(*stride) for d in stride]
        monic = _along(f, step)
        return _binomial_factor(f, monic, step, generator), len(monic) - 1
    if isinstance(f.field, FiniteField):
        count = smooth_point_bound(f, bound)
        while count > 1:
            field = extension(f.field, small_irreducible(f.field, count), generator)
            g = next(irreducible_factors(_over(f, field)))[0]
            if g.total_degree * count == f.total_degree:
                return g, count
            count = f.total_degree // g.total_degree
        return f, 1
    if degrees_allow_no_split(f, bound):
        return f, 1
    for attempt, component in enumerate(components(f, bound)):
        if component.count == 1:
            break
        if (found := _factor_like(component, attempt, generator)) is not None:
            return found, component.count
    return f, 1


def is_absolutely_irreducible(f: Terms) -> bool:
    """Whether f, which is irreducible over its field, stays so over the algebraic closure."""
    bound = polytope_bound(f) if len(f) > 1 else 1
    if bound == 1 or line_step(f) is not None:
        return bound == 1
    if not isinstance(f.field, FiniteField):
        return absolute_factor(f, "")[1] == 1
    larger = pushed(f, Embedding(f.field, smooth_point_bound(f, bound)))
    return larger is f or next(irreducible_factors(larger))[0].total_degree == f.total_degree


def _factor_like(component: Component, attempt: int, generator: str) -> Terms | None:
    """A factor of the component's degree, over a field of degree `count`, if the prime is lucky.

    No absolute factor has a lower degree, so it is one; and its `count` conjugates leave no room
    for a smaller field.
    """
    f, count = component.f, component.count
    _require_room(f.field, count)

    def job() -> list[Element] | None:
        guess = presentation(component, attempt)
        return None if guess is None else guess.reduced()[0]

    report("finding the field", len(f))
    cost = (count * f.field.degree) ** 2 * f.total_degree * (f.bits + f.total_degree)
    monic = isolated(job, brief=cost < BRIEF_COST)
    if monic is None:
        return None
    factors = irreducible_factors(_over(f, extension(f.field, monic, generator)))
    return next((g for g, _ in factors if g.total_degree * count == f.total_degree), None)


def _require_room(field: Field, count: int) -> None:
    if field.degree > 1:
        require_tower_degree(field.degree * count)
    elif field.characteristic:
        require_within("degree", count, "the degree of the field")
    else:
        require_degree(count)


def _over(f: Terms, field: Field) -> Terms:
    """A multiple of f, over a field one floor up."""
    if f.field.degree == 1:
        return Terms(field, f.exponents, np.pad(f.limbs, [(0, 0), (0, field.degree - 1), (0, 0)]))
    root = moved(f.field, field, f.field.root)
    if isinstance(field, FiniteField):
        return pushed(f, Homomorphism(f.field, field, root))
    return mapped(f, field, lambda c: value_at(field, c.polynomial.coeffs(), root))


def _along(f: Terms, step: Sequence[int]) -> list[Element]:
    """f as a monic polynomial in the ratio of monomials with these exponents."""
    axis = next(i for i, d in enumerate(step) if d)
    count, inverse = f.degrees[axis] // step[axis], 1 / f.leading_coefficient
    _require_room(f.field, count)
    monic = [f.field.zero] * (count + 1)
    for monomial, c in f.items():
        monic[monomial[axis] // step[axis]] = c * inverse
    return monic


def _binomial_factor(f: Terms, monic: list[Element], step: Sequence[int], generator: str) -> Terms:
    """The ratio of monomials less a root, cleared of its denominator."""
    ground, degree = f.field, f.field.degree * (len(monic) - 1)
    spelled = [ground.zero, ground.one]
    if not ground.characteristic and degree <= LARGEST_REDUCED_DEGREE:
        if ground.degree == 1:
            root = AlgebraicNumber(flint.fmpq_poly([0, 1]), flint.fmpq_poly(monic))
            given = Presentation(ground, root * 0, root, [])
        else:
            first = extension(ground, monic, generator)
            assert isinstance(first, NumberField)
            root = first.symbols[generator]
            theta: Element = moved(ground, first, ground.root)
            given = Presentation(ground, theta, first.root, [root])
        brief = degree**3 * (f.bits + degree) < BRIEF_COST
        monic, (spelled,) = isolated(lambda: given.reduced([root]), brief=brief)
    field = extension(ground, monic, generator)
    powers = itertools.accumulate(
        itertools.repeat(field.symbols[generator]), lambda a, b: a * b, initial=field.one
    )
    value = sum(moved(ground, field, c) * power for c, power in zip(spelled, powers, strict=False))
    above, below = (tuple(max(sign * d, 0) for d in step) for sign in (1, -1))
    return Terms.from_dict(field, f.nvars, {above: field.one, below: -value})
