"""An input that is not multiplied out: a graph of gates over polynomials."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias, TypeVar

from .._runtime.control import checkpoint
from .._runtime.errors import InputError
from .fields import Field
from .terms import Terms

T = TypeVar("T")


@dataclass(frozen=True, eq=False, repr=False)
class Gate:
    """An operation that is yet to be done. Gates share their operands."""

    operands: tuple[Node, ...]


class Sum(Gate):
    """The sum of one or more operands."""


@dataclass(frozen=True, eq=False, repr=False)
class Product(Gate):
    """The product of one or more operands, each to a nonzero power."""

    powers: tuple[int, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Determinant(Gate):
    """The determinant of the square matrix that has the operands as entries, row by row."""

    order: int


@dataclass(frozen=True, eq=False, repr=False)
class Elimination(Gate):
    """The resultant of two operands, or the discriminant of one, in a variable with this name."""

    variable: int
    name: str


Node: TypeAlias = Terms | Gate
#: A product of powers. Negative ones divide.
Powers: TypeAlias = Sequence[tuple[Node, int]]


@dataclass(frozen=True)
class Formula:
    """A polynomial or fraction in the `variables`, as the gates that would compute it.

    Its leaves have a column for each of these, and then for each of the `eliminated`, which occur
    only inside resultants and discriminants.
    """

    field: Field
    variables: tuple[str, ...]
    root: Node
    eliminated: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        """The name of each column of the leaves."""
        return self.variables + self.eliminated


def product_of(powers: Powers) -> Node:
    """The node for a product of one or more powers."""
    if len(powers) == 1 and powers[0][1] == 1:
        return powers[0][0]
    return Product(tuple(node for node, _ in powers), tuple(power for _, power in powers))


def determinant_of(rows: Sequence[Sequence[Node]]) -> Determinant:
    """The gate for a square matrix."""
    return Determinant(tuple(entry for row in rows for entry in row), len(rows))


def in_rows(entries: Sequence[T], order: int) -> list[list[T]]:
    """The matrix with these entries, row by row."""
    return [list(entries[i : i + order]) for i in range(0, len(entries), order)]


def bottom_up(root: Node) -> Iterator[Node]:
    """Each node once, after its operands. The graph may be deeper than Python's stack."""
    seen, stack = {id(root)}, [(root, _operands(root))]
    while stack:
        node, rest = stack[-1]
        for operand in rest:
            if id(operand) not in seen:
                seen.add(id(operand))
                stack.append((operand, _operands(operand)))
                break
        else:
            checkpoint()
            stack.pop()
            yield node


def _operands(node: Node) -> Iterator[Node]:
    return iter(node.operands if isinstance(node, Gate) else ())


def fold(root: Node, leaf: Callable[[Terms], T], gate: Callable[[Gate, list[T]], T]) -> T:
    """The value of the root, given that of a leaf, and that of a gate from its operands'."""
    values: dict[int, T] = {}
    for node in bottom_up(root):
        if isinstance(node, Gate):
            values[id(node)] = gate(node, [values[id(operand)] for operand in node.operands])
        else:
            values[id(node)] = leaf(node)
    return values[id(root)]


def relabelled(root: Node, leaf: Callable[[Terms], Terms], columns: Sequence[int]) -> Node:
    """The same gates over new leaves, in which variable i has moved to `columns[i]`."""

    def gate(node: Gate, operands: list[Node]) -> Node:
        if isinstance(node, Elimination):
            return Elimination(tuple(operands), columns[node.variable], node.name)
        return replace(node, operands=tuple(operands))

    return fold(root, leaf, gate)


def free_variables(root: Node) -> frozenset[int]:
    """The variables that occur in a leaf and are not eliminated on the way up."""

    def gate(node: Gate, operands: list[frozenset[int]]) -> frozenset[int]:
        found = frozenset().union(*set(operands))
        return found - {node.variable} if isinstance(node, Elimination) else found

    return fold(root, lambda f: frozenset(i for i, d in enumerate(f.degrees) if d), gate)


def elimination(operands: Sequence[Node], variable: int, name: str) -> Elimination:
    """The gate; InputError if the variable is in no operand."""
    if not any(variable in free_variables(operand) for operand in operands):
        raise absent_variable(name, len(operands))
    return Elimination(tuple(operands), variable, name)


def absent_variable(name: str, operands: int) -> InputError:
    """The error for a resultant or discriminant in a variable that does not occur."""
    if operands == 1:
        return InputError(f"cannot take a discriminant in {name}: it is not in the polynomial")
    return InputError(f"cannot take a resultant in {name}: it is in neither polynomial")


def arranged(
    field: Field, names: Sequence[str], root: Node, variables: Sequence[str] | None = None
) -> Formula:
    """The formula for leaves in `names`. Its variables default to those not eliminated."""
    gone = {node.variable for node in bottom_up(root) if isinstance(node, Elimination)}
    if not gone and variables is None:
        return Formula(field, tuple(names), root)
    free = free_variables(root)
    if variables is None:
        variables = [name for i, name in enumerate(names) if i in free or i not in gone]
    for i in free:
        if names[i] not in variables:
            raise InputError(f"{names[i]} is not among the variables ({', '.join(variables)})")
    # The old names may remember the user's own symbols.
    known = {name: name for name in names if type(name) is not str}
    variables = tuple(known.get(name, name) for name in variables)
    every = list(dict.fromkeys([*variables, *names]))
    columns = [every.index(name) for name in names]
    if columns != list(range(len(every))):
        root = relabelled(root, lambda f: f.embed(columns, len(every)), columns)
    return Formula(field, variables, root, tuple(every[len(variables) :]))
