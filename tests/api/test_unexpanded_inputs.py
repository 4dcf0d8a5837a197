"""Determinants, resultants and circuits as users meet them: answers, errors and limits."""

import pickle
import warnings
from fractions import Fraction

import pytest
import sympy

import sparsefactor as sf
from sparsefactor._engine.unexpanded import pieces, spot_checks
from sparsefactor._engine.unexpanded.program import Program
from sparsefactor._types.inputs import as_input


def vandermonde(n):
    return sf.determinant([[f"x{i}^{e}" for e in range(n)] for i in range(n)])


def differences(n, name="x"):
    return [f"({name}{i} - {name}{j})" for j in range(n) for i in range(j)]


def generic_times(n, factor):
    """An irreducible with n! terms, times a factor that no row or column shows."""
    rows = [[f"m{i}_{j}" for j in range(n)] for i in range(n)]
    rows[0] = [f"({factor})*{top} + {below}" for top, below in zip(rows[0], rows[1], strict=True)]
    return sf.determinant(rows)


def test_a_product_too_large_to_write_is_checked_at_points():
    result = sf.factor(vandermonde(11))
    assert result == sf.factor("-" + "*".join(differences(11)))
    assert result.verified == result.to_dict()["verified"] == "at points"


@pytest.mark.parametrize(
    "ask",
    [
        sf.is_irreducible,
        sf.absolute_factors,
        lambda f: sf.is_irreducible(f, absolute=True),
        lambda f: sf.low_degree_factors(f, 1),
    ],
    ids=["irreducible", "absolute", "absolutely irreducible", "low degree"],
)
def test_other_answers_warn_of_a_check_at_points(ask, monkeypatch):
    f = sf.determinant([[f"x{abs(i - j)}" for j in range(4)] for i in range(4)])
    with warnings.catch_warnings(action="error"):
        proved = ask(f)
    monkeypatch.setattr(pieces, "CHEAP_WORK", -1)
    with pytest.warns(UserWarning, match="verified at points") as caught:
        assert ask(f) == proved
    assert [warning.filename for warning in caught] == [__file__]


def test_a_cheap_product_is_proved():
    assert sf.factor(vandermonde(4)).verified == "exactly"


def test_verify_exactly_proves_or_refuses(monkeypatch):
    monkeypatch.setattr(pieces, "CHEAP_WORK", -1)
    at_points, proved = (sf.factor(vandermonde(5), verify=how) for how in ("auto", "exactly"))
    assert (at_points.verified, proved.verified) == ("at points", "exactly")
    assert at_points == proved
    with sf.Limits(terms=10_000), pytest.raises(sf.LimitError, match="terms=10000"):
        sf.factor(vandermonde(11), verify="exactly")


@pytest.mark.parametrize("field", ["QQ", "GF(2)", "QQ(i)"])
def test_the_checks_refuse_false_claims(field):
    formula = as_input(sf.determinant([["x + 1", "y*z"], ["y*z", "x + 1"]]), field)
    checks = spot_checks.SpotChecks(Program(formula.root))
    plus, minus, wrong = (
        sf.Poly(g, field, formula.variables)._terms for g in ("x+y*z+1", "x-y*z+1", "x+y*z")
    )
    assert checks.unit([(plus, 1), (minus, 1)]) == 1
    assert checks.unit([(plus, 1), (wrong, 1)]) is None
    assert checks.unit([(plus, 1)]) is None
    assert (checks.multiplicity(plus), checks.multiplicity(wrong)) == (1 + (plus == minus), 0)


def test_entries_may_be_fractions():
    n = 7
    cauchy = sf.determinant([[f"1/(x{i} + y{j})" for j in range(n)] for i in range(n)])
    below = "*".join(f"(x{i} + y{j})" for i in range(n) for j in range(n))
    above = "*".join(differences(n) + differences(n, "y"))
    assert sf.factor(cauchy) == sf.factor(f"{above}/({below})")
    hilbert = [[Fraction(1, i + j + 1) for j in range(4)] for i in range(4)]
    assert sf.Poly(sf.determinant(hilbert)) == Fraction(1, 6048000)


def test_a_singular_matrix_gives_zero():
    n = 12
    rank_two = sf.determinant([[f"a{i}*b{j} + c{i}*d{j}" for j in range(n)] for i in range(n)])
    for singular in rank_two, sf.determinant([["x", 0, 0], ["y", 0, 0], [1, 2, 3]]):
        assert sf.factor(singular) == sf.factor(0)
        assert not sf.is_irreducible(singular)
        with pytest.raises(sf.InputError, match="zero"):
            sf.low_degree_factors(singular, 1)


@pytest.mark.filterwarnings("ignore:this answer is verified at points")
def test_small_factors_and_irreducibility_do_not_pay_for_a_large_factor(monkeypatch):
    monkeypatch.setattr(pieces, "CHEAP_WORK", -1)
    with sf.Limits(terms=20):
        small = sf.low_degree_factors(generic_times(4, "u*v + 1"), 2, total=True)
        assert small == ((sf.Poly("u*v + 1"), 1),)
        assert sf.is_irreducible(generic_times(4, "1"))
        assert not sf.is_irreducible(generic_times(4, "u*v + 1"))


def test_a_factor_over_the_limits_leaves_those_found(monkeypatch):
    monkeypatch.setattr(pieces, "CHEAP_WORK", -1)
    with sf.Limits(terms=20), pytest.raises(sf.LimitError, match="terms=20") as caught:
        sf.factor(generic_times(4, "u*v + 1"))
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.factors, error.rest) == (((sf.Poly("u*v + 1"), 1),), None)


@pytest.mark.parametrize("stop", [KeyboardInterrupt, sf.Timeout])
def test_the_work_reports_and_can_be_stopped(stop):
    def listener(stage, _):
        if stage == "evaluating" and stop is KeyboardInterrupt:
            raise stop

    with pytest.raises(stop):
        sf.factor(
            generic_times(9 if stop is KeyboardInterrupt else 12, "1"),
            progress=listener,
            timeout=0.5 if stop is sf.Timeout else None,
        )


def test_threads_change_nothing(monkeypatch):
    monkeypatch.setattr(pieces, "CHEAP_WORK", -1)
    toeplitz = sf.determinant([[f"x{abs(i - j)}" for j in range(8)] for i in range(8)])
    assert sf.factor(toeplitz, threads=3) == sf.factor(toeplitz, verify="exactly")


def test_a_sum_that_the_limits_refuse_is_factored_unexpanded():
    a, b = "(p + q + r + s + 1)", "(p*q - r + t + 2)"
    wanted = sf.factor(f"({a} - {b})*({a} + {b})*({a}^2 + {b}^2)*(x + y + z + 1)^9")
    text = (
        f"{a}^4*(x + y + z + 1)^9 - {b}^4*(x + y + z + 1)^8*x - {b}^4*(x + y + z + 1)^8*(y + z + 1)"
    )
    with sf.Limits(terms=2000):
        assert sf.factor(text) == wanted


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("det([[a, b], [b, a]])/(a - b)^2", "(a + b)/(a - b)"),
        ("Det[{{a, b}, {c, d}}] + b*c", "a*d"),
        ("resultant(x - a, x^2 - b, x)", "a^2 - b"),
        ("resultant(a/b, x^2 + 1, x)", "a^2/b^2"),
        ("resultant((x - a)*(x - b), x - a, x)", "0"),
        ("discriminant(c*(x - a)*(x - b), x)", "c^2*(a - b)^2"),
        ("discriminant(resultant(x^2 + y^2 - r, x*y - s, x), y)", "16*s^2*(r^2 - 4*s^2)^2"),
    ],
)
def test_text_may_hold_them_anywhere(text, wanted):
    assert sf.factor(text) == sf.factor(wanted)


def test_the_eliminated_variable_is_gone():
    unexpanded = sf.resultant("x^2 - a", "x - b", "x")
    assert sf.factor(unexpanded).variables == ("a", "b")
    assert sf.Poly(unexpanded, variables=["b", "a"]).terms() == [((2, 0), 1), ((0, 1), -1)]


def test_entries_are_read_in_the_field_of_the_call():
    unexpanded = pickle.loads(pickle.dumps(sf.determinant([["x", "sqrt(2)"], ["sqrt(8)", "2*x"]])))
    wanted = sf.factor("2*x^2 - 4", field="QQ(sqrt(2))")
    assert (
        sf.factor(unexpanded, field="QQ(sqrt(2))") == sf.factor(unexpanded, field="auto") == wanted
    )


def test_sympy_symbols_come_back():
    x, y = sympy.symbols("x y", positive=True)
    result = sf.factor(sf.determinant(sympy.Matrix([[x, y], [y, x]])))
    assert result.to_sympy() == (x - y) * (x + y)


def test_circuits_may_divide_and_hold_lazy_nodes():
    quotient = sf.Circuit("x^3 - y^3") / sf.Circuit("x^2 - y^2") + 1
    assert sf.factor(quotient) == sf.factor("(x^2 + x*y + y^2 + x + y)/(x + y)")
    assert sf.factor((sf.Circuit("x + y + z") ** 3).coefficient("y", 1)) == sf.factor("3*(x + z)^2")
    assert sf.factor(sf.Circuit("x^2 + 1"), field="GF(2)") == sf.factor("(x + 1)^2", field="GF(2)")


def test_a_deep_circuit_needs_no_recursion():
    x, y = sf.Circuit("x"), sf.Circuit("y")
    deep = x * x
    for _ in range(1500):
        deep = -deep + y * y
    assert sf.factor(deep - y * y) == sf.factor("x^2 - y^2")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sf.determinant([]), "empty"),
        (lambda: sf.determinant([[]]), "empty"),
        (lambda: sf.determinant([[1, 2], [3]]), "ragged: row 1 has length 2, and row 2 has 1"),
        (lambda: sf.determinant([[1, 2]]), "square matrix, not 1 by 2"),
        (lambda: sf.determinant("[[1]]"), "the matrix must be a list"),
        (lambda: sf.determinant([1, 2]), "row 1 must be a list"),
        (lambda: sf.resultant("a", "b", "x"), "resultant in x: it is in neither"),
        (lambda: sf.discriminant("a", "x"), "discriminant in x: it is not in"),
        (lambda: sf.factor(sf.discriminant("x1 + 2*x", "x"), field="GF(2)"), "it is not in"),
        (lambda: sf.factor("resultant(1/x + a, x, x)"), "in a denominator"),
        (lambda: sf.factor("1/det([[x, x], [y, y]])"), "division by zero"),
        (lambda: sf.Poly("det([[1/x]])"), "does not cancel"),
        (lambda: sf.factor(sf.determinant([["x"]]), variables=["y"]), "x is not among"),
    ],
)
def test_bad_input_is_explained(make, message):
    with pytest.raises(sf.InputError, match=message):
        make()
