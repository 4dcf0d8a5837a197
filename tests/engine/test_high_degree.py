"""Inputs whose degree no dense step could hold."""

import pytest

import sparsefactor as sf

N = 10**12 + 39  # a prime


def factors(text, field="QQ"):
    return {(str(g), e) for g, e in sf.factor(sf.Poly(text, field=field), timeout=60).factors}


@pytest.mark.parametrize(
    ("field", "pieces"),
    [
        ("QQ", [f"x^{N} - 2"]),
        ("QQ", [f"x^{N} - y^{N + 1}"]),
        ("QQ", [f"x^{N} + y^{N} + 1"]),
        ("QQ", [f"x^{N} + y^{N + 7}*z + z^{N + 9} + 1", "x + y + z + 2"]),
        ("QQ", [f"x^{N}*y^{N} + x^{N} + 3", f"x^{N} + y^{N} + 1", f"x^{N} + y^{N} + 2"]),
        ("QQ", [f"x^{N} - 2*y^{N}"]),
        ("QQ", [f"x^{2**41} - 2*x^{2**40}*y + 2*y^2", f"x^{2**41} + 2*x^{2**40}*y + 2*y^2"]),
        ("QQ", [f"x^{N} - y^{N} - z", f"x^{N} + y^{N} + z"]),
        ("QQ", [f"x^{N} + x*y - y + 2"]),
        ("QQ", [f"x^{2**60} + 1"]),
        ("QQ", [f"x^{N + 1}*y + x^3*y^{N + 2} + x^{N // 2 + 1} + 2"]),
        ("QQ", [f"x^{10**6}*y + x^3*y^{10**6 + 1} + x^{10**6 // 2} + 2"]),
        ("GF(2)", [f"x^{N} + x*y + y"]),
        ("QQ(i)", [f"x^{N} + i*y^{N} + z^{N}", f"x^{N} - i*y^{N} + z^{N}"]),
        (
            "GF(3)",
            [
                "x^5568*y^4432 + x^1339 + x^927*y^400 + y^1300",
                "x^5833*y^4167 + x^2781 + x^2779*y^2 + y^2700",
            ],
        ),
        ("GF(7)", [f"x^{N} + y^{N} + 1", f"x^{N} + 2*y^{N} + 3"]),
    ],
)
def test_products_of_irreducibles(field, pieces):
    text = "*".join(f"({piece})" for piece in pieces)
    assert factors(text, field) == {(str(sf.Poly(piece, field=field)), 1) for piece in pieces}


def test_a_difference_of_powers_of_two():
    sums = {(str(sf.Poly(f"x^{2**i} + y^{2**i}")), 1) for i in range(60)}
    assert factors(f"x^{2**60} - y^{2**60}") == sums | {("x - y", 1)}


def test_a_binomial_is_refused_by_the_size_of_its_answer():
    text = f"x^{10**12} - y^{10**12}"
    with sf.Limits(terms=500), pytest.raises(sf.LimitError, match=r"terms=500.*--max-degree"):
        factors(text)
    found = sf.factor(text).factors
    assert len(found) == 13 * 13
    assert sum(max(map(sum, dict(g.terms()))) for g, _ in found) == 10**12


def test_a_power_of_the_characteristic():
    assert factors(f"x^{3**30} + y^{2 * 3**30} + 1", "GF(3)") == {("x + y^2 + 1", 3**30)}


@pytest.mark.parametrize("text", [f"x^{N} - y^{N}", f"x^{N} + x + 1", f"x^{N} + x*y - y - 1"])
def test_what_cannot_be_written_or_proved_is_refused(text):
    with pytest.raises(sf.LimitError, match="--max-degree") as refusal:
        factors(text)
    assert not isinstance(refusal.value, sf.Timeout)


def test_a_failing_trial_division_ends_when_its_image_is_too_long():
    text = (
        "-4*x^14 + 28*x^13 - 65*x^12 + 50*x^11 + 4*x^10*y - 24*x^9*y + 43*x^8*y - 20*x^7*y"
        " + 4*x^5*y^2 - 11*x^4*y^2 + 2*x^3*y^2 + y^3"
    )
    assert sf.factor(text, timeout=10).factors == sf.factor(text, method="curves").factors
