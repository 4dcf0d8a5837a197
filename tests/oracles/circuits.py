"""Inputs with known factors, and a reader of plain circuits that shares no code with ours."""

import itertools
import json
import math
from fractions import Fraction

import sparsefactor as sf

#: Each field, with an element that generates it.
FIELDS = {
    "QQ": "1/2",
    "GF(5)": "2",
    "GF(101)": "2",
    f"GF({2**61 - 1})": "2",
    f"GF({2**127 - 1})": "2",
    "GF(25)": "a",
    "QQ(i)": "i",
    "QQ[a]/(2*a^3-3)": "a",
}


def monic(f):
    return f / f.terms()[0][1]


def irreducible(rng, names, field, terms=2):
    """m*v + (terms free of m and v, one of them constant): linear in v and primitive."""
    v, m, *others = rng.sample(names, len(names))
    parts = [f"{m}^{rng.randrange(2)}*{v}", f"({FIELDS[field]})^{rng.randrange(3)}"]
    for _ in range(terms - 1):
        chosen = rng.sample(others, rng.randint(1, min(2, len(others))))
        parts.append("*".join([str(rng.choice((1, -1, 2))), *chosen]))
    return monic(sf.Poly(" + ".join(parts), field, names))


def all_divisors(factors):
    """The monic products of (irreducible, multiplicity) pairs."""
    ranges = [[g**k for k in range(e + 1)] for g, e in factors]
    return {monic(math.prod(powers)) for powers in itertools.product(*ranges)}


def walk(circuit, point):
    """The size, depth and value of a circuit of + and * gates over QQ or GF(p), from its JSON."""
    document = json.loads(circuit.to_json())
    modulus = None if document["field"] == "QQ" else int(document["field"][3:-1])
    size, depths, values = 0, [], []
    for node in document["nodes"]:
        inputs = node.get("inputs", [])
        powers = node.get("powers", [1] * len(inputs))
        assert all(power > 0 for power in powers)
        if node["kind"] == "sum":
            value = sum(values[i] for i in inputs)
        elif node["kind"] == "product":
            value = math.prod(values[i] ** e for i, e in zip(inputs, powers, strict=True))
        elif node["kind"] == "constant":
            value = (int if modulus else Fraction)(node["value"])
        else:
            assert node["kind"] == "variable"
            value = point[node["name"]]
        size += sum(powers)
        depths.append(max((depths[i] + 1 for i in inputs), default=0))
        values.append(value % modulus if modulus else value)
    return size, depths[-1], values[-1]
