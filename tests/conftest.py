"""Seeded property tests. SPARSEFACTOR_EFFORT=20 runs twenty times as many examples."""

import os

import pytest
from hypothesis import HealthCheck, settings

from sparsefactor._engine import low_degree_search, multiplicities
from sparsefactor._engine.lacunary import exact_tests, finite_roots, lines

EFFORT = float(os.environ.get("SPARSEFACTOR_EFFORT", "1"))

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=max(1, round(50 * EFFORT)),
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def effort():
    """The multiplier for tests that count their own examples."""
    return EFFORT


@pytest.fixture
def no_shortcuts(monkeypatch):
    """Treat every degree as huge, so that inputs that FLINT can factor take the long way."""
    for module in (exact_tests, finite_roots, low_degree_search):
        monkeypatch.setattr(module, "SMALL_DEGREE", 0)
    for module in (exact_tests, lines, multiplicities, low_degree_search):
        monkeypatch.setattr(module, "MODERATE_DEGREE", 0)
    for module in (lines, low_degree_search):
        monkeypatch.setattr(module, "OUTRIGHT_RATIO", 1)
