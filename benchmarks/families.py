"""The sections that set us beside the peers on named kinds of input."""

import math
from collections.abc import Iterator

from . import generators as make
from . import page
from .generators import Case, Field, sparse
from .measure import Settings
from .structured import families as structured_cases
from .systems import OURS, PEERS, TWO_THREADS, Row, compare, series

EXTENSIONS = {
    "QQ(i)": Field(0, "a^2 + 1"),
    "QQ(2^(1/3))": Field(0, "a^3 - 2"),
    "QQ(ζ₅)": Field(0, "a^4 + a^3 + a^2 + a + 1"),
    "GF(2^8)": Field(2, "a^8 + a^4 + a^3 + a + 1"),
    "GF(32003^2)": Field(32003, "a^2 + 1"),
}


def _families(quick: bool) -> Iterator[tuple[str, Case]]:
    def product(nvars: int, sizes: list[int], degree: int, **options: object) -> Case:
        return sparse(
            nvars, [2 + math.isqrt(n) // 8 if quick else n for n in sizes], degree, **options
        )

    def size(full: int) -> int:
        return full // 3 + 1 if quick else full

    yield "two-300", product(20, [300, 300], 3)
    yield "two-1000", product(20, [1000, 1000], 3)
    yield "lopsided", product(20, [10, 20_000], 3)
    yield "three", product(12, [50] * 3, 4)
    yield "six", product(20, [7] * 6, 2)
    yield "powers", product(12, [12, 15, 10], 3, powers=[2, 3, 1])
    yield "irreducible", product(20, [200_000], 4)
    yield "wide-100", product(100, [200, 200], 2, width=5)
    yield "wide-500", product(500, [200, 200], 2, width=5)
    yield "multilinear", product(60, [300, 300], 1, width=6)
    yield "degree-30", product(8, [100, 100], 30)
    yield "half-full", product(8, [600, 600], 2)
    yield "big-coefficients", product(12, [150, 150], 3, bits=256)
    yield "toeplitz-10", make.toeplitz(size(10))
    yield "toeplitz-12", make.toeplitz(size(12))
    yield "circulant-10", make.circulant(size(10))
    yield "vandermonde-9", make.vandermonde(size(9))
    yield "dense", make.dense(4, size(15))
    yield "dense-small", make.dense(3, size(4))
    yield "dense-factor", make.dense_divisor(size(12))
    yield "tiny", product(3, [4, 4], 2)
    yield "small-5", make.small(5, size(44))
    yield "small-8", make.small(8, size(44))
    yield "small-irreducible", make.small(8, size(44), irreducible=True)
    yield "gf-31bit", product(20, [300, 300], 3, field=Field(2**31 - 1))
    yield "gf-127bit", product(12, [100, 100], 3, field=Field(2**127 - 1))
    yield "gf2", product(16, [100, 100], 3, field=Field(2))
    yield "gf3", product(16, [30] * 3, 3, field=Field(3))


def _tally(rows: dict[str, Row]) -> str:
    """Name every loss, so that nobody has to look for them in the table."""
    losses = []
    for name, row in rows.items():
        ours = row.times[OURS].seconds
        finished = [(run.seconds, s) for s, run in row.times.items() if s in PEERS and run.seconds]
        theirs, peer = min(finished, default=(math.inf, ""))
        if ours is None:
            losses.append(f"{name} (no answer)")
        elif theirs < ours:
            losses.append(f"{name} ({page.ratio(ours, theirs)} times {peer}'s time)")
    tally = f"On one thread, sparsefactor loses on {len(losses)} of these {len(rows)} inputs"
    return f"{tally}: {', '.join(losses)}." if losses else f"{tally}."


def families(settings: Settings) -> str:
    """Full factorisation over QQ and GF(p)."""
    cases = _families(settings.quick)
    rows = {name: compare(name, case, settings.peer_seconds) for name, case in cases}
    systems = (OURS, TWO_THREADS, *PEERS)
    cells = (
        [name, page.term_count(row), page.seconds(row.multiply_back), *page.times(row, systems)]
        for name, row in rows.items()
    )
    return f"{page.table(['family', 'terms', 'multiply back', *systems], cells)}\n\n{_tally(rows)}"


def structured(settings: Settings) -> str:
    """Polynomials from mathematics, and dense products."""
    cases, peers = structured_cases(settings.quick), ["FLINT", "Singular"]
    rows = {name: compare(name, case, settings.peer_seconds, peers) for name, case in cases}
    cells = (
        [name, page.term_count(row), *page.times(row, [OURS, *peers])] for name, row in rows.items()
    )
    return f"{page.table(['family', 'terms', OURS, *peers], cells)}\n\n{_tally(rows)}"


def lacunary(settings: Settings) -> str:
    """Small factors at huge degree."""
    cells, systems = [], (OURS, *PEERS)
    for field, exponents in (Field(), [2, 4, 6, 18]), (Field(65537), [4]):
        cases = [(f"10^{k}", make.lacunary(10**k, field)) for k in exponents]
        for (degree, _), row in zip(cases, series(cases, settings.peer_seconds), strict=True):
            cells.append([field, degree, page.term_count(row), *page.times(row, systems)])
    return page.table(["field", "degree", "terms", *systems], cells)


def extensions(settings: Settings) -> str:
    """Number fields and GF(p^k), where python-flint has no multivariate type."""
    shapes = [(3, 3)] if settings.quick else [(3, 5), (8, 50)]
    rows, cells, systems = {}, [], (OURS, "Singular")
    for label, field in EXTENSIONS.items():
        for nvars, terms in shapes:
            name = f"{label} in {nvars} variables"
            case = sparse(nvars, [terms, terms], 3, field=field)
            row = rows[name] = compare(name, case, settings.peer_seconds, ["Singular"])
            cells.append([label, nvars, page.term_count(row), *page.times(row, systems)])
    return f"{page.table(['field', 'variables', 'terms', *systems], cells)}\n\n{_tally(rows)}"
