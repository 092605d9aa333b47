"""What an archived note carries beside its pages: sources, values and a manifest. docs/review.md gives the format."""

import hashlib
import io
import json
import platform
import zipfile
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.metadata import version
from pathlib import Path, PurePosixPath
from typing import Any

from notes_engine.system.resources import PACKAGE, TEMPLATES, font_folder

FORMAT = 1
MANIFEST, VALUES, PREVIOUS = "manifeste.json", "valeurs.json", "valeurs-precedentes.json"
SOURCES = "sources/"
OFFICE = "_bureau"
"""Among the sources, an office that stands outside the project."""
SHARED, LEFT_OUT = "fichier partagé ", "fichier non joint "
"""How a note's `inputs` name a file of its project or office, and one from anywhere else."""
_LIBRARIES = (
    "handcalcs",
    "jinja2",
    "latex2mathml",
    "markdown-it-py",
    "matplotlib",
    "numpy",
    "pillow",
    "pint",
    "pydyf",
    "pypdfium2",
    "weasyprint",
)
_FONTS = "STIXGeneral*.ttf", "STIXSiz*SymReg.ttf", "DejaVuSans.ttf"


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def content_digest(content: bytes) -> str:
    """The same whichever line ends a system gave the file."""
    return sha256(content.replace(b"\r\n", b"\n"))


def source_name(path: Path, root: Path | None, office: Path | None) -> str:
    """Named from the note's own root, so that the bytes do not depend on where it stands."""
    if root and path.is_relative_to(root):
        return path.relative_to(root).as_posix()
    if office and path.is_relative_to(office):
        return (OFFICE / path.relative_to(office)).as_posix()
    return path.name


def left_out(inputs: Mapping[str, str]) -> list[str]:
    """The files that a note was computed from and does not carry."""
    return [key.removeprefix(LEFT_OUT) for key in inputs if key.startswith(LEFT_OUT)]


@cache
def engine() -> dict[str, str]:
    """`digest` tells two states of the code apart even under one version number."""
    code = [
        path for path in PACKAGE.rglob("*.py") if not {"templates", "examples"} & set(path.relative_to(PACKAGE).parts)
    ]
    templates = [path for path in TEMPLATES.rglob("*") if path.suffix in (".html", ".css", ".md")]
    # Windows sorts paths without regard to case.
    files = sorted(code, key=Path.as_posix) + sorted(templates, key=Path.as_posix)
    digest = content_digest(b"\0".join(path.read_bytes() for path in files))
    versions = {name: version(name) for name in ("notes-engine", *_LIBRARIES)}
    return versions | {"python": platform.python_version(), "digest": digest}


@cache
def fonts() -> dict[str, str]:
    """The checksum of each font file, by name."""
    paths = (path for pattern in _FONTS for path in font_folder().glob(pattern))
    return dict(sorted((path.name, sha256(path.read_bytes())) for path in paths))


def attachments(files: Mapping[str, bytes], facts: Mapping[str, Any], pages: Sequence[bytes]) -> dict[str, bytes]:
    """By flat name, since PDF readers take no folders. `pages` are the content streams."""
    attached, listed = {MANIFEST: b""}, []
    for path in sorted(files, key=lambda path: (path.startswith(SOURCES), path)):
        name = PurePosixPath(path).name
        while name.lower() in map(str.lower, attached):
            name = f"_{name}"
        attached[name] = files[path]
        listed.append({"path": path, "attachment": name, "sha256": sha256(files[path])})
    manifest = {"format": FORMAT, **facts, "engine": engine(), "fonts": fonts()}
    manifest |= {"files": listed, "pages": list(map(sha256, pages))}
    return attached | {MANIFEST: json.dumps(manifest, ensure_ascii=False, indent=1).encode()}


def zipped(attached: Mapping[str, bytes], pdf: bytes) -> bytes:
    """Its manifest names the PDF that it goes with."""
    manifest = json.loads(attached[MANIFEST]) | {"pdf": sha256(pdf)}
    attached = {**attached, MANIFEST: json.dumps(manifest, ensure_ascii=False, indent=1).encode()}
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in attached.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return content.getvalue()
