"""Factoring small inputs outright. Each function gives None where it cannot prove an answer.

`p` is 0 for QQ, or a prime below 2^63. `steps` bounds the work: one is about a product of words.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Exponents: TypeAlias = NDArray[np.unsignedinteger[Any]]
_Limbs: TypeAlias = NDArray[np.uint64]
#: The arrays of each canonical factor, as `Terms` holds them, and its multiplicity.
Arrays: TypeAlias = list[tuple[_Exponents, _Limbs, int]]

#: `factor_terms` declines a coefficient of 2^INTEGER_BITS or more in size.
INTEGER_BITS: int
#: The prime modulo which polynomials over QQ are factored.
WORKING_PRIME: int

def factor_terms(exponents: _Exponents, limbs: _Limbs, p: int, steps: int) -> Arrays | None:
    """The irreducible factors of a nonzero polynomial, in no set order."""

def guess_terms(exponents: _Exponents, limbs: _Limbs, steps: int) -> Arrays | None:
    """Guesses at all factors but one, for integer coefficients of any size.

    If these powers divide the polynomial, each guess is irreducible, and so is the quotient unless
    it is constant.
    """

def factor_text(text: str, declared: Sequence[str], p: int, steps: int) -> Answer | None:
    """Read and factor text in the grammar of kernel/small/strict_text.hpp.

    The variables are those declared, or if there are none, those that occur, in natural order.
    """

def collect_text(
    text: str, heads: Sequence[str], declared: Sequence[str], steps: int
) -> tuple[tuple[list[str], list[str]], list[tuple[list[int], Answer]]] | None:
    """The variables, the collected names, and each coefficient: kernel/small/coefficients.hpp."""

class Answer:
    """A unit and powers of irreducible factors, in the order of a `Factorization`."""

    @property
    def names(self) -> list[str]: ...
    def unit(self) -> tuple[int, int]:
        """Its numerator and denominator."""

    def arrays(self) -> Arrays: ...
    def texts(self) -> list[tuple[str, int]]:
        """Each factor in the plain style, and its multiplicity."""

    def unit_text(self) -> str: ...
    def text(self) -> str:
        """The whole product in the plain style."""
