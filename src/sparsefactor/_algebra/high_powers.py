"""High powers of a polynomial, by formulas that beat repeated multiplication."""

from __future__ import annotations

import math

from .._runtime.control import checkpoint
from .fields.elements import element_power
from .sizes import terms_rarely_merge
from .terms import Terms

#: From this power on, a formula for the coefficients saves more than its extra steps cost.
HIGH_POWER = 32
#: A step of the recurrence for each term costs about as much as this many steps in the kernel.
PYTHON_SLOWDOWN = 8


def high_power(f: Terms, power: int) -> Terms:
    """A power of two or more terms, which is known to fit the limits."""
    if power < HIGH_POWER or 0 < f.field.characteristic <= power:
        return f**power
    if PYTHON_SLOWDOWN * len(f) <= power and (result := _power_along_line(f, power)) is not None:
        return result
    return _binomial_power(f, power) if terms_rarely_merge(f, power) else f**power


def _power_along_line(f: Terms, power: int) -> Terms | None:
    """J. C. P. Miller's recurrence, if the exponents lie on a line and their sums will fill it.

    With g = f^n, the equation f*g' = n*f'*g gives each coefficient of g from those before it.
    """
    first, *others = f.monomials()
    offsets = [[e - start for e, start in zip(m, first, strict=True)] for m in others]
    distances = [math.gcd(*offset) for offset in offsets]
    unit = math.gcd(*distances)
    places = [distance // unit for distance in distances]
    step = [e // places[0] for e in offsets[0]]
    length, p = power * places[-1], f.field.characteristic
    is_line = offsets == [[place * e for e in step] for place in places]
    if not is_line or places[-1] > len(f) ** 2 or 0 < p <= length:
        return None
    lead, *coefficients = f.coefficients()
    known = [element_power(f.field, lead, power)]
    for k in range(1, length + 1):
        checkpoint()
        summands = (
            c * (i * (power + 1) - k) * known[k - i]
            for i, c in zip(places, coefficients, strict=True)
            if i <= k
        )
        known.append(sum(summands, f.field.zero) / (lead * k))
    terms = {
        tuple(power * start + k * e for start, e in zip(first, step, strict=True)): c
        for k, c in enumerate(known)
    }
    return Terms.from_dict(f.field, f.nvars, terms)


def _binomial_power(f: Terms, power: int) -> Terms:
    """(t + g)^n by the binomial theorem, in time proportional to the result; n is below any p."""
    first, rest, field = f.take(slice(1)), f.take(slice(1, None)), f.field
    lead = first.leading_coefficient
    factor, rest_power = element_power(field, lead, power), rest**0
    parts = []
    for i in range(power + 1):
        checkpoint()
        if i:
            factor, rest_power = factor * (power + 1 - i) / (lead * i), rest_power * rest
        parts.append(rest_power.scale(factor).shift([e * (power - i) for e in first.degrees]))
    return Terms.sum(parts)
