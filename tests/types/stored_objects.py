"""One of everything that can be pickled. Run this with a release to add its file to the tests."""

import pickle
import sys
from functools import partial

import sympy

import sparsefactor as sf

FIELDS = "QQ", "GF(5)", "GF(2^89-1)", "GF(3^4)", "QQ(sqrt(5), i)", "QQ[b]/(b^3-b-1)"


def raised(text, **options):
    try:
        sf.factor(text, **options)
    except sf.Error as error:
        return error
    raise AssertionError(f"{text} was factored")


def objects():
    candidates = sf.candidate_circuits("u*v^2 - u^2")
    return {
        **{f"poly {k}": sf.Poly("u^3/7 - 11^40*v + 2", field=k) for k in FIELDS},
        **{f"result {k}": sf.factor("(u^6 - v^6)/(7*u + 14)^2", field=k) for k in FIELDS},
        "symbols": sf.factor(sympy.Symbol("r", positive=True) ** 2 - 9),
        "candidates": candidates,
        "level": candidates.levels[0],
        "circuit": candidates.circuits[-1],
        "generator": sf.SparseGenerator(3, terms=2),
        "limits": sf.Limits(degree=77),
        "function": partial(sf.factor, field="GF(5)"),
        "input error": raised("u + ("),
        "limit error": raised("(u^2 - 9)*(u^5000000000 + u^2 + 3*u + 7)"),
        "time-out": raised("u^2 - 1", timeout=0),
    }


if __name__ == "__main__":
    with open(sys.argv[1], "wb") as file:
        pickle.dump(objects(), file)
