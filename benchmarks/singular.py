"""Singular as a peer, driven through a pipe so that only `factorize` is timed."""

import shutil
import subprocess
from collections.abc import Sequence
from functools import cache
from typing import Any

from .generators import Case, Field
from .measure import Task, run_command

#: Singular adds terms one by one, so a long sum is given to it in bracketed runs of this length.
RUN_OF_TERMS = 500


@cache
def version() -> str | None:
    """None if Singular is not installed."""
    if not shutil.which("Singular"):
        return None
    return run_command("Singular", "--dump-versiontuple").answer.strip()


def text_of(f: object) -> str:
    """A polynomial as Singular reads it quickly."""
    terms = str(f).split(" + ")
    runs = (terms[i : i + RUN_OF_TERMS] for i in range(0, len(terms), RUN_OF_TERMS))
    return "+\n".join(f"({'+'.join(run)})" for run in runs)


def prepare(case: Case) -> Task:
    """Start Singular and let it multiply the pieces out. The answer is the number of factors."""
    product = "*".join(f"({text_of(f)})^{k}" for f, k in case.pieces)
    return _factoring(case.field, case.variables, f"poly f = {product};", "f")


def prepare_determinant(rows: Sequence[Sequence[Any]], field: Field) -> Task:
    """The same for a determinant, whose expansion is timed too."""
    entries = ", ".join(str(entry) for row in rows for entry in row)
    matrix = f"matrix m[{len(rows)}][{len(rows)}] = {entries};"
    return _factoring(field, rows[0][0].context().names(), matrix, "det(m)")


def _factoring(field: Field, variables: Sequence[str], definition: str, argument: str) -> Task:
    process = subprocess.Popen(
        ["Singular", "--quiet", "--no-tty", "--no-rc", "--no-warn", "--random=1"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )

    def ask(statements: str, integer: str = "0") -> int:
        print(f"{statements}\nprint({integer});", file=process.stdin, flush=True)
        reply = process.stdout.readline().strip()
        if not reply.isdigit():
            raise RuntimeError(f"Singular: {reply or 'died'}")
        return int(reply)

    characteristic, minimal = field
    scalars = f"({characteristic}, a)" if minimal else characteristic
    ask(f"ring r = {scalars}, ({', '.join(variables)}), lp;")
    if minimal:
        ask(f"minpoly = {minimal};")
    ask(f"{definition} list found;")
    count = """int n; for (int i = 1; i <= size(found[1]); i++) {
        if (size(found[1][i]) > 1) { n = n + found[2][i]; }
    }"""
    return lambda: ask(f"found = factorize({argument});"), lambda _: ask(count, "n")
