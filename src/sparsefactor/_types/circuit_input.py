"""A circuit as an input to factor."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .._algebra.expression import Expression
from .._algebra.fields import AUTO, Field
from .._algebra.formula import Formula, arranged, relabelled
from .._algebra.terms import Terms
from .._io.conversion import in_field
from .._paper.circuits import lowering
from .._paper.circuits.as_formula import formula_root
from .._paper.circuits.gates import Lazy, Node
from .._paper.circuits.tower import Tower
from .._runtime.errors import LimitError, Timeout
from .inputs import as_expression
from .poly import Poly

#: A million wires take a few seconds to build, and about 200 MB.
MOST_LOWERED_WIRES = 10**6


def circuit_input(
    root: Node,
    tower: Tower,
    names: Sequence[str],
    to_poly: Callable[[], Poly],
    field: Field | None,
    variables: Sequence[str] | None,
) -> Expression | Formula:
    """The gates of a circuit, in this field and these variables if they are given.

    Lazy nodes stand for very many gates, and constants may lie outside the user's field only to
    interpolate with. A circuit with either is multiplied out, if the limits allow.
    """
    if tower.degrees or any(isinstance(node, Lazy) for node in root.order):
        try:
            return as_expression(to_poly(), field, variables)
        except LimitError as refusal:
            if isinstance(refusal, Timeout) or tower.degrees or not _can_lower(root, tower.field):
                raise
        root = lowering.lower(root, tower.field, lambda element: element)
    gates = formula_root(tower.field, root, names)
    target = tower.field if field is None or field is AUTO else field
    if target != tower.field:

        def image(f: Terms) -> Terms:
            return in_field(Expression(f.field, tuple(names), ((f, 1),)), target).pieces[0][0]

        gates = relabelled(gates, image, ())
    return arranged(
        target, [name for name in names if name not in target.symbols], gates, variables
    )


def _can_lower(root: Node, field: Field) -> bool:
    measures = lowering.measure(root)
    enough_elements = not Tower.with_elements(field, measures.elements).degrees
    return measures.size <= MOST_LOWERED_WIRES and enough_elements
