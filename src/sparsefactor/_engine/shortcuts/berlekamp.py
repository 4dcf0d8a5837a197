"""The degrees of the factors of a polynomial over GF(2), held as the bits of an integer.

FLINT spends a word on each coefficient, which makes it seven times slower at degree 3000.
"""

from __future__ import annotations

from ..._runtime.control import checkpoint


def binary_factor_degrees(f: int) -> list[int]:
    """Degrees whose partial sums include that of every divisor of f, which is not 0.

    A higher power of an irreducible polynomial counts as a product of factors of degree 1.
    """
    parts = [f]
    for v in _idempotents(f):
        checkpoint()
        halves = (_gcd(part, v ^ bit) for part in parts for bit in (0, 1))
        parts = [half for half in halves if half > 1]
    degrees = []
    for part in parts:
        degree = part.bit_length() - 1
        derivative = part >> 1 & int("01" * (degree + 1), 2)
        degrees += [degree] if _gcd(part, derivative) == 1 else [1] * degree
    return degrees


def _idempotents(f: int) -> list[int]:
    """A basis of the v with v^2 = v modulo f (Berlekamp). Each is 0 or 1 modulo a factor."""
    degree = f.bit_length() - 1
    pivots, basis, square = [0] * (2 * degree + 1), [], 1
    for power in range(degree):
        checkpoint()
        # The high half is v^2 + v, and the low half is v.
        row = (square ^ 1 << power) << degree | 1 << power
        while pivot := pivots[row.bit_length()]:
            row ^= pivot
        if row >> degree:
            pivots[row.bit_length()] = row
        else:
            basis.append(row)
        square = _remainder(square << 2, f)
    return basis


def _remainder(a: int, b: int) -> int:
    while (excess := a.bit_length() - b.bit_length()) >= 0:
        a ^= b << excess
    return a


def _gcd(a: int, b: int) -> int:
    while b:
        a, b = b, _remainder(a, b)
    return a
