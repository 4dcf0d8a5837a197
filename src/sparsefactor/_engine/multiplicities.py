"""How often any polynomial divides another."""

from __future__ import annotations

from collections.abc import Sequence

from .._algebra.coefficient_lists import dense_factors
from .._algebra.expression import Expression
from .._algebra.frobenius import frobenius_root
from .._algebra.products import LongDivision
from .._algebra.terms import Terms
from .._algebra.witnesses import has_witness
from .._io.text import expand
from .dispatch import irreducible_factors
from .lacunary.exact_tests import irreducible_multiplicity
from .lacunary.reach import MODERATE_DEGREE, sparse_quotient, top_degree
from .lacunary.support import along, fits, lowest_layer, onto_line
from .shortcuts.lattice import line_step

#: A divisor up to this degree is split into irreducible factors when the dividend is far larger.
#: That takes seconds at most, while a quotient that cannot be written never ends.
SPLIT_DEGREE = 1024
#: Up to this degree in one variable, a power modulo the divisor takes a fraction of a second.
WITNESS_DEGREE = 4096


def multiplicity(g: Terms, f: Terms, most: int | None = None) -> int:
    """The greatest e, up to `most`, for which g^e divides f. f is not 0, nor is g constant."""
    bounds = [have // need for have, need in zip(f.valuations, g.valuations, strict=True) if need]
    if most is not None:
        bounds.append(most)
    g, f = g.strip(), f.strip()
    if g.is_constant:
        return min(bounds)
    if 0 in bounds or not fits(g, f.degrees):
        return 0
    factors = _split(g) if top_degree(f) > MODERATE_DEGREE else None
    if factors is None:
        return _long_divisions(g, f, min(bounds, default=None))
    for factor, power in factors:
        bounds.append(irreducible_multiplicity(factor, f) // power)
        if not bounds[-1]:
            break
    return min(bounds)


def multiplicity_in_product(
    g: Terms, powers: Sequence[tuple[Terms, int]], most: int | None = None
) -> int:
    """The same for a product of positive powers, which is expanded only if g cannot be split."""
    bounds = [] if most is None else [most]
    for variable, need in enumerate(g.valuations):
        if need:
            bounds.append(sum(f.valuations[variable] * e for f, e in powers) // need)
    g = g.strip()
    if top_degree(g) > SPLIT_DEGREE:
        return _in_shared_part(g, powers, min(bounds, default=None))
    # Multiplicities add up only for irreducible factors: x^2 - 1 divides neither x - 1 nor x + 1.
    for h, power in irreducible_factors(g):
        bounds.append(sum(multiplicity(h, f) * e for f, e in powers) // power)
    return min(bounds)


def _in_shared_part(g: Terms, powers: Sequence[tuple[Terms, int]], most: int | None) -> int:
    """The same for g of high degree, where pieces that may share its factors are multiplied."""
    if most is not None and sum(multiplicity(g, f, most) * e for f, e in powers) >= most:
        return most
    shared: list[tuple[Terms, int]] = []
    for f, e in powers:
        if top_degree(f := f.strip()) > MODERATE_DEGREE:
            shared.append((f, e))
        else:
            factors = irreducible_factors(f)
            shared += [(h, power * e) for h, power in factors if multiplicity(h, g, 1)]
    if len(shared) == 1 and (parts := _split(g)) is not None:
        # The roots are squarefree, so raising f to a power multiplies their multiplicities.
        (f, e), roots = shared[0], [(*frobenius_root(h), power) for h, power in parts]
        count = min(multiplicity(h, f) * e // (q * power) for h, q, power in roots)
        return count if most is None else min(count, most)
    names = tuple(map(str, range(g.nvars)))
    return multiplicity(g, expand(Expression(g.field, names, tuple(shared))), most)


def _long_divisions(g: Terms, f: Terms, most: int | None) -> int:
    """The same at any degree, where a division may take very long to fail."""
    count = 0
    while count != most:
        try:
            quotient = sparse_quotient(f, g)
        except LongDivision:
            cheap = min(degree for degree in g.degrees if degree) <= WITNESS_DEGREE
            quotient = None if cheap and has_witness(g, f) else f.divide(g)
        if quotient is None:
            break
        count, f = count + 1, quotient
    return count


def _split(g: Terms) -> list[tuple[Terms, int]] | None:
    """Coprime, perhaps reducible factors that `irreducible_multiplicity` accepts, if g is small."""
    step = line_step(g)
    if step is None:
        small = top_degree(g) <= SPLIT_DEGREE
        return list(irreducible_factors(g)) if small else None
    u = lowest_layer(along(g, step))
    if u.degrees[0] > SPLIT_DEGREE:
        return None
    return [(onto_line(factor, step), power) for factor, power in dense_factors(u).items()]
