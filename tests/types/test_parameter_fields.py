"""Over K(t), what is free of the variables is a constant."""

import pickle

import pytest

import sparsefactor as sf


def test_factors_free_of_the_variables_join_the_unit():
    result = sf.factor("2*t*x^2 - 2*t^3*y^2", field="QQ(t)")
    assert (str(result.unit), result.variables) == ("2*t", ("x", "y"))
    assert [str(g) for g, _ in result.factors] == ["x - t*y", "x + t*y"]
    assert result.expand() == sf.Poly("2*t*x^2 - 2*t^3*y^2", field="QQ(t)")
    assert pickle.loads(pickle.dumps(result)) == result == sf.factor(str(result), field="QQ(t)")


def test_a_unit_may_be_a_fraction():
    result = sf.factor("x^2/(t^2 - 1) - s^2/(t^2 - 1)", field="QQ(s, t)")
    assert result.unit == sf.factor("1/(t^2 - 1)", variables="s t")
    assert result.to_dict()["unit"] == "1/((t - 1)*(t + 1))"
    assert result.to_dict()["variables"] == ["x"]


def test_a_polynomial_counts_only_its_variables():
    f = sf.Poly("(t^5 + 1)*x^2 + t*x^2 - 3", field="GF(5)(t)")
    assert (len(f), f.degrees, f.total_degree) == (2, (2,), 2)
    assert [(m, str(c)) for m, c in f.terms()] == [((2,), "t^5 + t + 1"), ((0,), "2")]
    assert str(f(1)) == "t^5 + t + 3"


def test_irreducibility_gcd_and_square_free_parts():
    assert sf.is_irreducible("t*x + t", field="QQ(t)")
    assert not sf.is_irreducible("t + 1", field="QQ(t)")
    assert str(sf.gcd("t*x^2 - t^3", "t^2*x + t^3", field="QQ(t)")) == "x + t"
    unit, factors = sf.square_free("t^2*(x + t)^2*(x - 1)", field="QQ(t)")
    assert (str(unit), [(str(g), e) for g, e in factors]) == ("t^2", [("x - 1", 1), ("x + t", 2)])


@pytest.mark.parametrize("call", [sf.divisors, sf.Circuit, sf.candidate_circuits])
def test_what_takes_no_parameters_says_so(call):
    with pytest.raises(sf.InputError, match="parameters"):
        call("x + t", field="QQ(t)")
