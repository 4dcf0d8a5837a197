"""The short way from text to an answer gives just what the general reader and the curves give."""

import pickle
import random
import warnings

import pytest

import sparsefactor as sf
from sparsefactor._api.small_text import factor_small_text

NAMES = ["x", "y", "z", "x2", "x10", "x02", "X", "e", "d", "s12", "mt2", "eps", "x_1", "a_b"]
#: Other systems mean something by these.
ODD_NAMES = "I E Pi pi i i_ j O S sin Log mod e3 d2 x2y3 xy zeta3 det and factor x_ _x".split()  # noqa: SIM905
NOISE = [*" ()+-*/^0129.,;=#_!'\\\t\n\0é", "**", "  ", "e5", " x"]
FIELDS = [None, None, None, "QQ", "GF(2)", "GF(7)", "GF(32003)", f"GF({2**63 - 25})"]


def some_text(rng):
    names = rng.sample(NAMES, rng.randint(1, 3)) + rng.sample(ODD_NAMES, rng.random() < 0.2)
    caret, space, tight = rng.choice(("^", "**")), rng.choice(("", " ")), rng.choice(("", "", " "))

    def number():
        return str(rng.randint(1, 2 ** rng.choice((1, 2, 3, 3, 8, 8, 8, 64))))

    def power(base):
        return base + (f"{caret}{rng.randint(1, 3)}" if rng.random() < 0.4 else "")

    def joined(parts, signs, gap):
        return parts[0] + "".join(gap + rng.choice(signs) + gap + part for part in parts[1:])

    def term():
        parts = [power(rng.choice(names)) for _ in range(rng.randint(0, 2))]
        if not parts or rng.random() < 0.5:
            parts.insert(
                rng.randint(0, len(parts)), number() + rng.choice(("", "", "", "/3", "/4"))
            )
        return joined(parts, "*", tight) + rng.choice(("", "", "", "", "/2"))

    def flat_sum():
        return rng.choice(("", "", "-")) + joined(
            [term() for _ in range(rng.randint(1, 4))], "+-", space
        )

    if rng.random() < 0.4:
        return flat_sum()
    atoms = [power(f"({flat_sum()})"), power(f"({flat_sum()})"), power(rng.choice(names)), number()]
    return rng.choice(("", "-")) + joined(rng.choices(atoms, k=rng.randint(1, 4)), "**/", tight)


def general(text, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return sf.factor(text, method="curves", **options)


def is_taken_and_agrees(text, field=None, variables=None):
    short = factor_small_text(text, field, variables)
    if short is None:
        return False
    expected = general(text, field=field, variables=variables)
    assert (str(short), short.to_dict()) == (str(expected), expected.to_dict()), text
    assert (short, short.unit, repr(short)) == (expected, expected.unit, repr(expected)), text
    return True


def test_plain_text_is_read_as_the_general_reader_reads_it(effort):
    rng, count = random.Random(1), round(800 * effort)
    taken = sum(is_taken_and_agrees(some_text(rng), rng.choice(FIELDS)) for _ in range(count))
    assert taken > count // 2


def test_damaged_text_is_declined_or_read_alike(effort):
    rng, count, taken = random.Random(2), round(3000 * effort), 0
    for _ in range(count):
        text = some_text(rng)
        at = rng.randint(0, len(text))
        text = text[:at] + rng.choice(["", *NOISE]) + text[at + rng.randint(0, 2) :]
        taken += is_taken_and_agrees(text, rng.choice(FIELDS))
    assert count // 50 < taken < count // 2


@pytest.mark.parametrize("name", NAMES + ODD_NAMES)
def test_each_name_is_declined_or_read_alike(name):
    forms = ["{}", "{} - 1", "{}^2 - x", "2*{}*x + y", "(x + 1)*{}", "({})*(x - y)", "x/({} + 1)"]
    taken = [is_taken_and_agrees(form.format(name)) for form in forms]
    assert any(taken) or name in ODD_NAMES


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("x^2 - 9*y^2", "(x - 3*y)*(x + 3*y)"),
        ("x10*x2 + x2^2", "x2*(x2 + x10)"),
        ("-x**2/4 + 1", "-1/4*(x - 2)*(x + 2)"),
        ("(x^2 - y^2)/(2*x + 2*y)^3", "(x - y)/(8*(x + y)^2)"),
        ("-1/(x*y - x)", "-1/(x*(y - 1))"),
        ("(x - 1)/(2 - 2*x)", "-1/2"),
        (f"{10**36}*x + {10**36}*y", f"{10**36}*(x + y)"),
        (f"x - {10**20 + 1}*y", f"x - {10**20 + 1}*y"),
    ],
)
def test_known_answers(text, printed):
    assert is_taken_and_agrees(text)
    assert str(sf.factor(text)) == printed


@pytest.mark.parametrize(
    "text",
    ["", "7", "x - x", "x^0", "x/0", "1/(x - x)", "2x", "x y", "xy + 1", "I*x", "x +\ny", "(2)*x"],
)
def test_doubtful_text_is_declined(text):
    assert factor_small_text(text, None, None) is None


def test_declared_variables():
    assert is_taken_and_agrees("x^2 - y^2", variables=["y", "t", "x"])
    assert is_taken_and_agrees("x^2 - y^2", variables="y, x")
    for variables in ["x"], [], iter("xy"), ["x", "y", "a b"]:
        assert factor_small_text("x^2 - y^2", None, variables) is None


@pytest.mark.parametrize(
    "field", ["QQ(i)", "QQ(t)", "GF(5)(t)", "GF(4)", "auto", f"GF({2**64 + 13})"]
)
def test_other_fields_are_declined(field):
    assert factor_small_text("x^2*t + t", field, None) is None


def test_the_answer_is_an_ordinary_factorization():
    text = "(2*x^2 - 2*y^2)/(x*y + 1)^2"
    result, expected = sf.factor(text), general(text)
    assert type(result) is sf.Factorization and result._answer is not None
    assert pickle.loads(pickle.dumps(result)) == expected
    assert (hash(result), result.denominator) == (hash(expected), expected.denominator)
    assert result.to_dict("latex") == expected.to_dict("latex")
    assert result.format("python") == expected.format("python")


def test_time_outs_limits_and_progress_still_hold():
    with pytest.raises(sf.LimitError):
        sf.factor("x^2 - y^2", timeout=0)
    with sf.Limits(bits=64), pytest.raises(sf.LimitError):
        sf.factor(f"x - {10**30}*y")
    stages = {}
    sf.factor("x^2 - y^2", progress=stages.__setitem__)
    assert stages == {"small input": 2}
