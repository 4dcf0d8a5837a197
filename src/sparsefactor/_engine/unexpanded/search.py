"""The main loop for a program: sketch its factors at a base point, then find the smallest."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..._algebra.fields import Field, FiniteField
from ..._algebra.terms import Terms
from ..._runtime.control import report
from ..._runtime.limits import current_limits
from ..curves.hensel import Seed
from ..curves.schedule import Unlucky
from ..factorer import Factorer
from .program_point import ProgramPoint
from .progression import FieldTooSmall
from .sketches import Sketch
from .spot_checks import SpotChecks

#: A finite field is extended to this order at first, and to twice that at every other base point.
LEAST_ORDER = 2**12
#: The kernel has tables up to this order, and a high degree alone takes no extension beyond them.
KERNEL_TABLE_ORDER = 2**18
#: Curves lengthen by steps, so a field that proves too small is left this far behind.
ROOM_TO_GROW = 6
#: An irreducible sum that is too large to multiply out may still be short, if its terms cancel.
#: That hope ends at an image with this many cells.
HOPEFUL_CELLS = 2**18
#: An irreducible input nearly always shows it at one of the first so many base points.
POINTS_FOR_A_WHOLE = 3


@dataclass(frozen=True)
class DegreeBound:
    """The greatest degree of the factors that are wanted: in each variable, or in `total`."""

    degree: int
    total: bool

    def admits(self, g: Terms) -> bool:
        """Whether g is wanted."""
        return (g.total_degree if self.total else max(g.degrees)) <= self.degree


class Search:
    """The irreducible factors of a program that is not zero, or those within a bound.

    Each candidate goes to `factorer`, which proves its factors irreducible, and each of those is
    kept only if the spot checks find that it divides. So nothing else needs to be lucky.
    """

    def __init__(self, checks: SpotChecks, factorer: Factorer, bound: DegreeBound | None) -> None:
        assert checks.shape
        self._program, self._checks, self._shape = checks.program, checks, checks.shape
        self._factorer, self._bound = factorer, bound
        self._found: dict[Terms, int] = {}
        #: For each variable, the degree that the factors found do not account for.
        self._left = self._shape.spans
        # Two roots of an image meet with a chance of about its degree squared over the order.
        ample = self._shape.highs[-1] ** 2 * 64
        self._order = max(LEAST_ORDER, min(ample, _largest_tabulated(self._program.field)))
        self._unlucky = False

    def factors(self, likely: Iterable[Terms]) -> Iterator[tuple[Terms, int]]:
        """Each factor once, with its multiplicity. The `likely` irreducibles are tried first."""
        field, nvars = self._program.field, self._program.nvars
        for variable, power in enumerate(self._shape.lows[:-1]):
            if power:
                yield Terms.variable(field, nvars, variable), power
        for g in likely:
            if len(g) > 1 and all(map(int.__le__, g.degrees, self._left)):
                yield from self._keep(g)
        for point in self._points():
            for sketch, seed in sorted(self._sketches(point), key=lambda pair: pair[0].box):
                with self._forgiving():
                    yield from self._recover(point, sketch, seed)
            if self._bound and not self._unlucky:
                return

    def is_irreducible(self) -> bool:
        """Whether it is. One simple seed that moves as the whole does spares finding its terms."""
        if any(self._shape.lows[:-1]) or not any(self._left):
            return self._shape.highs[-1] == 1
        for point in itertools.islice(self._points(), POINTS_FOR_A_WHOLE):
            if any(point.is_whole(sketch) for sketch, _ in self._sketches(point)):
                return True
        return next(self.factors(()))[0].total_degree == self._shape.highs[-1]

    def _points(self) -> Iterator[ProgramPoint]:
        for number in itertools.count():
            if not any(self._left):
                return
            report("base point", len(self._program.owners))
            self._unlucky = False
            self._order = max(self._order, LEAST_ORDER << number // 2)
            yield ProgramPoint(self._program, self._shape, number, self._order)

    @contextlib.contextmanager
    def _forgiving(self) -> Iterator[None]:
        """Bad luck with one pivot or seed leaves the others worth trying."""
        try:
            yield
        except Unlucky as cause:
            self._unlucky = True
            if isinstance(cause, FieldTooSmall):
                self._order = max(self._order, ROOM_TO_GROW * cause.nodes)

    def _sketches(self, point: ProgramPoint) -> list[tuple[Sketch, Seed]]:
        """The factors that are yet to be found, each under the first pivot that it has."""
        left, bound, sketches = list(self._left), self._bound, []
        pivots = sorted(range(len(left)), key=self._shape.spans.__getitem__)
        for place, pivot in enumerate(pivots):
            if left[pivot] <= 0:
                continue
            with self._forgiving():
                for sketch, seed in point.sketches(pivot, list(self._found.items()), bool(bound)):
                    with self._forgiving():
                        # The seed of a p-th power is lifted as that power.
                        if bound and sketch.exceeds(bound.degree * seed.stride, bound.total):
                            continue
                        if sketch.has_any(pivots[:place]):
                            continue
                        for i, degree in zip(sketch.source.variables, sketch.degrees, strict=True):
                            left[i] -= degree * seed.copies
                        sketches.append((sketch, seed))
        return sketches

    def _recover(
        self, point: ProgramPoint, sketch: Sketch, seed: Seed
    ) -> Iterator[tuple[Terms, int]]:
        # A conjugate of the factor, or another part of its seed, may have found it already.
        if any(point.explains(g, sketch) for g in self._found):
            return
        if (
            point.is_whole(sketch)
            and sketch.box > current_limits().terms
            and not self._program.has_determinant
        ):
            sketch.source.give_up_at(HOPEFUL_CELLS)
        for candidate in point.candidates(sketch, seed):
            if not candidate.is_constant and (count := self._checks.multiplicity(candidate)):
                factors = [g for g, _ in self._factorer(candidate)]
                for g in factors:
                    yield from self._keep(g, count if g == candidate else None)
                if any(point.explains(g, sketch) for g in factors):
                    return
                break
        raise Unlucky

    def _keep(self, g: Terms, count: int | None = None) -> Iterator[tuple[Terms, int]]:
        """Record an irreducible polynomial, and give it with its multiplicity, if it is new."""
        if g not in self._found and (count := count or self._checks.multiplicity(g)):
            self._found[g] = count
            self._left = [left - count * d for left, d in zip(self._left, g.degrees, strict=True)]
            yield g, count


def _largest_tabulated(field: Field) -> int:
    """The order of the largest extension that has tables, or else of the field itself."""
    if not isinstance(field, FiniteField):
        return KERNEL_TABLE_ORDER
    order = field.order
    while order * field.order <= KERNEL_TABLE_ORDER:
        order *= field.order
    return order
