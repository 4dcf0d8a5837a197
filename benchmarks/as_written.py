"""The sections on inputs as people hold them: sums, tables, pairs for a gcd, and matrices."""

import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import sparsefactor as sf
from sparsefactor._cli import main

from . import fraction_inputs, matrices, page, singular
from .fraction_inputs import HEAD, Text, flint_factor_count
from .generators import QQ, Field, expanded_determinant, sparse
from .measure import Settings, Task
from .systems import OURS, SINGULAR_LARGEST_PRIME, Row, factor_count, flint_task, side_by_side

FLINT, SINGULAR = "FLINT", "Singular"


def sum_row(name: str, given: Text, peer_seconds: float) -> Row:
    """From the text of a sum to its factors."""
    tasks = {
        OURS: lambda: (lambda: sf.factor(given.text), lambda result: len(result.factors)),
        FLINT: lambda: (lambda: flint_factor_count(given), int),
    }
    return side_by_side(name, tasks, peer_seconds)


def _table_task(given: Text) -> Task:
    folder = Path(tempfile.mkdtemp())
    source, output = folder / "table.m", folder / "factored.jsonl"
    source.write_text(given.text)

    def count(_: object) -> int:
        found = output.read_text().count('"multiplicity"')
        for path in folder.iterdir():
            path.unlink()
        folder.rmdir()
        return found

    words = ["factor", str(source), "--collect", HEAD, "--json", "-o", str(output)]
    return lambda: main(words), count


def fractions(settings: Settings) -> str:
    """Sums of fractions, and tables of rules."""
    size = 20 if settings.quick else 500
    sums = {
        f"{size // 5} partial fractions": fraction_inputs.partial_fractions(size // 5),
        f"{size:,} fractions with spurious poles": fraction_inputs.spurious_poles(size),
    }
    rows = {name: sum_row(name, given, settings.peer_seconds) for name, given in sums.items()}
    for rules in size // 10, size, size * 10:
        name, given = f"a table of {rules:,} rules", fraction_inputs.reduction_table(rules)
        baseline = partial(flint_factor_count, given)
        tasks = {OURS: partial(_table_task, given), FLINT: lambda run=baseline: (run, int)}
        rows[name] = side_by_side(name, tasks, settings.peer_seconds)
    *_, shorter, longer = (row.times[OURS].seconds for row in rows.values())
    growth = f"The last table takes {page.ratio(longer, shorter)} times as long as the one before."
    return f"{page.comparison('input', rows)}\n\n{growth}"


def _gcd_tasks(nvars: int, common: int, others: int, degree: int, field: Field) -> dict[str, Any]:
    (g, _), (a, _), (b, _) = sparse(nvars, [common, others, others], degree, field=field).pieces

    def ours() -> Task:
        return partial(sf.gcd, sf.Poly(g * a), sf.Poly(g * b)), len

    return {OURS: ours, FLINT: lambda: (partial((g * a).gcd, g * b), len)}


def gcd(settings: Settings) -> str:
    """The gcd of two products of 10,000 terms or more."""
    rows = {}
    for nvars, common, others, degree, field in [
        (20, 100, 100, 3, QQ),
        (20, 300, 300, 3, QQ),
        (4, 150, 150, 12, QQ),
        (12, 10, 2000, 3, QQ),
        (12, 2000, 10, 3, QQ),
        (12, 100, 100, 3, Field(32003)),
        (12, 100, 100, 3, Field(2)),
    ]:
        common, others = (2 + n // 50 if settings.quick else n for n in (common, others))
        name = f"{common:,} × {others:,} terms, {nvars} variables, {field}"
        tasks = _gcd_tasks(nvars, common, others, degree, field)
        rows[name] = side_by_side(name, tasks, settings.peer_seconds)
    return page.comparison("gcd × cofactor", rows)


def matrix_row(name: str, case: matrices.MatrixCase, peer_seconds: float) -> Row:
    """From a matrix to the factors of its determinant. The peers multiply it out first."""

    def theirs() -> int | None:
        return flint_task(expanded_determinant(case.rows))[0]()

    tasks = {
        OURS: lambda: (
            lambda: sf.factor(sf.determinant(case.rows)),
            lambda r: factor_count(r.factors),
        ),
        FLINT: lambda: (theirs, lambda found: found),
    }
    if singular.version() and case.field.characteristic <= SINGULAR_LARGEST_PRIME:
        tasks[SINGULAR] = partial(singular.prepare_determinant, case.rows, case.field)
    return side_by_side(name, tasks, peer_seconds, case.factor_count)


def determinants(settings: Settings) -> str:
    """Matrices with no symmetry left to see."""
    cases = matrices.families(settings.quick)
    rows = {name: matrix_row(name, case, settings.peer_seconds) for name, case in cases}
    return page.comparison("matrix", rows)
