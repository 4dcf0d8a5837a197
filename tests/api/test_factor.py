"""The public `factor`: canonical answers, products and fractions, time-outs and threads."""

import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flint
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sparsefactor as sf
from sparsefactor import InputError, Poly, _engine
from sparsefactor._runtime.control import checkpoint, current_run, report, supervised

RING = flint.fmpq_mpoly_ctx.get(("x", "y"))
PIECES = ["2", "-3/4", "x", "2*x - 2*y", "y^2 - x^2", "x^3*y + y^4", "(x + y)^2/3 + 1", "x^4 - 1"]


@given(st.lists(st.tuples(st.sampled_from(PIECES), st.integers(-3, 3)), min_size=1, max_size=5))
def test_products_and_fractions_agree_with_flint(pieces):
    unit, expected = flint.fmpq(1), {}
    for text, power in pieces:
        constant, factors = flint.fmpq_mpoly(text, RING).factor()
        unit *= constant**power
        for g, e in factors:
            expected[str(g)] = expected.get(str(g), 0) + e * power
    result = sf.factor("*".join(f"({text})^({power})" for text, power in pieces))
    assert str(result.unit) == str(unit)
    assert {str(g): e for g, e in result.factors} == {g: e for g, e in expected.items() if e}
    assert sf.factor(str(result)) == result == pickle.loads(pickle.dumps(result))
    assert sf.factor(f"({result.numerator.expand()})/({result.denominator.expand()})") == result


@pytest.mark.parametrize("method", ["auto", "curves", "circuits"])
def test_canonical_answer(method):
    f = Poly("-2/3*y*x^2*(x + y)*(y - x)^2*(x*y + 1)")
    result = sf.factor(f, method=method)
    assert result.unit == Fraction(-2, 3)
    factors = [(str(g), e) for g, e in result.factors]
    assert factors == [("x", 2), ("y", 1), ("x - y", 2), ("x + y", 1), ("x*y + 1", 1)]
    assert result.expand() == f


def test_order_of_variables_decides_the_sign():
    result = sf.factor("x - y", variables=["y", "x"])
    assert (result.unit, str(result.factors[0][0]), result.variables) == (-1, "y - x", ("y", "x"))


@pytest.mark.parametrize(
    ("text", "field", "unit"),
    [("0", None, 0), ("0*(x + y)", None, 0), ("7*x", "GF(7)", 0), ("-6/4", None, Fraction(-3, 2))],
)
def test_constants(text, field, unit):
    result = sf.factor(text, field=field)
    assert (result.unit, result.factors, result.expand()) == (unit, (), unit)


def test_long_units_print():
    whole, part = (sf.factor(f"10^5000*x/{d}").unit for d in (1, 3))
    assert (whole, part) == (10**5000, Fraction(10**5000, 3))
    assert pickle.loads(pickle.dumps((whole, part))) == (whole, part)
    assert (f"{whole}", f"{part}") == ("1" + "0" * 5000, "1" + "0" * 5000 + "/3")


def test_unit_over_an_extension_is_a_constant_poly():
    result = sf.factor("a*x^2 + y^2", field="GF(4)")
    assert result.unit == Poly("a", field="GF(4)")
    assert result.expand() == Poly("a*x^2 + y^2", field="GF(4)")


def test_powers_are_never_expanded():
    n = 10**15 + 1
    assert sf.factor(f"(y^2 - x^2)^{n}").factors == ((Poly("x - y"), n), (Poly("x + y"), n))
    assert sf.factor(f"(y^2 - x^2)^{n}").unit == -1
    assert sf.factor(f"(2*x + 1)^{n}", field="GF(101)").unit == pow(2, n, 101)
    with pytest.raises(sf.LimitError, match="bits"):
        sf.factor(f"(2*x + 2)^{n}")


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        *[(text, True) for text in ["x", "6*x + 6", "2*(x^2 + y)", "(x^2 - 1)/(x + 1)"]],
        *[(text, False) for text in ["0", "5", "x^2", "x*y + x", "x^2 + 2*x + 1", "x*(y + 1)"]],
    ],
)
def test_is_irreducible(text, answer):
    assert sf.is_irreducible(text) is answer


def test_a_fraction_is_no_polynomial():
    with pytest.raises(InputError, match="denominator"):
        sf.is_irreducible("x/y")
    with pytest.raises(InputError, match="numerator"):
        sf.factor("x/y").expand()


@pytest.mark.parametrize("function", [sf.factor, sf.is_irreducible])
@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("timeout", value) for value in (-1, float("nan"), "1", True)],
        *[("threads", value) for value in (0, 1.5, True)],
        ("progress", "yes"),
        ("method", "fast"),
        ("field", 7),
    ],
)
def test_bad_arguments(function, name, value):
    with pytest.raises(InputError, match=name):
        function("x", **{name: value})


@pytest.fixture
def stalling_engine(monkeypatch):
    """An engine that finds x - y, if it is there, and then fails with the error given."""

    def install(error):
        def factors(f, method):
            if f.divide(Poly("x - y")._terms):
                yield Poly("x - y")._terms, 1
            raise error

        monkeypatch.setattr(_engine, "irreducible_factors", factors)
        monkeypatch.setattr("sparsefactor._api.factor.factor_small_text", lambda *_: None)

    return install


@pytest.mark.parametrize("error", [sf.Timeout("time"), MemoryError()], ids=["time", "memory"])
def test_stopped_work_keeps_its_factors(stalling_engine, error):
    stalling_engine(error)
    with pytest.raises(sf.LimitError) as caught:
        sf.factor("(x^4 - 1)*(2*x^3 - 2*y^3)^2")
    for stopped in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert type(stopped) is type(caught.value)
        assert stopped.factors == ((Poly("x - y"), 2),)
        assert stopped.rest == Poly("4*(x^2 + x*y + y^2)^2*(x^4 - 1)")


def test_stopped_fraction_keeps_its_pieces(stalling_engine):
    stalling_engine(sf.Timeout("time"))
    with pytest.raises(sf.Timeout) as caught:
        sf.factor("(x^2 - y^2)/(x^3 + 1)^3")
    assert caught.value.unfactored == ((Poly("x + y"), 1), (Poly("x^3 + 1"), -3))


def test_timeout_is_both_kinds_of_error():
    with pytest.raises(TimeoutError, match="timeout=") as caught:
        sf.factor(Poly("x^2 - y^2"), timeout=0)
    assert isinstance(caught.value, sf.LimitError)
    assert (caught.value.factors, caught.value.rest) == ((), Poly("x^2 - y^2"))
    assert sf.is_irreducible("x", timeout=float("inf"))


def test_nested_runs_inherit():
    seen = []
    with supervised(100, lambda *stage: seen.append(stage), 2), supervised(1000):
        report("inner", 5)
        assert current_run().threads == 2
        with supervised(progress=False):
            report("silent", 0)
    assert seen == [("inner", 5)]
    with supervised(0), supervised(1000), pytest.raises(sf.Timeout):
        checkpoint()
    checkpoint()


def test_progress_can_cancel():
    class Enough(Exception):
        pass

    def listen(stage, terms):
        raise Enough

    with pytest.raises(Enough):
        sf.factor(Poly("(x^2*y + z^2 + 1)*(x^2 + y^2*z + 3)"), method="curves", progress=listen)


def test_threads_share_inputs_but_not_deadlines():
    f = Poly("(x^2*y + z + 1)*(x + y^2*z + 3)*(x*z - y)")
    expected = sf.factor(f)

    def work(i):
        try:
            return sf.factor(f, method=["auto", "curves"][i % 2], timeout=None if i % 3 else 0)
        except sf.Timeout:
            return None

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(24))) == [expected if i % 3 else None for i in range(24)]


def test_optional_packages_stay_unloaded():
    code = "import sys, sparsefactor as sf; sf.factor('x^2 - 1'); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"sympy", "distributed", "multiprocessing"} & set(loaded.stdout.split())


@pytest.mark.parametrize("text", ["x^(10^12) - y^(10^12)", "x^(10^12) + x^7 - 2"])
def test_a_small_factor_shows_that_a_huge_polynomial_is_reducible(text):
    assert not sf.is_irreducible(text)


def test_no_small_factor_does_not_show_that_it_is_irreducible():
    with pytest.raises(sf.LimitError, match="degree="):
        sf.is_irreducible("x^(10^12) + x^3 + 5*x + 6")
