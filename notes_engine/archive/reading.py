"""Opens an issued note, trusting nothing in it."""

import io
import json
import logging
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from notes_engine.errors import NoteError, file_trouble
from notes_engine.review.changes import Results
from notes_engine.system import bundle
from notes_engine.system.storage import write_atomically

MOST_BYTES, MOST_IN_ALL, MOST_FILES = 50_000_000, 200_000_000, 1000
_OVERSIZED = "une pièce jointe dépasse 50 Mo, ou leur ensemble 200 Mo ou 1 000 fichiers : le document n'est pas ouvert."
_END = re.compile(rb"startxref\s+(\d{1,12})\s+%%EOF(?:\r?\n)?")
_TABLE = re.compile(rb"\s*xref\s|\s*\d+\s+\d+\s+obj\s*<<(?:(?!stream|endobj).)*?/XRef\b", re.DOTALL)
_RESULT_KEYS = "values", "checks", "inputs", "document", "revisions", "not_checked"


@contextmanager
def refusing(path: Path, message: str) -> Iterator[None]:
    """A damaged file can make a parser raise anything."""
    try:
        yield
    except NoteError as refusal:
        raise (refusal if refusal.place else NoteError(str(refusal), str(path))) from None
    except OSError as error:
        raise NoteError(f"{file_trouble(error)}.", str(path)) from None
    except Exception:
        raise NoteError(message, str(path)) from None


def reader_of(content: bytes) -> Any:
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    return PdfReader(io.BytesIO(content))


def issued_revision(content: bytes) -> bytes:
    """The bytes as issued, without what was appended to sign or comment. A file rewritten whole is its own revision."""
    for end in _END.finditer(content):
        # An attached PDF has an end too, and a linearised file a false one: neither points to a table of this file.
        offset = int(end[1])
        if 0 < offset < end.start() and _TABLE.match(content, offset):
            return content[: end.end()]
    return content


def drawing(page: Any) -> bytes:
    """Its content streams, without the saving of the graphics state in which another program may have wrapped them."""
    contents = page["/Contents"] if "/Contents" in page else []  # noqa: SIM401 (pypdf's `get` follows no reference)
    streams = contents if isinstance(contents, list) else [contents]
    content = b"\n".join(stream.get_object().get_data() for stream in streams).strip()
    return content[1:-1].strip() if content.startswith(b"q") and content.endswith(b"Q") else content


def _inflated(stream: Any) -> bytes:
    """pypdf would inflate it whole before its size is known."""
    filters = stream.get("/Filter", [])
    if not filters:
        return bytes(stream._data)
    if filters not in ("/FlateDecode", ["/FlateDecode"]):
        raise NoteError("une pièce jointe est codée d'une façon que notes-engine n'emploie pas.")
    try:
        return zlib.decompressobj().decompress(stream._data, MOST_BYTES + 1)
    except zlib.error:
        return b""  # Its checksum tells.


def _embedded(reader: Any) -> Iterator[tuple[str, bytes]]:
    for attachment in reader.attachment_list:
        yield attachment.name, _inflated(attachment.pdf_object["/EF"]["/F"].get_object())


def _zipped(path: Path) -> Iterator[tuple[str, bytes]]:
    with refusing(path, "ce fichier zip est endommagé : reprenez-le à sa source."), zipfile.ZipFile(path) as archive:
        for entry in archive.infolist():
            with archive.open(entry) as file:
                yield entry.filename, file.read(MOST_BYTES + 1)


def _bounded(files: Iterator[tuple[str, bytes]]) -> dict[str, bytes]:
    kept, size = dict[str, bytes](), 0
    for name, content in files:
        size += len(content)
        if len(content) > MOST_BYTES or size > MOST_IN_ALL or len(kept) >= MOST_FILES:
            raise NoteError(_OVERSIZED)
        while name in kept:
            name += " (bis)"
        kept[name] = content
    return kept


def _safe(name: str) -> str:
    if re.search(r"[\\:\0-\x1f]", name) or {"", ".", ".."} & set(name.split("/")):
        raise NoteError(f"le manifeste nomme un fichier hors de son dossier ({name[:80]!r}) : rien n'est écrit.")
    return name


def parsed_results(content: bytes, path: Path) -> Results:
    with refusing(path, "ces valeurs ne sont pas celles d'une note de notes-engine, ou sont endommagées."):
        results = json.loads(content)
        if results["format"] > 1:
            raise NoteError("ces valeurs sont d'un format plus récent que ce logiciel : mettez notes-engine à jour.")
        [results[key] for key in _RESULT_KEYS]
        [(value["id"], value["name"], value["value"], value["unit"], value["origin"]) for value in results["values"]]
        [(check["id"], check["title"], check["verdict"], check["ratio"]) for check in results["checks"]]
        return results


@dataclass(frozen=True)
class Issued:
    path: Path
    content: bytes
    attached: dict[str, bytes]
    manifest: dict[str, Any]
    is_zipped: bool
    later: dict[str, bytes] | None = None
    """The files in the PDF as it is now, if it was added to since its issue."""

    @cached_property
    def revision(self) -> bytes:
        return issued_revision(self.content)

    @cached_property
    def files(self) -> dict[str, bytes]:
        return {entry["path"]: self.attached.get(entry["attachment"], b"") for entry in self.manifest["files"]}

    @property
    def sources(self) -> dict[str, bytes]:
        return {
            name.removeprefix(bundle.SOURCES): data
            for name, data in self.files.items()
            if name.startswith(bundle.SOURCES)
        }

    @cached_property
    def altered_pages(self) -> list[int]:
        """Of the issued revision."""
        pages = zip(reader_of(self.revision).pages, self.manifest["pages"], strict=False)
        return [number for number, (page, digest) in enumerate(pages, 1) if bundle.sha256(drawing(page)) != digest]

    @cached_property
    def faults(self) -> list[str]:
        listed = {entry["attachment"]: entry["sha256"] for entry in self.manifest["files"]}
        faults = [
            f"La pièce jointe « {name} » n'est pas au manifeste."
            for name in self.attached
            if name not in (*listed, bundle.MANIFEST)
        ]
        for name, digest in listed.items():
            if name not in self.attached or bundle.sha256(self.attached[name]) != digest:
                faults.append(f"La pièce jointe « {name} » a été {'modifiée' if name in self.attached else 'retirée'}.")
        if self.later is not None:
            issued = {} if self.is_zipped else self.attached
            faults += [
                f"La pièce jointe « {name} » a été ajoutée, modifiée ou retirée après l'émission."
                for name in issued | self.later
                if issued.get(name) != self.later.get(name)
            ]
        # A viewer that saves the PDF anew keeps its pages.
        if self.is_zipped and self.manifest["pdf"] != bundle.sha256(self.revision) and self.altered_pages:
            faults.append("Le zip n'est pas celui de ce PDF, ou le PDF a été modifié.")
        return faults

    def require_intact(self) -> None:
        if self.faults:
            raise NoteError(f"{self.faults[0]} Reprenez l'original ; « ndc verify » donne le détail.", str(self.path))

    def results(self, name: str = bundle.VALUES) -> Results:
        self.require_intact()
        return parsed_results(self.files.get(name, b""), self.path)

    def extract(self, folder: Path) -> list[Path]:
        """Writes nothing unless all of it can be written without replacing anything."""
        self.require_intact()
        targets = {folder / name: content for name, content in self.sources.items()}
        targets |= {folder / name: self.files[name] for name in [bundle.PREVIOUS] if name in self.files}
        for target, content in targets.items():
            if not target.resolve().is_relative_to(folder.resolve()):
                raise NoteError("un lien ferait écrire hors du dossier : choisissez un dossier vide.", str(target))
            if target.exists() and not (target.is_file() and target.read_bytes() == content):
                raise NoteError(
                    "un autre fichier porte déjà ce nom : choisissez un dossier vide par l'option -o.", str(target)
                )
        for target, content in targets.items():
            if not target.exists():
                write_atomically(target, content, may_replace=False)
        return list(targets)


def open_issued(path: Path) -> Issued:
    with refusing(path, "ce PDF est tronqué, chiffré ou endommagé : reprenez-le à sa source."):
        if path.stat().st_size > 2 * MOST_IN_ALL:
            raise NoteError(_OVERSIZED)
        content = path.read_bytes()
        if not content.startswith(b"%PDF-"):
            raise NoteError("ce fichier n'est pas un PDF : nommez une note écrite par « ndc build ».")
        if b"%%EOF" not in content[-1024:]:
            raise EOFError
        revision, beside = issued_revision(content), path.with_suffix(".zip")
        attached = _bounded(_embedded(reader_of(revision)))
        later = None if revision == content else _bounded(_embedded(reader_of(content)))
    is_zipped = not attached and beside.is_file()
    with refusing(path, "le manifeste de cette note est endommagé : reprenez-la à sa source."):
        attached = _bounded(_zipped(beside)) if is_zipped else attached
        if bundle.MANIFEST not in attached:
            raise NoteError(
                "ce PDF ne porte pas les pièces d'une note de notes-engine. S'il a été imprimé, fusionné ou converti par un autre "
                f"logiciel, demandez l'original. S'il est en PDF/A-2, placez son zip à côté, sous le nom « {beside.name} »."
            )
        manifest = json.loads(attached[bundle.MANIFEST])
        if manifest["format"] > bundle.FORMAT:
            raise NoteError("cette archive est d'un format plus récent que ce logiciel : mettez notes-engine à jour.")
        for name in [entry["path"] for entry in manifest["files"]] + [
            manifest[key] for key in ("entry", "office") if manifest[key] not in (None, ".")
        ]:
            _safe(name)
        issued = Issued(path, content, attached, manifest, is_zipped, later)
        _ = issued.faults, manifest["engine"]["notes-engine"], len(manifest["pages"])
        _ = " ".join(manifest.get("extensions", {}).values())
        return issued
