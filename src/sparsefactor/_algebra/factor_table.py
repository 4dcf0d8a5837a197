"""The polynomials that one call has met, each kept once, with what is known of their factors."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import flint

from .._runtime.control import checkpoint
from .._runtime.errors import LimitError, Timeout
from .._runtime.lazy import lazy
from .._runtime.limits import MAX_EXPONENT, current_limits
from .coefficient_lists import univariate
from .fields import QQ
from .fields.rationals import BRIEF_DEGREE, factor_integer_polynomial
from .limbs import to_integers
from .line_images import has_line_image, line_image
from .terms import Terms

#: Gives each canonical irreducible factor of a polynomial once, with its multiplicity.
Factoring: TypeAlias = Callable[[Terms], Iterable[tuple[Terms, int]]]

#: Up to this many terms, factoring afresh is quicker than trying the known factors.
QUICK_TO_FACTOR = 24
#: Only so many of the latest factors are tried, which keeps the time for a long table linear.
MOST_TRIED = 128
#: The table starts afresh beyond this many terms, which keeps the memory for a long table flat.
MOST_TERMS_KEPT = 1 << 18
#: What an entry takes apart from its terms, counted in terms.
ENTRY_OVERHEAD = 32


class Entry:
    """A polynomial of two or more terms. Entries are compared by identity, which is quick."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        #: Its factors, once they have been sought. They are irreducible if `is_proved`.
        self.factors: Powers | None = None
        self.is_proved = False

    @lazy
    def image(self) -> Any:
        """Its `line_image`."""
        return line_image(self.terms)

    def __lt__(self, other: Entry) -> bool:
        """The order of `Terms`, which is slow for the same short factors again and again."""
        if self._sort_key and other._sort_key:
            return self._sort_key < other._sort_key
        return self.terms < other.terms

    @lazy
    def _sort_key(self) -> tuple[Any, ...]:
        f = self.terms
        if len(f) > QUICK_TO_FACTOR or f.field.degree > 1:
            return ()
        negated = ([-e for e in monomial] for monomial in f.monomials())
        return f.total_degree, len(f), *zip(negated, to_integers(f.limbs), strict=True)


#: A product of entries with nonzero powers.
Powers: TypeAlias = dict[Entry, int]


class FactorTable:
    """Entries over one field, in the same variables. It changes the time, never an answer.

    Without `factoring`, an entry is only divided by the others.
    """

    def __init__(self, factoring: Factoring | None) -> None:
        self._factoring = factoring
        self._entries: dict[Terms, Entry] = {}
        #: The factors to try, with the last one that was of use at the end.
        self._divisors: dict[Entry, None] = {}
        self._in_one_variable: dict[tuple[int, ...], Entry] = {}
        self._terms_kept = 0

    def entry(self, f: Terms) -> Entry:
        """The entry of a canonical polynomial that no variable divides."""
        entry = self._entries.get(f)
        if entry is None:
            if self._terms_kept > MOST_TERMS_KEPT and len(f) <= MOST_TERMS_KEPT:
                self._entries = {g.terms: g for g in self._divisors}
                self._in_one_variable = {}
                self._terms_kept = 0
            entry = self._entries[f] = Entry(f)
            self._terms_kept += len(f) + ENTRY_OVERHEAD
        return entry

    def irreducible_among(self, polynomials: Iterable[Terms]) -> frozenset[Terms]:
        """Those that are canonical and already proved irreducible."""
        entries = filter(None, map(self._entries.get, polynomials if self._entries else ()))
        return frozenset(g.terms for g in entries if g.is_proved and g.factors == {g: 1})

    def denominator_factors(self, entry: Entry) -> Powers:
        """Factors whose product is the entry: irreducible ones, unless it is too hard.

        At a very high degree they could not be cancelled, and may be far longer than the entry.
        """
        if entry.factors is None and has_line_image(entry.terms):
            try:
                self.factor(entry, is_denominator=True)
            except Timeout:
                raise
            except LimitError:
                entry.factors = {entry: 1}
        return entry.factors or {entry: 1}

    def factor(self, entry: Entry, *, is_denominator: bool) -> Powers:
        """The factors of the entry. Those of one denominator are tried on the next."""
        if entry.factors is None or not entry.is_proved:
            if self._factoring and _suits_flint(entry.terms):
                entry.factors = self._factors_in_one_variable(entry.terms)
            else:
                entry.factors = self._factors_by_trial(entry, is_denominator)
            entry.is_proved = bool(self._factoring)
        for g in entry.factors if is_denominator else ():
            self._divisors.pop(g, None)
            self._divisors[g] = None
            if len(self._divisors) > MOST_TRIED:
                del self._divisors[next(iter(self._divisors))]
        return entry.factors

    def _factors_by_trial(self, entry: Entry, is_denominator: bool) -> Powers:
        rest, factors = entry, dict[Entry, int]()
        if is_denominator and (len(entry.terms) > QUICK_TO_FACTOR or not self._factoring):
            rest, factors = divided_out(entry, dict.fromkeys(self._divisors, MAX_EXPONENT))
        if not rest.terms.is_constant:
            found = self._factoring(rest.terms) if self._factoring else [(rest.terms, 1)]
            for f, multiplicity in found:
                g = self._factor_entry(f)
                factors[g] = factors.get(g, 0) + multiplicity
        return factors

    def _factors_in_one_variable(self, f: Terms) -> Powers:
        """These have many short factors, and nearly all are known by their coefficients."""
        degree = max(f.degrees)
        variable, coefficients = f.degrees.index(degree), [0] * (degree + 1)
        for power, c in zip(f.exponents[:, variable].tolist(), to_integers(f.limbs), strict=True):
            coefficients[power] = c
        factors: Powers = {}
        for listed, multiplicity in factor_integer_polynomial(flint.fmpz_poly(coefficients)):
            g = self._in_one_variable.get(key := (variable, *listed))
            if g is None:
                u = univariate(QQ, map(flint.fmpq, listed)).embed([variable], f.nvars)
                g = self._in_one_variable[key] = self._factor_entry(u)
            factors[g] = multiplicity
        return factors

    def _factor_entry(self, f: Terms) -> Entry:
        g = self.entry(f)
        g.factors, g.is_proved = {g: 1}, bool(self._factoring)
        return g


def _suits_flint(f: Terms) -> bool:
    """Whether f is over QQ in one variable, and FLINT is sure to factor it in moments."""
    degree = max(f.degrees)
    is_low = degree <= min(BRIEF_DEGREE, current_limits().degree)
    return is_low and degree == sum(f.degrees) and f.field == QQ


def divided_out(f: Entry, divisors: Powers) -> tuple[Entry, Powers]:
    """Divide by each divisor as often as it goes, up to its power: the rest, and what went.

    At a degree too high for an image, a quotient may be far longer than f, so nothing is tried.
    """
    found: Powers = {}
    if not divisors or (image := f.image) is None:
        return f, found
    rest = f.terms
    for g, most in divisors.items():
        if g.image is None or g.image.is_zero():
            continue
        for _ in range(most):
            smaller, remainder = divmod(image, g.image)
            if not remainder.is_zero():
                break
            checkpoint()
            if (quotient := rest.divide(g.terms)) is None:
                break
            rest, image, found[g] = quotient, smaller, found.get(g, 0) + 1
    return Entry(rest) if found else f, found
