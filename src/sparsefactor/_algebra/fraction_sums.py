"""Add fractions over their least common denominator, which stays factored.

docs/methods/fractions.md explains the order of the additions.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from operator import add, sub
from typing import NamedTuple, TypeVar

from .._runtime.control import checkpoint
from .._runtime.limits import require_within
from .expansion import Pieces, add_polynomials, multiplied
from .factor_table import Entry, FactorTable, Powers, divided_out
from .fields import Element, Field
from .fields.elements import element_power
from .sizes import refuse_hopeless_product
from .terms import Monomial, Terms, exponent_type

#: Longer pieces are seldom repeated, and would be kept alive for nothing.
LONGEST_REMEMBERED = 256
#: So many pieces and sums are remembered at a time.
MOST_REMEMBERED = 1 << 14
#: More partial sums than this are added in pairs, so that none is multiplied too often.
LONGEST_CHAIN = 32

Result = TypeVar("Result")
_variable = lru_cache(maxsize=256)(Terms.variable)


class Product(NamedTuple):
    """A nonzero scale, times a monomial whose exponents may be negative, times powers."""

    scale: Element
    monomial: Monomial
    powers: Powers


class _Recent(dict[object, tuple[Result, list[Terms]]]):
    """Short results, keyed by the identity of polynomials, which are kept alive beside them."""

    def keep(self, key: object, result: Result, polynomials: list[Terms]) -> None:
        if sum(map(len, polynomials)) <= LONGEST_REMEMBERED:
            if len(self) >= MOST_REMEMBERED:
                self.clear()
            self[key] = result, polynomials


def _identity(pieces: Pieces) -> object:
    return tuple([(id(f), power) for f, power in pieces])


class Summation:
    """Adds products of pieces. Keep one for a whole input, so that nothing is worked out twice."""

    def __init__(self, field: Field, nvars: int, table: FactorTable) -> None:
        self.field, self.nvars, self.table = field, nvars, table
        self._origin = (0,) * nvars
        self._pieces: _Recent[Product] = _Recent()
        self._products: _Recent[Terms] = _Recent()
        self._sums: _Recent[Pieces] = _Recent()

    @property
    def zero(self) -> Pieces:
        """The empty sum."""
        return [(Terms.constant(self.field, self.nvars, self.field.zero), 1)]

    def variable(self, index: int) -> Terms:
        """One of the variables."""
        return _variable(self.field, self.nvars, index)

    def add(self, summands: Sequence[Pieces]) -> Pieces:
        """The sum of one or more products. No known factor of its denominator cancels."""
        key = tuple(map(_identity, summands)) if len(summands) <= LONGEST_REMEMBERED else None
        if known := self._sums.get(key):
            return list(known[0])
        if all(power > 0 for pieces in summands for _, power in pieces):
            total = [(Terms.sum(list(map(self._multiplied, summands))), 1)]
        else:
            products = list(filter(None, map(self.product, summands)))
            _refuse_hopeless_sum(products)
            total = self._as_pieces(self._total(products))
        if key:
            self._sums.keep(key, total, [f for pieces in (total, *summands) for f, _ in pieces])
        return list(total)

    def _multiplied(self, pieces: Pieces) -> Terms:
        if len(pieces) == 1 and pieces[0][1] == 1:
            return pieces[0][0]
        if known := self._products.get(key := _identity(pieces)):
            return known[0]
        product = multiplied(self.field, self.nvars, pieces)
        self._products.keep(key, product, [product, *(f for f, _ in pieces)])
        return product

    def product(self, pieces: Pieces) -> Product | None:
        """The product, with its denominator factored; None if it is zero."""
        checkpoint()
        scale, monomial, powers = self.field.one, self._origin, dict[Entry, int]()
        for f, power in pieces:
            if known := self._pieces.get((id(f), power)):
                piece = known[0]
            elif len(f):
                piece = self._piece(f, power)
            else:
                return None
            if piece.scale is not self.field.one:
                scale = scale * piece.scale
            if piece.monomial is not self._origin:
                monomial = tuple(map(add, monomial, piece.monomial))
            for g, e in piece.powers.items():
                if total := powers.pop(g, 0) + e:
                    powers[g] = total
        return Product(scale, monomial, powers)

    def _piece(self, f: Terms, power: int) -> Product:
        powers: Powers = {}
        if len(f) == 1:
            unit = f.leading_coefficient
        else:
            unit, canonical = f.strip().canonical()
            entry = self.table.entry(canonical)
            factors = self.table.denominator_factors(entry) if power < 0 else entry.factors
            powers = {g: e * power for g, e in (factors or {entry: 1}).items()}
        piece = Product(
            self.field.one if unit == 1 else element_power(self.field, unit, power),
            tuple([e * power for e in f.valuations]) if any(f.valuations) else self._origin,
            powers,
        )
        self._pieces.keep((id(f), power), piece, [f])
        return piece

    def _as_pieces(self, product: Product | None) -> Pieces:
        field, nvars = self.field, self.nvars
        if product is None:
            return self.zero
        exponent_type(max(map(abs, [0, *product.monomial, *product.powers.values()])))
        above = tuple([max(e, 0) for e in product.monomial])
        return [
            (Terms.from_dict(field, nvars, {above: product.scale}), 1),
            *((g.terms, e) for g, e in product.powers.items()),
            *((self.variable(i), e) for i, e in enumerate(product.monomial) if e < 0),
        ]

    def _total(self, products: Sequence[Product]) -> Product | None:
        """Add all that share the rarest pole, then the next, so that poles cancel early."""
        if len(products) <= 2:
            return self._over_one_denominator(products)
        poles = Counter([pole for p in products for pole in p.powers.items() if pole[1] < 0])
        counts: dict[Entry, int] = {}
        for (g, _), count in poles.items():
            if count < len(products):
                counts[g] = counts.get(g, 0) + count
        if not counts:
            return self._over_one_denominator(products)
        order = sorted(counts, key=counts.__getitem__)
        rank = {g: i for i, g in enumerate(order)}
        last = len(order), 0

        def rarest_pole(p: Product) -> tuple[int, int]:
            return min([(rank[g], e) for g, e in p.powers.items() if e < 0 and g in rank] or [last])

        groups: dict[tuple[int, int], list[Product]] = {}
        for p in products:
            groups.setdefault(rarest_pole(p), []).append(p)
        waiting, finished = sorted(groups), []
        while waiting:
            pole = heapq.heappop(waiting)
            group = groups.pop(pole)
            if len(group) > LONGEST_CHAIN and 8 * len(group) > 7 * len(products):
                # Peeling off a few at a time would take quadratic time, and a deep recursion.
                halves = group[: len(group) // 2], group[len(group) // 2 :]
                group = list(filter(None, map(self._total, halves)))
            total = self._total(group)
            if total is None:
                continue
            if (next_pole := rarest_pole(total)) <= pole:
                finished.append(total)
                continue
            if next_pole not in groups:
                heapq.heappush(waiting, next_pole)
            groups.setdefault(next_pole, []).append(total)
        return self._chain(finished)

    def _chain(self, products: list[Product]) -> Product | None:
        """Add from the last to the first, so that rare poles are multiplied in late."""
        while len(products) > LONGEST_CHAIN:
            pairs = (products[i : i + 2] for i in range(0, len(products), 2))
            products = list(filter(None, map(self._over_one_denominator, pairs)))
        total = None
        for p in reversed(products):
            total = self._over_one_denominator([total, p]) if total else p
        return total

    def _over_one_denominator(self, products: Sequence[Product]) -> Product | None:
        """Take out what is common, multiply out the rest, add, and cancel."""
        if len(products) < 2:
            return products[0] if products else None
        checkpoint()
        monomial = tuple(map(min, *(p.monomial for p in products)))
        common, cancellable = _common_powers(products)
        alike: dict[frozenset[tuple[Entry, int]], tuple[Powers, dict[Monomial, Element]]] = {}
        for p in products:
            _, terms = alike.setdefault(frozenset(p.powers.items()), (p.powers, {}))
            m = tuple(map(sub, p.monomial, monomial))
            terms[m] = terms[m] + p.scale if m in terms else p.scale
        parts = []
        for own, terms in alike.values():
            lacking = ((g.terms, own.get(g, 0) - common.get(g, 0)) for g in own | common)
            pieces = [(Terms.from_dict(self.field, self.nvars, terms), 1)]
            parts.append(pieces + [piece for piece in lacking if piece[1]])
        numerator = add_polynomials(self.field, self.nvars, parts)
        if not len(numerator):
            return None

        rest, cancelled = divided_out(Entry(numerator), cancellable if len(numerator) > 1 else {})
        for g, e in cancelled.items():
            if power := common.pop(g) + e:
                common[g] = power
        if len(rest.terms) > 1:
            return Product(self.field.one, monomial, common | {rest: 1})
        monomial = tuple(map(add, monomial, rest.terms.degrees))
        return Product(rest.terms.leading_coefficient, monomial, common)


def _common_powers(products: Sequence[Product]) -> tuple[Powers, Powers]:
    """The least power of each entry, and the part of that denominator which might cancel."""
    occurrences: dict[Entry, list[int]] = {}
    for p in products:
        for g, e in p.powers.items():
            occurrences.setdefault(g, []).append(e)
    common: Powers = {}
    cancellable: Powers = {}
    for g, powers in occurrences.items():
        least = min(powers)
        if least < 0 or len(powers) == len(products):
            common[g] = least
        # Unless two summands have the highest power of a pole, it cannot cancel.
        if least < 0 and powers.count(least) > 1:
            cancellable[g] = -least
    return common, cancellable


def _refuse_hopeless_sum(products: Sequence[Product]) -> None:
    """A pole that only one summand has will stay, and each of the others is multiplied by it."""
    if len(products) < 3:
        return
    counts = Counter([g for p in products for g, e in p.powers.items() if e < 0])
    staying = [
        (g.terms, -e) for p in products[1:] for g, e in p.powers.items() if e < 0 and counts[g] == 1
    ]
    require_within("terms", len(staying) ** 2, f"bringing {len(staying)} denominators together")
    if staying:
        refuse_hopeless_product(staying)
