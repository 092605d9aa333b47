"""Where the files that ship with the package are."""

from importlib.util import find_spec
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]

# A wheel holds these folders inside the package; a checkout holds them beside it.
_ROOT = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent
TEMPLATES, EXAMPLES = _ROOT / "templates", _ROOT / "examples"


def font_folder() -> Path:
    """The fonts that ship with matplotlib, found without importing it."""
    spec = find_spec("matplotlib")
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).resolve().parent / "mpl-data" / "fonts" / "ttf"
