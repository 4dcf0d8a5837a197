"""Polynomials of low degree over any field, as lists with the constant first and no leading 0."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from ..._algebra.fields import Element, Field
from ..._runtime.control import checkpoint

Univariate: TypeAlias = list[Element]


def trimmed(coefficients: Iterable[Element]) -> Univariate:
    """The coefficients without leading zeros."""
    f = list(coefficients)
    while f and f[-1] == 0:
        f.pop()
    return f


def product(field: Field, factors: Iterable[Sequence[Element]]) -> Univariate:
    """The product of any number of polynomials."""
    result = [field.one]
    for g in factors:
        f, result = result, [field.zero] * (len(result) + len(g) - 1)
        for i, a in enumerate(f):
            checkpoint()
            for j, b in enumerate(g):
                result[i + j] += a * b
    return trimmed(result)


def divide(f: Sequence[Element], g: Sequence[Element]) -> tuple[Univariate, Univariate]:
    """The quotient and remainder."""
    rest, quotient = list(f), []
    while len(rest) >= len(g):
        checkpoint()
        quotient.append(rest.pop() / g[-1])
        for i, c in enumerate(g[:-1], len(rest) - len(g) + 1):
            rest[i] -= quotient[-1] * c
    return quotient[::-1], trimmed(rest)


def divided_derivative(f: Sequence[Element], order: int) -> Univariate:
    """The derivative of this order, over order!."""
    return trimmed(c * math.comb(i, order) for i, c in enumerate(f) if i >= order)


def distinct_roots(f: Sequence[Element]) -> int:
    """Roots in the algebraic closure; the characteristic must be 0 or above the degree."""
    common, rest = list(f), divided_derivative(f, 1)
    while rest:
        common, rest = [c / rest[-1] for c in rest], divide(common, rest)[1]
    return len(f) - len(common)


def inverse_modulo(field: Field, f: Sequence[Element], modulus: Sequence[Element]) -> Univariate:
    """The inverse of f; ZeroDivisionError if it shares a root with the modulus."""
    before, now = list(modulus), divide(f, modulus)[1]
    earlier: Univariate = []
    cofactor = [field.one]
    while len(now) > 1:
        quotient, remainder = divide(before, now)
        multiple = product(field, [quotient, cofactor])
        pairs = itertools.zip_longest(earlier, multiple, fillvalue=field.zero)
        before, now, earlier, cofactor = now, remainder, cofactor, [a - b for a, b in pairs]
    if not now:
        raise ZeroDivisionError
    return [c / now[0] for c in cofactor]


def power_sums(field: Field, monic: Sequence[Element], count: int) -> list[Element]:
    """The sums of the powers 0 to count - 1 of the roots, by Newton's identities."""
    degree = len(monic) - 1
    sums = [field(degree)]
    for r in range(1, count):
        checkpoint()
        total = monic[degree - r] * r if r <= degree else field.zero
        for i in range(1, min(r, degree + 1)):
            total += monic[degree - i] * sums[r - i]
        sums.append(-total)
    return sums


def multiplicity_at(f: Sequence[Element], root: Element) -> int:
    """How often a value is a root of a nonzero polynomial."""
    count = 0
    while True:
        f, remainder = divide(f, [-root, 1])
        if remainder:
            return count
        count += 1
