"""`divisors`: the products of the irreducible factors, one degree at a time."""

from __future__ import annotations

import functools
import heapq
import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from .._algebra.expression import Expression
from .._algebra.terms import Terms
from .._runtime.control import Progress, checkpoint, require_integer, supervised
from .._runtime.errors import InputError
from .._runtime.pickling import public
from .._types.poly import Poly, PolyLike, as_expression, as_poly
from .factor import check_method, factor
from .low_degree import low_degree_factors, nonzero


@public
def divisors(
    f: PolyLike,
    max_terms: int | None = None,
    max_degree: int | None = None,
    *,
    total: bool = False,
    field: str | None = None,
    variables: Iterable[Any] | None = None,
    method: str = "auto",
    timeout: float | None = None,
    progress: Progress = None,
) -> Iterator[Poly]:
    """Each divisor that no variable divides, once up to a scalar, starting with 1.

    The call factors f. The divisors are multiplied out as they are asked for, normalised and
    ordered like the factors of `factor`, whose other arguments these are.

    Args:
        max_terms: Keep the divisors with at most this many terms.
        max_degree: Keep those of at most this degree in each variable. f may then have any degree.
        total: `max_degree` bounds the total degree instead.
        timeout: Counts the call and all steps of the iterator, but not the time between them.

    Examples:
        >>> list(divisors("x^6 - 1", max_terms=2))
        [1, x - 1, x + 1, x^2 - 1, x^3 - 1, x^3 + 1, x^6 - 1]
    """
    check_method(method)
    if max_terms is not None:
        max_terms = require_integer("max_terms", max_terms, least=1)
    if max_degree is not None:
        max_degree = require_integer("max_degree", max_degree)
    elif total:
        raise InputError("total needs max_degree")
    start = time.monotonic()
    with supervised(timeout, progress):
        expression = as_expression(f, field, variables)
        if any(power < 0 for _, power in expression.pieces):
            expression = as_expression(as_poly(expression))
        for piece, _ in expression.pieces:
            nonzero(piece)
        listed = _listed(expression, max_terms, max_degree, total, method)
    left = None if timeout is None else timeout - (time.monotonic() - start)
    return (Poly._wrap(g, expression.variables) for g in _within_time(listed, left))


def _listed(
    f: Expression, max_terms: int | None, max_degree: int | None, total: bool, method: str
) -> Iterator[Terms]:
    def fits(left: Terms, right: Terms) -> bool:
        """Whether the degree of the product is wanted."""
        if max_degree is None:
            return True
        if total:
            return left.total_degree + right.total_degree <= max_degree
        return all(a + b <= max_degree for a, b in zip(left.degrees, right.degrees, strict=True))

    one = Terms.constant(f.field, len(f.variables), f.field.one)
    if method == "circuits":
        from .._paper import circuits

        pruned = circuits.divisors(as_poly(f)._terms, max_terms)
        return iter(sorted(g for g in pruned if fits(one, g)))
    if max_degree is None or method != "auto":
        factors = factor(f, method=method).factors
    else:
        factors = low_degree_factors(f, max_degree, total)
    return _products(one, [(g._terms, e) for g, e in factors if len(g) > 1], max_terms, fits)


def _products(
    one: Terms,
    factors: list[tuple[Terms, int]],
    max_terms: int | None,
    fits: Callable[[Terms, Terms], bool],
) -> Iterator[Terms]:
    """The wanted products in order. Each arises once, from its factors in the order of the list."""
    groups = _groups([g for g, _ in factors])
    order = sorted(range(len(factors)), key=groups.__getitem__)
    factors, groups = [factors[i] for i in order], sorted(groups)
    # By total degree: a product, the index of a further factor, and the power that this reaches.
    waiting: dict[int, list[tuple[Terms, int, int]]] = {}
    degrees: list[int] = []
    level = [(one, 0, 0)]
    while True:
        wanted = (g for g, _, _ in level if max_terms is None or len(g) <= max_terms)
        yield from sorted(wanted, key=functools.cmp_to_key(_compare))
        for product, last, power in level:
            checkpoint()
            # Terms can cancel in a product, except between factors without a common variable.
            full = max_terms is not None and 2 * len(product) > max_terms
            for index, (g, most) in enumerate(factors[last:], last):
                if full and groups[index] != groups[last]:
                    break
                reached = power + 1 if index == last else 1
                if reached <= most and fits(product, g):
                    degree = product.total_degree + g.total_degree
                    if degree not in waiting:
                        heapq.heappush(degrees, degree)
                    waiting.setdefault(degree, []).append((product, index, reached))
        if not degrees:
            return
        level = []
        for product, index, power in waiting.pop(heapq.heappop(degrees)):
            checkpoint()
            level.append((product * factors[index][0], index, power))


def _compare(left: Terms, right: Terms) -> int:
    checkpoint()  # Sorting the divisors of one degree can take longer than multiplying them.
    return -1 if left < right else 1


def _groups(factors: list[Terms]) -> list[int]:
    """A number for each factor, the same for any two that common variables connect."""
    owner: dict[int, int] = {}
    for number, g in enumerate(factors):
        used = [variable for variable, degree in enumerate(g.degrees) if degree]
        joined = {owner[variable] for variable in used if variable in owner}
        owner |= dict.fromkeys([*used, *(v for v in owner if owner[v] in joined)], number)
    return [owner[next(v for v, degree in enumerate(g.degrees) if degree)] for g in factors]


def _within_time(items: Iterator[Terms], seconds: float | None) -> Iterator[Terms]:
    while True:
        start = time.monotonic()
        with supervised(None if seconds is None else max(seconds, 0)):
            item = next(items, None)
        if item is None:
            return
        if seconds is not None:
            seconds -= time.monotonic() - start
        yield item
