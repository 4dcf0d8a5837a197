"""A formula as a product of pieces, each multiplied out if that is cheap, and their factors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._algebra.expression import Expression
from ..._algebra.fields import Element
from ..._algebra.fields.elements import element_power
from ..._algebra.formula import Formula, Gate, Node
from ..._algebra.terms import Terms
from ..dispatch import irreducible_factors
from ..factorer import Factorer
from ..low_degree_search import low_degree_factors
from .factored import Factored
from .multiplying import Multiplier
from .splitting import Splitter


class FormulaPieces:
    """The formula is `unit` times the `powers`, and is zero only if the unit is.

    A piece is a polynomial, or a gate that is too large to multiply out. With `exactly` there
    are no gates, whatever that costs.
    """

    def __init__(self, formula: Formula, factorer: Factorer, exactly: bool = False) -> None:
        self._formula, self._factorer, self._exactly = formula, factorer, exactly
        self._factored: dict[Node, Factored] = {}
        #: Whether anything so far rests on a check at points.
        self.used_points = False
        field = formula.field
        split = Splitter(field, len(formula.names), self._completely).split(formula.root)
        parts = [(self._settled(node), power) for node, power in split.powers.items()]
        whole = Factored.product(field, [(Factored(field, split.unit, {}), 1), *parts])
        self.unit = whole.unit
        self.powers = list(whole.powers.items())

    def visible(self, f: Terms) -> Terms:
        """A piece or factor without the columns of the eliminated variables."""
        return f.select(range(len(self._formula.variables))) if self._formula.eliminated else f

    def factors(self, piece: Node) -> Iterator[tuple[Terms, int]]:
        """Each canonical irreducible factor of a piece, once, with its multiplicity."""
        assert isinstance(piece, Terms)
        return self._factorer(piece)

    def unit_of(self, piece: Node, factors: Sequence[tuple[Terms, int]]) -> Element:
        """A piece over the product of all its factors."""
        assert isinstance(piece, Terms)
        unit = piece.leading_coefficient
        for g, multiplicity in factors:
            unit /= element_power(g.field, g.leading_coefficient, multiplicity)
        return unit

    def small_factors(self, piece: Node, degree: int, total: bool) -> list[tuple[Terms, int]]:
        """Those of `factors` that have at most this degree in each variable, or in `total`."""
        assert isinstance(piece, Terms)
        return list(low_degree_factors(piece, degree, total))

    def is_irreducible(self, piece: Node) -> bool:
        """Whether a piece is irreducible. A gate can be, without being written down."""
        assert isinstance(piece, Terms)
        return next(self.factors(piece))[0].total_degree == piece.total_degree

    def _settled(self, node: Node) -> Factored:
        return Factored.of(Multiplier().value(node) if isinstance(node, Gate) else node)

    def _completely(self, node: Node) -> Factored:
        if node not in self._factored:
            field, settled = self._formula.field, self._settled(node)
            parts = [(Factored(field, settled.unit, {}), 1)]
            for piece in settled.powers:
                factors = list(self.factors(piece))
                parts.append((Factored(field, self.unit_of(piece, factors), {}), 1))
                parts += [(Factored.of(g), multiplicity) for g, multiplicity in factors]
            self._factored[node] = Factored.product(field, parts)
        return self._factored[node]


def multiplied_out(formula: Formula) -> Expression:
    """The formula as a product of powers of polynomials, exactly."""
    pieces = FormulaPieces(formula, irreducible_factors, exactly=True)
    powers = [(Terms.constant(formula.field, len(formula.variables), pieces.unit), 1)]
    powers += [(pieces.visible(f), power) for f, power in pieces.powers if isinstance(f, Terms)]
    return Expression(formula.field, formula.variables, tuple(powers))
