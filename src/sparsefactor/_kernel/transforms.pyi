"""Number-theoretic transforms, and the products and lifting that are built on them.

A `field` is a prime below 2^63, followed by the coefficients of a monic modulus below its leading
1. The last axis of an array holds the coordinates of one element, in [0, p).
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Words: TypeAlias = NDArray[np.uint64]
_Powers: TypeAlias = NDArray[np.int64]

def prime(index: int, /) -> int:
    """One of the primes c 2^32 + 1, descending from 2^50; IndexError below 2^49."""

def root_of_unity(p: int, order: int, /) -> int: ...
def transform(p: int, array: _Words, backwards: bool, threads: int, /) -> _Words:
    """From coefficients to values at the powers of that root, along the second of three axes."""

def multiply(
    field: Sequence[int], a: _Words, b: _Words, start: int, stop: int, threads: int, /
) -> _Words:
    """Some coefficients of each row of a times the same row of b, or times its only row."""

def multiply_integers(
    a_powers: _Powers,
    a_limbs: _Words,
    b_powers: _Powers,
    b_limbs: _Words,
    length: int,
    bits: int,
    threads: int,
    /,
) -> tuple[_Powers, _Words]:
    """The descending terms of a product, with powers below `length` and integers below 2^bits."""

def from_residues(primes: Sequence[int], residues: _Words, threads: int, /) -> _Words:
    """The limbs of the least integers with these residues, given as a row for each prime."""

def gcd(field: Sequence[int], a: _Words, b: _Words, threads: int, /) -> _Words:
    """The monic gcd over a prime field, with coefficients from the constant up."""

def lift(
    field: Sequence[int],
    images: _Words,
    u: _Words,
    u_expansion: _Words,
    v: _Words,
    v_expansion: _Words,
    threads: int,
    /,
) -> tuple[_Words, _Words]:
    """The loop of `curves.factor_tree.Pair.lift`."""

def distinct_degree_parts(f: Sequence[int], step: int, /) -> list[list[int]]:
    """For i = 1, 2, ..., the product of f's factors whose roots first lie in GF(2^(i step)).

    Polynomials over GF(2) are words of bits. The list ends when f has under 2 i step roots left.
    """

def instruction_sets() -> list[str]:
    """Those that this processor runs, ending with the one used unless a test picks another."""

def use_instruction_set(name: str, /) -> None: ...
