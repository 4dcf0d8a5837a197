"""Number fields that are spelled by their generators, such as QQ(i, sqrt(2))."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

import flint

from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from ..._runtime.isolation import isolated
from ..._runtime.limits import require_within
from . import QQ, Element, Field, NumberField

#: Up to this degree, finding a primitive element for small radicands takes milliseconds.
BRIEF_DEGREE = 16
#: Bits of the first numerical attempt to tell the conjugates of a radical apart.
FIRST_PRECISION = 128

_RATIONAL = r"[+-]?[0-9]+(?:/0*[1-9][0-9]*)?"
_CALL = re.compile(rf"(sqrt|Sqrt|cbrt)(?:\(({_RATIONAL})\)|\[({_RATIONAL})\])")
_POWER = re.compile(rf"(?:([0-9]+)|\(({_RATIONAL})\))(?:\^|\*\*)\(({_RATIONAL})\)")


@dataclass(frozen=True)
class Radical:
    """The principal value of base^exponent, with the symbol that stands for it."""

    symbol: str
    base: flint.fmpq
    exponent: flint.fmpq

    @property
    def power(self) -> flint.fmpq:
        """The rational number of which this is a root."""
        height = self.base.height_bits() * abs(int(self.exponent.numerator))
        require_within("bits", height, f"the radicand of {self.symbol}")
        return self.base ** int(self.exponent.numerator)

    def enclosure(self) -> flint.acb:
        """A complex ball around the value, at python-flint's working precision."""
        return flint.acb(self.base) ** flint.acb(self.exponent)


def read_radical(text: str) -> Radical:
    """Read `i`, `I`, `sqrt(q)`, `cbrt(q)` or `q^(k/n)`, for a rational number q."""
    compact = re.sub(r"√\(?([^()]*)\)?", r"sqrt(\1)", "".join(text.split()))
    if compact in ("i", "I"):
        return Radical(compact, flint.fmpq(-1), flint.fmpq(1, 2))
    if call := _CALL.fullmatch(compact):
        parts = call[2] or call[3], "1/3" if call[1] == "cbrt" else "1/2"
    elif power := _POWER.fullmatch(compact):
        parts = power[1] or power[2], power[3]
    else:
        raise InputError(
            f"cannot adjoin {text.strip()!r}: a generator is i or a root of a rational number, "
            "such as sqrt(2) or 2^(1/3); give any other by its minimal polynomial, as in "
            "QQ[a]/(a^3-a-1)"
        )
    base, exponent = (flint.fmpq(*map(flint.fmpz, part.lstrip("+").split("/"))) for part in parts)
    if base == 0 or exponent.denominator == 1:
        raise InputError(f"cannot adjoin {text.strip()!r}: it is not a root of a nonzero number")
    if exponent == flint.fmpq(1, 2):
        return Radical(f"sqrt({base})", base, exponent)
    bare = base > 0 and base.denominator == 1
    return Radical(f"{base}^({exponent})" if bare else f"({base})^({exponent})", base, exponent)


class RadicalField(NumberField):
    """A number field inside the complex numbers, where θ is the sum of weight * radical."""

    summands: tuple[tuple[int, Radical], ...] = ()

    def minimal_polynomial(self, radical: Radical) -> list[Element]:
        """The monic polynomial of least degree over this field that has the radical as a root."""
        index = int(radical.exponent.denominator)
        require_within(
            "degree", index * self.degree, f"the degree of a field with {radical.symbol}"
        )
        binomial = [self(-radical.power), *[self.zero] * (index - 1), self.one]
        factors = [g for g, _ in self.factor_univariate(binomial)]
        precision = FIRST_PRECISION
        # Exactly one factor vanishes, so in the end the balls exclude all the others.
        while len(factors) > 1:
            checkpoint()
            with flint.ctx.workprec(precision):
                factors = [g for g in factors if self._value(g, radical.enclosure()).contains(0)]
            precision *= 2
        return factors[0]

    def _value(self, g: Sequence[Element], point: flint.acb) -> Any:
        theta = sum((weight * r.enclosure() for weight, r in self.summands), flint.acb(0))
        return flint.acb_poly([flint.acb_poly(c.polynomial)(theta) for c in g])(point)


def radical_in(field: Field, base: Fraction | int, exponent: Fraction) -> Element | None:
    """The principal value of base^exponent, if it lies in a field made by `adjoin`; else None.

    So sqrt(8) is found in QQ(sqrt(2)), and sqrt(6) in QQ(sqrt(2), sqrt(3)).
    """
    if not isinstance(field, RadicalField):
        return None
    return _radical_in(field, Radical(f"({QQ(base)})^({QQ(exponent)})", QQ(base), QQ(exponent)))


@lru_cache(maxsize=1024)
def _radical_in(field: RadicalField, radical: Radical) -> Element | None:
    if radical.base == 0:
        return field.zero if radical.exponent > 0 else None
    constant, *others = field.minimal_polynomial(radical)
    return -constant if len(others) == 1 else None


def adjoin(generators: Sequence[str]) -> Field:
    """QQ with these radicals. One that the earlier ones already give is read but never printed."""
    field = _tower(tuple(dict.fromkeys(map(read_radical, generators))))
    return field if field.degree > 1 else QQ


@lru_cache(maxsize=256)
def _tower(radicals: tuple[Radical, ...]) -> RadicalField:
    field = RadicalField("QQ", (0, 1), {}, [()], flint.fmpq_mat([[1]]))
    for radical in radicals:
        field = _extended(field, radical)
    return field


def _extended(field: RadicalField, radical: Radical) -> RadicalField:
    """The field with one more generator r. Vectors refer to the basis θ^i * r^j, with i fastest."""
    relative = field.minimal_polynomial(radical)
    steps = len(relative) - 1
    degree = field.degree * steps
    name = f"QQ({', '.join([*field.symbols, radical.symbol])})"
    require_within("memory", 16 * degree**3, f"a basis for {name}")

    def vector(coefficients: Sequence[Element]) -> list[flint.fmpq]:
        entries = [c.polynomial[i] for c in coefficients for i in range(field.degree)]
        return entries + [flint.fmpq(0)] * (degree - len(entries))

    def times_radical(g: Sequence[Element]) -> list[Element]:
        return [c - g[-1] * m for c, m in zip([0, *g[:-1]], relative[:-1], strict=True)]

    one = [field.one, *[field.zero] * (steps - 1)]

    def search() -> tuple[int, list[list[flint.fmpq]], list[list[flint.fmpq]]]:
        """A weight for which θ + weight * r is primitive, its powers, and what they must spell."""
        # These multiples of r are algebraic integers, and all but a few give a primitive element.
        for weight in itertools.count(0, int(radical.power.denominator)):
            powers = [one]
            for _ in range(degree):
                checkpoint()
                pairs = zip(powers[-1], times_radical(powers[-1]), strict=True)
                powers.append([field.root * c + weight * shifted for c, shifted in pairs])
            *basis, top = map(vector, powers)
            if flint.fmpq_mat(basis).rank() == degree:
                break
        wanted = [top, *(vector([s]) for s in field.symbols.values()), vector(times_radical(one))]
        solved = flint.fmpq_mat(basis).transpose().solve(flint.fmpq_mat(wanted).transpose())
        return weight, basis, solved.transpose().tolist()

    weight, basis, (top, *values) = isolated(search, brief=degree <= BRIEF_DEGREE)
    blocks = flint.fmpq_mat(degree * steps, field.degree, [c for row in basis for c in row])
    extended = RadicalField(
        name,
        [*(-int(c) for c in top), 1],
        dict(zip([*field.symbols, radical.symbol], map(flint.fmpq_poly, values), strict=True)),
        [(*monomial, j) for j in range(steps) for monomial in field.monomials],
        flint.fmpq_mat(degree, degree, (blocks * field.powers).entries()),
    )
    extended.summands = (*field.summands, (weight, radical))
    return extended
