"""Power series over a finite field, in quasi-linear time.

The first axis of an array is the order, and the last holds an element as the field's arithmetic
does. Any axes between them hold further series, which are treated alike.
"""

from __future__ import annotations

import numpy as np

from .._kernel import transforms as kernel
from .._runtime.control import checkpoint, current_run
from .fields import FiniteField, finite_field
from .limbs import Limbs, bit_length
from .transforms import (
    definition,
    from_coordinates,
    has_word_coordinates,
    residues_for_each_element,
    to_coordinates,
)

#: A shift by additions alone is the quicker up to this many orders for each residue of an element.
ADDED_ORDERS = 256
#: In small characteristic a shift goes digit by digit, with up to this many orders to a digit.
LARGEST_DIGIT = 16
#: A product of fewer orders than this costs mostly its call.
SHORTEST_BLOCK = 4096


def resized(series: Limbs, orders: int) -> Limbs:
    """Cut off, or filled up with zeros, to this many orders."""
    if orders <= len(series):
        return series[:orders]
    longer = np.zeros((orders, *series.shape[1:]), np.uint64)
    longer[: len(series)] = series
    return longer


def trimmed(series: Limbs) -> Limbs:
    """Without its last orders that are zero, but for order 0."""
    if series[-1].any():
        return series
    entries = np.nonzero(series.reshape(len(series), -1))[0]
    return series[: entries[-1] + 1 if len(entries) else 1]


def negated(field: FiniteField, a: Limbs) -> Limbs:
    """Minus each element."""
    return field.arithmetic.subtract(np.zeros_like(a), a)


def multiply(field: FiniteField, a: Limbs, b: Limbs, stop: int, start: int = 0) -> Limbs:
    """The orders of a b from `start` to before `stop`. b is one series, or has the axes of a."""
    a, b = a[:stop], trimmed(b[:stop])
    if len(b) == 1:
        return resized(field.arithmetic.multiply(a, b), stop)[start:]
    rows = _multiply_rows(field, _as_rows(a), _as_rows(b), start, stop)
    return _from_rows(rows, a)


def inverse(field: FiniteField, a: Limbs, precision: int) -> Limbs:
    """The first orders of 1 / a, by Newton's iteration. No constant term may be zero."""
    k, a = field.arithmetic, trimmed(a[:precision])
    if len(a) == 1:
        return resized(k.invert(a), precision)
    known = (precision + 1) // 2
    low = inverse(field, a, known)
    correction = multiply(field, multiply(field, a, low, precision, known), low, precision - known)
    return np.concatenate([low, negated(field, correction)])


def ratio(field: FiniteField, a: Limbs, b: Limbs, precision: int) -> Limbs:
    """The first orders of a / b. Block by block, so that a short b needs only a short inverse."""
    b = trimmed(b[:precision])
    step = max(len(b), SHORTEST_BLOCK) if len(b) > 1 else precision
    reciprocal = trimmed(inverse(field, b, min(step, precision)))
    blocks = [multiply(field, a, reciprocal, min(step, precision))]
    for start in range(step, precision, step):
        checkpoint()
        orders = min(step, precision - start)
        carried = multiply(field, blocks[-1], b, step + orders, step)
        rest = field.arithmetic.subtract(resized(a[start:], orders), carried)
        blocks.append(multiply(field, rest, reciprocal, orders))
    return np.concatenate(blocks) if len(blocks) > 1 else blocks[0]


def multiply_planes(field: FiniteField, a: Limbs, b: Limbs, orders: int, columns: int) -> Limbs:
    """The first orders and columns of a product of series in two variables, one for each axis."""
    a, b = a[:orders, :columns], b[:orders, :columns]
    stride = max(a.shape[1] + b.shape[1] - 1, columns)

    def flat(plane: Limbs) -> Limbs:
        wide = np.zeros((len(plane), stride, plane.shape[-1]), np.uint64)
        wide[:, : plane.shape[1]] = plane
        return wide.reshape(1, -1, plane.shape[-1])

    product = _multiply_rows(field, flat(a), flat(b), 0, orders * stride)
    return product.reshape(orders, stride, -1)[:, :columns]


def shift(field: FiniteField, f: Limbs, precision: int, backwards: bool = False) -> Limbs:
    """The first orders of f(t + 1) or, backwards, of f(t - 1)."""
    orders, p = min(len(f), precision), field.characteristic
    if orders <= ADDED_ORDERS:
        return field.arithmetic.shift(f, precision, backwards)
    if field.degree > 1:
        # The map is linear over the prime field, so each coordinate goes its own way.
        prime_field, limbs = finite_field(p), field.arithmetic.decode(f)
        k = prime_field.arithmetic
        coordinates = k.encode(limbs.reshape(-1, 1, limbs.shape[-1])).reshape(len(f), -1, k.width)
        limbs = k.decode(shift(prime_field, coordinates, precision, backwards))
        shifted = field.arithmetic.encode(limbs.reshape(-1, field.degree, limbs.shape[-1]))
        return shifted.reshape(precision, *f.shape[1:])
    if len(f) > p:
        return resized(_shift_by_digits(field, f, orders, backwards), precision)
    if orders <= ADDED_ORDERS * residues_for_each_element(field, orders):
        return field.arithmetic.shift(f, precision, backwards)
    return resized(_shift_by_factorials(field, f, orders, backwards), precision)


def _shift_by_digits(field: FiniteField, f: Limbs, orders: int, backwards: bool) -> Limbs:
    """For a power q of p, (t + 1)^q = t^q + 1: so shift in t^q, and then what lies between."""
    q = p = field.characteristic
    while q * p <= LARGEST_DIGIT:
        q *= p
    blocks = resized(f, -(-len(f) // q) * q).reshape(-1, q, *f.shape[1:])
    blocks = shift(field, blocks, -(-orders // q), backwards)
    blocks = shift(field, np.ascontiguousarray(blocks.swapaxes(0, 1)), min(q, orders), backwards)
    return blocks.swapaxes(0, 1).reshape(-1, *f.shape[1:])[:orders]


def _shift_by_factorials(field: FiniteField, f: Limbs, orders: int, backwards: bool) -> Limbs:
    """j! times order j of the result is the sum of i! f_i / (i - j)!, which is one product."""
    k, length = field.arithmetic, len(f)
    factorials = _factorials(field, length)
    inverses = k.invert(factorials)
    exponential = inverses.copy()
    if backwards:
        exponential[1::2] = negated(field, inverses[1::2])
    rows = k.multiply(_as_rows(f[::-1]), factorials[::-1])
    rows = _multiply_rows(field, rows, exponential[None], length - orders, length)
    return _from_rows(k.multiply(rows, inverses[orders - 1 :: -1])[:, ::-1], f)


def _factorials(field: FiniteField, count: int) -> Limbs:
    k = field.arithmetic
    products = k.encode(np.arange(count, dtype=np.uint64).clip(1).reshape(-1, 1, 1))
    # Running products: up a tree of pairs, and down again.
    steps = [1 << level for level in range((count - 1).bit_length())]
    for step, first in [(s, s - 1) for s in steps] + [(s, 2 * s - 1) for s in reversed(steps)]:
        later = products[first + step :: 2 * step]
        later[:] = k.multiply(later, products[first :: 2 * step][: len(later)])
    return products


def _as_rows(series: Limbs) -> Limbs:
    return np.ascontiguousarray(series.reshape(len(series), -1, series.shape[-1]).swapaxes(0, 1))


def _from_rows(rows: Limbs, like: Limbs) -> Limbs:
    return np.ascontiguousarray(rows.swapaxes(0, 1)).reshape(-1, *like.shape[1:])


def _multiply_rows(field: FiniteField, a: Limbs, b: Limbs, start: int, stop: int) -> Limbs:
    if not has_word_coordinates(field):
        pairs = zip(a, np.broadcast_to(b, (len(a), *b.shape[1:])), strict=True)
        return np.stack([resized(_multiply_long(field, x, y), stop)[start:] for x, y in pairs])
    a, b = to_coordinates(field, a), to_coordinates(field, b)
    product = kernel.multiply(definition(field), a, b, start, stop, current_run().threads)
    return from_coordinates(field, product)


def _multiply_long(field: FiniteField, a: Limbs, b: Limbs) -> Limbs:
    """A product modulo a long prime, through the integers."""
    checkpoint()
    k, degree = field.arithmetic, field.degree
    places, orders = 2 * degree - 1, len(a) + len(b) - 1

    def terms(series: Limbs) -> tuple[np.typing.NDArray[np.int64], Limbs]:
        powers = places * np.arange(len(series))[:, None] + np.arange(degree)
        return powers.ravel(), k.decode(series).reshape(powers.size, -1)

    (a_powers, x), (b_powers, y) = terms(a), terms(b)
    bits = bit_length(x) + bit_length(y) + min(len(x), len(y)).bit_length()
    powers, limbs = kernel.multiply_integers(
        a_powers, x, b_powers, y, orders * places, bits, current_run().threads
    )
    cells = np.zeros((orders * places, k.width), np.uint64)
    cells[powers] = k.encode(limbs[:, None])
    basis = k.powers(field.encode([field.root]), places)
    return k.dots(cells.reshape(orders, places, -1), basis)[:, 0]
