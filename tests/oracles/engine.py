"""Answers that do not come from the engine."""

import itertools
import math
from collections import Counter

import flint

from sparsefactor._algebra.terms import Terms
from sparsefactor._engine import irreducible_factors


def engine_factors(f, method="curves"):
    found = list(irreducible_factors(f, method))
    assert len(dict(found)) == len(found), "a factor is listed twice"
    return dict(found)


def flint_factors(f):
    """Over QQ or a small prime field."""
    names, p = ("x", f.nvars), f.field.characteristic
    ring = flint.nmod_mpoly_ctx.get(names, modulus=p) if p else flint.fmpq_mpoly_ctx.get(names)
    found = {}
    for g, multiplicity in ring.from_dict(dict(f.items())).factor()[1]:
        terms = {tuple(map(int, m)): f.field(int(c)) for m, c in g.terms()}
        found[Terms.from_dict(f.field, f.nvars, terms).canonical()[1]] = multiplicity
    return found


def product(pieces):
    return math.prod(pieces[1:], start=pieces[0])


def expected(pieces):
    """The factors of a product of pieces that are irreducible by construction."""
    return dict(Counter(piece.canonical()[1] for piece in pieces))


def random_element(rng, field, bits=4):
    top = field.characteristic or 2**bits
    while True:
        coordinates = [rng.randrange(-top, top) for _ in range(field.degree)]
        denominator = 1 if field.characteristic else rng.choice([1, 1, 1, 2, 15])
        if (value := field.from_coordinates(coordinates, denominator)) != 0:
            return value


def random_terms(rng, field, nvars, terms, degree, bits=4):
    monomials = [tuple(rng.randint(0, degree) for _ in range(nvars)) for _ in range(terms)]
    return Terms.from_dict(field, nvars, {m: random_element(rng, field, bits) for m in monomials})


def random_irreducible(rng, field, nvars, terms, degree, bits=4, width=None):
    """Irreducible by Eisenstein's criterion at a variable x, as a polynomial in another, y.

    Its coefficient of y^degree has a term without x; all its other terms hold x. Its coefficient of
    y^0 is exactly x, which also makes it primitive.
    """
    x, y = rng.sample(range(nvars), 2)
    monomials = []
    for _ in range(terms):
        exponents = [0] * nvars
        for variable in rng.sample(range(nvars), width or nvars):
            exponents[variable] = rng.randint(0, degree)
        exponents[y] = rng.randint(1, degree)
        exponents[x] = max(exponents[x], exponents[y] < degree)
        monomials.append(exponents)
    monomials[0][x], monomials[0][y] = 0, degree
    monomials.append([int(i == x) for i in range(nvars)])
    coefficients = {tuple(m): random_element(rng, field, bits) for m in monomials}
    return Terms.from_dict(field, nvars, coefficients)


def all_factorisations(field, elements, monomials):
    """Every monic polynomial on a support closed under division, factored by a sieve."""
    nvars, allowed = len(monomials[0]), set(monomials)
    monomials = sorted(monomials, reverse=True)
    everything = [
        {monomials[lead]: field.one}
        | {m: c for m, c in zip(monomials[lead + 1 :], rest, strict=True) if c != 0}
        for lead in range(len(monomials) - 1)
        for rest in itertools.product(elements, repeat=len(monomials) - lead - 1)
    ]
    by_shape = {}
    for terms in everything:
        shape = (max(map(sum, terms)), *map(max, zip(*terms, strict=True)))
        by_shape.setdefault(shape, []).append(terms)

    def key(terms):
        return frozenset((m, str(c)) for m, c in terms.items() if c != 0)

    splits = {}
    for one, other in itertools.combinations_with_replacement(by_shape, 2):
        if tuple(map(int.__add__, one, other)) not in by_shape:
            continue
        for g, h in itertools.product(by_shape[one], by_shape[other]):
            terms = {}
            for (m, a), (n, b) in itertools.product(g.items(), h.items()):
                monomial = tuple(map(int.__add__, m, n))
                terms[monomial] = terms.get(monomial, field.zero) + a * b
            if allowed.issuperset(terms):
                splits[key(terms)] = g, h

    def pieces(terms):
        halves = splits.get(key(terms))
        return (
            pieces(halves[0]) + pieces(halves[1])
            if halves
            else [Terms.from_dict(field, nvars, terms)]
        )

    return [(Terms.from_dict(field, nvars, terms), expected(pieces(terms))) for terms in everything]
