import math
import pickle
import random
from collections import Counter

import pytest
from oracles.circuits import FIELDS, all_divisors, irreducible, monic, walk

import sparsefactor as sf
from sparsefactor import Circuit, Poly
from sparsefactor._paper.circuits.shift import _degree_of_repeated_part, descend

#: docs/circuits.md derives this.
DEPTH_BOUND = 37


def computed(circuit):
    """What a circuit computes, by multiplying it out and without any help from pruning."""
    return Circuit.from_json(circuit.to_json()).to_poly()


def listed(text):
    return [monic(computed(c)) for c in sf.candidate_circuits(text).circuits]


def polys(*texts):
    return [monic(Poly(text)) for text in texts]


def test_example_with_a_monomial_end():
    padded = sf.candidate_circuits("x*y + 1").padded
    assert [c.to_poly() for c in padded] == polys("x*y", "y*(x*y + 1)")
    assert listed("x*y + 1") == polys("1", "x*y + 1")
    # The paper truncates at n*d = 2, which loses the padded divisor.
    assert padded[1].truncate(2, {"x": 1, "y": 1}).to_poly() != padded[1].to_poly()


def test_example_of_the_reverse_branch():
    assert sf.candidate_circuits("(x + 1)*y + 1").levels[0].trailing
    assert listed("(x + 1)*y + 1") == polys("1", "(x + 1)*y + 1")


def test_example_with_a_repeated_factor():
    assert listed("(x*y + 1)^2") == polys("1", "x*y + 1", "(x*y + 1)^2")


def test_example_with_a_spurious_pair():
    assert listed("y^2 - x") == polys("1", "y + (x + 1)/2", "y - (x + 1)/2", "y^2 - x")
    assert sf.candidate_circuits("y^2 - x").classify() == (1, None, None, Poly("x - y^2"))


def test_example_with_a_candidate_that_is_no_polynomial():
    f = Poly("(x + 1)*y + x + 2")
    found = sf.candidate_circuits(f)
    one, content, fraction, whole = found.padded
    assert [c.to_poly() for c in (one, content, whole)] == [
        Poly("x*y") * g for g in (1, Poly("x + 1"), f)
    ]
    assert (fraction * Poly("x + 1")).to_poly() == Poly("x*y") * f
    with pytest.raises(sf.InputError, match="not a polynomial"):
        fraction.to_poly()
    assert found.classify() == (1, None, None, f)
    assert computed(found.circuits[1]) == Poly("x + 1")


def test_example_that_needs_former_pivots_in_the_padding():
    expected = polys("1", "y + 1", "y*z + 1", "(y*z + 1)*(y + 1)")
    assert listed("(y*z + 1)*(y + 1)") == expected


@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize("powers", [(1, 1), (2,), (2, 1)])
def test_every_divisor_is_computed(field, powers, effort):
    rng, names = random.Random(f"{field}/{powers}"), ["w", "x", "y", "z"]
    for _ in range(math.ceil(effort)):
        factors = Counter()
        for power in powers:
            factors[irreducible(rng, names, field)] += power
        f = math.prod(g**e for g, e in factors.items())
        found = sf.candidate_circuits(f * Poly("x^9*z", field))
        assert found.monomial == Poly("x^9*z", field)
        assert len(found.circuits) <= len(f) ** max(f.degrees)
        assert not any(c.has_division for c in found.circuits)
        true = {i: g for i, g in enumerate(found.classify()) if g is not None}
        assert Counter(map(monic, true.values())) == Counter(all_divisors(factors.items()))
        for point in ({v: rng.randint(-9, 9) for v in names}, dict.fromkeys(names, 0)):
            values = found.evaluate(point)
            for i, g in true.items():
                exact = found.circuits[i].to_poly()
                assert monic(exact) == monic(g)
                assert values[i] == Circuit(exact).evaluate(point)


def test_the_list_can_reach_its_bound():
    f = Poly("(x^2 - 1)*(y^2 - 1)*(z^2 - 1)")
    assert len(sf.candidate_circuits(f).circuits) == len(f) ** 2


@pytest.mark.parametrize(
    ("nvars", "terms", "powers"),
    [(3, 2, (1, 1)), (12, 6, (1, 1)), (40, 8, (1, 1)), (5, 2, (2, 1, 1)), (4, 2, (5, 3))],
)
def test_one_depth_bound_holds_as_the_input_grows(nvars, terms, powers):
    rng, names = random.Random(nvars), [f"x{i}" for i in range(nvars)]
    f = math.prod(irreducible(rng, names, "QQ", terms) ** e for e in powers)
    assert 20 < max(c.depth for c in sf.candidate_circuits(f).circuits) <= DEPTH_BOUND


def test_depth_does_not_grow_with_the_levels_or_the_degree():
    def depth(text):
        return sf.candidate_circuits(text).circuits[-1].depth

    chains = ["*".join(f"(x{i}*y{i} + y{i} + x{i} + 2)" for i in range(k)) for k in (2, 3, 4)]
    assert len(set(map(depth, chains))) == 1
    assert len({depth(f"y^{d} + 2*x*y + 2*x") for d in (5, 9, 14)}) == 1


@pytest.mark.parametrize("field", ["QQ", f"GF({2**61 - 1})"])
@pytest.mark.parametrize(
    "text", ["x*y + 1", "(x + 1)*y + 1", "y^2 - x", "(x + 1)*y + x + 2", "y^2 + x", "(y + x)^2"]
)
def test_lowered_circuits_match_the_lazy_ones(text, field):
    point = {"x": 5, "y": -3}
    for circuit in sf.candidate_circuits(text, field=field).circuits:
        if circuit.size < 100_000:
            lowered = circuit.lower()
            assert lowered.field == field
            assert walk(lowered, point) == (circuit.size, circuit.depth, circuit.evaluate(point))
        else:
            assert text == "(y + x)^2" and monic(circuit.to_poly()) == Poly(text, field)


@pytest.mark.parametrize(
    ("text", "bad"),
    [
        ("(y - x)*(y - 2*x + 1)", "two roots meet"),
        ("(y - x)^2*(y - 2*x + 1)", "two roots meet, and one is repeated anyway"),
        ("(x - 1)*y + x + 3", "the end coefficient vanishes"),
        ("x*z + y - 1", "f vanishes at z = 0"),
    ],
)
def test_bad_points_are_passed_over(text, bad):
    found = sf.candidate_circuits(text)
    assert set(found.point.values()) != {1}, bad
    assert monic(computed(found.circuits[-1])) == monic(Poly(text))


@pytest.mark.parametrize(
    ("text", "repeated"),
    [
        ("y^5 + x*y + 1", 0),
        ("(x*y + 1)^3*(y^2 + x)", 2),
        ("(x*y^3 + z)^2*(z + 1)", 3),
        ("(y^2 + x)^2*(x*y + z)^2*(y - 1)", 3),
    ],
)
def test_both_ways_to_count_roots(text, repeated):
    step = descend(Poly(text, variables="x z y")._terms)[0]
    assert _degree_of_repeated_part(step.coefficients) == repeated
    assert step.distinct_roots == step.degree - repeated


def test_a_field_without_a_good_point_is_extended():
    f = Poly("y^2 + x^2*y + x^2", "GF(3)")
    found = sf.candidate_circuits(f)
    assert found.field == found.circuits[0].field == Poly(0, "GF(9)").field
    assert [g for g in found.classify() if g is not None] == [1, f]
    assert computed(found.circuits[-1]) == f
    assert found.circuits[-1].evaluate({"x": 1, "y": 2}) == 1


def test_the_extension_does_not_reuse_the_name_of_a_variable():
    found = sf.candidate_circuits("b^2 + a^2*b + a^2", field="GF(3)")
    assert found.field == "GF(3)[c]/(c^2+2*c+2)"
    assert computed(found.circuits[-1]) == Poly("b^2 + a^2*b + a^2", "GF(3)")


@pytest.mark.parametrize("text", ["7", "x^5*y", "x^1000000000000*y"])
def test_monomials(text):
    found = sf.candidate_circuits(text, field="GF(2)")
    assert found.monomial == Poly(text, "GF(2)")
    assert [(c.evaluate({}), c.size, c.depth) for c in found.circuits] == [(1, 0, 0)]
    assert found.classify() == (1,)


def test_refusals():
    with pytest.raises(sf.InputError, match=r"characteristic.*`factor`"):
        sf.candidate_circuits("x^3 + y", field="GF(3)")
    with pytest.raises(sf.InputError, match="divides 0"):
        sf.candidate_circuits("0")
    with pytest.raises(sf.LimitError, match="degree"):
        sf.candidate_circuits("x^1000000000000 + y")
    with pytest.raises(sf.LimitError, match="series"):
        sf.candidate_circuits("x^50000 + y")
    with pytest.raises(sf.LimitError, match="list of candidates"):
        sf.candidate_circuits("x^40 - 1", field="GF(41)")
    with pytest.raises(sf.Timeout):
        sf.candidate_circuits("x*y + 1", timeout=0)


def test_a_spurious_circuit_in_many_variables_is_too_dense_to_expand():
    found = sf.candidate_circuits(
        "(" + "*".join(f"x{i}" for i in range(20)) + " + 1)*y + x0 + 2*x1"
    )
    with pytest.raises(sf.LimitError, match="expansion"):
        found.circuits[2].to_poly()
    assert len(found.circuits[-1].to_poly()) == 4


def test_pickling_and_display():
    found = sf.candidate_circuits("x*(y^2 - x)", field="GF(101)")
    again = pickle.loads(pickle.dumps(found))
    assert [c.to_json() for c in again.circuits] == [c.to_json() for c in found.circuits]
    assert repr(found) == "<Candidates over GF(101): 4 circuits, monomial x>"
    assert found._repr_html_().count("<tr>") == 5
