"""Number fields inside the complex numbers, spelled by their generators: QQ(i, sqrt(2))."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

import flint

from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from ..._runtime.isolation import isolated
from ..._runtime.limits import require_within
from .base import Element, Field
from .constants import (
    MINUS_ONE,
    Constant,
    Power,
    Sum,
    power_of,
    read_constant,
    roots_inside,
    spell_constant,
    symbol_of,
)
from .elements import element_power
from .number import NumberField, require_degree
from .radical_degrees import as_one_root, binomial_of, least_degree, rational_roots
from .rationals import QQ
from .towers import extension_and_weight, minimal_polynomial, moved, require_tower_degree

#: Bits of the first numerical attempt to tell the conjugates of a radical apart.
FIRST_PRECISION = 128


class RadicalField(NumberField):
    """A number field in which every element has a complex value. Get one from `adjoin`."""

    #: The generators as they were given. The `symbols` may also have the roots inside them.
    generators: tuple[Constant, ...] = ()
    #: θ is the sum of weight * constant.
    summands: tuple[tuple[int, Constant], ...] = ()


def adjoin(generators: Iterable[str]) -> Field:
    """QQ with these numbers. One that the earlier ones already give is read but never printed."""
    return enlarged(QQ, generators)


def enlarged(field: Field, generators: Iterable[str]) -> Field:
    """QQ, or a field made by `adjoin`, with more generators."""
    generators = list(generators)
    constants = tuple(dict.fromkeys([*_generators_of(field), *map(_generator, generators)]))
    require_room(field, generators)
    larger = _tower(constants)
    return (larger if larger.degree > 1 else QQ).with_parameters(field.parameters)


def require_room(field: Field, generators: Iterable[str]) -> None:
    """Raise a LimitError at once if the exponents show that `enlarged` would be too large."""
    constants = [*_generators_of(field), *(as_one_root(read_constant(c)) for c in generators)]
    roots = [r[0] for r in map(rational_roots, constants) if r and len(r) == 1 and r[0][0] != 0]
    alone = max((least_degree([root]) for root in roots), default=1)
    require_degree(alone)
    if len(roots) > 1 and (together := least_degree(roots)) > alone:
        require_tower_degree(together)


def _generators_of(field: Field) -> tuple[Constant, ...]:
    return field.generators if isinstance(field, RadicalField) else ()


def _generator(text: str) -> Constant:
    try:
        constant = read_constant(text)
    except InputError as error:
        raise InputError(
            f"cannot adjoin a generator, as {error.message}; give any other algebraic number by "
            "its minimal polynomial, as in QQ[a]/(a^3-a-1)"
        ) from None
    if isinstance(constant, flint.fmpq) or any(root.base == 0 for root in roots_inside(constant)):
        raise InputError(f"cannot adjoin {text.strip()!r}: it is not a root of a nonzero number")
    return as_one_root(constant)


def has_complex_values(field: Field) -> bool:
    """Whether the field is made by `adjoin`, or is an extension of one that is."""
    return complex_floor(field).degree > 1


def constant_in(field: Field, spelling: str) -> Element | None:
    """The element that text stands for, or None if the field lacks it.

    Its parts need not lie there: QQ(sqrt(6)) has sqrt(2)*sqrt(3).
    """
    floor = complex_floor(field)
    value = _value(floor, read_constant(spelling))
    if value is None:
        return None
    return field(value) if floor.degree == 1 else moved(floor, field, value)


def complex_floor(field: Field) -> Field:
    """The highest floor of a tower that is made by `adjoin`, or QQ."""
    floor: Field | None = field.ground
    while floor is not None and not isinstance(floor, RadicalField):
        floor = floor.below
    return floor or QQ


@lru_cache(maxsize=1024)
def _value(field: Field, constant: Constant) -> Element | None:
    if (value := _value_by_parts(field, constant)) is not None:
        return value
    if roots := rational_roots(constant):
        # Most often it is a single root, which has just been tried.
        return _rational_root(field, constant) if len(roots) > 1 or _is_raised(constant) else None
    larger = _with_roots_inside(field, constant, itself=False)
    value = None if larger is field else _value_by_parts(larger, constant)
    return None if value is None else moved(larger, field, value)


def _is_raised(constant: Constant) -> bool:
    return isinstance(constant, Power) and not isinstance(constant.base, flint.fmpq)


def _value_by_parts(field: Field, constant: Constant) -> Element | None:
    """The value, if the field has every part of the constant."""
    if isinstance(constant, flint.fmpq):
        return field(constant)
    if (symbol := symbol_of(constant)) in field.symbols:
        return field.symbols[symbol]
    if isinstance(constant, Power):
        base = _value_by_parts(field, constant.base)
        if base is None:
            return None
        if constant.exponent.denominator == 1 or base == 0:
            return element_power(field, base, int(constant.exponent.numerator))
        if isinstance(constant.base, flint.fmpq):
            return _rational_root(field, constant)
        return _only_root(_root_polynomial(field, constant))
    parts = [_value_by_parts(field, part) for part in constant.parts]
    if any(part is None for part in parts):
        return None
    combine: Callable[..., Element] = sum if isinstance(constant, Sum) else math.prod
    return combine(parts)


@lru_cache(maxsize=1024)
def _rational_root(field: Field, constant: Constant) -> Element | None:
    """A product of roots of rational numbers."""
    roots = rational_roots(constant) or []
    if any(base == 0 for base, _ in roots):
        return field.zero
    if len(roots) == 1 and least_degree(roots) > field.degree:
        return None
    return _only_root(_root_polynomial(field, constant))


def _only_root(monic: Sequence[Element]) -> Element | None:
    return -monic[0] if len(monic) == 2 else None


def _root_polynomial(field: Field, root: Constant) -> list[Element]:
    """The minimal polynomial of a root of an element, or of a product of roots of rationals."""
    roots = rational_roots(root)
    if roots and all(abs(base) == 1 for base, _ in roots):
        turn = sum((exponent for base, exponent in roots if base == MINUS_ONE), QQ(0)) / 2
        require_within("degree", int(turn.denominator), "the order of a root of unity")
        vanishing = list(map(field, flint.fmpz_poly.cyclotomic(int(turn.denominator)).coeffs()))
    else:
        if roots:
            index, power = binomial_of(roots)
        else:
            assert isinstance(root, Power)
            index = int(root.exponent.denominator)
            power = power_of(root.base, root.exponent * index)
        require_within("degree", index * field.degree, "the index of a root")
        vanishing = [-(_value(field, power) + field.zero), *[field.zero] * (index - 1), field.one]
    factors = [g for g, _ in field.factor_univariate(vanishing)]
    return _only_one(factors, lambda g: bool(_evaluated(field, g, root).contains(0)))


def _only_one(choices: Sequence[list[Element]], may_be_it: Callable[[Any], bool]) -> list[Element]:
    """Exactly one choice is right, so at some precision the balls exclude all the others."""
    precision = FIRST_PRECISION
    while len(choices) > 1:
        checkpoint()
        with flint.ctx.workprec(precision):
            choices = list(filter(may_be_it, choices))
        precision *= 2
    return choices[0]


def _evaluated(field: Field, g: Sequence[Element], point: Constant) -> Any:
    if isinstance(field, RadicalField):
        theta = sum((weight * _enclosure(c) for weight, c in field.summands), flint.acb(0))
        g = [flint.acb_poly(c.polynomial)(theta) for c in g]
    return flint.acb_poly(list(g))(_enclosure(point))


def _enclosure(constant: Constant) -> Any:
    """A complex ball around the value, at python-flint's working precision."""
    if isinstance(constant, flint.fmpq):
        return flint.acb(constant)
    if not isinstance(constant, Power):
        combine: Callable[..., Any] = sum if isinstance(constant, Sum) else math.prod
        return combine(map(_enclosure, constant.parts))
    base = _enclosure(constant.base)
    if constant.exponent.denominator == 1:
        return base ** int(constant.exponent.numerator)
    # No precision decides on which side of the branch cut a real number lies.
    if base.imag.contains(0) and not base.imag.is_zero() and _is_real(constant.base):
        base = flint.acb(base.real)
    return base ** flint.acb(constant.exponent)


@lru_cache(maxsize=256)
def _is_real(constant: Constant) -> bool:
    field = _with_roots_inside(QQ, constant)
    value = _value_by_parts(field, constant)
    polynomial: Any = flint.fmpq_poly(minimal_polynomial(QQ, field, value)).numer()

    def job() -> bool:
        precision = FIRST_PRECISION
        while True:
            with flint.ctx.workprec(precision):
                ball = _enclosure(constant)
                near = [root for root, _ in polynomial.complex_roots() if root.overlaps(ball)]
            if len(near) == 1:
                return bool(near[0].imag.is_zero())
            precision *= 2

    return isolated(job)


@lru_cache(maxsize=256)
def _tower(generators: tuple[Constant, ...]) -> Field:
    if not generators:
        return QQ
    field, generator = _tower(generators[:-1]), generators[-1]
    larger = _with_roots_inside(field, generator)
    if list(roots_inside(generator)) != [generator]:
        value = _value_by_parts(larger, generator)
        monic = minimal_polynomial(field, larger, value)
        # The roots inside make the plainer answers, but only if the generator gives them all.
        if field.degree * (len(monic) - 1) < larger.degree:
            larger = _extended(field, monic, generator)
    shown = (spell_constant(c) for c in generators)
    larger = larger.renamed(f"QQ({', '.join(shown)})")
    if isinstance(larger, RadicalField):
        larger.generators = generators
    return larger


def _with_roots_inside(field: Field, constant: Constant, itself: bool = True) -> Field:
    for root in roots_inside(constant):
        if (itself or root is not constant) and symbol_of(root) not in field.symbols:
            if _value_by_parts(field, root.base) == 0:
                raise InputError(f"{spell_constant(root)} is a root of zero; write 0 for it")
            field = _with_root(field, root)
    return field


@lru_cache(maxsize=256)
def _with_root(field: Field, root: Power) -> Field:
    return _extended(field, _root_polynomial(field, root), root)


def _extended(field: Field, monic: Sequence[Element], generator: Constant) -> Field:
    symbol = symbol_of(generator)
    # No spelling gives this name, so that equal names mean equal towers.
    name = f"{field.name} with {symbol}"
    plain, weight = extension_and_weight(field, monic, symbol, name)
    if plain.degree == 1:
        return plain
    larger = RadicalField.__new__(RadicalField)
    vars(larger).update(vars(plain), ground=larger)
    earlier = field.summands if isinstance(field, RadicalField) else ()
    larger.summands = (*earlier, (weight, generator)) if weight else earlier
    return larger
