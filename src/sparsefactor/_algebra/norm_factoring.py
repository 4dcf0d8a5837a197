"""Factoring in one variable at high degree over a small field, through the prime field.

The norm of a polynomial over GF(p^k), the product of its k conjugates, lies over GF(p). It has k
times the degree, but arithmetic there is so much quicker that it is the better one to factor.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._kernel import transforms as kernel
from .._runtime.control import checkpoint
from .fields import Element, FiniteField, finite_field
from .limbs import Limbs

#: Below this degree FLINT takes a few milliseconds in any small field.
LEAST_DEGREE = 64
#: The norm's degree costs more than the arithmetic saves, in larger extensions than these.
LARGEST_ODD_EXTENSION = 3
LARGEST_BINARY_EXTENSION = 11


def factor_by_norm(field: FiniteField, coefficients: Limbs) -> list[tuple[list[Element], int]]:
    """As `field.factor_univariate`, for an array of elements, and in another fixed order."""
    elements, k = field.decode(coefficients), field.degree
    binary = field.characteristic == 2
    pays = k <= LARGEST_BINARY_EXTENSION if binary else 1 < k <= LARGEST_ODD_EXTENSION
    if not pays or len(elements) <= LEAST_DEGREE:
        return field.factor_univariate(elements)
    found = []
    for rest, multiplicity in field.polynomial(elements).factor_squarefree()[1]:
        for part, degree in _norm_parts(field, rest):
            checkpoint()
            piece = rest.gcd(field.polynomial([field(c) for c in part]))
            rest //= piece
            if piece.degree() == degree:
                found.append((piece.coeffs(), multiplicity))
            else:
                found += [(u, multiplicity) for u, _ in field.factor_univariate(piece.coeffs())]
        if rest.degree():
            found.append(((rest / rest.leading_coefficient()).coeffs(), multiplicity))
    return found


def _norm_parts(field: FiniteField, f: Any) -> Iterator[tuple[list[int], int]]:
    """Polynomials over GF(p), each with the degree of those factors of f that divide it.

    At most one factor of the square-free f divides none.
    """
    p, k = field.characteristic, field.degree
    norm, conjugate = f, f.coeffs()
    for _ in range(k - 1):
        checkpoint()
        conjugate = [c**p for c in conjugate]
        norm *= field.polynomial(conjugate)
    residues = [field.coordinates(c)[0][0] for c in norm.coeffs()]
    if p == 2:
        bits = np.array(residues + [0] * (-len(residues) % 64), np.uint8)
        words = np.packbits(bits, bitorder="little").view("<u8").tolist()
        for degree, part in enumerate(kernel.distinct_degree_parts(words, k), 1):
            if part != [1]:
                data = np.array(part, "<u8").view(np.uint8)
                yield np.unpackbits(data, bitorder="little").tolist(), degree
        return
    prime_field = finite_field(p)
    for u, _ in prime_field.factor_univariate(list(map(prime_field, residues))):
        yield list(map(int, u)), (len(u) - 1) // int(np.gcd(len(u) - 1, k))
