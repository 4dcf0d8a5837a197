"""One case on every system, with our answer checked by FLINT's arithmetic."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from importlib.util import find_spec
from typing import Any, NamedTuple

import flint

import sparsefactor as sf

from . import singular
from .generators import Case, multiply
from .measure import Measurement, Task, apart, capped

OURS, TWO_THREADS = "sparsefactor", "2 threads"
PEERS = ("FLINT", "Singular", "SymPy")

#: SymPy stores polynomials densely, and on larger inputs than this it only uses up its cap.
SYMPY_MOST_TERMS = 1000
#: Singular's `factorize` refuses larger primes.
SINGULAR_LARGEST_PRIME = 2**29
#: Reasons for no time that cost nothing to find again.
STANDING_NOTES = ("n/a", "not installed")


class Answer(NamedTuple):
    """What we found, as text. Only a complete factorisation has a unit."""

    terms: int
    unit: str | None
    factors: list[tuple[str, int]]
    factor_count: int


class Row(NamedTuple):
    """The results for one case."""

    terms: int | None
    multiply_back: Measurement
    times: dict[str, Measurement]


def expanded(case: Case) -> sf.Poly:
    """The input as our own polynomial."""
    field = str(case.field)
    return multiply((sf.Poly(str(f), field, case.variables), k) for f, k in case.pieces)


def factor_count(factors: Iterable[tuple[Any, int]]) -> int:
    """The factors, with multiplicity and without variables."""
    return sum(int(power) for g, power in factors if len(g) > 1)


def our_task(case: Case, threads: int) -> Task:
    """Our call on the expanded case, and its answer as text."""
    f = expanded(case)
    sf.factor("x^3 + y^3 + z^3 - 3*x*y*z", method="curves")  # lazy imports happen here

    def answer(factors: Sequence[tuple[sf.Poly, int]], unit: str | None = None) -> Answer:
        return Answer(len(f), unit, [(str(g), k) for g, k in factors], factor_count(factors))

    if case.max_degree:
        return lambda: sf.low_degree_factors(f, case.max_degree), answer
    return lambda: sf.factor(f, threads=threads), lambda r: answer(r.factors, str(r.unit))


def _flint(case: Case) -> Task:
    return flint_task(multiply(case.pieces))


def flint_task(f: Any) -> Task:
    """Factor a python-flint polynomial. The answer is the number of factors, if it is told."""

    def call() -> int | None:
        try:
            return factor_count(f.factor()[1])
        except OverflowError:  # python-flint 0.9, sorting large coefficients after all the work
            return None

    return call, lambda count: count


def _sympy(case: Case) -> Task:
    import sympy

    f = multiply(case.pieces)
    ring = sympy.ring(case.variables, sympy.ZZ)[0]
    g = ring({tuple(map(int, m)): int(c) for m, c in f.terms()})
    return g.factor_list, lambda result: factor_count(result[1])


def _peer(name: str, case: Case, terms: int | None) -> Callable[[Case], Task] | str:
    """How to prepare a peer's task, or why there is none."""
    characteristic, extension = case.field
    if name == "FLINT":
        return "n/a" if extension else _flint
    if name == "Singular":
        if not singular.version():
            return "not installed"
        return "n/a" if characteristic > SINGULAR_LARGEST_PRIME else singular.prepare
    if not find_spec("sympy"):
        return "not installed"
    if characteristic:
        return "n/a"
    return _sympy if terms and terms <= SYMPY_MOST_TERMS and not extension else "skipped"


def is_right(case: Case, answer: Answer) -> bool:
    """Whether there are enough factors and they multiply back, exactly, in FLINT."""
    if answer.factor_count < case.factor_count:
        return False
    pieces, ring = case.pieces, case.pieces[0][0].context()
    if case.field.minimal_polynomial and not case.field.characteristic:
        ring = flint.fmpq_mpoly_ctx.get(ring.names())  # monic factors have denominators
        pieces = [(ring.from_dict(f.to_dict()), power) for f, power in pieces]
    read = partial(type(ring.gen(0)), ctx=ring)
    factors = [(read(text), power) for text, power in answer.factors]
    if case.max_degree:
        found, wanted = (f / f.term_content() for f in (multiply(factors), multiply(pieces[:-1])))
        return found * wanted.leading_coefficient() == wanted * found.leading_coefficient()
    difference = multiply([(read(answer.unit), 1), *factors]) - multiply(pieces)
    if case.field.minimal_polynomial:
        difference %= read(case.field.minimal_polynomial)
    return difference.is_zero()


def _multiply_back(case: Case, answer: Answer) -> Measurement:
    """FLINT's time for the product of the pieces, or of the factors of a single piece."""
    pieces = case.pieces
    if len(pieces) == 1:
        ((f, _),) = pieces
        pieces = [(type(f)(text, f.context()), power) for text, power in answer.factors]
    return capped(lambda: (lambda: multiply(pieces), len))


def compare(
    name: str,
    case: Case,
    peer_seconds: float,
    systems: Sequence[str] = (TWO_THREADS, *PEERS),
) -> Row:
    """Measure ourselves and these other systems. A wrong answer ends the benchmark."""
    print(f"  {name}", file=sys.stderr, flush=True)
    ours = capped(partial(our_task, case, 1))
    answer, times, product = ours.answer, {OURS: ours}, Measurement(note="n/a")
    if answer:
        if not apart(partial(is_right, case, answer)):
            sys.exit(f"{name}: our answer did not pass the check")
        if answer.factor_count > 1:
            product = _multiply_back(case, answer)
    terms = answer and answer.terms
    for system in systems:
        if system == TWO_THREADS:
            run, expected = capped(partial(our_task, case, 2)), answer
        else:
            peer = _peer(system, case, terms)
            run = (
                Measurement(note=peer)
                if isinstance(peer, str)
                else capped(partial(peer, case), peer_seconds)
            )
            expected = answer.factor_count if answer and not case.max_degree else None
        if None not in (run.answer, expected) and run.answer != expected:
            sys.exit(f"{name}: the answer of {system} differs from ours")
        times[system] = run
    return Row(terms, product, times)


def side_by_side(
    name: str, tasks: dict[str, Callable[[], Task]], peer_seconds: float, planted: int | None = None
) -> Row:
    """Time ourselves and then each peer. All that finish must give the same, or planted, answer."""
    print(f"  {name}", file=sys.stderr, flush=True)
    times = {OURS: capped(tasks[OURS])}
    # A peer that is stopped before our own time is up would not be shown to be slower.
    cap = max(peer_seconds, round(times[OURS].seconds or 0, 1))
    times |= {system: capped(task, cap) for system, task in tasks.items() if system != OURS}
    if len({planted, *(run.answer for run in times.values())} - {None}) > 1:
        sys.exit(f"{name}: the answers differ")
    return Row(None, Measurement(note="n/a"), times)


def series(
    cases: Iterable[tuple[str, Case]], peer_seconds: float, systems: Sequence[str] = PEERS
) -> Iterator[Row]:
    """Compare ever harder cases, and drop each system once it has given no answer."""
    left = systems
    for name, case in cases:
        row = compare(name, case, peer_seconds, left)
        left = [s for s in left if row.times[s].seconds or row.times[s].note in STANDING_NOTES]
        yield row._replace(times=dict.fromkeys(systems, Measurement(note="skipped")) | row.times)
