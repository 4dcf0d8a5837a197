"""An extension of an extension, held as a simple one, and the ways up and down between them."""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import flint

from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from ..._runtime.isolation import isolated
from .base import Element, Field
from .finite import FiniteField
from .number import NumberField, integral_scale, require_degree, simple_extension
from .number_element import AlgebraicNumber
from .number_orders import coordinate_rows
from .primes import modular_context
from .spelling import spell_over

#: Coefficients in a field, constant first.
Polynomial: TypeAlias = Sequence[Element]

#: Finding one generator for a tower of this degree takes seconds, and grows with its fourth power.
LARGEST_TOWER_DEGREE = 256
#: Up to this degree it takes milliseconds, if the coefficients are small.
BRIEF_DEGREE = 32
BRIEF_BITS = 256


def require_tower_degree(degree: int) -> None:
    """Raise a LimitError if a tower of at least this degree is too large."""
    require_degree(degree, LARGEST_TOWER_DEGREE, "a field with several generators")


def checked_extension(field: Field, polynomial: Polynomial, generator: str) -> Field:
    """field[generator]/(polynomial); InputError unless the polynomial is irreducible."""
    if len(polynomial) < 2:
        raise InputError(f"the defining polynomial of {generator} is constant over {field}")
    if min(field.degree, len(polynomial) - 1) > 1:
        require_tower_degree(field.degree * (len(polynomial) - 1))
    factors = field.factor_univariate(polynomial)
    if len(factors) > 1 or factors[0][1] > 1:
        shown = "*".join(
            f"({spell_over(field, g, generator)})" + f"^{e}" * (e > 1) for g, e in factors
        )
        raise InputError(
            f"the defining polynomial of {generator} is reducible over {field}: {shown}"
        )
    return extension(field, factors[0][0], generator)


def extension(field: Field, monic: Polynomial, generator: str) -> Field:
    """The field with a root of a polynomial that is known to be irreducible."""
    name = f"{field.name}[{generator}]/({spell_over(field, monic, generator)})"
    return extension_and_weight(field, monic, generator, name)[0]


def extension_and_weight(
    field: Field, monic: Polynomial, generator: str, name: str
) -> tuple[Field, int]:
    """The same. In characteristic 0 its θ is the old one plus the weight times the generator."""
    steps, p = len(monic) - 1, field.characteristic
    larger: Field
    if steps == 1:
        larger, weight = field.renamed(name), 0
        if isinstance(field, NumberField):  # of the plain kind, whose symbols are mere names
            larger = NumberField(name, field.modulus, {}, (), field.powers, field.scales)
        larger.symbols = {**field.symbols, generator: -monic[0]}
    elif field.degree == 1:
        if p:
            larger, weight = FiniteField(p, tuple(map(int, monic)), generator).renamed(name), 1
        else:
            require_degree(steps)
            larger = simple_extension(flint.fmpq_poly(list(monic)), generator, name)
            weight = int(larger.powers[1, 1])
        known = {symbol: larger.zero + _plain(c, p) for symbol, c in field.symbols.items()}
        larger.symbols = {**known, **larger.symbols}
    else:
        require_tower_degree(field.degree * steps)
        larger, weight = _flattened(field, monic, generator, name)
    larger.below = field
    larger.monomials = [(*monomial, j) for j in range(steps) for monomial in field.monomials]
    return larger, weight


def _plain(number: Element, p: int) -> Any:
    return int(number) if p else number


def _flattened(field: Field, monic: Polynomial, generator: str, name: str) -> tuple[Field, int]:
    """One generator for both steps. Vectors refer to the basis θ^i * r^j, with i fastest."""
    steps, p = len(monic) - 1, field.characteristic
    degree = field.degree * steps
    one = [field.one, *[field.zero] * (steps - 1)]

    def vector(g: Polynomial) -> list[Any]:
        entries = [c for element in g for c in _rational_coordinates(field, element)]
        return entries + [0] * (degree - len(entries))

    def times_root(g: Polynomial) -> list[Element]:
        return [c - g[-1] * m for c, m in zip([0, *g[:-1]], monic[:-1], strict=True)]

    def search() -> tuple[int, list[list[Any]], list[list[Any]]]:
        for shift, weight in _candidates(field, monic):
            powers = [one]
            for _ in range(degree):
                checkpoint()
                pairs = zip(powers[-1], times_root(powers[-1]), strict=True)
                powers.append([shift * c + weight * raised for c, raised in pairs])
            *basis, top = map(vector, powers)
            wanted = [top, *(vector([s]) for s in field.symbols.values()), vector(times_root(one))]
            if (solved := _combinations(basis, wanted, p)) is not None:
                break
        return weight, basis, solved  # type: ignore[return-value]

    bits = max(int(c.height_bits()) for c in map(flint.fmpq, [*vector(monic[:-1]), *field.modulus]))
    weight, basis, (top, *values) = isolated(
        search, brief=degree <= BRIEF_DEGREE and bits <= BRIEF_BITS
    )
    blocks = flint.fmpq_mat(degree * steps, field.degree, [c for row in basis for c in row])
    powers = flint.fmpq_mat(degree, degree, (blocks * field.powers).entries())
    names = [*field.symbols, generator]
    if isinstance(field, NumberField):
        symbols = dict(zip(names, map(flint.fmpq_poly, values), strict=True))
        scale = _integral_scale(field, monic)
        scales = [s * scale**j for j in range(steps) for s in field.scales]
        return NumberField(name, [*(-int(c) for c in top), 1], symbols, (), powers, scales), weight
    larger = FiniteField(p, (*(-c % p for c in top), 1), generator).renamed(name)
    larger.symbols = dict(zip(names, map(larger.from_coordinates, values), strict=True))
    larger.powers = powers
    return larger, weight


def _candidates(field: Field, monic: Polynomial) -> Iterator[tuple[Element, int]]:
    """Pairs for which shift + weight * r is integral. All but a few generate the whole tower."""
    if not isinstance(field, NumberField):
        return ((shift, 1) for shift in _small_elements(field))
    scale = _integral_scale(field, monic)
    return ((field.root, weight) for weight in itertools.count(scale, scale))


def _integral_scale(field: NumberField, monic: Polynomial) -> int:
    return integral_scale([field.order.denominator([c]) for c in monic[:-1]])


def _small_elements(field: Field) -> Iterator[Element]:
    """The elements of a finite field, in the order of their largest coordinate."""
    for largest in range(field.characteristic):
        for digits in itertools.product(range(largest + 1), repeat=field.degree):
            if largest in digits:
                yield field.from_coordinates(digits[::-1])


def small_irreducible(field: FiniteField, degree: int) -> list[Element]:
    """A monic irreducible polynomial of this degree, with few and small coefficients."""
    if field.degree > 1:
        require_tower_degree(field.degree * degree)

    def search() -> list[list[int]]:
        stream = random.Random(0)
        for count in itertools.count():
            checkpoint()
            # Trinomials first. Some degrees have none, so in time the candidates grow longer.
            length = min(2 + count // (4 * degree), degree)
            reach = min(2 + count // 4, field.characteristic)
            digits = [[stream.randrange(reach) for _ in range(field.degree)] for _ in range(length)]
            digits += [[0] * field.degree] * (degree - length)
            candidate = field.polynomial([*map(field.from_coordinates, digits), field.one])
            if [g.degree() for g, _ in candidate.factor()[1]] == [degree]:
                break
        return digits

    brief = (
        field.degree * degree <= BRIEF_DEGREE and degree * field.order.bit_length() <= BRIEF_BITS
    )
    return [*map(field.from_coordinates, isolated(search, brief=brief)), field.one]


def _rational_coordinates(field: Field, element: Element) -> list[Any]:
    """The coordinates, as integers or `flint.fmpq`."""
    numerators, denominator = field.coordinates(element)
    return numerators if denominator == 1 else [flint.fmpq(c, denominator) for c in numerators]


def _combinations(
    basis: list[list[Any]], wanted: list[list[Any]], p: int
) -> list[list[Any]] | None:
    """Each wanted vector in terms of the basis, or None if that is no basis."""
    left: Any
    right: Any
    if p:
        left, right = (flint.fmpz_mod_mat(rows, modular_context(p)) for rows in (basis, wanted))
    else:
        left, right = flint.fmpq_mat(basis), flint.fmpq_mat(wanted)
    try:
        solved = left.transpose().solve(right.transpose()).transpose().tolist()
    except ZeroDivisionError:
        return None
    return [[_plain(c, p) for c in row] for row in solved]


def moved(source: Field, target: Field, element: Element) -> Element | None:
    """An element of one floor of a tower on another, or None if it does not lie there."""
    if source.ground == target.ground:
        return element
    values, total = list(target.symbols.values()), target.zero
    for monomial, c in source.in_symbols(element).items():
        checkpoint()
        if any(monomial[len(values) :]):
            return None
        powers = (value**e for value, e in zip(values, monomial, strict=False) if e)
        total += math.prod(powers, start=target(c))
    return total


def minimal_polynomial(small: Field, large: Field, element: Element) -> list[Element]:
    """That of an element of a tower of characteristic 0, over a lower floor."""
    if large.degree == 1:
        return [-element, small.one]
    root: Element = moved(small, large, small.root)
    return isolated(
        lambda: relative_polynomials(small, root, element)[0], brief=large.degree <= BRIEF_DEGREE
    )


def relative_polynomials(
    small: Field, root: AlgebraicNumber, element: AlgebraicNumber, others: Polynomial = ()
) -> tuple[list[Element], list[list[Element]]]:
    """The minimal polynomial of an element over a subfield, whose θ is `root`.

    The `others`, which the element must generate, come with it as polynomials in the element.
    """
    n, degree = small.degree, element.modulus.degree()
    powers = [element * 0 + 1]
    while len(powers) <= degree:
        checkpoint()
        powers.append(powers[-1] * root if len(powers) < n else powers[-n] * element)
    columns = coordinate_rows(powers[:degree]).transpose()
    try:
        solved = columns.solve(coordinate_rows([powers[-1], *others]).transpose())
        vectors = solved.transpose().tolist()
    except ZeroDivisionError:
        echelon, rank = coordinate_rows([*powers, *others]).transpose().rref()
        wanted = (rank, *range(degree + 1, degree + 1 + len(others)))
        vectors = [[echelon[i, j] for i in range(rank)] for j in wanted]

    def polynomial(entries: Sequence[flint.fmpq]) -> list[Element]:
        blocks = (flint.fmpq_poly(list(entries[i : i + n])) for i in range(0, len(entries), n))
        return [
            small.from_coordinates([int(c.numer()[i]) for i in range(n)], int(c.denom()))
            for c in blocks
        ]

    top, *spelled = map(polynomial, vectors)
    return [*(-c for c in top), small.one], spelled
