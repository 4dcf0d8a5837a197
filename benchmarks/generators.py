"""Seeded polynomials whose number of factors is known, made with python-flint alone."""

import itertools
import math
import random
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import flint


class Field(NamedTuple):
    """QQ or GF(p), extended by a root `a` of a monic polynomial if one is given."""

    characteristic: int = 0
    minimal_polynomial: str = ""

    def __str__(self) -> str:
        base = f"GF({self.characteristic})" if self.characteristic else "QQ"
        return f"{base}[a]/({self.minimal_polynomial})" if self.minimal_polynomial else base

    def ring(self, nvars: int) -> Any:
        """The python-flint context, in which `a` is one more variable."""
        names = [f"x{i}" for i in range(nvars)] + ["a"] * bool(self.minimal_polynomial)
        if not self.characteristic:
            return flint.fmpz_mpoly_ctx.get(names)
        in_a_word = self.characteristic.bit_length() <= 64
        kind = flint.nmod_mpoly_ctx if in_a_word else flint.fmpz_mod_mpoly_ctx
        return kind.get(names, modulus=self.characteristic)


QQ = Field()


class Case(NamedTuple):
    """A product of powers. Every system is given it multiplied out."""

    pieces: list[tuple[Any, int]]
    #: The factors to be found, with multiplicity and without variables. Random pieces count one
    #: each, so a rare reducible piece makes this a lower bound.
    factor_count: int
    field: Field = QQ
    #: If set, only the factors up to this degree are wanted, and the last piece has none.
    max_degree: int | None = None

    @property
    def variables(self) -> list[str]:
        """The names, without the field's generator."""
        return [name for name in self.pieces[0][0].context().names() if name != "a"]


def multiply(pieces: Iterable[tuple[Any, int]]) -> Any:
    """The product of powers of polynomials of any kind, with no needless copy."""
    first, *others = (f if power == 1 else f**power for f, power in pieces)
    return math.prod(others, start=first)


def _case(pieces: Iterable[Any], factor_count: int) -> Case:
    return Case([(f, 1) for f in pieces], factor_count)


def _random_polynomial(
    rng: random.Random, field: Field, terms: int, monomial: Callable[[], Sequence[int]], bits: int
) -> Any:
    support: dict[tuple[int, ...], None] = {}
    while len(support) < terms:
        support[tuple(monomial())] = None
    ring = field.ring(len(next(iter(support))))
    if not field.minimal_polynomial:
        return ring.from_dict({m: _coefficient(rng, field, bits) for m in support})
    degree = type(ring.gen(0))(field.minimal_polynomial, ring).total_degree()
    # Some coordinates stay zero, or every coefficient over GF(2^k) would be the same.
    return ring.from_dict(
        {
            (*m, i): _coefficient(rng, field, bits)
            for m in support
            for i in rng.sample(range(degree), rng.randint(1, degree))
        }
    )


def _coefficient(rng: random.Random, field: Field, bits: int) -> int:
    if field.characteristic:
        return rng.randint(1, field.characteristic - 1)
    return rng.randint(1, 2**bits - 1) * (1 - 2 * rng.getrandbits(1))


def sparse(
    nvars: int,
    sizes: Sequence[int],
    degree: int | Sequence[int],
    *,
    width: int | None = None,
    powers: Sequence[int] | None = None,
    bits: int = 10,
    field: Field = QQ,
) -> Case:
    """A product of random pieces with these numbers of terms, and this degree in each variable.

    `degree` may differ from piece to piece. With `width`, each term has that many variables.
    """
    rng = random.Random(f"{nvars} {sizes} {degree} {field}")

    def piece(terms: int, top: int) -> Any:
        def monomial() -> list[int]:
            if width is None:
                return [rng.randrange(top + 1) for _ in range(nvars)]
            chosen = {i: rng.randint(1, top) for i in rng.sample(range(nvars), width)}
            return [chosen.get(i, 0) for i in range(nvars)]

        return _random_polynomial(rng, field, terms, monomial, bits)

    degrees = [degree] * len(sizes) if isinstance(degree, int) else degree
    powers = powers or [1] * len(sizes)
    return Case(list(zip(map(piece, sizes, degrees), powers, strict=True)), sum(powers), field)


def colliding(nvars: int, terms: int, degree: int) -> Case:
    """Two factors that share half of their monomials, so that many terms of the product meet."""
    (shared, _), (f, _), (g, _) = sparse(nvars, [terms // 2] * 3, degree).pieces
    rng = random.Random(nvars + degree)
    rescaled = {monomial: _coefficient(rng, QQ, 10) for monomial in shared.monoms()}
    return _case([shared + f, shared.context().from_dict(rescaled) + g], 2)


def lacunary(degree: int, field: Field = QQ) -> Case:
    """Two factors of degree 1 and 2 in each variable, to be found beside one of huge degree."""
    case = sparse(6, [8, 6, 30], [1, 2, degree], field=field)
    return case._replace(factor_count=2, max_degree=2)


def small(nvars: int, terms: int, *, irreducible: bool = False) -> Case:
    """f*g or f*g + h, with operands of total degree 26, near the sizes of Ueda's polybench."""
    rng = random.Random(nvars)

    def monomial() -> list[int]:
        # Stars and bars: every monomial up to the total degree is equally likely.
        bars = [-1, *sorted(rng.sample(range(26 + nvars), nvars))]
        return [right - left - 1 for left, right in itertools.pairwise(bars)]

    f, g, h = (_random_polynomial(rng, QQ, terms, monomial, 14) for _ in range(3))
    return _case([f * g + h], 1) if irreducible else _case([f, g], 2)


def expanded_determinant(rows: Sequence[Sequence[Any]]) -> Any:
    """Laplace expansion, with each minor computed once."""
    minors = {(): 1}
    for number, row in enumerate(rows):
        minors = {
            columns: sum(
                (-1) ** (number + k) * row[j] * minors[columns[:k] + columns[k + 1 :]]
                for k, j in enumerate(columns)
            )
            for columns in itertools.combinations(range(len(rows)), number + 1)
        }
    return minors[tuple(range(len(rows)))]


def _determinant(order: int, index: Callable[[int, int], int]) -> Any:
    x = QQ.ring(order).gens()
    return expanded_determinant([[x[index(i, j)] for j in range(order)] for i in range(order)])


def toeplitz(order: int) -> Case:
    """A symmetric Toeplitz determinant, which has two factors."""
    return _case([_determinant(order, lambda i, j: abs(j - i))], 2)


def circulant(order: int) -> Case:
    """A circulant determinant, which has a factor for each divisor of its order."""
    divisors = sum(order % d == 0 for d in range(1, order + 1))
    return _case([_determinant(order, lambda i, j: (j - i) % order)], divisors)


def vandermonde(order: int) -> Case:
    """The product of the differences of the variables."""
    x = QQ.ring(order).gens()
    return _case((x[j] - y for j in range(order) for y in x[:j]), math.comb(order, 2))


def dense(nvars: int, degree: int) -> Case:
    """Two factors that each have every monomial up to a total degree."""
    power = sum(QQ.ring(nvars).gens(), start=1) ** degree
    return _case([power + 2, power + 3], 2)


def dense_divisor(nvars: int) -> Case:
    """The product of all x^7 - 1: it has 2^n terms, and a divisor with 7^n."""
    return _case((x**7 - 1 for x in QQ.ring(nvars).gens()), 2 * nvars)
