from tests.course.conftest import chapter, private_jupyter, source  # noqa: F401 (fixtures)
