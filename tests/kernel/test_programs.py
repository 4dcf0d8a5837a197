"""The evaluation of programs, through the images that it gives, against those of their terms."""

import itertools
import random

import numpy as np
import pytest
from oracles.matrices import Matrices, laplace

from sparsefactor._algebra.fields.extension import Embedding
from sparsefactor._algebra.formula import Product, Sum, determinant_of
from sparsefactor._algebra.klivans_spielman import scattered
from sparsefactor._engine.curves.images import Evaluated, Pivot, Pivoted, Site
from sparsefactor._engine.unexpanded.program import Program
from sparsefactor._engine.unexpanded.sampling import Sample, Shape
from sparsefactor._types.inputs import as_field


# In the small fields, many points have a column without a pivot. The primes straddle 2^50.
@pytest.mark.parametrize(
    "name",
    ["GF(251)", "GF(2^8)", "GF(1009^2)", *(f"GF({p})" for p in (2**50 - 27, 2**61 - 1, 2**89 - 1))],
)
@pytest.mark.parametrize("kind", ["random", "repeated", "singular"])
def test_images_and_their_derivatives_are_those_of_the_expansion(kind, name):
    field = as_field(name)
    matrices = Matrices(random.Random(f"{kind}/{name}"), field)
    rows, g = getattr(matrices, kind)(), matrices.poly() + matrices.variables[0]
    gate = determinant_of([[entry._terms for entry in row] for row in rows])
    program = Program(Sum((Product((gate, g._terms), (1, 3)), g._terms)))
    expanded = (laplace(rows) * g**3 + g)._terms

    pivot, weights, groups = Pivot(0, trailing=False), [0, 1, 3, 2], [[0, 1, 5, 0], [0, 0, 1, 7]]
    site = Site(Embedding(field, 1), list(itertools.islice(scattered(field, 1), 4)), pivot)
    wanted = Evaluated(Pivoted(expanded, pivot), site).derived(groups).on_curve(weights)
    shape = Shape(*program.exponent_bounds)
    image = Sample.at(program, shape, site.reduction, site.point).image(weights, 0, groups)

    def cells(of, first_row):
        places = np.argwhere(of.cells.any(axis=3)).tolist()
        return {(t + of.lowest, i, y + first_row): of.cells[t, i, y].tolist() for t, i, y in places}

    assert cells(image, shape.lows[0]) == cells(wanted, 0)
