"""Read the spelling of a field, such as GF(2^8), QQ[a]/(a^3-2) or QQ(i)(t)."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from ..._algebra.coefficient_lists import dense
from ..._algebra.fields import AUTO, QQ, Field, finite_field, number_field, standard_field
from ..._algebra.fields.constants import names_a_constant
from ..._algebra.fields.primes import as_power, is_prime
from ..._algebra.fields.radicals import RadicalField, enlarged
from ..._algebra.fields.towers import checked_extension, require_tower_degree
from ..._algebra.terms import Terms
from ..._runtime.errors import InputError
from ..._runtime.limits import require_within
from .plain import read_plain
from .source import Source, quoted

_NAME = r"[^\W\d]\w*"
_RATIONALS = re.compile(r"(?:QQ|Q|ZZ|Z|ℚ|ℤ)(?![\w/])")
_SHORT_FINITE = re.compile(r"(?:GF|F_?|ZZ?/)([0-9]+)")
_FINITE = re.compile(r"(?:GF|gf|FF|F|FiniteField)(?=\()")
_OPENING, _CLOSING = "([<{", ")]>}"


@lru_cache(maxsize=256)
def read_field(spelling: str) -> Field:
    """The field with this spelling; InputError if there is none."""
    compact = re.sub(r"(?<!\w)\s+|\s+(?!\w)", "", spelling)
    if compact.lower() == "auto":
        return AUTO
    field, rest = _first_field(compact, spelling)
    while rest:
        is_round = rest[0] == "("
        items, rest = _bracketed(rest, spelling)
        if rest.startswith("/") and not is_round:
            polynomials, rest = _bracketed(rest[1:], spelling)
            field = _tower(field, items, polynomials)
        else:
            field = _with_generators(field, items, is_round)
    return field


def _unknown(spelling: str) -> InputError:
    return InputError(
        f"unknown field {quoted(spelling)}; write QQ, GF(7), GF(2^8), GF(2)[a]/(a^2+a+1), "
        "QQ[a]/(a^3-2), QQ(i, sqrt(2)), QQ(zeta7), QQ(s, t) or auto"
    )


def _bracketed(text: str, spelling: str) -> tuple[list[str], str]:
    """What stands between commas in the brackets that the text starts with, and what follows."""
    items, depth, start = [], 0, 1
    for mark in re.finditer(r"[(\[<{)\]>},]", text) if text[:1] in tuple(_OPENING) else ():
        depth += (mark[0] in _OPENING) - (mark[0] in _CLOSING)
        if depth == 0 or (depth == 1 and mark[0] == ","):
            items.append(text[start : mark.start()])
            start = mark.end()
        if depth == 0 and all(items):
            return items, text[start:]
    raise _unknown(spelling)


def _first_field(compact: str, spelling: str) -> tuple[Field, str]:
    """QQ or the finite field that the text starts with, and what follows."""
    if match := _RATIONALS.match(compact):
        return QQ, compact[match.end() :]
    if match := _SHORT_FINITE.match(compact):
        order, rest = match[1], compact[match.end() :]
    elif match := _FINITE.match(compact):
        items, rest = _bracketed(compact[match.end() :], spelling)
        order = ",".join(items)
    else:
        raise _unknown(spelling)
    p, k = _prime_power(order)
    if k > 1 and compact.startswith("Z"):
        raise InputError(f"the modulus {order} is not a prime; the field is GF({order})")
    require_within("degree", k, "the degree of the field")
    return standard_field(p, k), rest


def _part(text: str, field: Field, variables: list[str], what: str) -> Terms:
    try:
        return read_plain(Source(text), field, variables)[1]
    except InputError as error:
        raise InputError(f"cannot read {what} {quoted(text)}: {error.message}") from None


def _prime_power(text: str) -> tuple[int, int]:
    problem = InputError(f"the order of a finite field is a prime power, not {quoted(text)}")
    if re.search(r"[^\W\d]|,", text):
        raise problem
    order = _part(text, QQ, [], "the order of the field").leading_coefficient
    if order.denominator != 1 or order < 2:
        raise problem
    p, k = as_power(int(order.numerator))
    if not is_prime(p):
        raise InputError(f"there is no such field: {quoted(text)} is not a prime or a prime power")
    return p, k


def _require_new(field: Field, names: Sequence[str]) -> None:
    taken = [*field.symbols, *field.parameters]
    for name in names:
        if not re.fullmatch(_NAME, name):
            raise InputError(f"{quoted(name)} cannot be the name of a generator")
        if name in taken:
            raise InputError(f"the name {name} is used twice in the field")
        taken.append(name)


def _with_generators(field: Field, items: Sequence[str], is_round: bool) -> Field:
    """The field with these numbers and parameters."""
    names = [item for item in items if re.fullmatch(_NAME, item) and not names_a_constant(item)]
    if names and not is_round:
        raise InputError(
            f"{field}[{names[0]}] is a ring, not a field; write {field}({names[0]}) for a "
            f"parameter, or {field}[{names[0]}]/(...) for a root of a polynomial"
        )
    if numbers := [item for item in items if item not in names]:
        if field.ground != QQ and not isinstance(field, RadicalField):
            raise InputError(
                f"cannot adjoin {quoted(numbers[0])} to {field}, whose elements are not complex "
                f"numbers; give it by a polynomial, as in {field.ground}[w]/(w^2+1)"
            )
        field = enlarged(field, numbers)
    _require_new(field, names)
    return field.with_parameters([*field.parameters, *names])


def _tower(base: Field, generators: Sequence[str], polynomials: Sequence[str]) -> Field:
    """Adjoin the generators in turn, each by the polynomial in which it is the last."""
    if base.parameters:
        raise InputError(
            f"{base} cannot be extended: parameters come last, as in QQ[a]/(a^2-2)(t), "
            "and no defining polynomial may hold them"
        )
    _require_new(base, generators)
    if len(generators) != len(polynomials):
        raise InputError(f"each of {', '.join(generators)} needs one defining polynomial")
    left, ordered = list(polynomials), []
    for i in range(len(generators)):
        usable = (m for m in left if not {*re.findall(_NAME, m)} & {*generators[i + 1 :]})
        ordered.append(next(usable, left[0]))
        left.remove(ordered[-1])
    _require_small(base, generators, ordered)
    field, spelled = base, []
    for generator, polynomial in zip(generators, ordered, strict=True):
        field = _extension(field, generator, polynomial)
        spelled.append(field.name.rpartition("]/(")[2][:-1])
    if len(generators) == 1:
        return field
    return field.renamed(f"{base}[{','.join(generators)}]/({', '.join(spelled)})")


def _require_small(base: Field, generators: Sequence[str], polynomials: Sequence[str]) -> None:
    """Refuse a tall tower before its lower floors, which may take seconds, are built."""
    degree = base.degree
    for i, text in enumerate(polynomials if len(polynomials) > 1 else ()):
        steps = _part(text, base, [*generators[: i + 1]], "the defining polynomial").degrees[i]
        if min(degree, steps) > 1:
            require_tower_degree(degree * steps)
        degree *= max(steps, 1)


def _extension(field: Field, generator: str, modulus: str) -> Field:
    p, is_prime_field = field.characteristic, not field.symbols
    f = _part(modulus, QQ if is_prime_field else field, [generator], "the defining polynomial")
    require_within("degree", f.degrees[0], "the defining polynomial")
    if not is_prime_field:
        return checked_extension(field, dense(f), generator)
    coefficients = [Fraction(int(c.numerator), int(c.denominator)) for c in dense(f)]
    if not p:
        return number_field(coefficients, generator)
    if f.denominator % p == 0:
        raise InputError(f"a denominator of the defining polynomial vanishes in {field}")
    return finite_field(p, tuple(int(c * f.denominator) for c in coefficients), generator)
