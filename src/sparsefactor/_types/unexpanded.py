"""Determinants, resultants and discriminants as inputs that are not yet computed."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .._algebra.expression import Expression
from .._algebra.fields import AUTO, Field
from .._algebra.formula import (
    Determinant,
    Formula,
    Node,
    arranged,
    elimination,
    product_of,
    relabelled,
)
from .._algebra.terms import Terms
from .._io import interop
from .._io.conversion import common_field
from .._io.text import natural_order
from .._runtime.control import checkpoint, supervised
from .._runtime.errors import InputError
from .._runtime.pickling import public, stored
from .inputs import TEXTUAL, PolyLike, as_input, as_names


@stored
class Unexpanded:
    """What `determinant`, `resultant` and `discriminant` return: an input for other functions.

    It keeps its arguments as they were given, and reads them when the field is known.
    """

    def __init__(self, arguments: Sequence[PolyLike], order: int = 0, variable: str = "") -> None:
        self._arguments = tuple(arguments)
        #: That of a determinant. The other kinds have a variable instead.
        self._order = order
        self._variable = variable

    def _formula(self, field: Field | None, variables: Sequence[str] | None) -> Formula:
        """The gates, as `as_input` asks for them."""
        keys = list(map(_key, self._arguments))
        distinct = dict(zip(keys, self._arguments, strict=True))
        field, read = _in_one_field(list(distinct.values()), field)
        names = _all_names(read, self._variable)
        nodes = {key: _as_node(f, names) for key, f in zip(distinct, read, strict=True)}
        operands = tuple(nodes[key] for key in keys)
        if self._order:
            root: Node = Determinant(operands, self._order)
        else:
            root = elimination(operands, names.index(self._variable), self._variable)
        return arranged(field, names, root, variables)

    def __repr__(self) -> str:
        if self._order:
            return f"<determinant of order {self._order}>"
        kind = "resultant" if len(self._arguments) == 2 else "discriminant"
        return f"<{kind} in {self._variable}>"


@public
def determinant(rows: Iterable[Iterable[PolyLike]]) -> Unexpanded:
    """The determinant of a square matrix, as an input that is not multiplied out.

    `rows` is a list of lists, or a SymPy or NumPy matrix. An entry is any kind of
    input, and may be a fraction. Nothing is computed until `factor`, `is_irreducible`,
    `low_degree_factors` or `Poly` takes the result.

    Raises:
        InputError: The matrix is empty, ragged or not square.

    Examples:
        >>> from sparsefactor import factor
        >>> factor(determinant([[1, "x", "x^2"], [1, "y", "y^2"], [1, "z", "z^2"]]))
        -(x - y)*(x - z)*(y - z)
    """
    matrix = [_listed(row, f"row {i}") for i, row in enumerate(_listed(rows, "the matrix"), 1)]
    if not any(matrix):
        raise InputError("the matrix is empty")
    width = len(matrix[0])
    for i, row in enumerate(matrix, 1):
        if len(row) != width:
            raise InputError(
                f"the matrix is ragged: row 1 has length {width}, and row {i} has {len(row)}"
            )
    if width != len(matrix):
        raise InputError(f"a determinant needs a square matrix, not {len(matrix)} by {width}")
    return Unexpanded([entry for row in matrix for entry in row], order=width)


@public
def resultant(f: PolyLike, g: PolyLike, variable: Any) -> Unexpanded:
    """The resultant of f and g in one variable, as an input that is not multiplied out.

    It is the determinant of Sylvester's matrix, with the rows of f first. Either argument may be
    a resultant itself, and may have a denominator that is free of the variable.

    Raises:
        InputError: The variable is in neither polynomial.

    Examples:
        >>> from sparsefactor import factor
        >>> factor(resultant("x^2 - a^2", "x - b", "x"))
        -(a - b)*(a + b)
    """
    return _eliminating(variable, f, g)


@public
def discriminant(f: PolyLike, variable: Any) -> Unexpanded:
    """The discriminant of f in one variable, as an input that is not multiplied out.

    Raises:
        InputError: The variable is not in f.

    Examples:
        >>> from sparsefactor import Poly
        >>> Poly(discriminant("a*x^2 + b*x + c", "x"))
        -4*a*c + b^2
    """
    return _eliminating(variable, f)


def _eliminating(variable: Any, *arguments: PolyLike) -> Unexpanded:
    (name,) = as_names([str(variable) if interop.is_flint(variable) else variable])
    unexpanded = Unexpanded(arguments, variable=name)
    # Text may need a field that is yet to be named, so it waits unless the name is plainly absent.
    if not any(isinstance(f, TEXTUAL) and (type(f) is not str or name in f) for f in arguments):
        with supervised():
            if all(not isinstance(f, Unexpanded) for f in arguments):
                unexpanded._formula(None, None)
    return unexpanded


def _listed(items: Any, what: str) -> list[Any]:
    items = items.tolist() if hasattr(items, "tolist") else items
    if isinstance(items, str | bytes | Mapping | set) or not isinstance(items, Iterable):
        raise InputError(f"{what} must be a list, not {type(items).__name__}")
    return list(items)


def _key(source: PolyLike) -> object:
    """Equal for entries that need reading only once. Most of a large matrix is often zero."""
    if type(source) in (str, int):
        return (source,)
    return type(source) if interop.is_flint(source) and not source else id(source)


def _in_one_field(
    sources: Sequence[PolyLike], field: Field | None
) -> tuple[Field, list[Expression | Formula]]:
    """Each source, read over the given field or else the least that holds those of them all."""
    read: dict[int, Expression | Formula] = {}
    if field is None or field is AUTO:
        settled = (i for i, f in enumerate(sources) if field or not isinstance(f, TEXTUAL))
        read = {i: as_input(sources[i], field) for i in settled}
        field = common_field(f.field for f in read.values())
    for i, source in enumerate(sources):
        checkpoint()
        if i not in read or read[i].field != field:
            read[i] = as_input(source, field)
    return field, [read[i] for i in range(len(sources))]


def _all_names(read: Sequence[Expression | Formula], variable: str) -> tuple[str, ...]:
    """The longest list of names if it holds all the others, and otherwise natural order."""
    lists = [f.names if isinstance(f, Formula) else f.variables for f in read]
    every = interop.merged_names(name for names in lists for name in names)
    longest = max(lists, key=len)
    names = [
        every[name] for name in (longest if len(longest) == len(every) else natural_order(every))
    ]
    return (*names, variable) if variable and variable not in every else tuple(names)


def _as_node(f: Expression | Formula, names: Sequence[str]) -> Node:
    own = f.names if isinstance(f, Formula) else f.variables
    columns = [names.index(name) for name in own]

    def moved(leaf: Terms) -> Terms:
        return leaf if own == names else leaf.embed(columns, len(names))

    if isinstance(f, Formula):
        return relabelled(f.root, moved, columns)
    powers = [(moved(leaf), power) for leaf, power in f.pieces]
    return product_of(powers) if powers else Terms.constant(f.field, len(names), f.field.one)
