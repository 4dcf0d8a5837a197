"""A polynomial seen in one of its variables: coefficients, derivatives and substitution."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping

import numpy as np

from .._runtime.control import checkpoint
from .expansion import expand
from .expression import Expression
from .limbs import to_integers, to_limbs
from .terms import Terms


def coefficients_in(f: Terms, variable: int) -> Iterator[tuple[int, Terms]]:
    """Each power of the variable that occurs, ascending, and its coefficient."""
    order = np.argsort(f.exponents[:, variable], kind="stable")
    powers, starts = np.unique(f.exponents[order, variable], return_index=True)
    for power, rows in zip(powers.tolist(), np.split(order, starts[1:]), strict=False):
        checkpoint()
        yield power, f.take(rows).shift([-power * (i == variable) for i in range(f.nvars)])


def derivative(f: Terms, variable: int) -> Terms:
    """The partial derivative."""
    f = f.take(f.exponents[:, variable] > 0)
    if not len(f):
        return f
    powers = f.exponents[:, variable]
    if f.limbs.shape[-1] == 1 and f.bits + f.degrees[variable].bit_length() < 63:
        limbs = f.limbs * powers.astype(np.uint64)[:, None, None]
    else:
        scales = np.repeat(powers, f.field.degree).tolist()
        products = list(
            itertools.starmap(int.__mul__, zip(to_integers(f.limbs), scales, strict=True))
        )
        limbs = to_limbs(products).reshape(len(f), f.field.degree, -1)
    exponents = f.exponents.copy()
    exponents[:, variable] -= 1
    return Terms.from_arrays(f.field, exponents, limbs, f.denominator)


def substituted(f: Terms, values: Mapping[int, Terms]) -> Terms:
    """f with these variables replaced, one after another. No value may hold any of them."""
    for variable, value in values.items():
        if not f.degrees[variable]:
            continue
        parts, reached, power = [], 0, value**0
        for exponent, coefficient in coefficients_in(f, variable):
            if exponent:
                pieces = (power, 1), (value, exponent - reached)
                power = expand(Expression(f.field, ("",) * f.nvars, pieces))
            parts.append(coefficient * power)
            reached = exponent
        f = Terms.sum(parts)
    return f
