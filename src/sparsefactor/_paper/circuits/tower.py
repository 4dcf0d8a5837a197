"""The user's field, and the extensions of it that a circuit's constants may lie in."""

from __future__ import annotations

import itertools
import string
from collections.abc import Iterable
from dataclasses import dataclass

from ..._algebra.fields import Element, Field, FiniteField, finite_field
from ..._algebra.fields.extension import Embedding, extension_degree
from ..._algebra.specialisation import mapped, partly_mapped
from ..._algebra.terms import Terms
from ..._runtime.lazy import lazy


@dataclass(frozen=True)
class Tower:
    """A base field, extended in turn by each of these degrees. Only finite fields are extended."""

    base: Field
    degrees: tuple[int, ...] = ()
    #: The name of the generator of the largest field.
    generator: str = "a"

    @lazy
    def _steps(self) -> list[Embedding]:
        steps, field = [], self.base
        for degree in self.degrees:
            assert isinstance(field, FiniteField)
            steps.append(Embedding(field, degree))
            field = steps[-1].field
        return steps

    @lazy
    def field(self) -> Field:
        """The largest field."""
        if not self.degrees:
            return self.base
        top = self._steps[-1].field
        return finite_field(top.characteristic, top.modulus, self.generator)

    def avoiding(self, names: Iterable[object]) -> Tower:
        """The same tower, with a generator that is none of these names and not the base's."""
        taken = {*names, *self.base.symbols}
        letters = itertools.chain(string.ascii_lowercase, map("a{}".format, itertools.count()))
        free = next(letter for letter in letters if letter not in taken)
        return Tower(self.base, self.degrees, free) if self.degrees else self

    @staticmethod
    def with_elements(base: Field, count: int) -> Tower:
        """The least extension with at least this many elements."""
        degree = extension_degree(base, count) if isinstance(base, FiniteField) else 1
        return Tower(base, (degree,) if degree > 1 else ())

    def up(self, element: Element) -> Element:
        """An element of the base field, in the largest one."""
        if not self.degrees:
            return element
        for step in self._steps:
            element = step.up(element)
        return self.field.from_coordinates(*self._steps[-1].field.coordinates(element))

    def down(self, element: Element) -> Element | None:
        """Undo `up`; None if the element is outside the base field."""
        if self.degrees:
            element = self._steps[-1].field.from_coordinates(*self.field.coordinates(element))
        for step in reversed(self._steps):
            element = step.down(element)
            if element is None:
                break
        return element

    def raised(self, f: Terms) -> Terms:
        """A polynomial over the base field, over the largest one."""
        if not self.degrees:
            return f
        return mapped(f, self.field, self.up)

    def lowered(self, f: Terms) -> Terms | None:
        """Undo `raised`; None if a coefficient is outside the base field."""
        return partly_mapped(f, self.base, self.down) if self.degrees else f
