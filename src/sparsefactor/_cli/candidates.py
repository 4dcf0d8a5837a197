"""`sparsefactor candidates`."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .._api.candidate_circuits import Candidates, Level, candidate_circuits
from .._api.divisibility import divides
from .._api.low_degree import candidate_factors
from .._runtime.errors import InputError
from .._types.poly import Poly, Scalar, as_poly
from . import options
from .streams import print_json
from .watching import watched_input

#: The account of a level gives only the term count of a longer polynomial.
TERMS_SHOWN = 8


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    options.add_input_options(parser)
    parser.add_argument(
        "--max-degree",
        type=options.count,
        metavar="D",
        help="list polynomials that include every divisor of degree at most D in each variable",
    )
    parser.add_argument("--mark", action="store_true", help="mark each candidate true or spurious")
    parser.add_argument(
        "--save", type=Path, metavar="FOLDER", help="write each circuit as JSON and for Graphviz"
    )
    options.add_output_options(parser)
    options.add_control_options(parser)


def run(arguments: argparse.Namespace) -> int:
    """Print the candidates for each polynomial of the input."""
    if arguments.save and arguments.max_degree is not None:
        raise InputError("--max-degree lists polynomials, so there are no circuits to --save")
    with watched_input(arguments) as inputs:
        for number, (name, expression) in enumerate(inputs.expressions(), 1):
            f = as_poly(expression)
            if arguments.max_degree is None:
                record, lines = _circuits(f, number, arguments)
            else:
                record, lines = _polynomials(f, arguments)
            if arguments.json:
                header = {"field": f.field, "variables": list(f.variables)}
                print_json(header | record | ({"name": name} if name else {}))
            else:
                heading = [""] * (number > 1) + ([f"{name}:"] if name else [])
                print(*heading, *lines, sep="\n", flush=True)
    return 0


def _circuits(
    f: Poly, number: int, arguments: argparse.Namespace
) -> tuple[dict[str, Any], list[str]]:
    found, style = candidate_circuits(f), arguments.style
    rows: list[dict[str, Any]] = [{"size": c.size, "depth": c.depth} for c in found.circuits]
    table = [["circuit", "size", "depth"]]
    table += [[str(i), f"{row['size']:,}", str(row["depth"])] for i, row in enumerate(rows)]
    marks = [""] * len(table)
    if arguments.mark:
        for i, g in enumerate(found.classify()):
            rows[i] |= {"true": g is not None, "divisor": None if g is None else g.format(style)}
            marks[i + 1] = "spurious" if g is None else f"true: {rows[i]['divisor']}"
    if arguments.save:
        _save(found, arguments.save, number)
    point = {name: _scalar(value, style) for name, value in found.point.items()}
    record = {
        "monomial": found.monomial.format(style),
        "circuit_field": found.field,
        "point": point,
        "levels": [_level_record(level, style) for level in found.levels],
        "circuits": rows,
    }
    lines = [f"monomial: {record['monomial']}"]
    if found.field != f.field:
        lines.append(f"field: {found.field}, since no Hensel-ready point was found in {f.field}")
    if point:
        lines.append("point: " + ", ".join(f"{name} = {value}" for name, value in point.items()))
    for depth, level in enumerate(found.levels, 1):
        lines += _level_lines(depth, level, style)
    lines += [f"{row}  {mark}".rstrip() for row, mark in zip(_aligned(table), marks, strict=True)]
    return record, lines


def _polynomials(f: Poly, arguments: argparse.Namespace) -> tuple[dict[str, Any], list[str]]:
    rows: list[dict[str, Any]] = []
    lines = []
    for g in candidate_factors(f, arguments.max_degree):
        rows.append({"polynomial": g.format(arguments.style)})
        lines.append(rows[-1]["polynomial"])
        if arguments.mark:
            rows[-1]["true"] = divides(g, f)
            lines[-1] = f"{'true' if rows[-1]['true'] else 'spurious'}: {lines[-1]}"
    return {"max_degree": arguments.max_degree, "candidates": rows}, lines


def _save(found: Candidates, folder: Path, number: int) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for index, circuit in enumerate(found.circuits):
            stem = folder / f"circuit-{number}-{index}"
            circuit.save(stem.with_suffix(".json"))
            stem.with_suffix(".dot").write_text(circuit.to_dot(), encoding="utf-8")
    except OSError as error:
        raise InputError(f"cannot write {error.filename or folder}: {error.strerror}") from None


def _scalar(value: Scalar, style: str) -> str:
    return as_poly(value).format(style)


def _level_record(level: Level, style: str) -> dict[str, Any]:
    return {
        "terms": len(level.polynomial),
        "pivot": level.pivot,
        "end": "trailing" if level.trailing else "leading",
        "end_terms": len(level.end),
        "factors": [{"polynomial": q.format(style), "multiplicity": e} for q, e in level.factors],
        "precision": level.precision,
    }


def _level_lines(depth: int, level: Level, style: str) -> list[str]:
    def brief(g: Poly) -> str:
        return g.format(style) if len(g) <= TERMS_SHOWN else f"{len(g)} terms"

    side = "trailing" if level.trailing else "leading"
    factors = "*".join(f"({q.format(style)})" + f"^{e}" * (e > 1) for q, e in level.factors)
    return [
        f"level {depth}: {brief(level.polynomial)}",
        f"  pivot {level.pivot}, {side} coefficient: {brief(level.end)}",
        f"  normalised, at the point: {factors}, lifted to degree {level.precision}",
    ]


def _aligned(table: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in table]
