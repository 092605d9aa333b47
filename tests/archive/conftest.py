import pytest

from notes_engine.archive import verification
from notes_engine.outputs.writing import rendered
from tests.archive.editing import built

_COMPOSED = {}


@pytest.fixture(autouse=True)
def composed_once(monkeypatch):
    """Most tests here alter the same note, whose sources `verify` would typeset again each time."""

    def remembered(note, target, **options):
        key = *note.files.values(), bool(note.office), repr(options)
        if key not in _COMPOSED:
            _COMPOSED[key] = rendered(note, target, **options)[target]
        return {target: _COMPOSED[key]}

    monkeypatch.setattr(verification, "rendered", remembered)


@pytest.fixture(scope="session")
def note(tmp_path_factory):
    """An IPE 360 in S275 under 230 kN·m: 1 019 cm³ × 275 MPa = 280.3 kN·m, a ratio of 0.821."""
    return built(tmp_path_factory.mktemp("a"), "A", 230)


@pytest.fixture(scope="session")
def failing(tmp_path_factory):
    """The same under 330 kN·m, a ratio of 1.177."""
    return built(tmp_path_factory.mktemp("b"), "B", 330)
