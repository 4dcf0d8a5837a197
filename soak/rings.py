"""Polynomials over every kind of field in python-flint alone: a generator is one more variable."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import flint

from .choices import Choices


class Field(NamedTuple):
    """A spelling, and each generator's minimal polynomial, which is empty for a parameter."""

    name: str
    characteristic: int = 0
    #: Later generators of a tower come first.
    generators: tuple[tuple[str, str], ...] = ()


def _prime(p: int) -> Field:
    return Field(f"GF({p})", p)


def _extension(p: int, modulus: str) -> Field:
    return Field(f"{f'GF({p})' if p else 'QQ'}[a]/({modulus})", p, (("a", modulus),))


QQ = Field("QQ")
#: Those over which python-flint factors.
FLINT_FIELDS = [QQ] * 5 + [_prime(p) for p in (2, 3, 5, 101, 32003, 2**31 - 1)]
SIMPLE_EXTENSIONS = [
    _extension(0, "a^2 - 2"),
    _extension(0, "a^3 - a - 1"),
    _extension(0, "a^4 + 1"),
    _extension(2, "a^2 + a + 1"),
    _extension(2, "a^5 + a^2 + 1"),
    _extension(3, "a^3 + 2*a + 1"),
    _extension(32003, "a^2 + 1"),
]
OTHER_FIELDS = [
    *SIMPLE_EXTENSIONS,
    *map(_prime, (2**61 - 1, 2**64 - 59, 2**127 - 1)),
    _extension(2**89 - 1, "a^2 + 1"),
    Field("QQ(i)", 0, (("i", "i^2 + 1"),)),
    Field("QQ(zeta5)", 0, (("zeta5", "zeta5^4 + zeta5^3 + zeta5^2 + zeta5 + 1"),)),
    Field("QQ[a,b]/(a^2 - 3, b^2 - a)", 0, (("b", "b^2 - a"), ("a", "a^2 - 3"))),
    Field("GF(3)[a,b]/(a^2 + 1, b^2 - a - 1)", 3, (("b", "b^2 - a - 1"), ("a", "a^2 + 1"))),
    Field("QQ(t)", 0, (("t", ""),)),
    Field("GF(5)(t)", 5, (("t", ""),)),
]


class Ring:
    """The polynomials in x0, x1, ... over a field."""

    def __init__(self, field: Field, nvars: int) -> None:
        self.field, self.nvars = field, nvars
        names = (*(f"x{i}" for i in range(nvars)), *(name for name, _ in field.generators))
        p = field.characteristic
        kind = flint.nmod_mpoly_ctx if p < 2**63 else flint.fmpz_mod_mpoly_ctx
        self.context = kind.get(names, modulus=p) if p else flint.fmpq_mpoly_ctx.get(names)
        self.one = self.context.constant(1)
        self.variables = self.context.gens()[:nvars]
        self.moduli = [self.read(modulus) for _, modulus in field.generators if modulus]

    def read(self, value: object) -> Any:
        """What a text, or one of our answers, stands for."""
        return type(self.one)(str(value), self.context)

    def reduced(self, f: Any) -> Any:
        """f with no generator at or above the degree of its minimal polynomial."""
        for modulus in self.moduli:
            f %= modulus
        return f

    def product(self, powers: Sequence[tuple[Any, int]]) -> Any:
        """The product of the positive powers."""
        total = self.one
        for g, power in powers:
            if power > 0:
                total = self.reduced(total * g**power)
        return total

    def monomial(self, exponents: Sequence[int]) -> Any:
        """The monomial with these exponents of the variables."""
        return self.context.term(exp_vec=(*exponents, *(0 for _ in self.field.generators)))

    def element(self, choose: Choices, bits: int) -> Any:
        """A nonzero constant."""
        top = min(self.field.characteristic or math.inf, 2**bits + 1) - 1
        value = self.one * choose.between(1, top) * choose.one_of([1, -1])
        for generator in self.context.gens()[self.nvars :]:
            value += generator ** choose.between(1, 3) * choose.between(0, min(top, 3))
        return self.reduced(value) or self.one

    def random(self, choose: Choices, terms: int, degree: int, bits: int = 4) -> Any:
        """A nonzero polynomial with at most this many terms and this degree in each variable."""
        support = {tuple(choose.between(0, degree) for _ in self.variables) for _ in range(terms)}
        return sum(self.monomial(m) * self.element(choose, bits) for m in sorted(support))

    def irreducible(self, choose: Choices, terms: int, degree: int, bits: int = 4) -> Any:
        """Absolutely irreducible, by Eisenstein's criterion at one variable in another."""
        x = choose.between(0, self.nvars - 1)
        y = (x + choose.between(1, self.nvars - 1)) % self.nvars
        support = {tuple(int(i == x) for i in range(self.nvars))}
        for number in range(terms):
            exponents = [choose.between(0, degree) for _ in self.variables]
            exponents[y] = choose.between(1, degree) if number else degree
            exponents[x] = max(exponents[x], exponents[y] < degree) if number else 0
            support.add(tuple(exponents))
        return sum(self.monomial(m) * self.element(choose, bits) for m in sorted(support))
