"""How the time to build and evaluate the candidate circuits grows, at individual degree 2.

Run `python benchmarks/circuits.py`. Each input is a product of two random multilinear polynomials.
Times are CPU seconds, and the last column is the exponent k in time ~ (n*s)^k since the row before.
"""

from __future__ import annotations

import argparse
import math
import random
import time
from collections.abc import Sequence

import sparsefactor as sf

#: Pairs of the number of variables and the number of terms in each of the two factors.
MORE_VARIABLES = [(6, 10), (12, 10), (25, 10), (50, 10)]
MORE_TERMS = [(20, 4), (20, 8), (20, 16), (20, 32)]
BOTH = [(12, 8), (25, 16), (50, 32)]


def multilinear(rng: random.Random, nvars: int, terms: int, field: str) -> sf.Poly:
    """Each variable is in half of the terms, so the total degree grows with `nvars`."""
    coefficients: dict[tuple[int, ...], int] = {}
    while len(coefficients) < terms:
        coefficients[tuple(rng.randrange(2) for _ in range(nvars))] = rng.randrange(1, 100)
    return sf.Poly.from_terms(coefficients, [f"x{i}" for i in range(nvars)], field)


def sweep(title: str, shapes: Sequence[tuple[int, int]], field: str, seed: int) -> None:
    """Print a row for each shape."""
    print(f"\n{title}, over {field}")
    print("   n     s  circuits  largest size  depth   build  evaluate  exponent")
    before = None
    for nvars, terms in shapes:
        rng = random.Random(f"{seed}/{nvars}/{terms}")
        f = multilinear(rng, nvars, terms, field) * multilinear(rng, nvars, terms, field)
        point = {name: rng.randrange(2, 1000) for name in f.variables}
        start = time.process_time()
        found = sf.candidate_circuits(f)
        built = time.process_time()
        values = found.evaluate(point)
        end = time.process_time()
        # The last circuit is the input without its monomial, up to a constant.
        last = found.circuits[-1].to_poly()
        if len(f / last) != 1 or values[-1] != sf.Circuit(last).evaluate(point):
            raise SystemExit("the last circuit does not compute the input")
        scale, seconds = nvars * terms**2, end - start
        exponent = f"{math.log(seconds / before[1], scale / before[0]):.1f}" if before else ""
        before = scale, seconds
        size = found.circuits[-1].size
        depth = max(circuit.depth for circuit in found.circuits)
        print(
            f"{nvars:4} {len(f):5} {len(values):9} {size:13.1e} {depth:6} "
            f"{built - start:7.2f} {end - built:9.2f} {exponent:>9}",
            flush=True,
        )


def main() -> None:
    """Run the three sweeps."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--field", default=f"GF({2**61 - 1})")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    sweep("More variables", MORE_VARIABLES, arguments.field, arguments.seed)
    sweep("More terms", MORE_TERMS, arguments.field, arguments.seed)
    sweep("More of both", BOTH, arguments.field, arguments.seed)


if __name__ == "__main__":
    main()
