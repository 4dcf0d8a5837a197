"""Read the spelling of a field, such as GF(2^8) or QQ[a]/(a^3-2)."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache

import flint

from ..._algebra.fields import QQ, Field, finite_field, number_field, standard_field
from ..._algebra.fields.finite import is_prime
from ..._algebra.fields.radicals import adjoin
from ..._algebra.terms import Terms
from ..._runtime.errors import InputError
from ..._runtime.limits import require_within
from .reader import read_polynomial
from .source import Source, quoted

_RATIONALS = r"(?:QQ|Q|ZZ|Z|ℚ|ℤ)"
_FINITE = r"(?:GF|gf|FF|F|FiniteField)\((?P<order>[^\[\]]+)\)|(?:GF|F_?|ZZ?/)(?P<digits>[0-9]+)"
_SPELLING = re.compile(
    rf"(?:{_RATIONALS}|{_FINITE})(?:\[(?P<generator>[^\W\d]\w*)\]/[(<](?P<modulus>.+)[)>])?"
)
_RADICALS = re.compile(rf"{_RATIONALS}(?:\((.+)\)|\[(.+)\]|<(.+)>)")


@lru_cache(maxsize=256)
def read_field(spelling: str) -> Field:
    """The field with this spelling; InputError if there is none."""
    compact = re.sub(r"(?<!\w)\s+|\s+(?!\w)", "", spelling)
    if match := _SPELLING.fullmatch(compact):
        order = match["order"] or match["digits"]
        p, k = _prime_power(order) if order else (0, 1)
        if k > 1 and compact.startswith("Z"):
            raise InputError(f"the modulus {order} is not a prime; the field is GF({order})")
        if match["generator"]:
            return _extension(p, k, match["generator"], match["modulus"])
        require_within("degree", k, "the degree of the field")
        return standard_field(p, k) if p else QQ
    if "]/" not in compact and (match := _RADICALS.fullmatch(compact)):
        return adjoin((match[1] or match[2] or match[3]).split(","))
    raise InputError(
        f"unknown field {quoted(spelling)}; write QQ, GF(7), GF(2^8), GF(2)[a]/(a^2+a+1), "
        "QQ[a]/(a^3-2) or QQ(i, sqrt(2))"
    )


def _part(text: str, variables: list[str], what: str) -> Terms:
    try:
        return read_polynomial(Source(text), QQ, variables)[1]
    except InputError as error:
        raise InputError(f"cannot read {what} {quoted(text)}: {error.message}") from None


def _prime_power(text: str) -> tuple[int, int]:
    if re.search(r"[^\W\d]", text):
        raise InputError(f"the order of a finite field is a prime power, not {quoted(text)}")
    order = _part(text, [], "the order of the field").leading_coefficient
    if order.denominator != 1 or order < 2:
        raise InputError(f"the order of a finite field is a prime power, not {quoted(text)}")
    n, k = flint.fmpz(order.numerator), 1
    # The least root that is exact has a prime index, and none is left once n is no power.
    index = 2
    while n.is_perfect_power():
        while (root := n.root(index)) ** index != n:
            index += 1
        n, k = root, k * index
    if not is_prime(int(n)):
        raise InputError(f"there is no such field: {quoted(text)} is not a prime or a prime power")
    return int(n), k


def _extension(p: int, k: int, generator: str, modulus: str) -> Field:
    if k > 1:
        raise InputError(f"only QQ and GF(p) can be extended, not GF({p}^{k})")
    f = _part(modulus, [generator], "the defining polynomial")
    require_within("degree", f.degrees[0], "the defining polynomial")
    coefficients = [Fraction(0)] * (f.degrees[0] + 1)
    for (power,), c in f.items():
        coefficients[power] = Fraction(int(c.numerator), int(c.denominator))
    if not p:
        return number_field(coefficients, generator)
    if f.denominator % p == 0:
        raise InputError(f"a denominator of the defining polynomial vanishes in {finite_field(p)}")
    return finite_field(p, tuple(int(c * f.denominator) for c in coefficients), generator)
