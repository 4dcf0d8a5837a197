"""Replacements for SymPy's `factor` and `factor_list` that give the same answers, faster.

>>> from sympy import symbols
>>> from sparsefactor.sympy import factor, factor_list
>>> x, y = symbols("x y")
>>> factor(2*x**2 - 2*y**2)
2*(x - y)*(x + y)
>>> factor_list(x**2 + y**2, modulus=5)
(1, [(x + 2*y, 1), (x - 2*y, 1)])

SymPy chooses the generators and the domain, and keeps whatever is not exact polynomial
factoring: floats, fractional powers, non-commuting symbols. Its errors pass through unchanged.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

try:
    import sympy
    from sympy.core.evalf import pure_complex
except ModuleNotFoundError as error:
    error.add_note("sparsefactor.sympy needs SymPy: pip install sympy")
    raise

from ._algebra.expression import Expression
from ._api.factor import factor as _factor
from ._io.interop.sympy_domains import Coefficients, is_supported
from ._io.interop.sympy_output import sum_of_terms, unexpanded_product
from ._io.interop.sympy_shortcuts import is_expanded, without_content
from ._runtime.control import Progress, checkpoint, supervised

__all__ = ["factor", "factor_list"]

_Powers = list[tuple[Any, Any]]


def factor(
    f: Any,
    *gens: Any,
    deep: bool = False,
    timeout: float | None = None,
    progress: Progress = None,
    **options: Any,
) -> Any:
    """`sympy.factor`, with all its options, and also `timeout=` and `progress=`."""
    f = sympy.sympify(f)
    with supervised(timeout, progress):
        return _factor_deeply(f, gens, options) if deep else _factor_any(f, gens, options)


def factor_list(
    f: Any, *gens: Any, timeout: float | None = None, progress: Progress = None, **options: Any
) -> tuple[Any, ...]:
    """`sympy.factor_list`, with all its options, and also `timeout=` and `progress=`."""
    f = sympy.sympify(f)
    sympy.factor_list(1, *gens, **options)  # SymPy's own check of the options
    if not isinstance(f, sympy.Expr | sympy.Poly) or not f.is_commutative:
        return tuple(sympy.factor_list(f, *gens, **options))
    fraction, polys = options.pop("frac", False), options.pop("polys", None)
    if polys is None:
        polys = f.is_Poly

    def listed(parts: Iterable[Any]) -> tuple[Any, _Powers]:
        constant, found, others = _split(parts, gens, options)
        found = [(_as_poly(g), power) for g, power in found]
        for part in others:
            scale, theirs = sympy.factor_list(part, *gens, polys=True, **options)
            constant *= scale
            found += theirs
        ordered = sorted(_collected(found), key=_rank)
        return constant, [
            (g if polys else sum_of_terms(g.as_dict(), g.gens), power) for g, power in ordered
        ]

    with supervised(timeout, progress):
        above, below = _fraction(f)
        (top, numerator), (bottom, denominator) = listed(above), listed(below)
    if fraction:
        return top / bottom, numerator, denominator
    if denominator:
        raise sympy.PolynomialError(f"a polynomial expected, got {f}")
    return top / bottom, numerator


def _as_poly(g: Any) -> Any:
    return sympy.Poly.from_dict(dict(g), *g.ring.symbols, domain=g.ring.domain)


def _collected(powers: _Powers) -> _Powers:
    """Add up the powers of equal polynomials, which modulo a prime may not hash alike."""
    total: dict[Any, tuple[Any, Any]] = {}
    for g, power in powers:
        key = g.gens, str(g.domain), frozenset(g.as_dict().items())
        total[key] = g, power + total.get(key, (g, 0))[1]
    return list(total.values())


def _rank(entry: tuple[Any, Any]) -> tuple[Any, ...]:
    """SymPy's order of factors."""
    g, power = entry
    rows = g.rep.to_list()
    comparable = _residues(rows, g.domain.mod) if g.domain.is_FiniteField else rows
    return g.degree(), len(g.gens), power, str(g.domain), comparable


def _residues(rows: Any, modulus: int) -> Any:
    return [_residues(r, modulus) for r in rows] if isinstance(rows, list) else int(rows) % modulus


def _factor_any(f: Any, gens: tuple[Any, ...], options: dict[str, Any]) -> Any:
    if isinstance(f, list | tuple | set | frozenset):
        return type(f)(_factor_any(sympy.sympify(item), gens, options) for item in f)
    if isinstance(f, sympy.Basic) and not isinstance(f, sympy.Expr) and f.args:
        return f.func(*(_factor_any(arg, gens, options) for arg in f.args))
    if not isinstance(f, sympy.Expr) or not f.is_commutative or hasattr(f, "_eval_factor"):
        return sympy.factor(f, *gens, **options)
    sympy.factor(1, *gens, **options)  # SymPy's own check of the options
    polynomial_options = {name: value for name, value in options.items() if name != "fraction"}
    parts = without_content(f) or sympy.Mul.make_args(
        sympy.together(f, fraction=options.get("fraction", True))
    )
    constant, found, others = _split(parts, gens, polynomial_options)
    powers = [(_as_expression(g), power) for g, power in found]
    for part in others:
        scale, rest = sympy.factor(part, *gens, **options).as_coeff_Mul()
        constant *= scale
        powers.append((rest, 1))
    return unexpanded_product(constant, powers)


def _as_expression(g: Any) -> Any:
    return sum_of_terms({m: g.ring.domain.to_sympy(c) for m, c in g.items()}, g.ring.symbols)


def _factor_deeply(f: Any, gens: tuple[Any, ...], options: dict[str, Any]) -> Any:
    def factored(part: Any) -> Any:
        result = _factor_any(part, gens, options)
        return result if result.is_Mul or result.is_Pow else part

    # Factoring a whole may multiply its parts out again, so these get a second turn.
    f = sympy.bottom_up(f, factored)
    again = {part: factored(part) for part in f.atoms(sympy.Add, sympy.Mul)}
    return f.xreplace({part: result for part, result in again.items() if result != part})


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
    parts: Iterable[Any], gens: tuple[Any, ...], options: dict[str, Any]
) -> tuple[Any, _Powers, list[Any]]:
    """A constant, powers of irreducible ring elements, and the parts that are left to SymPy."""
    constant, found, others = sympy.S.One, [], []
    for part in parts:
        checkpoint()
        if _is_coefficient(part):
            constant *= part
            continue
        base, power = part.args if part.is_Pow else (part, 1)
        f = _ring_element(base, gens, options) if sympy.S(power).is_Integer else None
        if f is None:
            others.append(part)
            continue
        factors = [] if f.is_ground else _ring_factors(f)
        leads = math.prod((g.LC**e for g, e in factors), start=f.ring.domain.one)
        constant *= f.ring.domain.to_sympy(f.ring.domain.exquo(f.LC, leads)) ** power
        found += [(g, e * power) for g, e in factors]
    return constant, found, others


def _is_coefficient(part: Any) -> bool:
    """Whether SymPy counts this towards the constant, as it does 2, sqrt(2) and 1 + I."""
    if part.is_Pow:
        return bool(part.base.is_Number and part.exp.is_Number)
    return not part.is_Poly and bool(part.is_Number or pure_complex(part))


def _ring_element(f: Any, gens: tuple[Any, ...], options: dict[str, Any]) -> Any:
    """f as a sparse polynomial, as SymPy would read it; None if there is nothing for us to do."""
    if f.is_Poly:
        f = sympy.Poly(f, *gens, **options)
        element = sympy.ring(f.gens, f.domain)[0].from_dict(f.as_dict(native=True))
    elif not hasattr(f, "_eval_factor"):
        shortcut = {"expand": False} if is_expanded(f) else {}
        element = sympy.sring(f, *gens, **(options | shortcut | {"order": "lex"}))[1]
    else:
        return None
    domain = element.ring.domain
    supported = is_supported(domain.domain if domain.is_Composite else domain)
    return element if supported and element.ring.ngens else None


def _ring_factors(f: Any) -> _Powers:
    """The irreducible factors of a ring element, scaled as SymPy scales them."""
    ring, domain = f.ring, f.ring.domain
    if domain.is_Composite:
        return _factors_with_parameters(f)
    coefficients = Coefficients(domain)
    terms = coefficients.read(f, ring.ngens)
    names = tuple(f"x{i}" for i in range(ring.ngens))
    fractions = ring.clone(domain=domain.get_field())
    factors = []
    for g, power in _factor(Expression(terms.field, names, ((terms, 1),))).factors:
        h = fractions.from_dict(coefficients.write(g._terms))
        if domain.is_GaussianRing:
            h = h.clear_denoms()[1].set_ring(ring).primitive()[1]
        factors.append((h.set_ring(ring), power))
    return factors


def _factors_with_parameters(f: Any) -> _Powers:
    """Over a domain such as ZZ[t] or QQ(t), factor in the parameters too, and drop the content."""
    ring, domain, count = f.ring, f.ring.domain, f.ring.ngens
    parameters = domain.get_ring() if domain.is_Field else domain
    whole = f.clear_denoms()[1].set_ring(ring.clone(domain=parameters))
    flat = sympy.ring((*ring.symbols, *domain.symbols), domain.domain)[0]
    factors = []
    terms = {m + n: c for m, coefficient in whole.items() for n, c in coefficient.items()}
    for g, power in _ring_factors(flat.from_dict(terms)):
        if any(g.degrees()[:count]):
            nested: dict[Any, dict[Any, Any]] = {}
            for m, c in g.items():
                nested.setdefault(m[:count], {})[m[count:]] = c
            h = whole.ring.from_dict({m: parameters.ring.from_dict(c) for m, c in nested.items()})
            factors.append((h.set_ring(ring), power))
    return factors
