"""Poly: construction, arithmetic against python-flint, equality, display and pickles."""

import base64
import copy
import gzip
import pickle
from fractions import Fraction

import flint
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sparsefactor as sf
from sparsefactor import InputError, Poly

RING = flint.fmpq_mpoly_ctx.get(("x", "y", "z"))
FIELDS = ["QQ", "GF(2)", f"GF({2**127 - 1})", "GF(9)", "QQ[a]/(2*a^3-3)", "QQ(i, sqrt(2))"]

numerators = st.integers(-3, 3) | st.sampled_from([2**31, -(2**63), 2**63, 2**64 + 1, 3**200])
term_dicts = st.dictionaries(
    st.tuples(*[st.sampled_from([0, 1, 2, 255, 256])] * 3),
    st.builds(Fraction, numerators, st.sampled_from([1, 1, 2, 7])),
    max_size=5,
)


def both(terms):
    theirs = RING.from_dict({m: flint.fmpq(c.numerator, c.denominator) for m, c in terms.items()})
    return Poly.from_terms(terms, "x y z"), theirs


def sample(field):
    generator = "a" if "[" in field or field == "GF(9)" else "i" if "i" in field else "3"
    return Poly(f"({generator}*x - y/5)^2 + x^300 + 10^30", field=field)


@given(term_dicts, term_dicts, st.integers(0, 3))
def test_arithmetic_agrees_with_flint(left, right, power):
    (f, F), (g, G) = both(left), both(right)
    for ours, theirs in [(f + g, F + G), (f - g, F - G), (f * g, F * G), (f**power, F**power)]:
        assert ours.to_flint() == theirs
    assert (1 - f * Fraction(2, 3)).to_flint() == 1 - F * 2 / 3
    assert not g or f * g / g == f


@given(term_dicts)
def test_terms_text_and_pickles_come_back(terms):
    f, _ = both(terms)
    assert f.terms() == sorted(((m, c) for m, c in terms.items() if c), reverse=True)
    for twin in (Poly(str(f)), pickle.loads(pickle.dumps(f)), copy.deepcopy(f)):
        assert twin == f
        assert hash(twin) == hash(f)


@pytest.mark.parametrize("field", FIELDS)
def test_every_field_comes_back(field):
    f = sample(field)
    assert Poly.from_terms(f.terms(), f.variables, f.field) == f
    assert Poly(str(f), f.field) == f
    assert pickle.loads(pickle.dumps(f)) == f


def test_variables_are_natural_unless_given():
    assert Poly("x10 + x2 + x1").variables == ("x1", "x2", "x10")
    f = Poly(Poly("x^2 + y"), variables=["y", "w", "x"])
    assert (str(f), f.degrees, f.total_degree) == ("y + x^2", (1, 0, 2), 2)
    assert Poly("m[1,2] + y", variables="y, m[1,2]").variables[0] == "y"
    assert (Poly("z") + Poly("x")).variables == ("x", "z")
    assert (Poly("x") + f).variables == ("y", "w", "x")


def test_equality_ignores_order_and_unused_variables():
    f = Poly("x^2 - y")
    assert {f, Poly("x^2 - y", variables="z y x")} == {f}
    assert f != Poly("x^2 - z")
    assert f != Poly("x^2 - y", field="GF(7)")
    assert f != "x^2 - y"
    assert {Poly("1/2"), Poly("x - x + 3")} == {Fraction(1, 2), 3}


@pytest.mark.parametrize(
    ("text", "source", "target", "image"),
    [
        ("x/2 + 7*y", "QQ", "GF(7)", "4*x"),
        ("a^2*x + a*x + 1", "QQ", "GF(4)", "x + 1"),
        ("2*x + 1", "GF(3)", "GF(9)", "2*x + 1"),
        ("sqrt(6)*x", "QQ(sqrt(6))", "QQ(sqrt(2), sqrt(3))", "sqrt(2)*sqrt(3)*x"),
    ],
)
def test_change_of_field(text, source, target, image):
    assert Poly(Poly(text, source), target) == Poly(image, target)


@pytest.mark.parametrize(
    ("source", "target"),
    [("GF(5)", "QQ"), ("GF(5)", "GF(7)"), ("GF(4)", "GF(8)")],
)
def test_fields_that_do_not_embed(source, target):
    with pytest.raises(InputError, match="cannot be taken"):
        Poly(Poly("x", source), target)


def test_numbers_and_paths(tmp_path):
    assert Poly(np.int64(3)) == Poly(flint.fmpz(3)) == 3
    assert Poly.from_terms([((np.uint8(2),), "1/2"), ((2,), 1)], ["x"]) == Poly("3*x^2/2")
    (tmp_path / "f.gz").write_bytes(gzip.compress(b"f := x +\n y;"))
    assert Poly(tmp_path / "f.gz") == Poly("x + y")


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Poly(0.5), "float"),
        (lambda: Poly(None), "NoneType"),
        (lambda: Poly("1/x"), "polynomial|denominator"),
        (lambda: Poly("x", field=7), "field must be"),
        (lambda: Poly("x", variables=["x", "x"]), "twice"),
        (lambda: Poly("x", variables=[1]), "not the name"),
        (lambda: Poly("x", variables={"x", "y"}), "sequence"),
        (lambda: Poly(Poly("x + y"), variables=["x"]), "y is not among"),
        (lambda: Poly("x", "GF(4)", ["x", "a"]), "generator"),
        (lambda: Poly(Poly("x/7"), "GF(7)"), "vanishes"),
        (lambda: Poly.from_terms({(1,): 1}, "x y"), "one exponent for each"),
        (lambda: Poly.from_terms({(-1,): 1}, "x"), "exponent"),
        (lambda: Poly.from_terms({(1.5,): 1}, "x"), "exponent"),
        (lambda: Poly.from_terms({1: 1}, "x"), "tuples"),
        (lambda: Poly.from_terms({(1,): 0.5}, "x"), "float"),
        (lambda: Poly.from_terms({(1,): "y"}, "x"), "not an element"),
        (lambda: Poly("x") ** -1, "power"),
        (lambda: Poly("x") / 0, "zero"),
        (lambda: Poly("x") / Poly("y"), "remainder"),
        (lambda: Poly("x").format("fortran"), "style"),
    ],
)
def test_bad_arguments(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_huge_powers_are_refused():
    for f, power in [(Poly("a+b+c+d+e+f"), 10**5), (Poly("3*x"), 10**12), (Poly("x"), 2**63)]:
        with pytest.raises(sf.LimitError):
            f**power


def test_immutable():
    with pytest.raises(AttributeError):
        Poly("x").variables = ("y",)


def test_display_shortens_but_str_does_not():
    f = Poly.from_terms({(i,): (-1) ** i for i in range(1000)}, "x")
    assert repr(f) == "-x^999 + x^998 - x^997 + x^996 + <992 more terms> - x^3 + x^2 - x + 1"
    assert Poly(str(f)) == f
    assert "992 more terms" in f._repr_latex_()
    assert repr(Poly("10^5000*x")) == "1000000000<4981 more digits>0000000000*x"
    many = sf.factor("-3*" + "*".join(f"(x + {i})^2" for i in range(100)))
    assert repr(many).startswith("-3*x^2*(x + 1)^2*")
    assert repr(many).endswith("*<76 more factors>")
    assert len(many._repr_latex_()) < 1500
    with pytest.raises(InputError):
        Poly(repr(f))


#: The factorisation of 3*(x^2 + x*y + y^2)/x^300 over GF(4), pickled in format 1.
STORED = """
gASVfgEAAAAAAACMFHNwYXJzZWZhY3Rvci5fcmVzdWx0lIwTX2xvYWRfZmFjdG9yaXphdGlvbpSTlIwSc3BhcnNlZmFjdG9y
Ll9wb2x5lIwKX2xvYWRfcG9seZSTlChLAYwSR0YoMilbYV0vKGFeMithKzEplIwBeJSMAXmUhpR9lEsBSwFLAYeUQwIAAJRD
EAEAAAAAAAAAAAAAAAAAAACUSwF0lIWUUpRoBShLAWgGaAdoCIaUfZRLAUsBSwGHlEMCAQCUQxABAAAAAAAAAAAAAAAAAAAA
lEsBdJSFlFKUStT+//+GlGgFKEsBaAZoB2gIhpR9lEsCSwFLAYeUQwQBAAABlEMgAQAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA
AQAAAAAAAACUSwF0lIWUUpRLAYaUaAUoSwFoBmgHaAiGlH2USwJLAUsBh5RDBAEAAAGUQyABAAAAAAAAAAAAAAAAAAAAAQAA
AAAAAAABAAAAAAAAAJRLAXSUhZRSlEsBhpSHlIaUUpQu
"""


def test_stored_pickle_opens():
    stored = pickle.loads(base64.b64decode(STORED))
    assert stored == sf.factor("3*(x^2 + x*y + y^2)/x^300", field="GF(4)")


def test_pickle_from_the_future_is_refused():
    load, (state,) = Poly("x").__reduce__()
    with pytest.raises(InputError, match="newer"):
        load((2, *state[1:]))
