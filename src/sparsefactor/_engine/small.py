"""Small inputs over QQ and GF(p), which the kernel factors outright or declines.

On these, the fixed cost of each step in Python would be nearly all of the time.
"""

from __future__ import annotations

from .._algebra.fields import Field
from .._algebra.fields.finite import WORD_PRIME_BOUND
from .._algebra.terms import Terms
from .._kernel import small as kernel
from .._runtime.control import report
from .._runtime.limits import Limits, current_limits

#: From here on, the passes of the curves over the terms are the quicker.
MOST_TERMS = 20_000
#: The budget is about what the curves take on the inputs that exhaust it.
STEPS = 8_000_000
STEPS_FOR_EACH_TERM = 1_200
#: In an emptier box, the shortcuts are likely to succeed, and take about this many steps.
SPARSE_CELLS_FOR_EACH_TERM = 32
BRIEF_STEPS = 300_000
BRIEF_STEPS_FOR_EACH_TERM = 150
#: In one variable, FLINT is the quicker beyond this degree.
UNIVARIATE_DEGREE = 24
#: No budget is enough to fill this many bytes.
LEAST_MEMORY = 1 << 28

_USUAL = Limits()


def is_open_to(field: Field) -> bool:
    """Whether the kernel has this field, and no lowered limit could be passed in it unseen."""
    if field.degree > 1 or field.characteristic >= WORD_PRIME_BOUND:
        return False
    limits = current_limits()
    return (
        limits.memory >= LEAST_MEMORY
        and limits.terms >= _USUAL.terms
        and limits.bits >= _USUAL.bits
        and limits.degree >= _USUAL.degree
        and limits.nesting >= _USUAL.nesting
    )


def small_factors(f: Terms) -> list[tuple[Terms, int]] | None:
    """The canonical irreducible factors of a nonzero f, or None if it is for another path.

    A sparse f gets only a brief try, since the shortcuts come next.
    """
    if _is_sparse(f):
        return _factors_within(f, BRIEF_STEPS + BRIEF_STEPS_FOR_EACH_TERM * len(f))
    return _factors_within(f, STEPS + STEPS_FOR_EACH_TERM * len(f))


def small_factors_at_length(f: Terms) -> list[tuple[Terms, int]] | None:
    """The second try at a sparse f, once the shortcuts have failed."""
    return _factors_within(f, STEPS + STEPS_FOR_EACH_TERM * len(f)) if _is_sparse(f) else None


def _is_sparse(f: Terms) -> bool:
    # With a variable of degree 1 there is only a content to find, which the kernel does sooner.
    return f.box > SPARSE_CELLS_FOR_EACH_TERM * len(f) and 1 not in f.degrees


def _factors_within(f: Terms, steps: int) -> list[tuple[Terms, int]] | None:
    if len(f) > MOST_TERMS or not is_open_to(f.field):
        return None
    if f.nvars == 1 and f.degrees[0] > UNIVARIATE_DEGREE:
        return None
    report("small input", len(f))
    if f.limbs.shape[-1] > 1 and f.bits >= kernel.INTEGER_BITS:
        guesses = kernel.guess_terms(f.exponents, f.limbs, steps)
        return None if guesses is None else _proved(f, as_terms(f.field, guesses))
    found = kernel.factor_terms(f.exponents, f.limbs, f.field.characteristic, steps)
    return None if found is None else as_terms(f.field, found)


def as_terms(field: Field, found: kernel.Arrays) -> list[tuple[Terms, int]]:
    """The kernel's factors, with their multiplicities."""
    return [(Terms(field, exponents, limbs), e) for exponents, limbs, e in found]


def _proved(f: Terms, guesses: list[tuple[Terms, int]]) -> list[tuple[Terms, int]] | None:
    """The guesses and the last quotient, for coefficients that are too long for the kernel."""
    for g, multiplicity in guesses:
        for _ in range(multiplicity):
            quotient = f.divide(g)
            if quotient is None:
                return None
            f = quotient
    return guesses if f.is_constant else [*guesses, (f.canonical()[1], 1)]
