import pytest

from tests.course.conftest import chapter, private_jupyter, source  # noqa: F401 (fixtures)


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "моя lab"
