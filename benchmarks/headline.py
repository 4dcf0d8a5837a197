"""The section that the README repeats: a few inputs, on which each peer gets a minute."""

from . import fraction_inputs, matrices, page, structured
from .as_written import matrix_row, sum_row
from .generators import sparse
from .measure import Settings
from .systems import compare

PEER_SECONDS = 60


def headline(settings: Settings) -> str:
    """One input of each kind that people bring."""
    quick = settings.quick
    cap = settings.peer_seconds if quick else PEER_SECONDS
    summands, order, period, torsion, degree, terms = (
        (20, 5, 3, 5, 6, 5) if quick else (500, 14, 9, 21, 210, 300)
    )
    rows = {
        f"a sum of {summands} fractions, 5 variables": sum_row(
            "fractions", fraction_inputs.spurious_poles(summands), cap
        ),
        f"a {order} × {order} Toeplitz determinant": matrix_row(
            "determinant", matrices.symmetric_toeplitz(order), cap
        ),
    }
    expanded = {
        f"the points of period {period} of z² + c": structured.periodic_points(period),
        f"the division polynomial of order {torsion}": structured.division_polynomial(torsion),
        f"T(x) - T(y), Chebyshev, degree {degree}": structured.chebyshev_difference(degree),
        f"a sparse product, {terms**2:,} terms": sparse(20, [terms, terms], 3),
    }
    rows |= {
        name: compare(name, case, cap, ["FLINT", "Singular"]) for name, case in expanded.items()
    }
    return page.comparison("input", rows)
