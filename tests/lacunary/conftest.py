import pytest

from sparsefactor._lacunary import divisibility, lines, multiplicities, roots, search


@pytest.fixture
def no_shortcuts(monkeypatch):
    """Treat every degree as huge, so that inputs that FLINT can factor take the long way."""
    for module in (divisibility, roots, search):
        monkeypatch.setattr(module, "SMALL_DEGREE", 0)
    for module in (divisibility, lines, multiplicities, search):
        monkeypatch.setattr(module, "MODERATE_DEGREE", 0)
    for module in (lines, search):
        monkeypatch.setattr(module, "OUTRIGHT_RATIO", 1)
