"""The Klivans-Spielman hitting set, generator and reconstruction, for users."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from .._algebra import klivans_spielman
from .._algebra.fields import Element
from .._algebra.klivans_spielman.sample_points import require_elements
from .._runtime.control import require_integer, supervised
from .._runtime.errors import InputError
from .._runtime.limits import require_within
from .._runtime.pickling import public
from .._types.inputs import plain_field
from .._types.poly import Poly, Scalar, as_names, internal_element, public_element


@public
def hitting_set(
    nvars: int, terms: int, degree: int, *, factors: int = 1, field: str | None = None
) -> Iterator[tuple[Scalar, ...]]:
    """Points, given lazily, of which at least one is not a root of any nonzero polynomial.

    That holds for polynomials in `nvars` variables with at most `terms` terms and this `degree` in
    each variable, and for products of `factors` of them. No coordinate is zero.

    Raises:
        InputError: A finite field is too small. The message says how many elements are needed.

    Examples:
        >>> next((x, y) for x, y in hitting_set(2, terms=2, degree=1) if x - y != 0)
        (2, 4)
    """
    over = plain_field(field, "hitting_set")
    points = klivans_spielman.HittingSet(
        over,
        require_integer("nvars", nvars),
        require_integer("terms", terms, least=1),
        require_integer("degree", degree),
        require_integer("factors", factors, least=1),
    )
    require_elements(over, points.values + 1, "this hitting set")
    return (tuple(public_element(over, x) for x in point) for point in points)


@public
class SparseGenerator:
    """A polynomial map from 4 variables to `nvars` that keeps sparse polynomials recoverable.

    With z1 the j-th element of the field and z4 the i-th, both counted from 0, it gives the point
    at z2 on curve j, with coordinate i multiplied by z3. One of the `curves` keeps apart all the
    terms of any polynomial with at most `terms` terms, whatever its degree.

    Examples:
        >>> generator = SparseGenerator(3, terms=2)
        >>> generator.curves, generator(1, 10, 7, 0)
        (3, (70, 100, 10000))
    """

    def __init__(self, nvars: int, terms: int, *, field: str | None = None) -> None:
        self._generator = klivans_spielman.Generator(
            plain_field(field, "SparseGenerator"),
            require_integer("nvars", nvars, least=1),
            require_integer("terms", terms, least=1),
        )

    @property
    def curves(self) -> int:
        """The number of curves."""
        return self._generator.curves

    def __call__(self, z1: Any, z2: Any, z3: Any, z4: Any) -> tuple[Scalar, ...]:
        """The image of a point, whose coordinates are numbers or text."""
        field = self._generator.field
        point = self._generator(*(internal_element(field, z) for z in (z1, z2, z3, z4)))
        return tuple(public_element(field, x) for x in point)

    def polynomials(self, *, timeout: float | None = None) -> tuple[Poly, ...]:
        """Each coordinate, expanded in z1, z2, z3 and z4."""
        with supervised(timeout):
            names = ("z1", "z2", "z3", "z4")
            return tuple(Poly._wrap(g, names) for g in self._generator.polynomials())


@public
def reconstruct(
    function: Callable[..., Any],
    variables: Iterable[Any],
    terms: int,
    degree: int,
    *,
    field: str | None = None,
    timeout: float | None = None,
) -> Poly:
    """The polynomial that a function computes, given bounds on its terms and individual degree.

    The function takes one value for each variable and must be exact. If the bounds hold, the
    answer is proved right.

    Raises:
        InputError: No polynomial within the bounds has those values, or the field is too small.

    Examples:
        >>> reconstruct(lambda x, y: (x - y) * (x + y), ["x", "y"], terms=3, degree=2)
        x^2 - y^2
    """
    over, names = plain_field(field, "reconstruct"), as_names(variables)
    terms, degree = require_integer("terms", terms, least=1), require_integer("degree", degree)
    if not callable(function):
        raise InputError("reconstruct takes a function with one argument for each variable")
    if clash := over.symbols.keys() & set(names):
        raise InputError(f"{min(clash)} is a generator of {over}, so it cannot be a variable")

    def box(point: Sequence[Element]) -> Element:
        return internal_element(over, function(*(public_element(over, x) for x in point)))

    with supervised(timeout):
        require_within("degree", degree, "the degree to reconstruct")
        found = klivans_spielman.reconstruct(box, over, [degree] * len(names), terms)
    if found is None:
        raise InputError(
            f"the function is not a polynomial with at most {terms} terms and degree at most "
            f"{degree} in each variable"
        )
    return Poly._wrap(found, names)
