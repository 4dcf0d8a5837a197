import itertools
import json
import math
import random

import pytest
from oracles.lacunary import all_divisors, canonical, poly, random_polynomial, ring

import sparsefactor as sf
from sparsefactor._cli import main


def texts(*arguments, **options):
    return list(map(str, sf.divisors(*arguments, **options)))


@pytest.mark.parametrize("p", [0, 2, 7])
def test_agrees_with_all_products(p, effort):
    rng = random.Random(p)
    for _ in range(round(15 * effort)):
        x, y, z = ring(3, p).gens()
        pool = [x**4 - 1, y**3 + 1, z + 1, z + 1, x * z, random_polynomial(rng, ring(3, p), 3, 1)]
        f = math.prod(rng.sample(pool, 4))
        terms, degree = rng.choice([None, 1, 2, 4, 6]), rng.choice([None, 0, 1, 3])
        total = degree is not None and rng.random() < 0.5
        expected = [
            canonical(g)
            for g in all_divisors(f)
            if len(g) <= (terms or len(g))
            and (degree is None or (g.total_degree() if total else max(g.degrees())) <= degree)
        ]
        found = sf.divisors(poly(f), terms, degree, total=total)
        assert [g._terms for g in found] == sorted(expected)


def test_a_product_with_fewer_terms_than_its_factors_is_kept():
    assert texts("x^4 + 4*y^4", max_terms=2) == ["1", "x^4 + 4*y^4"]


def test_lazy_among_many():
    f = "*".join(f"(x{i} + 1)" for i in range(1, 61))
    assert list(map(str, itertools.islice(sf.divisors(f), 3))) == ["1", "x1 + 1", "x2 + 1"]
    assert len(texts(f, max_terms=4)) == 1 + 60 + math.comb(60, 2)


def test_huge_degree():
    f = f"x^{10**18} - y^{10**18}"
    assert texts(f, max_degree=2) == ["1", "x - y", "x + y", "x^2 - y^2", "x^2 + y^2"]


@pytest.mark.parametrize("method", ["curves", "circuits"])
@pytest.mark.parametrize("options", [{}, {"max_terms": 2}, {"max_degree": 1}])
def test_methods_agree(method, options):
    f = "2*x*(x*y + 1)*(x + y + 1)*(y - 1)"
    assert texts(f, method=method, **options) == texts(f, **options)


def test_timeout_covers_the_iteration():
    f = "*".join(f"(x + {i})" for i in range(1, 40))
    with pytest.raises(sf.Timeout):
        list(sf.divisors(f, timeout=0.2))


@pytest.mark.parametrize(
    ("f", "options"),
    [
        ("0", {}),
        ("1/x", {}),
        ("1/(x^5 + 2)", {"max_degree": 1}),
        ("x", {"max_terms": 0}),
        ("x", {"total": True}),
        ("x", {"method": "fast"}),
    ],
)
def test_bad_arguments_are_refused_at_the_call(f, options):
    with pytest.raises(sf.InputError):
        sf.divisors(f, **options)


def test_command(capsys):
    assert main(["divisors", "-e", "x^2 - 1; y^3 - 1", "--max-terms", "2"]) == 0
    assert capsys.readouterr().out == "1\nx - 1\nx + 1\nx^2 - 1\n\n1\ny - 1\ny^3 - 1\n"
    assert main(["divisors", "-e", "x^1000000 - 1", "--max-degree", "1", "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert record["divisors"] == ["1", "x - 1", "x + 1"]
    assert record["only"] == {"max_terms": None, "max_degree": 1, "total": False}
    assert main(["divisors", "-e", "0"]) == 2
