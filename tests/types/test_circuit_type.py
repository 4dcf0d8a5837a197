import itertools
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracles.circuits import FIELDS, walk

import sparsefactor as sf
from sparsefactor import Circuit, Poly

x, y, t = sympy.symbols("x y t")
POINT = {"x": 3, "y": -2}


def truncated(expression, degree, around):
    moved = expression.subs({v: a + t * (v - a) for v, a in around.items()}, simultaneous=True)
    return sympy.expand(sum(sympy.expand(moved).coeff(t, r) for r in range(degree + 1)))


def operations(pairs):
    """From (circuit, SymPy expression) pairs to larger ones."""
    variables, small = st.sampled_from([x, y]), st.integers(0, 2)
    centres = st.dictionaries(variables, st.integers(-1, 2), min_size=1)
    return st.one_of(
        st.builds(lambda a, b: (a[0] - b[0], a[1] - b[1]), pairs, pairs),
        st.builds(lambda a, b: (a[0] * b[0], a[1] * b[1]), pairs, pairs),
        st.builds(
            lambda a, v, k: (a[0].coefficient(v, k), sympy.expand(a[1]).coeff(v, k)),
            pairs,
            variables,
            small,
        ),
        st.builds(
            lambda a, k, c: (a[0].truncate(k, c), truncated(a[1], k, c)), pairs, small, centres
        ),
        st.builds(
            lambda a, v, b: (a[0].substitute(v, b[0]), a[1].subs(v, b[1])), pairs, variables, pairs
        ),
    )


LEAVES = [x + y + 1, x * y - 2, (x - y) ** 2, y**2 + x / 2, x, sympy.Integer(3)]
leaves = st.sampled_from(LEAVES).map(lambda e: (Circuit(e, variables="x y"), e))


@given(operations(operations(operations(leaves) | leaves) | leaves))
def test_nested_operations_agree_with_sympy_and_with_the_lowered_circuit(pair):
    circuit, expression = pair
    value = Fraction(str(expression.subs(POINT)))
    assert circuit.to_poly() == Poly(expression)
    assert circuit.evaluate(POINT) == value
    assert Circuit.from_json(circuit.to_json()).evaluate(POINT) == value
    assert walk(circuit.lower(), POINT) == (circuit.size, circuit.depth, value)


@pytest.mark.parametrize("field", [*FIELDS, "GF(2)"])
def test_every_field(field):
    f = Poly(f"x*y + ({FIELDS.get(field, 1)})*x + y + 1", field)
    g = Poly("x^2 + x*y + 1", field)
    quotient = (Circuit(f * g) / g).without_division(2)
    assert not quotient.has_division
    assert quotient.to_poly() == f
    assert quotient.coefficient("y", 1).to_poly() == Poly("x + 1", field)
    for circuit in quotient, quotient.lower():
        assert circuit.evaluate(POINT) == Poly(f"3*({FIELDS.get(field, 1)}) - 7", field)


def test_division_elimination_gives_values_where_the_denominator_vanishes():
    fraction = 1 / (1 / Circuit("x - y") + Circuit("x + y") / Circuit("x^2 - y^2")) * Circuit("y")
    with pytest.raises(sf.InputError, match="divides by zero"):
        fraction.evaluate({"x": 1, "y": 1})
    plain = fraction.without_division(2)
    assert plain.evaluate({"x": 1, "y": 1}) == 0
    assert plain.to_poly() == fraction.to_poly() == Poly("(x - y)*y/2")
    assert walk(plain.lower(), POINT) == (plain.size, plain.depth, -5)


def test_truncating_a_fraction_gives_its_taylor_polynomial():
    taylor = (Circuit("y") / Circuit("x")).truncate(2, {"x": 1})
    assert taylor.to_poly() == taylor.lower().to_poly() == Poly("y*(1 - (x - 1) + (x - 1)^2)")


def test_the_two_substitutions_do_not_stack_depths():
    g, c = Circuit("y", variables="x y"), Circuit("x")
    for _ in range(6):
        g, c = 2 * g + Circuit("x"), 3 * c + 1
    g = g**2
    for value in Circuit("y") * c, Circuit("y") / c:
        result = g.substitute("y", value)
        assert result.depth <= max(g.depth, value.depth) + 6 < g.depth + value.depth
        assert result.evaluate(POINT) == g.evaluate(POINT | {"y": value.evaluate(POINT)})


def test_shared_gates_count_once():
    circuit = Circuit("x + 1", field="GF(101)")
    for _ in range(5000):
        circuit = circuit * circuit
    assert (circuit.size, circuit.depth) == (10_002, 5001)
    assert Circuit.from_json(circuit.to_json()).evaluate({"x": 2}) == pow(3, 2**5000, 101)


def test_lowering_moves_to_an_extension_when_points_run_out():
    circuit = (Circuit("x + a*y + 1", field="GF(4)") ** 5).coefficient("x", 1)
    lowered = circuit.lower()
    assert lowered.field == "GF(2)[b]/(b^4+b+1)"
    assert (lowered.size, lowered.depth) == (circuit.size, circuit.depth)
    assert lowered.to_poly() == Poly("(a*y + 1)^4", field="GF(4)")
    for a, b in itertools.product([0, 1, "a", "a + 1"], repeat=2):
        assert lowered.evaluate({"x": a, "y": b}) == circuit.evaluate({"y": b})


def test_huge_circuits_are_measured_but_not_built():
    circuit = (Circuit("x + 1") ** 10**30).coefficient("x", 2)
    assert circuit.size > 10**60
    assert circuit.evaluate({}) == 10**30 * (10**30 - 1) // 2
    with pytest.raises(sf.LimitError, match="max_size"):
        circuit.lower()
    with pytest.raises(sf.LimitError, match="bits"):
        (Circuit("x") ** 10**30).evaluate({"x": 3})
    with pytest.raises(sf.LimitError, match="bits"):
        (Circuit("x") ** 10**30).truncate(1, {"x": 3}).evaluate({"x": 1})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda c: c.evaluate({"x": 1}), "needs a value for y"),
        (lambda c: c.evaluate({"x": 1, "y": 2, "w": 3}), "w is not among the variables"),
        (lambda c: c.evaluate([1, 2]), "maps variables to values"),
        (lambda c: c.evaluate({"x": 0.5, "y": 2}), "float"),
        (lambda c: c.coefficient("x", -1), "power"),
        (lambda c: (1 / c).coefficient("x", 1), "without division"),
        (lambda c: (1 / c).lower(), "without division"),
        (lambda c: (1 / c).to_poly(), "not a polynomial"),
        (lambda c: (1 / c).truncate(2), "divides by zero"),
        (lambda c: (1 / c).truncate(2, {"x": 1}), "needs a value"),
        (lambda c: (1 / (c - c)).without_division(2), "every point tried"),
        (lambda c: c / 0, "division by zero"),
        (lambda c: c**0.5, "integer"),
        (lambda c: c + Circuit("x", field="GF(7)"), "cannot be combined"),
    ],
)
def test_bad_calls(call, message):
    with pytest.raises(sf.InputError, match=message):
        call(Circuit("x + y"))
