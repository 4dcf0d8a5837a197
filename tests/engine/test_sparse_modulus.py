import itertools
import random

import pytest

from sparsefactor._algebra.fields import standard_field
from sparsefactor._algebra.klivans_spielman import scattered
from sparsefactor._algebra.terms import Terms
from sparsefactor._engine.lacunary import sparse_modulus


@pytest.mark.parametrize(("p", "k"), [(2, 1), (3, 2), (2**61 - 1, 1), (2**127 - 1, 1), (65537, 2)])
@pytest.mark.parametrize("short", [1, 5, 512])
def test_remainders_and_powers_agree_with_flint(p, k, short, effort, monkeypatch):
    monkeypatch.setattr(sparse_modulus, "SHORT_QUOTIENT", short)
    field, rng = standard_field(p, k), random.Random(p + short)
    values = scattered(field, short)
    for _ in range(round(12 * effort)):
        degree = rng.randint(1, 150)
        lower = [rng.randrange(degree) for _ in range(rng.choice([1, 3, 8, 120]))]
        exponents = [degree, degree - rng.randint(0, 1), *lower]
        f = Terms.from_dict(field, 1, {(e,): next(values) for e in exponents})
        ring = sparse_modulus.SparseModulus(field, f)
        a = field.polynomial(list(itertools.islice(values, rng.randint(1, 2 * degree))))
        a = a.left_shift(rng.choice([0, degree]))
        residue = a % ring.polynomial
        assert ring.reduce(a) == residue
        assert ring.power(residue, 37) == residue.pow_mod(37, ring.polynomial)
