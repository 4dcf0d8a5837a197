"""The kinds of case. Each is built, with its right answer, before sparsefactor sees it."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import sparsefactor as sf

from .choices import Choices
from .rings import FLINT_FIELDS, OTHER_FIELDS, SIMPLE_EXTENSIONS, Field, Ring

Powers = Sequence[tuple[Any, int]]


class Case(NamedTuple):
    """A call, as Python text with `sf` for the package, and a test of what it returns."""

    call: str
    is_right: Callable[[Any], bool]


def _count(powers: Powers) -> int:
    """The irreducible factors of a product, with multiplicity, by FLINT."""
    return sum(abs(power) * int(e) for f, power in powers for _, e in f.factor()[1])


def _factoring(ring: Ring, text: str, powers: Powers, count: int, method: str = "auto") -> Case:
    """Distinct factors that multiply back, and are as many as the irreducible ones, are those."""
    above, below = ring.product(powers), ring.product([(g, -e) for g, e in powers])

    def is_right(result: sf.Factorization) -> bool:
        unit = result.unit
        parts = (
            [(unit, 1)]
            if not isinstance(unit, sf.Factorization)
            else [(unit.unit, 1), *unit.factors]
        )
        found = [(ring.read(g), e) for g, e in [*parts, *result.factors]]
        top, bottom = ring.product(found), ring.product([(g, -e) for g, e in found])
        listed = [str(g) for g, _ in result.factors if g.total_degree]
        return (
            ring.reduced(top * below - bottom * above) == 0
            and sum(abs(e) for _, e in result.factors) == count
            and len(set(listed)) == len(result.factors)
        )

    return Case(f"sf.factor({text!r}, field={ring.field.name!r}, method={method!r})", is_right)


def _expanded(choose: Choices, ring: Ring, powers: Powers, count: int) -> Case:
    method = "curves" if choose.between(0, 15) == 15 else "auto"
    return _factoring(ring, str(ring.product(powers)), powers, count, method)


def _ring(choose: Choices, fields: Sequence[Field], least: int = 2, most: int = 5) -> Ring:
    return Ring(choose.one_of(fields), choose.between(least, most))


def _power(choose: Choices) -> int:
    return choose.one_of([1, 1, 1, 1, 2, 2, 3])


def _by_flint(choose: Choices, ring: Ring, pieces: Sequence[Any]) -> Case:
    powers = [(f or ring.one, _power(choose) if len(f) < 6 else 1) for f in pieces]
    return _expanded(choose, ring, powers, _count(powers))


def random_products(choose: Choices) -> Case:
    """Products of a few short random polynomials."""
    ring, bits = _ring(choose, FLINT_FIELDS, 1), choose.one_of([1, 4, 4, 10, 30, 70])
    sizes = [choose.between(1, 5) for _ in range(choose.between(1, 3))]
    return _by_flint(
        choose, ring, [ring.random(choose, n, choose.between(1, 3), bits) for n in sizes]
    )


def symmetric(choose: Choices) -> Case:
    """A polynomial times its images under swaps and signs, and its alternating part."""
    ring = _ring(choose, FLINT_FIELDS, 2, 4)
    f, (x, y, *others) = ring.random(choose, choose.between(2, 4), 2, 2), ring.variables
    swapped, negated = f.compose(y, x, *others), f.compose(-x, y, *others)
    pieces = [[f, swapped], [f - swapped], [f, negated], [f + swapped, f - swapped, negated]]
    return _by_flint(choose, ring, choose.one_of(pieces))


def composed(choose: Choices) -> Case:
    """u(f) - u(g), or a product of polynomials in one f."""
    ring = _ring(choose, FLINT_FIELDS, 1, 3)
    f, g = (ring.random(choose, choose.between(1, 3), 2, 2) for _ in range(2))
    u = [choose.between(-2, 2) for _ in range(choose.between(1, 3))] + [1]
    at_f, at_g = (sum(c * h**i for i, c in enumerate(u)) for h in (f, g))
    return _by_flint(choose, ring, choose.one_of([[at_f - at_g], [at_f, f + 1]]))


def inflated(choose: Choices) -> Case:
    """Powers in place of the variables, which can make irreducibles split or become p-th powers."""
    ring = _ring(choose, FLINT_FIELDS, 1, 3)
    steps = [choose.one_of([1, 2, 3, 4, 6]) for _ in ring.variables]
    sizes = [choose.between(2, 3) for _ in range(choose.between(1, 2))]
    return _by_flint(choose, ring, [ring.random(choose, n, 2, 2).inflate(steps) for n in sizes])


def many_local_factors(choose: Choices) -> Case:
    """Polynomials that split into linear factors at every small point."""
    ring = _ring(choose, FLINT_FIELDS, 2, 3)
    x, *others = ring.variables
    split = math.prod(x - k for k in range(choose.between(2, 6)))
    vanishing = math.prod(y - k for y in others for k in range(-1, choose.between(1, 3)))
    return _by_flint(choose, ring, [split + vanishing * ring.random(choose, 2, 1), x + others[0]])


def _planted(choose: Choices, ring: Ring, terms: int, degree: int, most: int, bits: int) -> Case:
    pieces = [ring.irreducible(choose, terms, degree, bits) for _ in range(choose.between(1, most))]
    powers = [(f, _power(choose) if len(f) < 5 else 1) for f in pieces]
    return _expanded(choose, ring, powers, sum(power for _, power in powers))


def other_fields(choose: Choices) -> Case:
    """Planted factors over large primes, extensions, towers and fields with parameters."""
    ring = _ring(choose, OTHER_FIELDS, 2, 4)
    return _planted(choose, ring, choose.between(1, 4), choose.between(1, 2), 2, 4)


def larger(choose: Choices) -> Case:
    """Planted factors of up to 60 terms, in up to 12 variables, or dense in few."""
    ring = _ring(choose, [*FLINT_FIELDS, *OTHER_FIELDS[:10]], 2, 12)
    return _planted(
        choose, ring, choose.between(5, 60), choose.between(2, 7), 2, choose.one_of([4, 90])
    )


def high_degree(choose: Choices) -> Case:
    """Planted factors in few variables, with degrees up to a hundred."""
    ring = _ring(choose, FLINT_FIELDS, 2, 3)
    return _planted(choose, ring, choose.between(2, 12), choose.between(10, 100), 2, 4)


def fractions(choose: Choices) -> Case:
    """Sums of fractions whose denominators share factors, some of which cancel."""
    ring = _ring(choose, FLINT_FIELDS, 1, 3)
    pool = [ring.random(choose, 2, 1, 2) for _ in range(3)]
    summands, top, bottom = [], ring.one * 0, ring.one
    for _ in range(choose.between(2, 4)):
        a = ring.random(choose, 2, 1, 2) * choose.one_of([ring.one, *pool])
        below = [choose.one_of(pool) for _ in range(choose.between(1, 2))]
        b = math.prod(below)
        written = choose.one_of([str(b), "*".join(f"({g})" for g in below)])
        summands.append(f"({a})/({written})")
        top, bottom = top * b + a * bottom, bottom * b
    common = top.gcd(bottom)
    powers = [(top / common, 1), (bottom / common, -1)]
    return _factoring(ring, " + ".join(summands), powers, _count(powers) if top else 0)


def common_divisors(choose: Choices) -> Case:
    """The gcd of two products that share some factors."""
    ring = _ring(choose, FLINT_FIELDS, 1, 4)
    pool = [ring.random(choose, choose.between(1, 4), 2) for _ in range(3)]
    f, g = (ring.product([(h, choose.between(0, 2)) for h in pool]) for _ in range(2))
    wanted = f.gcd(g)

    def is_right(found: sf.Poly) -> bool:
        return (h := ring.read(found)) / h.leading_coefficient() == wanted

    return Case(f"sf.gcd('{f}', '{g}', field={ring.field.name!r})", is_right)


def _laplace(rows: Sequence[Sequence[Any]]) -> Any:
    if len(rows) == 1:
        return rows[0][0]
    minors = ([[*row[:j], *row[j + 1 :]] for row in rows[1:]] for j in range(len(rows)))
    return sum((-1) ** j * rows[0][j] * _laplace(minor) for j, minor in enumerate(minors))


def _matrix_text(rows: Sequence[Sequence[Any]]) -> str:
    return "det([" + ", ".join(f"[{', '.join(map(str, row))}]" for row in rows) + "])"


def determinants(choose: Choices) -> Case:
    """Small matrices with few distinct entries, and resultants of products."""
    ring = _ring(choose, FLINT_FIELDS, 2, 4)
    pool = [ring.one * 0, *(ring.random(choose, choose.between(1, 2), 1, 2) for _ in range(4))]
    if choose.between(0, 3) == 3:
        x = ring.variables[0]
        f, g = ((x**3 + choose.one_of(pool)) * (x**2 + choose.one_of(pool)) for _ in range(2))
        text, value = f"resultant({f}, {g}, x0)", f.resultant(g, "x0")
    else:
        order = range(choose.between(1, 4))
        rows = [[choose.one_of(pool) for _ in order] for _ in order]
        text, value = _matrix_text(rows), _laplace(rows)
    return _factoring(ring, text, [(value, 1)], _count([(value, 1)]) if value else 0)


def large_determinants(choose: Choices) -> Case:
    """Planted factors on a diagonal, hidden by operations on the rows and the columns."""
    ring = _ring(choose, [*FLINT_FIELDS, *SIMPLE_EXTENSIONS[3:]], 3, 6)
    pool = [ring.irreducible(choose, choose.between(1, 3), choose.between(1, 2)) for _ in range(3)]
    diagonal = [choose.one_of(pool) for _ in range(choose.between(5, 9))]
    rows = [[g * int(i == j) for j in range(len(diagonal))] for i, g in enumerate(diagonal)]
    for _ in range(4):
        for i in range(len(rows)):
            scale = choose.one_of([ring.one, -ring.one, ring.one, *ring.variables[:1]])
            rows[i] = [a + scale * b for a, b in zip(rows[i], rows[i - 1], strict=True)]
        rows = [list(column) for column in zip(*rows, strict=True)]
    return _factoring(ring, _matrix_text(rows), [(g, 1) for g in diagonal], len(diagonal))


def absolute(choose: Choices) -> Case:
    """The norm of a planted polynomial: its absolute factors are as many as the field's degree."""
    ring = _ring(choose, SIMPLE_EXTENSIONS, 2, 3)
    p, (modulus,) = ring.field.characteristic, ring.moduli
    ground = Ring(Field(f"GF({p})" if p else "QQ", p), ring.nvars)
    norm = ground.read(ring.irreducible(choose, 2, choose.between(1, 2)).resultant(modulus, "a"))

    def own_norm(g: sf.Poly) -> Any:
        if g.field == ground.field.name:
            return ground.read(g)
        name, minimal = g.field.partition("[")[2].split("]/")
        field = Ring(Field(g.field, p, ((name, minimal),)), ring.nvars)
        return ground.read(field.read(g).resultant(field.moduli[0], name))

    def is_right(found: Sequence[tuple[sf.Poly, int, int]]) -> bool:
        product = ground.product([(own_norm(g), power) for g, power, _ in found])
        return (
            product * norm.leading_coefficient() == norm * product.leading_coefficient()
            and sum(power * conjugates for _, power, conjugates in found) == modulus.total_degree()
        )

    return Case(f"sf.absolute_factors('{norm}', field={ground.field.name!r})", is_right)


#: How many cases in a thousand are of each kind. The slow kinds are rare, and take half the time.
KINDS = {
    random_products: 400,
    symmetric: 120,
    composed: 110,
    inflated: 100,
    many_local_factors: 50,
    fractions: 80,
    determinants: 50,
    other_fields: 45,
    common_divisors: 25,
    absolute: 10,
    larger: 6,
    high_degree: 2,
    large_determinants: 2,
}
