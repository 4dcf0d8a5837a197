"""p-th powers and roots in characteristic p."""

from __future__ import annotations

from .fields import FiniteField
from .specialisation import mapped
from .terms import Terms


def conjugate(f: Terms, power: int) -> Terms:
    """Raise the coefficients to a power of the characteristic."""
    field = f.field
    assert isinstance(field, FiniteField)
    if field.degree == 1:
        return f
    return mapped(f, field, lambda c: c ** (power % (field.order - 1)))


def termwise_root(f: Terms) -> Terms:
    """The p-th root of f over a monomial. Each variable's exponents agree modulo p <= degree."""
    p = f.field.characteristic
    return conjugate(Terms(f.field, f.exponents // p, f.limbs), p ** (f.field.degree - 1))


def frobenius_root(f: Terms) -> tuple[Terms, int]:
    """The g and the largest power q of the characteristic with f = g^q; f is not constant."""
    p, power = f.field.characteristic, 1
    while 0 < p <= max(f.degrees) and not (f.exponents % p).any():
        f, power = termwise_root(f), power * p
    return f, power
