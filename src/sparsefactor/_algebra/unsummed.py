"""Polynomials in the collected names, whose coefficients are sums of fractions not yet added."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._runtime.control import checkpoint
from .._runtime.limits import require_within
from .expansion import Pieces, raised
from .fraction_sums import Summation
from .terms import Terms, exponent_type

#: A product of collected names: the number of each, ascending, with its positive power.
Key: TypeAlias = tuple[tuple[int, int], ...]

#: A coefficient is held in Python objects that take about as much memory as this many terms.
COEFFICIENT_OVERHEAD = 64


class Unsummed(dict[Key, list[Pieces]]):
    """For each product of collected names, its summands. Arithmetic uses up its operands."""

    def copy(self) -> Unsummed:
        """A copy that shares no list with the original."""
        return Unsummed({key: [list(s) for s in summands] for key, summands in self.items()})

    def absorb(self, other: Unsummed) -> None:
        """Add another."""
        for key, summands in other.items():
            self.setdefault(key, []).extend(summands)

    def settled(self, summation: Summation) -> dict[Key, Pieces]:
        """The coefficients added up, without those that are zero."""
        totals = {key: summation.add(s) if len(s) > 1 else s[0] for key, s in self.items()}
        return {key: pieces for key, pieces in totals.items() if all(len(f) for f, _ in pieces)}

    def scaled(self, factor: Pieces, summation: Summation) -> Unsummed:
        """The product with something free of the collected names."""
        return Unsummed({key: [pieces + factor] for key, pieces in self.settled(summation).items()})

    def times(self, other: Unsummed, summation: Summation) -> Unsummed:
        """The product with another."""
        left, right, product = self.settled(summation), other.settled(summation), Unsummed()
        size = COEFFICIENT_OVERHEAD * len(left) * len(right)
        require_within("terms", size, "multiplying out the collected names")
        for a, first in left.items():
            checkpoint()
            for b, second in right.items():
                powers = Counter(dict(a)) + Counter(dict(b))
                product.setdefault(tuple(sorted(powers.items())), []).append(first + second)
        return product

    def power(self, power: int, summation: Summation) -> Unsummed:
        """A power from the 0th on."""
        base = self.settled(summation)
        if not power:
            return Unsummed({(): [[]]})
        if len(base) <= 1:
            exponent_type(power * max((e for key in base for _, e in key), default=0))
            return Unsummed(
                {tuple((i, e * power) for i, e in k): [raised(c, power)] for k, c in base.items()}
            )
        # The result has at least a coefficient for each step, and each step passes over them all.
        require_within("terms", power**2, "multiplying out the collected names")
        result = factor = Unsummed({key: [pieces] for key, pieces in base.items()})
        for _ in range(power - 1):
            result = result.times(factor, summation)
        return result


def split_terms(f: Terms, collected: Sequence[int], others: Sequence[int]) -> Unsummed:
    """A polynomial as one in its `collected` variables, with coefficients in the `others`."""
    monomials, groups = np.unique(f.exponents[:, list(collected)], axis=0, return_inverse=True)
    split = Unsummed()
    for monomial, rows in zip(monomials.tolist(), rows_by_group(groups.ravel()), strict=True):
        checkpoint()
        key = tuple((i, e) for i, e in enumerate(monomial) if e)
        split[key] = [[(f.take(rows).select(others), 1)]]
    return split


def rows_by_group(groups: NDArray[np.intp]) -> list[NDArray[np.intp]]:
    """For each number up to the greatest, the places where it stands, ascending."""
    order, ends = groups.argsort(kind="stable"), np.bincount(groups).cumsum().tolist()
    return [order[begin:end] for begin, end in zip([0, *ends], ends, strict=False)]
