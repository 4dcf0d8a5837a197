import random

import pytest
import sympy

from sparsefactor import Poly
from sparsefactor._algebra.terms import Terms
from sparsefactor._paper.circuits.evaluation import Point
from sparsefactor._paper.circuits.gates import from_terms
from sparsefactor._paper.circuits.lazy_nodes import Truncation
from sparsefactor._paper.circuits.rings import Polynomials, Scalars
from sparsefactor._paper.circuits.series_roots import Roots, factor_lift


def roots_of(text, field, degree):
    """The groups of roots of a polynomial in t and y that is monic in y, around t = 0."""
    f = Poly(text, field, ["t", "y"])._terms
    parts = [f.coefficient(1, i).select([0]) for i in range(f.degrees[1] + 1)]
    image = [dict(part.items()).get((0,), f.field.zero) for part in parts]
    nodes, centre = [from_terms(part, ["t"]) for part in parts], {"t": f.field.zero}
    return [
        Roots(f.field, nodes, centre, q, e, degree) for q, e in f.field.factor_univariate(image)
    ]


def expanded(node, field):
    value = Point(Polynomials(field, 1), {"t": Terms.variable(field, 1, 0)}).value(node)
    return Poly._wrap(value, ["t"])


def by_closed_form(roots, power):
    """R_e itself, multiplied out and only then cut off."""
    terms = expanded(roots.power_sum(power), roots.field).terms()
    kept = [(m, c) for m, c in terms if m[0] <= roots.degree]
    return Poly.from_terms(kept, ["t"], roots.field.name)


def by_newton(roots, power):
    field = roots.field
    ray = Point(Scalars(field), {"t": field.one}).ray(roots.centre, roots.degree + 1)
    series = ray.coefficients(roots.power_sum(power))
    assert roots in ray.roots
    return Poly._wrap(Terms.from_dict(field, 1, {(i,): c for i, c in enumerate(series)}), ["t"])


@pytest.mark.parametrize("e", [1, 2, 3])
def test_worked_example(e):
    roots = roots_of(f"(y^2 - 1 - t)^{e}", "QQ", 3)[0]
    assert (roots.modulus, roots.multiplicity) == ([-1, 1], e)
    assert by_closed_form(roots, 1) == by_newton(roots, 1) == Poly("1 + t/2 - t^2/8 + t^3/16")


@pytest.mark.parametrize("field", ["QQ", "GF(7)", "GF(49)", "QQ(i)"])
@pytest.mark.parametrize("e", [1, 2, 3])
def test_closed_form_equals_newton_iteration(field, e):
    rng = random.Random(f"{field}/{e}")
    a, b, c, d = (rng.randint(1, 6) for _ in range(4))
    text = f"(y^2 + {a}*t*y + {b}*t^2 + {c}*t + 4)^{e}" + f"*(y + {d}*t)" * (e < 3)
    for roots in roots_of(text, field, 2):
        for power in 1, 2:
            assert by_closed_form(roots, power) == by_newton(roots, power)


def test_newton_iteration_agrees_with_sympy():
    t = sympy.Symbol("t")
    series = sympy.series((sympy.sqrt(t**2 + 4 * t + 4 + 4 * t**3) - t) / 2, t, 0, 10).removeO()
    assert by_newton(roots_of("y^2 + t*y - t - 1 - t^3", "QQ", 9)[0], 1) == Poly(series)


def test_the_closed_form_needs_its_truncation():
    roots = roots_of("y^2 - 1 - t - t^2", "QQ", 2)[0]
    closed_form, true = roots.power_sum(1), Poly("1 + t/2 + 3*t^2/8")
    assert expanded(Truncation(roots.field, closed_form, roots.centre, 2), roots.field) == true
    assert expanded(closed_form, roots.field) != true


def test_lifts_of_irrational_roots_have_rational_coefficients():
    quadratic, cubic = roots_of("(y^3 + t*y^2 - t^2*y + t - 2)*(y^2 + t*y + 1)^2", "QQ", 2)

    def lift(*chosen):
        return [expanded(node, cubic.field) for node in factor_lift(chosen)]

    assert lift((cubic, 1)) == list(map(Poly, ["t - 2", "-t^2", "t", "1"]))
    assert lift((quadratic, 2)) == list(map(Poly, ["1", "2*t", "t^2 + 2", "2*t", "1"]))
