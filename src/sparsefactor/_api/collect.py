"""`collect`: the coefficients of some names, each added up and factored by itself."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any, NamedTuple

from .._algebra.expansion import Pieces
from .._algebra.expression import Expression
from .._algebra.factor_table import Entry, FactorTable
from .._algebra.fields import QQ, Field
from .._algebra.fields.radicals import constant_in
from .._algebra.fraction_sums import Summation
from .._algebra.terms import Terms
from .._algebra.unsummed import Key, Unsummed, split_terms
from .._io.conversion import with_parameters
from .._io.text import Source
from .._io.text.coefficients import CoefficientMachine, KnownFunction, in_denominator
from .._io.text.names import head_of
from .._io.text.reader import Parsed, parse
from .._runtime.control import Progress, checkpoint, supervised
from .._runtime.errors import InputError
from .._runtime.pickling import public
from .._types.collected import Collected
from .._types.inputs import PolyLike, as_expression, as_field, as_names, only_polynomial
from .._types.poly import Poly
from .._types.result import Factorization
from .factor import check_method, factors_by
from .small_rules import collect_small_rule

#: The rules of a table use a few different sets of variables; each has a table of factors.
MOST_TABLES = 32


@public
def collect(
    f: PolyLike,
    by: Iterable[Any],
    *,
    field: str | None = None,
    variables: Iterable[Any] | None = None,
    opaque: bool = False,
    method: str = "auto",
    timeout: float | None = None,
    progress: Progress = None,
    threads: int | None = None,
) -> Collected:
    """Write f as a sum of monomials in some names, and factor each coefficient by itself.

    The monomials descend in lexicographic order, and zero has none. The other arguments are those
    of `factor`.

    Args:
        by: Variables, or the heads of calls and indexed names: "G" takes in G[...] and G(...).

    Raises:
        InputError: The input or an argument is not valid, or a collected name is in a denominator.
        LimitError: A limit or the time-out was reached.

    Examples:
        >>> collect("G[1]/(x - 1) - G[1]/(x + 1) + (x^2 - 1)*G[2]", by=["G"])
        ((G[1], 2/((x - 1)*(x + 1))), (G[2], (x - 1)*(x + 1)))
    """
    with supervised(timeout, progress, threads):
        return Collector(by, field, variables, opaque, method).split(f).terms()


class Coefficient(NamedTuple):
    """The coefficient of a monomial. Any long work on it waits until `factor` is called."""

    monomial: Poly
    #: The number of terms that are still to be added and factored: a guide to the work.
    size: int
    #: Gives the factorization, whose unit is 0 if the summands cancel.
    factor: Callable[[], Factorization]


class Statement(NamedTuple):
    """One input, split into its coefficients, which are in the order of the answer."""

    field: Field
    coefficients: list[Coefficient]

    def terms(self) -> Collected:
        """Each monomial with its factored coefficient, unless that is zero."""
        pairs = ((c.monomial, c.factor()) for c in self.coefficients)
        return tuple((monomial, result) for monomial, result in pairs if result._unit != 0)


class Collector:
    """Splits the statements of one call, which share what is known of their denominators."""

    def __init__(
        self,
        by: Iterable[Any],
        field: str | Field | None = None,
        variables: Iterable[Any] | None = None,
        opaque: bool = False,
        method: str = "auto",
    ) -> None:
        check_method(method)
        self._by = as_names(by)
        if not self._by:
            raise InputError("name at least one variable or head to collect")
        self._field = as_field(field)
        self._variables = None if variables is None else as_names(variables)
        self._opaque, self._factoring = opaque, partial(factors_by, method=method)
        self._may_go_short = (
            self._field in (None, QQ)
            and method == "auto"
            and set(self._by).isdisjoint(self._variables or ())
        )
        self._tables: dict[tuple[Field, tuple[str, ...]], FactorTable] = {}
        #: The names to collect that no statement has had so far.
        self.unseen = dict.fromkeys(self._by)

    def split(self, f: PolyLike) -> Statement:
        """Read one input and sort its summands by their monomials."""
        if isinstance(f, os.PathLike):
            f = only_polynomial(f)
        if isinstance(f, str | Source):
            if (statement := self._split_small(f)) is not None:
                return statement
            parsed = parse(f, self._field, self._variables, opaque=self._opaque, heads=self._by)
            # Radicals that lie in the field only together must be multiplied before all else.
            if all(constant_in(parsed.field, r) is not None for r in parsed.vocabulary.radicals):
                with suppress(KnownFunction):
                    return self._split_text(parsed)
        whole = as_expression(f, self._field, self._variables, opaque=self._opaque, heads=self._by)
        return self._split_expression(whole)

    def _split_small(self, f: str | Source) -> Statement | None:
        # Only a Source has had the meaning of its line breaks settled.
        text = f.text if isinstance(f, Source) else f if f.isprintable() else None
        if text is None or not self._may_go_short:
            return None
        found = collect_small_rule(text, self._by, self._variables)
        if found is not None and self.unseen:
            self._sorted_out(found[0], QQ)
        return found and _finished_statement(*found)

    def _split_text(self, parsed: Parsed) -> Statement:
        passage, program, vocabulary, field = parsed
        collected, others = self._sorted_out(vocabulary.variables, field)
        machine = CoefficientMachine(passage, field, self._table(field, others), collected)
        value = machine.coefficients(program, vocabulary, others)
        return _statement(value, collected, others, machine.summation)

    def _split_expression(self, expression: Expression) -> Statement:
        collected, others = self._sorted_out(expression.variables, expression.field)
        column = {name: i for i, name in enumerate(expression.variables)}
        columns = [column[name] for name in collected], [column[name] for name in others]
        summation = Summation(expression.field, len(others), self._table(expression.field, others))
        value = Unsummed({(): [[]]})
        for f, power in expression.pieces:
            if name := next((name for name in collected if f.degrees[column[name]]), None):
                if power < 0:
                    raise InputError(in_denominator(name))
                value = value.times(split_terms(f, *columns).power(power, summation), summation)
            else:
                value = value.scaled([(f.select(columns[1]), power)], summation)
        return _statement(value, collected, others, summation)

    def _sorted_out(
        self, names: Sequence[str], field: Field
    ) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The names that are collected, and the others."""
        if clash := [name for name in self._by if name in (*field.symbols, *field.parameters)]:
            raise InputError(f"{clash[0]} belongs to the field {field}, so it cannot be collected")
        collected, others = list[str](), list[str]()
        for name in names:
            asked = name if name in self._by else head_of(name)
            (collected if asked in self._by else others).append(name)
            self.unseen.pop(asked, None)
        return tuple(collected), with_parameters(tuple(others), field)

    def _table(self, field: Field, names: tuple[str, ...]) -> FactorTable:
        table = self._tables.pop((field, names), None) or FactorTable(self._factoring)
        self._tables[field, names] = table
        if len(self._tables) > MOST_TABLES:
            del self._tables[next(iter(self._tables))]
        return table


def _statement(
    value: Unsummed, collected: Sequence[str], others: tuple[str, ...], summation: Summation
) -> Statement:
    field, coefficients = summation.field, []
    for key in sorted(value, key=_lexicographic, reverse=True):
        checkpoint()
        size = sum(len(f) for pieces in value[key] for f, _ in pieces)
        job = partial(_factor_sum, value[key], others, summation)
        coefficients.append(Coefficient(_monomial(field, collected, key), size, job))
    return Statement(field, coefficients)


def _finished_statement(collected: Sequence[str], results: dict[Key, Factorization]) -> Statement:
    keys = sorted(results, key=_lexicographic, reverse=True)
    coefficients = [
        Coefficient(_monomial(QQ, collected, key), 0, partial(results.__getitem__, key))
        for key in keys
    ]
    return Statement(QQ, coefficients)


def _factor_sum(
    summands: Sequence[Pieces], names: tuple[str, ...], summation: Summation
) -> Factorization:
    field = summation.field
    product = summation.product(summation.add(summands) if len(summands) > 1 else summands[0])
    if product is None:
        return Factorization(field, names, field.zero, ())
    # A table that starts afresh may give one factor a second entry, so the powers go by its terms.
    entries: dict[Terms, Entry] = {}
    powers: Counter[Entry] = Counter()
    for entry, power in product.powers.items():
        for g, e in summation.table.factor(entry, is_denominator=power < 0).items():
            powers[entries.setdefault(g.terms, g)] += e * power
    factors = [(summation.variable(i), e) for i, e in enumerate(product.monomial) if e]
    factors += [(g.terms, powers[g]) for g in sorted(powers) if powers[g]]
    wrapped = tuple([(Poly._wrap(g, names), e) for g, e in factors])
    return Factorization(field, names, product.scale, wrapped)


def _lexicographic(key: Key) -> list[tuple[int, int]]:
    return [(-i, e) for i, e in key]


def _monomial(field: Field, collected: Sequence[str], key: Key) -> Poly:
    terms = _monic_term(field, tuple([e for _, e in key]))
    return Poly._wrap(terms, [*[collected[i] for i, _ in key], *field.parameters])


@lru_cache(maxsize=64)
def _monic_term(field: Field, powers: tuple[int, ...]) -> Terms:
    exponents = powers + (0,) * len(field.parameters)
    return Terms.from_dict(field, len(exponents), {exponents: field.one})
