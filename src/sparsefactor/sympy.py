"""Replacements for SymPy's functions that give the same answers, faster.

Each takes all of SymPy's options, and also `timeout=` and `progress=`. SymPy chooses the
generators and the domain, and keeps whatever is not exact polynomial arithmetic: floats,
non-commuting symbols, the domain EX. Its errors pass through unchanged.

Examples:
    >>> from sympy import symbols
    >>> from sparsefactor.sympy import cancel, factor, factor_list
    >>> x, y = symbols("x y")
    >>> factor(2*x**2 - 2*y**2)
    2*(x - y)*(x + y)
    >>> factor_list(x**2 + y**2, modulus=5)
    (1, [(x + 2*y, 1), (x - 2*y, 1)])
    >>> cancel(1/(x - y) - 2*y/(x**2 - y**2))
    1/(x + y)
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

try:
    import sympy
    from sympy.polys.polyoptions import allowed_flags
except ModuleNotFoundError as error:
    error.add_note("sparsefactor.sympy needs SymPy: pip install sympy")
    raise

from ._api.sympy_cancelling import cancelled, greatest_divisor
from ._api.sympy_factoring import factored, factored_deeply, listed
from ._io.interop.sympy_rings import RingReader
from ._runtime.control import Progress, checkpoint, supervised
from ._runtime.interrupting import interruptible

__all__ = ["cancel", "factor", "factor_list", "gcd", "sqf_list"]


def factor(
    f: Any,
    *gens: Any,
    deep: bool = False,
    timeout: float | None = None,
    progress: Progress = None,
    **options: Any,
) -> Any:
    """`sympy.factor`: an expression as a product of irreducible factors."""
    fraction = options.pop("fraction", True)
    allowed_flags(options, [])
    work = factored_deeply if deep else factored
    return _run(
        lambda: work(sympy.sympify(f), RingReader(gens, options), fraction), timeout, progress
    )


def factor_list(
    f: Any, *gens: Any, timeout: float | None = None, progress: Progress = None, **options: Any
) -> tuple[Any, ...]:
    """`sympy.factor_list`: the constant, and each irreducible factor with its multiplicity."""
    return tuple(_run(lambda: _listed(f, gens, options, square_free=False), timeout, progress))


def sqf_list(
    f: Any, *gens: Any, timeout: float | None = None, progress: Progress = None, **options: Any
) -> tuple[Any, ...]:
    """`sympy.sqf_list`: the constant, and a square-free factor for each multiplicity."""
    return tuple(_run(lambda: _listed(f, gens, options, square_free=True), timeout, progress))


def cancel(
    f: Any, *gens: Any, timeout: float | None = None, progress: Progress = None, **options: Any
) -> Any:
    """`sympy.cancel`: a rational function as one fraction of coprime expanded polynomials."""

    def job() -> Any:
        ours = cancelled(sympy.sympify(f), *_reader(gens, options))
        return sympy.cancel(f, *gens, **options) if ours is None else ours

    return _run(job, timeout, progress)


def gcd(
    f: Any,
    g: Any = None,
    *gens: Any,
    timeout: float | None = None,
    progress: Progress = None,
    **options: Any,
) -> Any:
    """`sympy.gcd`: the greatest common divisor of two polynomials, or of a sequence of them."""
    if hasattr(f, "__iter__") and not isinstance(f, str):
        inputs, gens = list(f), gens if g is None else (g, *gens)
        arguments: tuple[Any, ...] = (inputs,)
    elif g is None:
        raise TypeError("gcd() takes 2 arguments or a sequence of arguments")
    else:
        inputs, arguments = [f, g], (f, g)

    def job() -> Any:
        ours = greatest_divisor(list(map(sympy.sympify, inputs)), *_reader(gens, options))
        return sympy.gcd(*arguments, *gens, **options) if ours is None else ours

    return _run(job, timeout, progress)


def _run(job: Callable[[], Any], timeout: float | None, progress: Progress) -> Any:
    with supervised(timeout, progress):
        checkpoint()
        return interruptible(job)


def _reader(gens: tuple[Any, ...], options: dict[str, Any]) -> tuple[RingReader, bool | None]:
    """The polynomial options, and the flag `polys`."""
    allowed_flags(options, ["polys"])
    others = {name: value for name, value in options.items() if name != "polys"}
    return RingReader(gens, others), options.get("polys")


def _listed(f: Any, gens: tuple[Any, ...], options: dict[str, Any], square_free: bool) -> Any:
    f = sympy.sympify(f)
    if not isinstance(f, sympy.Expr | sympy.Poly) or not f.is_commutative:
        return (sympy.sqf_list if square_free else sympy.factor_list)(f, *gens, **options)
    fraction = options.pop("frac", False)
    reader, polys = _reader(gens, options)
    polys = f.is_Poly if polys is None else polys
    return listed(f, reader, square_free=square_free, polys=polys, fraction=fraction)
