"""Read SymPy expressions, polynomials and ring elements."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import flint
import sympy
from sympy.core.function import AppliedUndef
from sympy.matrices.expressions.matexpr import MatrixElement

from ..._algebra.expression import Expression
from ..._algebra.factor_table import Factoring
from ..._algebra.fields import Element, Field
from ..._algebra.fields.radicals import RadicalField, complex_floor, constant_in
from ..._algebra.formula import Formula
from ..._algebra.terms import Terms
from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from ..conversion import value_at, with_parameters
from ..text import format_element, natural_order, read_expression, read_input
from .origins import Name, Origin, symbols_of
from .sympy_domains import Coefficients, is_gaussian
from .sympy_fields import constant_text, domain_field
from .sympy_numbers import not_polynomial, read_with_numbers
from .sympy_order import radical_order

#: These stand for independent unknowns. sin(x) and the like may not, so they must be asked for.
UNKNOWNS = (sympy.Symbol, sympy.Indexed, MatrixElement, AppliedUndef, sympy.Derivative)

_DETERMINANT = "det([["


def name_symbols(symbols: Sequence[Any]) -> list[str]:
    """Names for a `variables=` argument, which remember the SymPy objects among them."""
    names = _distinct_names([s for s in symbols if not isinstance(s, str)], ())
    origin = Origin({name: symbol for symbol, name in names.items()})
    return [s if isinstance(s, str) else Name(names[s], origin) for s in symbols]


@dataclass(frozen=True)
class _Request:
    """How an expression is to be read."""

    #: The variables that were listed, and the name of each that is a SymPy object.
    variables: Sequence[str]
    chosen: dict[Any, str]
    opaque: bool
    heads: Collection[str]
    factorer: Factoring | None

    def is_opaque(self, node: Any) -> bool:
        """Whether a part that is no sum, product or whole power is to be a variable."""
        if not (self.opaque or (node.is_Function and node.func.__name__ in self.heads)):
            return False
        return not node.is_number or (node.is_finite is not False and constant_text(node) is None)


def read_sympy(
    source: Any,
    field: Field | None,
    variables: Sequence[str],
    *,
    opaque: bool = False,
    heads: Collection[str] = (),
    factorer: Factoring | None = None,
) -> Expression | Formula:
    """The input over its own field, or over `field` if it is a bare expression.

    One that holds a `Determinant` gives a formula, in the `variables` if there are any.
    """
    chosen = {symbol: name for name, symbol in symbols_of(variables).items()}
    request = _Request(variables, chosen, opaque, heads, factorer)
    if isinstance(source, sympy.Poly):
        gens, domain = source.gens, source.domain
    elif isinstance(source, sympy.Basic | sympy.MatrixBase):
        return _read_tree(source, field, request, ())
    else:
        parent = source.ring if hasattr(source, "ring") else source.field
        gens, domain = parent.symbols, parent.domain
    ground = domain
    while ground.is_Composite:
        gens, ground = (*gens, *ground.symbols), ground.domain

    is_exact = ground.is_ZZ or ground.is_QQ or ground.is_FF or _is_extension(ground)
    expression: Expression | Formula
    if isinstance(source, sympy.Poly | dict) and is_exact and ground is domain:
        terms = source if isinstance(source, dict) else source.as_dict(native=True)
        expression = _read_terms(terms, domain, gens, chosen)
    else:
        expression = _read_tree(source.as_expr(), _own_field(ground), request, gens)
    origin = Origin(symbols_of(expression.variables), ground, expression.field)
    return replace(expression, variables=tuple(Name(name, origin) for name in expression.variables))


def _is_extension(domain: Any) -> bool:
    return bool(is_gaussian(domain) or (domain.is_AlgebraicField and domain.dom.is_QQ))


def _own_field(domain: Any) -> Field | None:
    """The field of a domain, where the expression alone would not tell it."""
    return domain_field(domain) if domain.is_FF or _is_extension(domain) else None


def _read_terms(terms: Any, domain: Any, gens: Sequence[Any], chosen: dict[Any, str]) -> Expression:
    """Coefficients that are elements of a domain need no walk through an expression."""
    coefficients, symbols = Coefficients(domain), {}
    f = coefficients.read(terms, len(gens))
    if f.field.degree > 1:  # so far in the powers of SymPy's generator, under no name of the user's
        theta = sympy.I if is_gaussian(domain) else domain.ext.as_expr()
        field = domain_field(domain)
        if isinstance(field, RadicalField):
            root = constant_in(field, constant_text(theta) or "")
        else:
            ((name, root),) = field.symbols.items()
            symbols[name] = theta
        f = _with_generator(f, field, root)
    names = _distinct_names(gens, f.field.symbols, chosen)
    origin = Origin(symbols | {name: symbol for symbol, name in names.items()})
    return Expression(f.field, tuple(Name(name, origin) for name in names.values()), ((f, 1),))


def _with_generator(f: Terms, field: Field, root: Element) -> Terms:
    """The image of f when the one generator of its field becomes this element of another."""

    def image(c: Element) -> Element:
        powers = f.field.in_symbols(c)
        return value_at(field, [powers.get((i,), 0) for i in range(f.field.degree)], root)

    return Terms.from_dict(field, f.nvars, {m: image(c) for m, c in f.items()})


def _read_tree(
    tree: Any, field: Field | None, request: _Request, gens: Sequence[Any]
) -> Expression | Formula:
    """Spell the tree as text, whose reader already knows about fractions, products and limits."""
    given = {*request.chosen, *gens}
    tokens = list(_tokens(tree, given, request))
    leaves = dict.fromkeys(t for t in itertools.chain(gens, tokens) if not isinstance(t, str))
    unknowns = [u for u in leaves if u in given or isinstance(u, UNKNOWNS) or request.is_opaque(u)]
    numbers = sorted(leaves.keys() - set(unknowns), key=radical_order)

    # A symbol named like the generator of QQ[a]/(m) is that generator, but none is a radical.
    named = {*field.symbols} - {*complex_floor(field).symbols} if field else set()
    reserved = (
        field.symbols.keys() - named if field else set(filter(None, map(constant_text, numbers)))
    )
    names = _distinct_names(unknowns, reserved, request.chosen)
    first = [names[g] for g in gens]
    rest = natural_order(name for name in names.values() if name not in first)
    order = [name for name in (*first, *rest) if name not in named]
    if request.variables and not gens:
        missing = [name for name in order if name not in request.variables]
        if missing and _DETERMINANT in tokens:  # elsewhere they may cancel
            listed = ", ".join(request.variables)
            raise InputError(f"{missing[0]} is not among the variables ({listed})")
        order = [*request.variables, *missing]
    if field is not None:
        order = list(with_parameters(tuple(order), field))
    generator = next(n for n in _variants("a") if n not in names.values())
    is_formula = _DETERMINANT in tokens

    def read(over: Field, values: Sequence[Element]) -> Any:
        prefix = "v" * (1 + max(map(len, [*over.symbols, *over.parameters]), default=0))
        stand_ins = {n: n if n in over.parameters else f"{prefix}{i}" for i, n in enumerate(order)}
        text = {n: f"({format_element(over, v)})" for n, v in zip(numbers, values, strict=True)}
        text |= {unknown: stand_ins.get(name, name) for unknown, name in names.items()}
        spelled = "".join([t if isinstance(t, str) else text[t] for t in tokens]).replace("+-", "-")
        reader = read_input if is_formula else read_expression
        try:
            return reader(spelled, over, list(stand_ins.values()), factorer=request.factorer)
        except InputError as error:
            raise InputError(error.message) from None  # its position is in text that nobody saw

    result, symbols = read_with_numbers(read, numbers, field, generator, settled=is_formula)
    symbols |= {name: unknown for unknown, name in names.items()} | symbols_of(request.variables)
    if symbols and not order:  # only a variable can remember what the generator stands for
        order = [next(name for name in _variants("x") if name not in symbols)]
        result, _ = read_with_numbers(read, numbers, field, generator, settled=is_formula)
    origin = Origin(symbols)
    return replace(result, variables=tuple(Name(name, origin) for name in order))


def _tokens(tree: Any, given: Container[Any], request: _Request) -> Iterator[Any]:
    """Text for sums, products, integer powers and rationals; the other leaves as they are."""
    stack = [tree]
    while stack:
        node = stack.pop()
        if isinstance(node, str):
            yield node
        elif getattr(node, "is_Matrix", False):
            raise InputError("expected a polynomial, not a matrix; see sparsefactor.determinant")
        elif not isinstance(node, sympy.Expr) or not node.is_commutative:
            raise InputError(f"expected a polynomial in commuting symbols, not {node}")
        elif node.is_Symbol or (given and node in given):
            yield node
        elif node.is_Rational:
            yield str(flint.fmpq(node.p, node.q))
        elif node.is_Mul:
            checkpoint()
            stack += _between("*", node.args)
        elif node.is_Add:
            stack += [")", *_between("+", node.args), "("]
        elif node.is_Pow and node.exp.is_Integer:
            power = flint.fmpz(node.exp.p)
            stack.append(f"^{power}" if power >= 0 else f"^({power})")
            stack += [node.base] if node.base.is_Symbol else [")", node.base, "("]
        elif isinstance(node, sympy.AlgebraicNumber):
            stack += [")", node.as_expr(), "("]
        elif isinstance(node, sympy.Determinant):
            stack += _determinant(node.arg.as_explicit().tolist())
        elif node.is_Float:
            raise InputError(f"the coefficient {node} is inexact; use sympy.Rational or nsimplify")
        elif not node.is_Number and (
            isinstance(node, UNKNOWNS) or node.is_number or request.is_opaque(node)
        ):
            yield node
        else:
            raise not_polynomial(node)


def _between(operator: str, operands: Sequence[Any]) -> list[Any]:
    """The operands with the operator between them, last first, as a stack wants them."""
    items = [operator] * (2 * len(operands) - 1)
    items[::2] = operands[::-1]
    return items


def _determinant(rows: list[list[Any]]) -> list[Any]:
    """A call with the entries as they are, last first."""
    items: list[Any] = []
    for row in reversed(rows):
        items += ["],[", *_between(",", row)]
    return ["]])", *items[1:], _DETERMINANT] if rows else ["1"]


def _variants(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name}_{i}" for i in itertools.count(1))


def _printed(unknown: Any) -> str:
    """An opaque part is named without white space, as in text."""
    return str(unknown) if isinstance(unknown, UNKNOWNS) else "".join(str(unknown).split())


def _distinct_names(
    symbols: Iterable[Any], reserved: Iterable[str], chosen: dict[Any, str] | None = None
) -> dict[Any, str]:
    """A name for each symbol. SymPy lets different symbols print alike; the later get a suffix."""
    chosen = chosen or {}
    printed = {symbol: _printed(symbol) for symbol in symbols}
    taken, spoken_for = {*reserved, *chosen.values()}, set(printed.values())
    names = {}
    for symbol, own in printed.items():
        free = (n for n in _variants(own) if n not in taken and (n == own or n not in spoken_for))
        names[symbol] = chosen.get(symbol) or next(free)
        taken.add(names[symbol])
    return names
