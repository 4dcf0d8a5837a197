"""The hot loops of reading and printing. Text is UTF-8, and offsets count its bytes."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Limbs: TypeAlias = NDArray[np.uint64]
_Exponents: TypeAlias = NDArray[np.unsignedinteger[Any]]
#: Where the keyword begins and ends, the name too, where its arguments end, and the sign's span.
HeadSpans: TypeAlias = tuple[int, int, int, int, int, int, int]
#: The offset of the bracket, whether it is a wrapper, and the head.
ListStart: TypeAlias = tuple[int, bool, HeadSpans | None]
#: begin, end, marks, start, head, opened, closed
Item: TypeAlias = tuple[int, int, int, int, HeadSpans | None, Sequence[ListStart], int]

class ParseError(Exception):
    """Its arguments are a key for the problem, and where the text at fault begins and ends."""

class Program:
    """One parsed expression: flat sums of simple terms, and steps that combine them."""

    def __init__(
        self,
        data: bytes,
        nesting_limit: int,
        is_opaque: bool = False,
        heads: Sequence[str] = (),
        is_matrix: bool = False,
        /,
    ) -> None:
        """Parse the text; see Options in kernel/text/parser.hpp."""

    def atoms(self) -> list[tuple[str, int]]:
        """The spelling and first offset of each distinct name, or number other than a literal."""

    def steps(self) -> list[tuple[str, int, int, int, int]]:
        """Each step's operation, value, offset, begin and end; see kernel/text/parser.hpp."""

    def doubts(self) -> dict[str, int]:
        """The first offset of each construction that its writer may have meant otherwise."""

    def moduli(self) -> dict[str, int]:
        """The text and first offset of each m in Mod(a, m), which is otherwise read as a."""

    def eliminated(self) -> dict[str, int]:
        """The same for the variable of each resultant and discriminant."""

    def bind(self, columns: Sequence[int], nvars: int, /) -> None:
        """Give each atom its variable, or -1 for a constant. Call this once, before `table`."""

    def table(self, leaf: int, /) -> Table:
        """Survey one of the flat sums."""

class Table:
    """A flat sum. Each term is an integer literal, times a scalar, times powers of variables."""

    @property
    def shifts(self) -> list[int]:
        """What is added to each variable's exponents so that none is negative."""

    @property
    def degree(self) -> int:
        """The greatest exponent, after the shifts."""

    @property
    def digits(self) -> int:
        """The length of the longest literal."""

    def __len__(self) -> int: ...
    def scalars(self) -> list[tuple[tuple[tuple[int, int], ...], int]]:
        """Each distinct scalar, as constant atoms with powers, and an offset. The first is 1."""

    def scalar_rows(self) -> list[int]:
        """For each term, the index of its scalar."""

    def write(self, scalars: _Limbs, exponents: _Exponents, limbs: _Limbs, /) -> bool:
        """Fill a row for each term. Whether the rows strictly descend and no literal is zero."""

class Notation:
    def __init__(
        self, times: str, before_exponent: str, after_exponent: str, denominator_last: bool, /
    ) -> None: ...

def split(data: bytes, lines: str, closers: str, /) -> list[Item]:
    """The items of a text that starts inside lists; see kernel/text/splitter.hpp."""

def print_integers(
    exponents: _Exponents, limbs: _Limbs, names: Sequence[str], notation: Notation, /
) -> str:
    """The sum of terms with integer coefficients."""

def print_texts(
    exponents: _Exponents, coefficients: Sequence[str], names: Sequence[str], notation: Notation, /
) -> str:
    """The sum of terms whose coefficients are already written."""
