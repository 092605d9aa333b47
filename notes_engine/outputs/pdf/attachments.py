"""Gathers a note's sources and values, and embeds them in a PDF as PDF/A-3 asks."""

import datetime
import hashlib
import platform
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

from notes_engine.note.note import Note
from notes_engine.outputs.office import Office
from notes_engine.outputs.pdf.shaping import pango_version
from notes_engine.system import bundle

_TYPES = {
    ".json": "application/json",
    ".toml": "application/toml",
    ".csv": "text/csv",
    ".py": "text/x-python",
    ".ipynb": "application/x-ipynb+json",
    ".png": "image/png",
}


def typesetter() -> str:
    """What measures the text. It comes with the system, and so differs between two installations of the same packages."""
    return f"Pango {pango_version()} pour {platform.system()}"


@dataclass
class Attacher:
    """WeasyPrint's finisher. It runs after the layout, when all the office's files that serve are known."""

    note: Note
    office: Office
    values: Mapping[str, bytes]
    is_beside: bool
    """The files go in a zip, and not in the PDF."""
    attached: dict[str, bytes] = field(default_factory=dict)

    def _sources(self) -> tuple[dict[str, bytes], dict[str, Any]]:
        root, folder, source = self.note.root, self.office.folder, self.note.source
        files = {
            bundle.source_name(path, root, folder): content
            for path, content in (self.office.files | self.note.files).items()
        }
        facts: dict[str, Any] = {
            "entry": bundle.source_name(source, root, None) if source and root else None,
            "office": bundle.source_name(folder, root, folder) if folder else None,
            "typesetter": typesetter(),
        }
        if self.note.extensions:
            facts["extensions"] = self.note.extensions
        return {bundle.SOURCES + name: content for name, content in files.items()}, facts

    def __call__(self, _: Any, pdf: Any) -> None:
        streams = [pdf.objects[int(pdf.objects[kid]["Contents"].split()[0])] for kid in pdf.pages["Kids"][::3]]
        pages = [
            b"\n".join(item if isinstance(item, bytes) else str(item).encode("ascii") for item in page.stream)
            for page in streams
        ]
        sources, facts = self._sources()
        self.attached = bundle.attachments({**self.values, **sources}, facts, pages)
        if not self.is_beside:
            self._embed(pdf, self.note.revisions[-1].date if self.note.revisions else datetime.date(2000, 1, 1))

    def _embed(self, pdf: Any, day: datetime.date) -> None:
        from pydyf import Array, Dictionary, Stream, String

        def text(name: str) -> bytes:
            return b"<feff" + name.encode("utf-16-be").hex().encode() + b">"

        names, specifications = Array(), Array()
        for name in sorted(self.attached, key=lambda name: name.encode("utf-16-be")):
            content, kind = (
                self.attached[name],
                _TYPES.get(PurePosixPath(name).suffix.lower(), "application/octet-stream"),
            )
            checksum = hashlib.md5(content, usedforsecurity=False).hexdigest()
            facts = Dictionary(
                {"Size": len(content), "ModDate": String(f"D:{day:%Y%m%d}000000Z"), "CheckSum": f"<{checksum}>"}
            )
            stream = Stream(
                [content],
                {"Type": "/EmbeddedFile", "Subtype": "/" + kind.replace("/", "#2f"), "Params": facts},
                compress=True,
            )
            pdf.add_object(stream)
            specification = Dictionary(
                {
                    "Type": "/Filespec",
                    "F": String(name.encode("ascii", "replace")),
                    "UF": text(name),
                    "EF": Dictionary({"F": stream.reference, "UF": stream.reference}),
                    "AFRelationship": "/Data" if name in (bundle.MANIFEST, *self.values) else "/Source",
                }
            )
            pdf.add_object(specification)
            names += [text(name), specification.reference]
            specifications.append(specification.reference)
        pdf.catalog.setdefault("Names", Dictionary())["EmbeddedFiles"] = Dictionary({"Names": names})
        pdf.catalog["AF"] = specifications
