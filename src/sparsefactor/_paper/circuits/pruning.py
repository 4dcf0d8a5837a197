"""From candidates to true divisors, by reconstruction and exact division (Corollary 4.5).

Each divisor belongs to exactly one choice, and the choice of a product is the sum of the choices.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ..._algebra.fields import Element
from ..._algebra.klivans_spielman import guesses
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint, report
from .circuit_list import CandidateList, Choice
from .evaluation import Point
from .gates import Node
from .probe import probes
from .screen import Screen
from .shift import exact_quotient

#: Of a divisor and its cofactor only the sparser is reconstructed. To find which, the bound on
#: terms starts here and grows by this factor.
TERMS_STEP = 8


class Pruner:
    """Finds the divisor behind each true candidate, over the field of the circuits."""

    def __init__(self, candidates: CandidateList) -> None:
        self.candidates, self.f = candidates, candidates.polynomial
        self._probes = probes(self.f)
        self._next_probe()
        self._true = {}
        for g, choice in (self.f**0, (0,) * len(candidates.whole)), (self.f, candidates.whole):
            self._true[choice] = candidates.as_computed(g, choice)
        self._reconstructed: list[Choice] = []

    def divisor(self, choice: Choice, max_terms: int | None = None) -> Terms | None:
        """Exactly what the circuit of a true choice computes; None for a spurious choice.

        With `max_terms`, a divisor that has more terms may also give None.
        """
        known = self._true.get(choice) or self._from_known(choice)
        while known is None:
            try:
                self._search(choice, max_terms)
            except ZeroDivisionError:
                self._next_probe()
            else:
                return self._from_known(choice)
        self._true[choice] = known
        return known

    def _next_probe(self) -> None:
        self._probe = next(self._probes)
        self._screen = Screen(self.candidates, self._probe.ring)

    def _from_known(self, choice: Choice) -> Terms | None:
        """The divisor as a product or cofactor of those already found."""
        for part in self._reconstructed:
            first, second = self._true[part], self._true.get(_minus(choice, part))
            if first and second:
                return first * second
        whole = self._true[self.candidates.whole]
        cofactor = self._true.get(_minus(self.candidates.whole, choice))
        return exact_quotient(whole, cofactor) if whole and cofactor else None

    def _search(self, choice: Choice, max_terms: int | None) -> None:
        """Reconstruct the divisor or its cofactor, unless both are spurious or have more terms."""
        possible = math.prod(d + 1 for d in self.f.degrees)
        most, terms = possible if max_terms is None else min(max_terms, possible), 0
        circuits: dict[Choice, Node] = {}
        while terms < most:
            terms = min(max(terms, 1) * TERMS_STEP, most)
            for side in choice, _minus(self.candidates.whole, choice):
                if side not in circuits:
                    circuit = self.candidates.circuit(side)
                    if circuit is None or not self._screen.passes(circuit):
                        return
                    circuits[side] = circuit
                if g := self._reconstruct(circuits[side], side, terms):
                    self._true[side] = g
                    self._reconstructed.append(side)
                    return

    def _reconstruct(self, circuit: Node, choice: Choice, terms: int) -> Terms | None:
        report("reconstructing", terms)
        ring, names = self._probe.ring, self.candidates.names

        def box(values: Sequence[Element]) -> Element:
            return Point(ring, dict(zip(names, values, strict=True))).value(circuit)

        for guess in guesses(box, ring.target, self.f.degrees, terms):
            g = self._probe.back(guess)
            if g and self.f.divide(g) and (exact := self.candidates.as_computed(g, choice)):
                return exact
        return None


def divisors(f: Terms, max_terms: int | None) -> list[Terms]:
    """The canonical divisors with at most `max_terms` terms that no variable divides, sorted."""
    candidates = CandidateList(f)
    pruner, found = Pruner(candidates), []
    for choice in candidates.choices():
        g = pruner.divisor(choice, max_terms)
        g = g and candidates.tower.lowered(g)
        if g and (max_terms is None or len(g) <= max_terms):
            found.append(g.canonical()[1])
    return sorted(found)


def irreducible_factors(f: Terms) -> Iterator[tuple[Terms, int]]:
    """Each canonical irreducible factor of a nonzero polynomial, with its multiplicity.

    Choices are tried smallest first, so each divisor found is irreducible. So is what remains
    once no choice of up to half its size is true.
    """
    candidates = CandidateList(f)
    for variable, power in enumerate(f.valuations):
        if power:
            yield Terms.variable(f.field, f.nvars, variable), power
    pruner, rest, left, size = Pruner(candidates), f.strip(), candidates.whole, 1
    while 2 * size <= sum(left):
        for choice in _choices_of_size(left, size):
            g = pruner.divisor(choice) if min(_minus(left, choice)) >= 0 else None
            if g := g and candidates.tower.lowered(g):
                multiplicity = 0
                while (quotient := rest.divide(g)) is not None:
                    rest, left, multiplicity = quotient, _minus(left, choice), multiplicity + 1
                yield g.canonical()[1], multiplicity
                if 2 * size > sum(left):
                    break
        size += 1
    if not rest.is_constant:
        yield rest.canonical()[1], 1


def _minus(choice: Choice, part: Choice) -> Choice:
    return tuple(map(int.__sub__, choice, part))


def _choices_of_size(bounds: Choice, size: int, start: int = 0) -> Iterator[Choice]:
    """The choices within the bounds that take `size` factors, none from before `start`."""
    checkpoint()
    if size == 0:
        yield (0,) * len(bounds)
        return
    for first in range(start, len(bounds)):
        for count in range(1, min(bounds[first], size) + 1):
            for rest in _choices_of_size(bounds, size - count, first + 1):
                yield (*rest[:first], count, *rest[first + 1 :])
