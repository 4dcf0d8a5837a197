"""Random inputs, and their factors and divisors according to python-flint."""

import itertools
import math

import flint

import sparsefactor as sf


def ring(nvars, p=0):
    names = tuple("xyzuvwabcdef"[:nvars])
    return flint.nmod_mpoly_ctx.get(names, modulus=p) if p else flint.fmpq_mpoly_ctx.get(names)


def random_polynomial(rng, context, terms, degree):
    """At least two terms, and no monomial factor."""
    while True:
        monomials = [tuple(rng.randint(0, degree) for _ in context.names()) for _ in range(terms)]
        f = context.constant(0)
        for monomial in monomials:
            f += rng.choice([-3, -2, -1, 1, 1, 2, 5]) * context.from_dict({monomial: 1})
        if len(f) > 1:
            return f / f.term_content()


def poly(f):
    context = f.context()
    field = f"GF({context.modulus()})" if isinstance(f, flint.nmod_mpoly) else "QQ"
    return sf.Poly(str(f), field=field, variables=context.names())


def canonical(f):
    return poly(f)._terms.canonical()[1]


def small_factors(pieces, degree):
    """The irreducible factors of the product, up to this individual degree, as a dictionary."""
    factors = {}
    for piece in pieces:
        for g, power in piece.factor()[1]:
            if max(g.degrees()) <= degree:
                factors[canonical(g)] = factors.get(canonical(g), 0) + power
    return factors


def all_divisors(f):
    """Each divisor that no variable divides."""
    factors = [(g, power) for g, power in f.factor()[1] if len(g) > 1]
    one = f.context().constant(1)
    for powers in itertools.product(*(range(power + 1) for _, power in factors)):
        yield math.prod((g**k for (g, _), k in zip(factors, powers, strict=True)), start=one)
