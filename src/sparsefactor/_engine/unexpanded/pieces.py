"""A formula as a product of pieces, each multiplied out if that is cheap, and their factors."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ..._algebra.expression import Expression
from ..._algebra.fields import Element
from ..._algebra.fields.elements import element_power
from ..._algebra.formula import Formula, Gate, Node
from ..._algebra.terms import Terms
from ..._runtime.control import report
from ..._runtime.errors import Error, LimitError, Timeout
from ..._runtime.limits import current_limits, require_within
from ..dispatch import irreducible_factors
from ..factorer import Factorer
from ..low_degree_search import low_degree_factors
from .exact import dense_cost, interpolated
from .factored import Factored
from .multiplying import Multiplier, TooCostly
from .program import Program
from .sampling import Shape
from .search import DegreeBound, Search
from .simplification import Simplifier
from .spot_checks import SpotChecks

#: So much work, in pairs of terms, takes about a tenth of a second. It buys an exact proof.
CHEAP_WORK = 20_000_000
#: Multiplying a pair of terms takes as long as this many products in an evaluation.
PRODUCTS_FOR_EACH_PAIR = 8
FEW_VARIABLES = 2


class FormulaPieces:
    """The formula is `unit` times the `powers`, and is zero only if the unit is.

    A piece is a polynomial, or a gate that is too large to multiply out. With `exactly` there
    are no gates, whatever that costs.
    """

    def __init__(self, formula: Formula, factorer: Factorer, exactly: bool = False) -> None:
        self._formula, self._factorer, self._exactly = formula, factorer, exactly
        self._factored: dict[Node, Factored] = {}
        self._checks: dict[Gate, SpotChecks] = {}
        #: The factors found so far. Blocks of one matrix often share them.
        self._irreducibles: dict[Terms, None] = {}
        #: Whether anything so far rests on a check at points.
        self.used_points = False
        field = formula.field
        split = Simplifier(field, len(formula.names), self._completely).simplified(formula.root)
        parts = [(self._settled(node), power) for node, power in split.powers.items()]
        whole = Factored.product(field, [(Factored(field, split.unit, {}), 1), *parts])
        self.unit = whole.unit
        # The easy ones first, in case the time runs out.
        self.powers = sorted(whole.powers.items(), key=lambda power: self._effort(power[0]))

    def _effort(self, piece: Node) -> tuple[bool, int]:
        if isinstance(piece, Gate):
            return True, self._checks[piece].program.cost
        return False, len(piece)

    def visible(self, f: Terms) -> Terms:
        """A piece or factor without the columns of the eliminated variables."""
        return f.select(range(len(self._formula.variables))) if self._formula.eliminated else f

    def factors(self, piece: Node) -> Iterator[tuple[Terms, int]]:
        """Each canonical irreducible factor of a piece, once, with its multiplicity."""
        likely = list(self._irreducibles)
        found = (
            self._search(piece).factors(likely)
            if isinstance(piece, Gate)
            else self._factorer(piece)
        )
        for g, multiplicity in found:
            self._irreducibles[g] = None
            yield g, multiplicity

    def unit_of(self, piece: Node, factors: Sequence[tuple[Terms, int]]) -> Element:
        """A piece over the product of all its factors. For a gate, that product is checked."""
        if isinstance(piece, Gate):
            report("checking at points", sum(len(g) for g, _ in factors))
            if (unit := self._checks[piece].unit(factors)) is None:
                raise Error("the factors failed their check; please report this input as a bug")
            return unit
        unit = piece.leading_coefficient
        for g, multiplicity in factors:
            unit /= element_power(g.field, g.leading_coefficient, multiplicity)
        return unit

    def small_factors(self, piece: Node, degree: int, total: bool) -> list[tuple[Terms, int]]:
        """Those of `factors` that have at most this degree in each variable, or in `total`."""
        if not isinstance(piece, Gate):
            return list(low_degree_factors(piece, degree, total))
        bound = DegreeBound(degree, total)
        return [(g, e) for g, e in self._search(piece, bound).factors(()) if bound.admits(g)]

    def is_irreducible(self, piece: Node) -> bool:
        """Whether a piece is irreducible. A gate can be, without being written down."""
        if isinstance(piece, Gate):
            return self._search(piece).is_irreducible()
        return next(self.factors(piece))[0].total_degree == piece.total_degree

    def _search(self, gate: Gate, bound: DegreeBound | None = None) -> Search:
        return Search(self._checks[gate], self._factorer, bound)

    def _settled(self, node: Node) -> Factored:
        """A polynomial, or a gate that is not constant and is left for the search."""
        field = self._formula.field
        if not isinstance(node, Gate):
            return Factored.of(node)
        if node not in self._checks:
            program = Program(node)
            if (f := _expansion(node, program, self._exactly)) is not None:
                return Factored.of(f)
            degree = max(program.exponent_bounds[1][:-1], default=0)
            require_within("degree", degree, "the degree in one variable")
            report("measuring degrees", len(program.owners))
            self._checks[node] = SpotChecks(program)
            self.used_points = True
        shape = self._checks[node].shape
        if shape is None or not shape.highs[-1]:
            return Factored(field, self.unit_of(node, ()) if shape else field.zero, {})
        return Factored(field, field.one, {node: 1})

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


def _expansion(gate: Gate, program: Program, exactly: bool) -> Terms | None:
    """The gate multiplied out the cheaper way; None if neither is cheap, unless `exactly`."""
    dense = dense_cost(program) // PRODUCTS_FOR_EACH_PAIR
    spans = Shape(*program.exponent_bounds).spans
    # In two variables the image on a curve is the whole polynomial, so nothing would be saved.
    needed = exactly or sum(span > 0 for span in spans) <= FEW_VARIABLES
    can_interpolate = math.prod(span + 1 for span in spans) <= current_limits().terms
    try:
        allowance = dense if can_interpolate else math.inf
        return Multiplier(allowance if needed else min(allowance, CHEAP_WORK)).value(gate)
    except TooCostly:
        return (
            interpolated(program) if can_interpolate and (needed or dense <= CHEAP_WORK) else None
        )
    except LimitError as refusal:
        if exactly or isinstance(refusal, Timeout):
            raise
        return None


def multiplied_out(formula: Formula) -> Expression:
    """The formula as a product of powers of polynomials, exactly."""
    pieces = FormulaPieces(formula, irreducible_factors, exactly=True)
    powers = [(Terms.constant(formula.field, len(formula.variables), pieces.unit), 1)]
    powers += [(pieces.visible(f), power) for f, power in pieces.powers if isinstance(f, Terms)]
    return Expression(formula.field, formula.variables, tuple(powers))
