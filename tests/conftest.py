import pytest
from hypothesis import settings

from tests import checkout

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")


@pytest.fixture
def copy(tmp_path):
    """A copy of the project that a test may change."""
    return checkout.Copy(tmp_path / "project")
