"""Seeded sums of fractions and tables of rules, as text, and python-flint doing the same job."""

import math
import random
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import flint

#: The head to collect in a table.
HEAD = "G"
#: A polynomial in brackets, with the sign that divides by it and its power.
_FACTOR = re.compile(r"(/?)\(([^()]*)\)(?:\^(\d+))?")
_MASTER = re.compile(rf"{HEAD}\[[^]]*\]")


class Text(NamedTuple):
    """An input with one summand a line."""

    text: str
    variables: tuple[str, ...]


def _names(nvars: int) -> tuple[str, ...]:
    return tuple(f"s{i}" for i in range(nvars))


def _polynomial(stream: random.Random, ring: Any, terms: int, degree: int) -> Any:
    """Not zero, with up to so many terms of up to this total degree."""
    chosen = {}
    for _ in range(terms):
        picks = stream.choices(range(ring.nvars()), k=stream.randint(degree // 2, degree))
        monomial = tuple(picks.count(i) for i in range(ring.nvars()))
        chosen[monomial] = stream.choice([-1, 1]) * stream.randint(1, 99)
    return ring.from_dict(chosen)


def _letters(stream: random.Random, ring: Any, count: int) -> list[Any]:
    """Different linear forms with two to four small terms, like those of an amplitude."""
    letters: dict[str, Any] = {}
    while len(letters) < count:
        terms = stream.sample([*ring.gens(), ring.constant(1)], stream.randint(2, 4))
        letter = sum(stream.choice([-1, 1, 1, 2]) * term for term in terms)
        letters[str(letter / letter.leading_coefficient())] = letter
    return list(letters.values())


def _fraction(numerator: Any, below: Sequence[Any]) -> str:
    texts = list(map(str, below))
    return f"({numerator})" + "".join(f"/({g})^{texts.count(g)}" for g in dict.fromkeys(texts))


def partial_fractions(summands: int, letters: int = 12, nvars: int = 4, seed: int = 0) -> Text:
    """A sum in which nothing cancels, so that the numerator is far longer than the input."""
    stream, ring = random.Random(seed), flint.fmpq_mpoly_ctx.get(_names(nvars))
    pool = _letters(stream, ring, letters)
    lines = [
        _fraction(_polynomial(stream, ring, 2, 2), stream.choices(pool, k=stream.randint(1, 3)))
        for _ in range(summands)
    ]
    return Text(" +\n".join(lines), _names(nvars))


def spurious_poles(summands: int, letters: int = 20, nvars: int = 5, seed: int = 0) -> Text:
    """A shuffled sum with a short answer, since three quarters of its poles cancel."""
    stream, ring = random.Random(seed), flint.fmpq_mpoly_ctx.get(_names(nvars))
    pool = _letters(stream, ring, letters)
    true, false = pool[: letters // 4], pool[letters // 4 :]
    lines = []
    for _ in range(summands // 2):
        numerator, below = _polynomial(stream, ring, 2, 2), stream.sample(true, 2)
        pole, part = stream.choice(false), _polynomial(stream, ring, 2, 1)
        lines += [
            _fraction(numerator * part, [*below, pole]),
            _fraction(numerator * (pole - part) * true[0], [*below, true[0], pole]),
        ]
    stream.shuffle(lines)
    return Text(" +\n".join(lines), _names(nvars))


def reduction_table(rules: int, terms: int = 30, nvars: int = 4, seed: int = 0) -> Text:
    """Rules that reduce integrals to a few masters. Numerators and denominators are expanded.

    Each numerator is a product of a letter and a random polynomial with about so many terms.
    """
    stream, ring = random.Random(seed), flint.fmpq_mpoly_ctx.get(_names(nvars))
    pool = _letters(stream, ring, 24)
    entries = []
    for rule in range(rules):
        lines = []
        for master in stream.sample(range(8), stream.randint(1, 4)):
            above = _polynomial(stream, ring, terms, 6) * stream.choice(pool)
            below = math.prod(stream.choices(pool, k=stream.randint(2, 6)))
            lines.append(f"  {HEAD}[0,{master}]*({above})/({below})")
        entries.append(f"{HEAD}[1,{rule}] ->\n" + " +\n".join(lines))
    return Text("{\n" + ",\n".join(entries) + "\n}", _names(nvars))


def flint_factor_count(given: Text) -> int:
    """Read, add in pairs with gcds, and factor; the number of different factors in all results."""
    ring, count = flint.fmpq_mpoly_ctx.get(given.variables), 0
    for statement in given.text.split(",\n"):
        by_master: dict[str, list[tuple[Any, Any]]] = {}
        for line in filter(_FACTOR.search, statement.splitlines()):
            sides = [ring.constant(1), ring.constant(1)]
            for divided, text, power in _FACTOR.findall(line):
                sides[bool(divided)] *= flint.fmpq_mpoly(text, ring) ** int(power or 1)
            common = sides[0].gcd(sides[1])
            fractions = by_master.setdefault("".join(_MASTER.findall(line)), [])
            fractions.append((sides[0] / common, sides[1] / common))
        for fractions in by_master.values():
            while len(fractions) > 1:
                odd = fractions[-1:] * (len(fractions) % 2)
                fractions = [*map(_added, fractions[::2], fractions[1::2]), *odd]
            count += sum(len(side.factor()[1]) for side in fractions[0])
    return count


def _added(left: tuple[Any, Any], right: tuple[Any, Any]) -> tuple[Any, Any]:
    """Henrici's addition: only the common part of the denominators can cancel."""
    common = left[1].gcd(right[1])
    first, second = left[1] / common, right[1] / common
    numerator = left[0] * second + right[0] * first
    cancelled = numerator.gcd(common)
    return numerator / cancelled, first * second * (common / cancelled)
