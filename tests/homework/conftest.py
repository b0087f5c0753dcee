import pytest

from tests.browser.conftest import browser, folder, lab  # noqa: F401 (fixtures)
from tests.homework.course import Course


@pytest.fixture
def course(tmp_path):
    roster = [(f"Student 0{n}", f"s{n}@example.org", f"00{n}7") for n in (1, 2, 3)]
    return Course(tmp_path, [("student", "email", "id"), *roster])
