"""Images of a polynomial of huge degree: modulo a prime, at a point, under Frobenius."""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from .. import _limbs
from .._control import checkpoint
from .._fields import Element, Field, FiniteField, finite_field
from .._fields.extension import Homomorphism
from .._fields.finite import is_prime
from .._sparse import element
from .._terms import Monomial, Terms
from .support import deflation, points


def mapped(f: Terms, field: Field, image: Callable[[Element], Element]) -> Terms:
    """Apply a map into `field` to every coefficient."""
    return Terms.from_dict(field, f.nvars, {monomial: image(c) for monomial, c in f.items()})


def univariate(field: Field, coefficients: Iterable[Element]) -> Terms:
    """The polynomial in one variable with these coefficients, constant first."""
    return Terms.from_dict(field, 1, {(power,): c for power, c in enumerate(coefficients)})


def dense(u: Terms) -> list[Element]:
    """The coefficients of a polynomial in one variable, constant first."""
    coefficients = [u.field.zero] * (u.degrees[0] + 1)
    for (power,), c in u.items():
        coefficients[power] = c
    return coefficients


def dense_factors(u: Terms) -> dict[Terms, int]:
    """The canonical irreducible factors of a polynomial in one variable, with multiplicities."""
    if u.is_constant:
        return {}
    factors = u.field.factor_univariate(dense(u))
    return {univariate(u.field, g).canonical()[1]: power for g, power in factors}


def reduction(source: Field, least: int) -> Homomorphism:
    """A map from a field of characteristic 0 onto GF(p), for the first suitable p from `least`."""
    for p in filter(is_prime, itertools.count(least)):
        checkpoint()
        field = finite_field(p)
        roots = field.polynomial([field(c) for c in source.modulus]).roots()
        # At a simple root the local ring is a valuation ring, so Gauss's lemma holds.
        if simple := [int(root) for root, power in roots if power == 1]:
            break
    return Homomorphism(source, field, field(min(simple)))


def pushed(f: Terms, into: Homomorphism) -> Terms:
    """The image of the numerator of f."""
    if into.field is f.field:
        return f
    limbs = into.field.arithmetic.decode(into.reduce(f.limbs))
    return Terms.from_arrays(into.field, f.exponents, limbs)


def extension_degree(field: FiniteField, order: int) -> int:
    """The least degree of an extension with at least this many elements."""
    return next(degree for degree in itertools.count(1) if field.order**degree >= order)


def scattered(field: FiniteField, seed: int) -> Iterator[Element]:
    """A fixed, well-spread sequence of nonzero elements."""
    source, bits = random.Random(seed), field.order.bit_length() + 8
    while True:
        yield element(field, 1 + source.getrandbits(bits) % (field.order - 1))


def at_point(f: Terms, free: Sequence[int], point: Sequence[Element]) -> Terms:
    """The polynomial in the free variables that is left when the others take these values."""
    fixed = [(i, x) for i, x in enumerate(point) if i not in free and f.degrees[i]]
    image: dict[Monomial, Element] = {}
    for monomial, c in f.items():
        checkpoint()
        key = tuple(monomial[i] for i in free)
        image[key] = math.prod((x ** monomial[i] for i, x in fixed), start=c) + image.get(key, 0)
    return Terms.from_dict(f.field, len(free), image)


def vanishes_modulo(f: Terms, u: Terms) -> bool:
    """Whether u divides f, as a polynomial in its last variable, over a finite field."""
    field = f.field
    assert isinstance(field, FiniteField)
    modulus = field.polynomial(dense(u))
    x = field.polynomial([field.zero, field.one]) % modulus
    for _, line in itertools.groupby(f.items(), key=lambda term: term[0][:-1]):
        remainder: Any = field.polynomial([])
        for monomial, c in line:
            checkpoint()
            remainder += x.pow_mod(monomial[-1], modulus) * c
        if not remainder.is_zero():
            return False
    return True


def conjugate(f: Terms, power: int) -> Terms:
    """Raise the coefficients to a power of the characteristic."""
    field = f.field
    assert isinstance(field, FiniteField)
    if field.degree == 1:
        return f
    return mapped(f, field, lambda c: c ** (power % (field.order - 1)))


def frobenius_root(f: Terms, power: int) -> Terms:
    """The root of f for a power of the characteristic, modulo which all its exponents agree."""
    return conjugate(f.with_exponents(points(f) // power), power ** (f.field.degree - 1))


def without_frobenius(f: Terms) -> Terms:
    """Take p-th roots of f, which is not constant, while there is one."""
    p = f.field.characteristic
    power = math.gcd(deflation(f), p**64) if p else 1
    return f if power == 1 else frobenius_root(f, power)


def separable_variables(f: Terms) -> list[int]:
    """The variables in which the derivative of f is not zero."""
    p = f.field.characteristic
    strides = np.gcd.reduce(f.exponents, axis=0).tolist()
    return [i for i, stride in enumerate(strides) if (stride % p if p else stride)]


def binomial(n: int, k: int, p: int) -> int:
    """n choose k; in characteristic p a residue of it, by Lucas's theorem."""
    if not p or k < p:
        return math.comb(n % p if p else n, k)
    return math.comb(n % p, k % p) * binomial(n // p, k // p, p) % p


def hasse_derivative(f: Terms, variable: int, order: int) -> Terms:
    """The Hasse derivative times variable^order, which leaves the exponents as they are."""
    if not order:
        return f
    p = f.field.characteristic
    scales = [binomial(power, order, p) for power in f.exponents[:, variable].tolist()]
    size = f.field.degree
    scaled = [c * scales[i // size] for i, c in enumerate(_limbs.to_integers(f.limbs))]
    limbs = _limbs.to_limbs(scaled).reshape(len(f), size, -1)
    return Terms.from_arrays(f.field, f.exponents, limbs, f.denominator)
