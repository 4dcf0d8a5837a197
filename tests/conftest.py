"""Seeded property tests. SPARSEFACTOR_EFFORT=20 runs twenty times as many examples."""

import os

import pytest
from hypothesis import HealthCheck, settings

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
