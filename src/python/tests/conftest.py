from pathlib import Path

import pytest

import gapzero

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def cournot():
    """While all three firms produce, the total is (3 demand - the sum of the costs) / 5."""
    return gapzero.read(ROOT / "examples/cournot.mod", parameters=["demand"])
