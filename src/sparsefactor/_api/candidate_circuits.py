"""`candidate_circuits`: the paper's Theorem 1."""

from __future__ import annotations

import html
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from .._algebra.coefficient_lists import univariate
from .._algebra.terms import Terms
from .._paper.circuits import circuit_list
from .._paper.circuits.pruning import Pruner
from .._paper.circuits.tower import Tower
from .._runtime.control import Progress, supervised
from .._runtime.errors import InputError
from .._runtime.lazy import lazy
from .._runtime.pickling import public, stored
from .._types.circuit import Circuit, evaluate_together, public_value
from .._types.parameters import refuse_parameters
from .._types.poly import Poly, PolyLike, Scalar, as_poly

#: A notebook shows this many rows of a longer list.
ROWS_SHOWN = 32


@public
def candidate_circuits(
    f: PolyLike,
    *,
    field: str | None = None,
    variables: Iterable[Any] | None = None,
    timeout: float | None = None,
    progress: Progress = None,
) -> Candidates:
    """A short list of constant-depth circuits that holds every divisor of f.

    If f has s terms and degree at most d in each variable, there are at most s^d circuits. Each
    divisor that no variable divides is computed by one of them, up to a constant factor. The
    others are spurious. These are Algorithms 1 and 2 of Bhattacharjee, Kothary, Rai and Saraf.

    Raises:
        InputError: f is zero, or the characteristic is positive and at most d.
        LimitError: A limit or the time-out was reached.

    Examples:
        >>> found = candidate_circuits("x*y^2 - x^2")
        >>> found.monomial, [c.to_poly() for c in found.circuits]
        (x, [1, 1/2*x + y + 1/2, -1/2*x + y - 1/2, -x + y^2])
        >>> found.classify()
        (1, None, None, x - y^2)
    """
    with supervised(timeout, progress):
        poly = as_poly(f, field, variables)
        refuse_parameters(poly._terms.field, "candidate_circuits")
        if not len(poly):
            raise InputError("every polynomial divides 0, so it has no list of candidates")
        return Candidates(poly)


@stored
@dataclass(frozen=True)
class Level:
    """One level of the recursion."""

    #: The polynomial, with its monomial removed.
    polynomial: Poly
    #: The variable that is lifted.
    pivot: str
    #: Whether `end` is the constant coefficient in the pivot, not the leading one.
    trailing: bool
    #: The sparser end coefficient, on which the next level works.
    end: Poly
    #: The irreducible factors of the normalised polynomial at the point, with multiplicities.
    factors: tuple[tuple[Poly, int], ...]
    #: The total degree up to which they are lifted.
    precision: int


@public
class Candidates:
    """The result of `candidate_circuits`.

    Attributes:
        monomial: The largest monomial that divides the input.
        circuits: The candidates, without division. The first computes 1.
        field: The field of their constants: the input's, or an extension if that was too small.
        point: The Hensel-ready point around which every level is lifted.
        levels: The recursion, from the input down.
    """

    def __init__(self, f: Poly) -> None:
        self._input = f
        self._list = built = circuit_list.CandidateList(f._terms, f.variables)
        self._tower: Tower = built.tower
        one = Terms.constant(built.tower.base, len(f.variables), built.tower.base.one)
        self.monomial = Poly._wrap(one.shift(f._terms.valuations), f.variables)
        self.field: str = built.field.name
        self.point: Mapping[str, Scalar] = {
            name: public_value(built.tower, built.centre[name]) for name in f.variables
        }
        self.levels = tuple(map(self._public_level, built.levels))
        nodes = {c: node for c in built.choices() if (node := built.circuit(c)) is not None}
        self._choices = list(nodes)
        self.circuits = tuple(
            Circuit._wrap(node, built.tower, f.variables, partial(self._divisor, choice))
            for choice, node in nodes.items()
        )

    def _public_level(self, level: circuit_list.Level) -> Level:
        end, names = level.step.end, self._input.variables
        pivot = names[end.pivot]
        factors = [(univariate(level.field, q), e) for q, e in level.factors]
        return Level(
            polynomial=self._poly(level.step.polynomial, names),
            pivot=pivot,
            trailing=end.trailing,
            end=self._poly(end.coefficient, names),
            factors=tuple((self._poly(q, [pivot]), e) for q, e in factors),
            precision=level.degree,
        )

    def _poly(self, f: Terms, variables: Sequence[str]) -> Poly:
        return Poly._wrap(self._tower.lowered(f) or f, variables)

    @lazy
    def padded(self) -> tuple[Circuit, ...]:
        """Algorithm 1's list: circuits with division, holding each divisor times a monomial."""
        nodes = map(self._list.padded, self._list.choices())
        return tuple(Circuit._wrap(node, self._tower, self._input.variables) for node in nodes)

    def evaluate(self, point: Mapping[Any, Any], *, timeout: float | None = None) -> list[Scalar]:
        """The value of every circuit at a point, with their shared nodes computed once."""
        return evaluate_together(self.circuits, point, timeout)

    def classify(
        self, *, timeout: float | None = None, progress: Progress = None
    ) -> tuple[Poly | None, ...]:
        """For each circuit, the divisor that it stands for in canonical form, or None if spurious.

        Every divisor occurs exactly once. Each is reconstructed and checked by exact division.
        """
        with supervised(timeout, progress):
            found = (g and self._tower.lowered(g) for g in map(self._divisor, self._choices))
            names = self._input.variables
            return tuple(None if g is None else Poly._wrap(g.canonical()[1], names) for g in found)

    @lazy
    def _pruner(self) -> Pruner:
        return Pruner(self._list)

    def _divisor(self, choice: circuit_list.Choice) -> Terms | None:
        return self._pruner.divisor(choice)

    def __reduce__(self) -> tuple[Any, ...]:
        return candidate_circuits, (self._input,)

    def __repr__(self) -> str:
        contents = f"{len(self.circuits)} circuits, monomial {self.monomial!r}"
        return f"<Candidates over {self.field}: {contents}>"

    def _repr_html_(self) -> str:
        shown = enumerate(self.circuits[:ROWS_SHOWN])
        rows = [f"<tr><td>{i}</td><td>{c.size:,}</td><td>{c.depth}</td></tr>" for i, c in shown]
        if len(self.circuits) > ROWS_SHOWN:
            rows.append(f'<tr><td colspan="3">and {len(self.circuits) - ROWS_SHOWN} more</td></tr>')
        head = "<tr><th>circuit</th><th>size</th><th>depth</th></tr>"
        caption = html.escape(repr(self)[1:-1])
        return f"<table><caption>{caption}</caption>{head}{''.join(rows)}</table>"
