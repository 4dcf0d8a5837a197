"""How long a guess may go on: about as long as the general paths would take in its place."""

from __future__ import annotations

import math

from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from ..._runtime.limits import current_limits
from ..curves.marks import has_small_characteristic

#: The general paths take as long as handling this many terms, for each term of f and for each cell
#: of its image on a short curve.
WORK_FOR_EACH_TERM = 10
WORK_FOR_EACH_CELL = 10
#: In an extension field, which small characteristic needs too, they take this many times as long.
EXTENSION_FACTOR = 4


class Allowance:
    """The work left for one guess at f, counted in terms that are sorted or looked up."""

    def __init__(self, f: Terms) -> None:
        field, cells = f.field, (min(f.degrees) + 1) * sum(f.degrees)
        self._left: float = WORK_FOR_EACH_TERM * len(f) + WORK_FOR_EACH_CELL * cells
        if field.degree > 1 or has_small_characteristic(field):
            self._left *= EXTENSION_FACTOR * field.degree
        if max(f.degrees) > current_limits().degree:  # then nothing else may succeed
            self._left = math.inf

    def spend(self, terms: int) -> None:
        """Count this work, and raise Exhausted if it is more than was left."""
        checkpoint()
        self._left -= terms
        if self._left < 0:
            raise Exhausted


class Exhausted(Exception):
    """A guess has used up its allowance."""
