import pytest

from tests.archive.editing import built


@pytest.fixture(scope="session")
def note(tmp_path_factory):
    """An IPE 360 in S275 under 230 kN·m: 1 019 cm³ × 275 MPa = 280.3 kN·m, a ratio of 0.821."""
    return built(tmp_path_factory.mktemp("a"), "A", 230)


@pytest.fixture(scope="session")
def failing(tmp_path_factory):
    """The same under 330 kN·m, a ratio of 1.177."""
    return built(tmp_path_factory.mktemp("b"), "B", 330)
