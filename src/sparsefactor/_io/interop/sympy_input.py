"""Read SymPy expressions, polynomials and ring elements."""

from __future__ import annotations

import itertools
from collections.abc import Container, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import flint
import sympy
from sympy.core.function import AppliedUndef
from sympy.matrices.expressions.matexpr import MatrixElement
from sympy.polys.polyerrors import BasePolynomialError

from ..._algebra.expression import Expression
from ..._algebra.fields import QQ, Element, Field, number_field
from ..._algebra.fields.radicals import RadicalField, adjoin, radical_in
from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from ..._runtime.isolation import isolated
from ..conversion import value_at
from ..text import format_element, natural_order, read_expression
from .origins import Name, Origin, symbols_of
from .sympy_domains import Coefficients, rational

#: These stand for independent unknowns. sin(x) and the like may not, so they must be asked for.
UNKNOWNS = (sympy.Symbol, sympy.Indexed, MatrixElement, AppliedUndef, sympy.Derivative)


def name_symbols(symbols: Sequence[Any]) -> list[str]:
    """Names for a `variables=` argument, which remember the SymPy objects among them."""
    names = _distinct_names([s for s in symbols if not isinstance(s, str)], ())
    origin = Origin({name: symbol for symbol, name in names.items()})
    return [s if isinstance(s, str) else Name(names[s], origin) for s in symbols]


def read_sympy(source: Any, field: Field | None, variables: Sequence[str]) -> Expression:
    """The input over its own field, or over `field` if it is a bare expression."""
    chosen = {symbol: name for name, symbol in symbols_of(variables).items()}
    if isinstance(source, sympy.Poly):
        gens, domain = source.gens, source.domain
    elif isinstance(source, sympy.Basic):
        return _read_tree(source, field, chosen, (), ())
    else:
        parent = source.ring if hasattr(source, "ring") else source.field
        gens, domain = parent.symbols, parent.domain
    ground = domain
    while ground.is_Composite:
        gens, ground = (*gens, *ground.symbols), ground.domain

    if isinstance(source, sympy.Poly | dict) and (domain.is_ZZ or domain.is_QQ or domain.is_FF):
        # These need no walk through an expression.
        terms = source if isinstance(source, dict) else source.as_dict(native=True)
        f = Coefficients(domain).read(terms, len(gens))
        names = _distinct_names(gens, (), chosen)
        symbols = {name: symbol for symbol, name in names.items()}
        expression = Expression(f.field, tuple(names.values()), ((f, 1),))
    else:
        numbers = ground.orig_ext if ground.is_AlgebraicField else ()
        if ground.is_GaussianRing or ground.is_GaussianField:
            numbers = (sympy.I,)
        own = Coefficients(ground).field if ground.is_FF else None
        expression = _read_tree(source.as_expr(), own, chosen, gens, numbers)
        symbols = symbols_of(expression.variables)
    origin = Origin(symbols, ground, expression.field)
    named = tuple(Name(name, origin) for name in expression.variables)
    return Expression(expression.field, named, expression.pieces)


def _read_tree(
    tree: Any,
    field: Field | None,
    chosen: dict[Any, str],
    gens: Sequence[Any],
    extension: Sequence[Any],
) -> Expression:
    """Spell the tree as text, whose reader already knows about fractions, products and limits."""
    given = {*chosen, *gens}
    tokens = list(_tokens(tree, given))
    leaves = dict.fromkeys(t for t in itertools.chain(gens, tokens) if not isinstance(t, str))
    unknowns = [leaf for leaf in leaves if leaf in given or isinstance(leaf, UNKNOWNS)]
    numbers = [leaf for leaf in leaves if not (leaf in given or isinstance(leaf, UNKNOWNS))]
    numbers += [t for number in extension for t in _tokens(number, ()) if not isinstance(t, str)]
    numbers = list(dict.fromkeys(numbers))

    symbols: dict[str, Any] = {}
    if field is None and not all(map(_as_radical, numbers)):
        generator = next(n for n in _variants("a") if n not in {*map(str, unknowns)})
        field, values, symbols[generator] = _primitive_field(numbers, generator)
    else:
        field = field or adjoin([_radical_text(*r) for r in sorted(map(_as_radical, numbers))])
        values = [_radical_value(field, number) for number in numbers]
    text = {
        number: f"({format_element(field, value)})"
        for number, value in zip(numbers, values, strict=True)
    }

    # A symbol named like the generator of QQ[a]/(m) is that generator, but none is a radical.
    names = _distinct_names(
        unknowns, field.symbols if isinstance(field, RadicalField) else (), chosen
    )
    symbols |= {name: unknown for unknown, name in names.items()}
    text |= {unknown: name for unknown, name in names.items() if name in field.symbols}
    first = [names[g] for g in gens]
    rest = natural_order(name for name in names.values() if name not in first)
    order = [name for name in (*first, *rest) if name not in field.symbols]
    if symbols and not order:  # only a variable can remember what the generator stands for
        order = [next(name for name in _variants("x") if name not in symbols)]

    prefix = "v" * (1 + max(map(len, field.symbols), default=0))
    stand_ins = [f"{prefix}{i}" for i in range(len(order))]
    text |= {symbols[n]: s for n, s in zip(order, stand_ins, strict=True) if n in symbols}
    spelled = "".join([t if isinstance(t, str) else text[t] for t in tokens]).replace("+-", "-")
    try:
        pieces = read_expression(spelled, field, stand_ins).pieces
    except InputError as error:
        raise InputError(error.message) from None  # its position is in text that nobody saw
    origin = Origin(symbols)
    return Expression(field, tuple(Name(name, origin) for name in order), pieces)


def _tokens(tree: Any, given: Container[Any]) -> Iterator[Any]:
    """Text for sums, products, integer powers and rationals; the other leaves as they are."""
    stack = [tree]
    while stack:
        node = stack.pop()
        if isinstance(node, str):
            yield node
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
        elif node.is_Float:
            raise InputError(f"the coefficient {node} is inexact; use sympy.Rational or nsimplify")
        elif isinstance(node, UNKNOWNS) or (node.is_number and not node.is_Number):
            yield node
        else:
            raise _not_polynomial(node)


def _between(operator: str, operands: Sequence[Any]) -> list[Any]:
    """The operands with the operator between them, last first, as a stack wants them."""
    items = [operator] * (2 * len(operands) - 1)
    items[::2] = operands[::-1]
    return items


def _not_polynomial(node: Any) -> InputError:
    if not node.is_finite and node.is_number:
        return InputError(f"{node} is not a finite number")
    return InputError(
        f"{node} is neither a symbol nor an algebraic number; to treat it as an unknown, "
        "list it in variables= or use sparsefactor.sympy.factor"
    )


def _variants(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name}_{i}" for i in itertools.count(1))


def _distinct_names(
    symbols: Iterable[Any], reserved: Iterable[str], chosen: dict[Any, str] | None = None
) -> dict[Any, str]:
    """A name for each symbol. SymPy lets different symbols print alike; the later get a suffix."""
    chosen = chosen or {}
    printed = {symbol: str(symbol) for symbol in symbols}
    taken, spoken_for = {*reserved, *chosen.values()}, set(printed.values())
    names = {}
    for symbol, own in printed.items():
        free = (n for n in _variants(own) if n not in taken and (n == own or n not in spoken_for))
        names[symbol] = chosen.get(symbol) or next(free)
        taken.add(names[symbol])
    return names


def _as_radical(number: Any) -> Any:
    """The rational base and exponent of i or a root; None for any other number."""
    if number is sympy.I:
        return Fraction(-1), Fraction(1, 2)
    if number.is_Pow and number.base.is_Rational and number.exp.is_Rational:
        return rational(number.base), rational(number.exp)
    return None


def _radical_text(base: Fraction, exponent: Fraction) -> str:
    return "i" if base == -1 and 2 * exponent == 1 else f"({QQ(base)})^({QQ(exponent)})"


def _radical_value(field: Field, number: Any) -> Element:
    radical = _as_radical(number)
    value = radical_in(field, *radical) if radical else None
    if value is None:
        raise InputError(f"the coefficient {number} is not known to lie in {field}")
    return value


def _primitive_field(numbers: Sequence[Any], generator: str) -> tuple[Field, list[Element], Any]:
    """The field of any algebraic numbers, their values there, and the value of its generator."""

    def job() -> tuple[list[Fraction], list[int], list[list[Fraction]]]:
        for number in numbers:
            try:
                sympy.minimal_polynomial(number)
            except (BasePolynomialError, NotImplementedError):
                raise _not_polynomial(number) from None
        m, weights, values = sympy.primitive_element(numbers, ex=True, polys=True)
        spelled = [list(map(rational, reversed(value))) for value in [m.all_coeffs(), *values]]
        return spelled[0], list(map(int, weights)), spelled[1:]

    minimal_polynomial, weights, values = isolated(job)
    field = number_field(minimal_polynomial, generator)
    theta = sympy.Add(*(w * number for w, number in zip(weights, numbers, strict=True)))
    return field, [value_at(field, value, field.symbols[generator]) for value in values], theta
