"""Seeded inputs for absolute factoring and for number fields, with Singular and PARI as peers.

Each `prepare_*` returns a task as `measure.capped` takes it: the work, and a count to compare.
"""

import random
import shutil
import subprocess
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

import flint

import sparsefactor as sf

from .generators import Case, Field, multiply, sparse
from .measure import Task, run_command
from .singular import text_of as singular_text

#: Coefficients of the planted factors have coordinates up to this size.
HEIGHT = 9


class Norm(NamedTuple):
    """A polynomial over QQ, and the number of its factors over the algebraic closure."""

    polynomial: Any
    conjugates: int


def norm_of_sparse(nvars: int, terms: int, degree: int, minimal_polynomial: str) -> Norm:
    """The product of the conjugates of a random sparse polynomial over a number field."""
    ((g, _),) = sparse(nvars, [terms], degree, bits=4, field=Field(0, minimal_polynomial)).pieces
    modulus = type(g)(minimal_polynomial, g.context())
    norm = (g + 1).resultant(modulus, "a").project_to_context(Field().ring(nvars))
    return Norm(norm, int(modulus.total_degree()))


def plane_curve(degree: int, conjugates: int) -> Norm:
    """The union of the conjugates of a dense curve over QQ(2^(1/conjugates)).

    A resultant would take hours at degree 400, so they are multiplied modulo primes that split.
    """
    rng, part, stride = random.Random(f"{degree} {conjugates}"), degree // conjugates, degree + 1
    g = {
        i * stride + j: [rng.randint(-HEIGHT, HEIGHT) for _ in range(conjugates)]
        for i in range(part + 1)
        for j in range(part + 1 - i)
    }
    bound = 2 * (2 * HEIGHT * conjugates * len(g)) ** conjugates
    norm, modulus = flint.fmpz_poly(), 1
    for p, roots in _split_primes(conjugates):
        product = flint.nmod_poly([1], p)
        for root in roots:
            values = [0] * (max(g) + 1)
            for place, coordinates in g.items():
                values[place] = flint.nmod_poly(coordinates, p)(root)
            product *= flint.nmod_poly(values, p)
        step = (product - flint.nmod_poly(norm, p)) * pow(modulus, -1, p)
        norm += modulus * flint.fmpz_poly([(int(c) + p // 2) % p - p // 2 for c in step.coeffs()])
        modulus *= p
        if modulus > 2 * bound:
            break
    terms = {divmod(place, stride): c for place, c in enumerate(norm.coeffs()) if c}
    return Norm(Field().ring(2).from_dict(terms), conjugates)


def _split_primes(index: int) -> Iterator[tuple[int, list[Any]]]:
    p = 2**61 // index * index + 1
    while p := p + index:
        if flint.fmpz(p).is_prime() and pow(2, (p - 1) // index, p) == 1:
            yield p, [r for r, _ in flint.nmod_poly([-2, *[0] * (index - 1), 1], p).roots()]


def absolute_inputs(quick: bool) -> Iterator[tuple[str, Callable[[], Norm]]]:
    """Names, and what makes each input."""
    size = 4 if quick else 1
    yield "absolutely irreducible", lambda: Norm(multiply(sparse(8, [2000 // size], 4).pieces), 1)
    yield "dense curve, irreducible", lambda: plane_curve(100 // size, 1)
    yield "2 conjugates, 8 variables", lambda: norm_of_sparse(8, 60 // size**2, 3, "a^2 - 7")
    yield (
        "3 conjugates, 5 variables",
        lambda: norm_of_sparse(5, 2 if quick else 20, 3, "a^3 - a - 1"),
    )
    yield "8 planes", lambda: norm_of_sparse(3, 4, 1, "a^8 - a - 1")
    for degree, conjugates in [(12, 3)] if quick else [(50, 5), (100, 10), (200, 10), (400, 20)]:
        yield f"plane curve of degree {degree}", lambda d=degree, s=conjugates: plane_curve(d, s)


def number_field_inputs(quick: bool) -> Iterator[tuple[str, Case]]:
    """Polynomials in one variable, which is all that PARI's nffactor takes."""

    def over(modulus: Any, *pieces: str, count: int) -> Case:
        field = Field(0, str(modulus).replace("x", "a").replace("(", "").replace(")", ""))
        ring = field.ring(1)
        return Case([(type(ring.gen(0))(piece, ring), 1) for piece in pieces], count, field)

    n, roots = (13, 3) if quick else (61, 6)
    cyclotomic = flint.fmpz_poly.cyclotomic
    yield f"x^2 - 2 over {roots} square roots", over(_square_roots(roots), "x0^2 - 2", count=2)
    yield f"two roots over QQ(zeta{n})", over(cyclotomic(n), "x0 + a", "x0 + a^2", count=2)
    yield f"a square over QQ(zeta{n})", over(cyclotomic(n), *["x0^3 + a*x0 + 1"] * 2, count=2)
    n = 7 if quick else 41
    yield f"x^{n} - 1 over QQ(zeta{n})", over(cyclotomic(n), f"x0^{n} - 1", count=n)
    for field_degree, degree in [(3, 6)] if quick else [(3, 100), (10, 30), (30, 10)]:
        field = Field(0, f"a^{field_degree} - a - 1")
        case = sparse(1, [degree + 1] * 3, degree, field=field)
        yield f"three factors of degree {degree}, field of degree {field_degree}", case


def _square_roots(count: int) -> Any:
    """The minimal polynomial of the sum of the square roots of the first primes."""
    return flint.fmpz_poly.swinnerton_dyer(count)


def prepare_absolute(norm: Norm) -> Task:
    """Our absolute factors. The answer is their number."""
    f = sf.Poly(norm.polynomial)
    return lambda: sf.absolute_factors(f), lambda found: sum(e * count for _, e, count in found)


def prepare_singular_absolute(norm: Norm) -> Task:
    """Singular's absFactorize. The answer is the number of factors."""
    ask = _dialogue("Singular", "--quiet", "--no-tty", "--no-rc", "--no-warn", "--random=1")
    names = ", ".join(norm.polynomial.context().names())
    ask(f'LIB "absfact.lib"; ring r = 0, ({names}), lp; print(0);')
    ask(f"poly f = {singular_text(norm.polynomial)}; def S; print(0);")
    count = "setring S; print(absolute_factors[4]); setring r;"
    return lambda: ask("kill S; def S = absFactorize(f); print(0);"), lambda _: ask(count)


@cache
def pari_version() -> str | None:
    """None if PARI/GP is not installed."""
    return run_command("gp", "--version-short").answer.strip() if shutil.which("gp") else None


def prepare_pari(case: Case) -> Task:
    """PARI's nffactor, given the bare polynomial of the field. The answer counts the factors."""
    ask = _dialogue("gp", "--quiet", "--fast", "-D", "parisizemax=4G", "-D", "debugmem=0")
    product = "*".join(f"({f})^{k}" for f, k in case.pieces)
    ask(f"x0; m = {case.field.minimal_polynomial}; f = liftall(Mod(1, m)*{product}); print(0)")
    return (
        lambda: ask("found = nffactor(m, f); print(0)"),
        lambda _: ask("print(vecsum(found[, 2]))"),
    )


def _dialogue(*command: str) -> Callable[[str], int]:
    """Start a system. The result gives it statements, and returns the integer that they print."""
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def ask(statements: str) -> int:
        print(statements, file=process.stdin, flush=True)
        while reply := process.stdout.readline():
            if reply.strip().isdigit():
                return int(reply)
            if reply.lstrip().startswith("?"):
                break
        raise RuntimeError(f"{command[0]}: {reply.strip() or 'died'}")

    return ask
