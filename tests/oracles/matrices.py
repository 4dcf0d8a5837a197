"""Small matrices with hard determinants, and those determinants by Laplace's expansion."""

import functools
import itertools

import sparsefactor as sf
from oracles.engine import random_terms
from sparsefactor._algebra.fields import FiniteField
from sparsefactor._algebra.klivans_spielman import scattered
from sparsefactor._algebra.terms import Terms
from sparsefactor._engine.curves.schedule import integer_point
from sparsefactor._engine.unexpanded.program_point import FIRST_INTEGER_POINT

NAMES = ("w", "x", "y", "z")


def laplace(rows):
    @functools.cache
    def minor(columns):
        row = rows[len(rows) - len(columns)]
        if len(columns) == 1:
            return row[columns[0]]
        rests = (minor(columns[:i] + columns[i + 1 :]) * (-1) ** i for i in range(len(columns)))
        return sum(row[column] * rest for column, rest in zip(columns, rests, strict=True))

    return minor(tuple(range(len(rows))))


def sylvester(f, g):
    """For lists of coefficients, the leading one first."""
    zero = f[0] * 0
    return [
        [zero] * i + own + [zero] * (len(other) - 2 - i)
        for own, other in ((f, g), (g, f))
        for i in range(len(other) - 1)
    ]


class Matrices:
    """Each method in KINDS gives a random matrix in which no blocks or contents show."""

    KINDS = (
        "random",
        "product",
        "repeated",
        "separate_variables",
        "vanishing_ends",
        "frobenius",
        "conjugates",
        "monomials",
        "singular",
        "long_coefficients",
    )

    def __init__(self, rng, field):
        self.rng, self.field = rng, field
        self.variables = [sf.Poly._wrap(Terms.variable(field, 4, i), NAMES) for i in range(4)]

    def poly(self, terms=3, degree=1, used=range(4), bits=3):
        f = random_terms(self.rng, self.field, len(used), terms, degree, bits)
        return sf.Poly._wrap(f.embed(list(used), 4), NAMES)

    def hidden(self, diagonal):
        rng, n = self.rng, len(diagonal)
        rows = [[g * int(i == j) for j in range(n)] for i, g in enumerate(diagonal)]
        for i in range(n - 1):
            rows[i][i + 1] += self.poly(1) + 1
        for _ in range(2):
            for i in range(n):
                scale = rng.choice([1, -1, self.poly(1, 0), rng.choice(self.variables)])
                rows[i] = [a + b * scale for a, b in zip(rows[i], rows[i - 1], strict=True)]
            rows = [list(column) for column in zip(*rows, strict=True)]
        return rng.sample(rows, n)

    def random(self):
        n = self.rng.randint(2, 4)
        return [[self.poly(self.rng.randint(0, 2)) for _ in range(n)] for _ in range(n)]

    def product(self):
        return self.hidden([self.poly(self.rng.randint(2, 8), 2) for _ in range(3)])

    def repeated(self):
        g, h = self.poly(4), self.poly(3, 2)
        return self.hidden(self.rng.choice([[g, g], [g, g, h], [g, h, g * h], [g, g, g, h]]))

    def separate_variables(self):
        subsets = (sorted(self.rng.sample(range(4), self.rng.randint(1, 3))) for _ in range(3))
        return self.hidden([self.poly(4, 2, used) for used in subsets])

    def vanishing_ends(self):
        """Every end coefficient of one factor vanishes at the first base point, if it can."""
        point = integer_point(4, FIRST_INTEGER_POINT)
        if isinstance(self.field, FiniteField):
            point = list(itertools.islice(scattered(self.field, 0, 0), 4))
        constants = (Terms.constant(self.field, 4, self.field.one * a) for a in point)
        w, x, y, z = (
            v - sf.Poly._wrap(a, NAMES) for v, a in zip(self.variables, constants, strict=True)
        )
        return self.hidden([w * x * y + x * y * z + y * z * w + z * w * x, self.poly() * w + x])

    def frobenius(self):
        p = self.field.characteristic if 0 < self.field.characteristic < 6 else 2
        g, (w, x, y, z) = self.poly(3), self.variables
        inseparable = self.rng.choice([w**p * x + y**p + z, (w * x) ** p + y**p * z + 1])
        return self.hidden([g ** (p - 1), g * self.rng.choice([1, g]), inseparable])

    def conjugates(self):
        """Norms from quadratic and cubic extensions, which split at some points or primes."""
        g, h = self.poly(2), self.poly(2)
        norm = self.rng.choice([g * g + h * h, g * g + g * h + h * h, g**3 + g * h * h + h**3])
        return self.hidden([norm, self.poly()])

    def monomials(self):
        return self.hidden([self.poly(1, 3), self.poly(2, 3), self.poly(1, 0)])

    def singular(self):
        return self.hidden([self.poly(), self.poly(0), self.poly()])

    def long_coefficients(self):
        return self.hidden([self.poly(4, 1, bits=90), self.poly(3, 2, bits=40)])
