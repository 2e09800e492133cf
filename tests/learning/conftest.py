import pytest

from tests.learning.school import School


@pytest.fixture
def school(tmp_path):
    return School(tmp_path / "store")
