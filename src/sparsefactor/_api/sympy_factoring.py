"""Take SymPy expressions apart as its `factor`, `factor_list` and `sqf_list` do."""

from __future__ import annotations

import functools
import operator
from collections.abc import Iterable
from typing import Any

import sympy
from sympy.core.evalf import pure_complex

from .._engine import irreducible_factors
from .._io.interop.sympy_output import unexpanded_product
from .._io.interop.sympy_rings import RingReader, as_element, as_expression, as_poly, is_ours
from .._io.interop.sympy_shortcuts import rational_function, without_content
from .._runtime.control import checkpoint
from .factor import factor
from .sympy_arithmetic import decomposed

#: Each base, which is a ring element or an expression that is kept whole, with its exponent.
Powers = list[tuple[Any, Any]]


def factored(f: Any, reader: RingReader, fraction: bool) -> Any:
    """An expression, or each one in a container, as a product."""
    if isinstance(f, list | tuple | set | frozenset):
        return type(f)(factored(sympy.sympify(item), reader, fraction) for item in f)
    if isinstance(f, sympy.Basic) and not isinstance(f, sympy.Expr) and f.args:
        return f.func(*(factored(arg, reader, fraction) for arg in f.args))
    if not isinstance(f, sympy.Expr) or not f.is_commutative or hasattr(f, "_eval_factor"):
        return sympy.factor(f, *reader.gens, fraction=fraction, **reader.options)
    if fraction and reader.is_default and (ours := rational_function(f, irreducible_factors)):
        return factor(ours).to_sympy()
    parts = without_content(f) or sympy.Mul.make_args(sympy.together(f, fraction=fraction))
    constant, powers = _split(parts, reader)
    return unexpanded_product(constant, [(_expression(g), e) for g, e in _collected(powers)])


def factored_deeply(f: Any, reader: RingReader, fraction: bool) -> Any:
    """The same, inside functions and exponents too."""

    def product(part: Any) -> Any:
        result = factored(part, reader, fraction)
        return result if result.is_Mul or result.is_Pow else part

    # Factoring a whole may multiply its parts out again, so these get a second turn.
    f = sympy.bottom_up(f, product)
    again = {part: product(part) for part in f.atoms(sympy.Add, sympy.Mul)}
    return f.xreplace({part: result for part, result in again.items() if result != part})


def listed(
    f: Any, reader: RingReader, *, square_free: bool, polys: bool, fraction: bool
) -> tuple[Any, ...]:
    """The constant and the sorted factors, and with `fraction` those of the denominator too."""

    def element(g: Any) -> Any:
        return g if _is_element(g) else as_element(reader.poly(g))

    def written(powers: Powers) -> Powers:
        kind = type(f) if f.is_Poly else sympy.Poly
        ordered = _sorted([(element(g), e) for g, e in powers], square_free)
        return [(as_poly(g, kind) if polys else as_expression(g), e) for g, e in ordered]

    halves = [_split(parts, reader, square_free=square_free, gather=True) for parts in _fraction(f)]
    above, below = (_collected(_merged(p) if square_free else p) for _, p in halves)
    constant = halves[0][0] / halves[1][0]
    if fraction:
        return constant, written(above), written(below)
    if below:
        raise sympy.PolynomialError(f"a polynomial expected, got {f}")
    return constant, written(above)


def _fraction(f: Any) -> tuple[Iterable[Any], Iterable[Any]]:
    """The parts whose products are the numerator and the denominator."""
    if f.is_Poly:
        return [f], ()
    parts = without_content(f)
    if parts is None:
        above, below = sympy.together(f).as_numer_denom()
    else:
        content, *rest = parts if parts[0].is_Rational else [sympy.S.One, *parts]
        above, below = sympy.Mul(content.p, *rest), sympy.Integer(content.q)
    return sympy.Mul.make_args(above), sympy.Mul.make_args(below)


def _split(
    parts: Iterable[Any], reader: RingReader, *, square_free: bool = False, gather: bool = False
) -> tuple[Any, Powers]:
    """A constant and powers, whose product is that of the parts.

    With `gather`, a number of the domain such as 1 - sqrt(5) joins the constant. SymPy fails there.
    """
    constant, powers = sympy.S.One, []
    for part in parts:
        checkpoint()
        if hasattr(part, "_eval_factor"):
            part = part._eval_factor()
        is_power = part.is_Pow and part.base is not sympy.E
        base, exponent = part.args if is_power else (part, sympy.S.One)
        if (base.is_Number and exponent.is_Number) or (not part.is_Poly and pure_complex(part)):
            constant *= part
            continue
        found = None if base.is_Number else _factors(base, reader, square_free)
        if found is None and gather and base.is_number and exponent.is_Integer:
            constant *= part
        elif found is None:
            powers.append((base, exponent))
        elif exponent.is_Integer:
            constant *= found[0] ** exponent
            powers += [(g, e if exponent == 1 else e * exponent) for g, e in found[1]]
        else:
            powers += _raised(*found, exponent)
    return constant, powers


def _factors(base: Any, reader: RingReader, square_free: bool) -> tuple[Any, Powers] | None:
    """The coefficient and the factors; None if this is no polynomial."""
    (f,) = reader.read(base)
    if not f.ring.ngens:
        return None
    if is_ours(f):
        return decomposed(f, square_free)
    poly = as_poly(f)
    coefficient, factors = poly.sqf_list() if square_free else poly.factor_list()
    return coefficient, [(as_element(g), e) for g, e in factors]


def _raised(coefficient: Any, factors: Powers, exponent: Any) -> Powers:
    """A product to a power that is no number, or no whole one. Only what is positive comes out."""
    powers = []
    if coefficient.is_positive and coefficient is not sympy.S.One:
        powers.append((coefficient, exponent))
    elif coefficient is not sympy.S.One:
        factors = [*factors, (coefficient, sympy.S.One)]
    if exponent.is_integer:
        return powers + [(g, e * exponent) for g, e in factors]
    inside = sympy.S.One, *(_expression(g) ** e for g, e in factors if not _is_positive(g))
    powers += [(g, e * exponent) for g, e in factors if _is_positive(g)]
    return [*powers, (sympy.Mul(*inside), exponent)]


def _is_positive(g: Any) -> bool:
    return bool(_expression(g).is_positive)


def _is_element(g: Any) -> bool:
    return isinstance(g, dict)


def _expression(g: Any) -> Any:
    return as_expression(g) if _is_element(g) else g


def _collected(powers: Powers) -> Powers:
    """Add up the exponents of equal bases, which modulo a prime may not hash alike."""
    total: dict[Any, tuple[Any, Any]] = {}
    for g, exponent in powers:
        key = g
        if _is_element(g):
            domain = g.ring.domain
            terms = frozenset((m, domain.to_sympy(c)) for m, c in g.items())
            key = g.ring.symbols, str(domain), terms
        total[key] = g, exponent + total.get(key, (g, 0))[1]
    return list(total.values())


def _merged(powers: Powers) -> Powers:
    """Multiply together the bases that have one exponent."""
    groups: dict[Any, list[Any]] = {}
    for g, exponent in powers:
        groups.setdefault(exponent, []).append(g)

    def product(bases: list[Any]) -> Any:
        whole = functools.reduce(operator.mul, (as_poly(g) if _is_element(g) else g for g in bases))
        return as_element(whole) if whole.is_Poly else whole

    return [(product(bases) if len(bases) > 1 else bases[0], e) for e, bases in groups.items()]


def _sorted(powers: Powers, square_free: bool) -> Powers:
    """In SymPy's order of factors. Where it cannot compare two exponents, it fails; we do not."""

    def rank(entry: tuple[Any, Any]) -> tuple[Any, ...]:
        g, exponent = entry
        shape = g.degree(), g.ring.ngens
        order = _Exponent(exponent)
        first = (order, *shape) if square_free else (*shape, order)
        return *first, str(g.ring.domain), _Coefficients(g)

    return sorted(powers, key=rank)


class _Exponent(tuple[Any]):
    def __new__(cls, exponent: Any) -> _Exponent:
        return super().__new__(cls, (exponent,))

    def __lt__(self, other: tuple[Any, ...]) -> bool:
        try:
            return bool(self[0] < other[0])
        except TypeError:
            return bool(sympy.default_sort_key(self[0]) < sympy.default_sort_key(other[0]))


class _Coefficients:
    """Compares as the dense form of a polynomial does, which is built only to break a tie."""

    def __init__(self, g: Any) -> None:
        self._g = g

    def __lt__(self, other: _Coefficients) -> bool:
        try:
            return bool(self._dense() < other._dense())
        except TypeError:  # some domains have no order
            return str(self._g) < str(other._g)

    def _dense(self) -> Any:
        g, domain = self._g, self._g.ring.domain
        if domain.is_FiniteField:
            residues = {m: int(c) % domain.mod for m, c in g.items()}
            g = g.ring.clone(domain=sympy.ZZ).from_dict(residues)
        return g.to_dense()
