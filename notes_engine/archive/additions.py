"""What was done to a note after its issue: signatures, stamps and comments on one side, any other change on the other."""

import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from notes_engine.archive.page_text import Run, bounds, quoted, runs_of
from notes_engine.archive.reading import Issued, drawing, reader_of
from notes_engine.system import bundle

_KINDS = {
    "/Stamp": "tampon",
    "/Watermark": "filigrane",
    "/Widget": "champ de formulaire",
    "/FileAttachment": "fichier joint à un commentaire",
    "/Redact": "marque de biffure",
    "/Link": "lien dessiné",
}
_NO_COMMENTS = {"/Widget", "/Link", "/Screen", "/Movie", "/RichMedia", "/3D", "/PrinterMark", "/TrapNet"}
_SEE_THROUGH = {"/Highlight", "/Underline", "/Squiggly", "/StrikeOut", "/Caret", "/Ink", "/Text"}
_OUTLINES = {"/Square", "/Circle", "/Polygon", "/PolyLine", "/Line"}
_UNSEEN = {"/Parent", "/Length", "/Filter", "/DecodeParms", "/ProcSet"}
_APART = {"/Annots", "/Contents", "/Resources", "/Tabs", "/StructParents", "/PieceInfo", "/LastModified", "/Thumb"}
_FORMAT = {"/MediaBox", "/CropBox", "/Rotate", "/UserUnit"}
"""A viewer may write out those that were left to their default."""
_INK, _PAPER, _LEAST_CONTRAST = 110, 200, 60
"""Shades of grey, out of 255."""
_STAMP = rb"q\s+(?:(?:[-+.\d]+\s+){6}cm\s+)*(/[^\s/]+)\s+Do\s+Q\s*"


@dataclass
class Additions:
    listed: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    may_hide: bool = False
    """Whether one of those listed stands over the note's text."""


class _Digests:
    """Of an object of one file and all that it refers to, however they are numbered or compressed."""

    def __init__(self) -> None:
        self._known: dict[int, str] = {}

    def of(self, item: Any) -> str:
        if hasattr(item, "idnum"):
            if item.idnum not in self._known:
                self._known[item.idnum] = "cycle"
                self._known[item.idnum] = self.of(item.get_object())
            return self._known[item.idnum]
        if isinstance(item, dict):
            parts = [f"{key} {self.of(part)}" for key, part in sorted(item.items()) if key not in _UNSEEN]
            return bundle.sha256(" ".join(parts).encode() + (item.get_data() if hasattr(item, "get_data") else b""))
        if isinstance(item, list):
            return bundle.sha256(" ".join(map(self.of, item)).encode())
        return f"{float(item):.3f}" if isinstance(item, int | float) else repr(item)

    def of_page(self, page: Any) -> dict[tuple[str, ...], str]:
        found: dict[tuple[str, ...], str] = {
            (key,): self.of(item) for key, item in page.items() if key not in _APART | _UNSEEN | _FORMAT
        }
        found["format",] = self.of([*page.mediabox, *page.cropbox, page.rotation, page.user_unit])
        for kind, named in _entry(page, "/Resources", {}).items():
            if isinstance(named := named.get_object(), dict):
                found |= {(kind, name): self.of(item) for name, item in named.items()}
        return found


def _entry(holder: Any, key: str, default: Any = "") -> Any:
    """pypdf's own `get` does not follow a reference."""
    return holder[key] if key in holder else default  # noqa: SIM401


def _said(text: object) -> str:
    words = " ".join("".join(c if c.isprintable() else " " for c in str(text)).split())
    return f" « {words[:120]}{'…' if len(words) > 120 else ''} »" if words else ""


def _signatures(fields: Sequence[Any], depth: int = 0) -> Iterator[str]:
    for item in (reference.get_object() for reference in fields):
        if _entry(item, "/FT") == "/Sig" and "/V" in item:
            kind = "horodatage" if _entry(item["/V"], "/Type") == "/DocTimeStamp" else "signature"
            yield f"{kind}{_said(_entry(item, '/T'))}, dont la validité n'est pas contrôlée"
        if depth < 8:
            yield from _signatures(_entry(item, "/Kids", []), depth + 1)


def _drawn_stamps(before: bytes, after: bytes) -> list[str] | None:
    """The names of the stamps drawn over an untouched page, as signing tools do; None for any other change."""
    if after == before:
        return []
    # `drawing` takes the first q and the last Q for a pair.
    head, found, tail = after.partition(before)
    tail += b"" if tail.endswith(b"Q") else b" Q"
    if not (found and re.fullmatch(rb"[q\s]*", head) and re.fullmatch(rb"[Q\s]*(?:%b[Q\s]*)*" % _STAMP, tail)):
        return None
    return [name.decode("latin-1") for name in re.findall(_STAMP, tail)]


def _is_effaced(run: Run, bare: Any, marked: Any) -> bool:
    """From its page in shades of grey, at two pixels a point, without and with its comments."""
    top, bottom = (max(len(bare) - round(2 * y), 0) for y in (run.baseline + 0.6 * run.size, run.baseline))
    before, after = (page[top:bottom, max(round(2 * run.left), 0) : round(2 * run.right)] for page in (bare, marked))
    if not before.size or np.ptp(before) < _LEAST_CONTRAST:
        return False
    return bool(np.ptp(after) < _LEAST_CONTRAST or np.sum((before < _INK) & (after > _PAPER)) > 3)


class _Survey:
    def __init__(self, issued: Issued) -> None:
        self.issued, self.latest, self.found = issued, reader_of(issued.content), Additions()
        self._pictures: dict[int, list[Any]] = {}

    @cached_property
    def _text(self) -> list[Run]:
        """As issued. The cover is where visas go."""
        return [run for run in runs_of(self.issued.revision) if run.page > 1 and not run.is_running]

    def _covered(self, number: int, area: Sequence[float]) -> list[Run]:
        (left, right), (bottom, top) = sorted(area[::2]), sorted(area[1::2])
        return [run for run in self._text if run.page == number and run.is_under(left, bottom, right, top)]

    def _effaced(self, number: int, runs: Sequence[Run]) -> list[Run]:
        """A highlight or a frame may be given any appearance, so the page is looked at."""
        from pypdfium2 import PdfDocument

        if runs and number not in self._pictures:
            with closing(PdfDocument(self.issued.content)) as document:
                page = document[number - 1]
                shades = (page.render(2, draw_annots=drawn, grayscale=True).to_numpy() for drawn in (False, True))
                self._pictures = {number: [picture.copy() for picture in shades]}
        return [run for run in runs if _is_effaced(run, *self._pictures[number])]

    def _annotation(self, number: int, note: Any) -> None:
        kind, area = _entry(note, "/Subtype"), [float(x) for x in _entry(note, "/Rect", [0, 0, 0, 0])]
        is_signature = "/Sig" in (_entry(note, "/FT"), _entry(_entry(note, "/Parent", {}), "/FT"))
        if (kind in ("/Popup", "/Link") and "/AP" not in note) or (is_signature and area[0] == area[2]):
            return
        name = "cadre de signature" if is_signature else _KINDS.get(kind, "commentaire")
        covered = self._covered(number, area)
        if kind in _SEE_THROUGH or (kind in _OUTLINES and not _entry(note, "/IC", [])):
            covered = self._effaced(number, covered)
        if covered and kind in _NO_COMMENTS and not is_signature:
            self.found.faults.append(f"La page {number} a été modifiée : un ajout recouvre {quoted(covered)}.")
            return
        warning = f" ; ATTENTION, il peut masquer {quoted(covered)}" if covered else ""
        self.found.listed.append(f"page {number} : {name}{_said(_entry(note, '/Contents'))}{warning}")
        self.found.may_hide |= bool(covered)

    def annotations(self) -> None:
        root = self.latest.root_object
        self.found.listed += _signatures(_entry(_entry(root, "/AcroForm", {}), "/Fields", []))
        for number, page in enumerate(self.latest.pages, 1):
            for note in _entry(page, "/Annots", []):
                self._annotation(number, note.get_object())

    def _stamps(self, number: int, names: Sequence[str]) -> None:
        from pypdfium2 import PdfDocument

        page = self.latest.pages[number - 1]
        with closing(PdfDocument(self.issued.content)) as document:
            areas = [bounds(item) for item in document[number - 1].get_objects(max_depth=1)][-len(names) :]
        for name, area in zip(names, areas, strict=True):
            # Unlike a comment, a reader cannot move it aside.
            if covered := self._covered(number, area):
                self.found.faults.append(f"La page {number} a été modifiée : un ajout recouvre {quoted(covered)}.")
            else:
                form = page["/Resources"]["/XObject"][name]
                words = page.extract_xform_text(form) if form["/Subtype"] == "/Form" else ""
                self.found.listed.append(f"page {number} : tampon{_said(words)}")

    def updates(self) -> None:
        issued, faults = reader_of(self.issued.revision), self.found.faults
        if len(issued.pages) != len(self.latest.pages):
            faults.append(f"Le PDF a {len(self.latest.pages)} pages, et en avait {len(issued.pages)} à son émission.")
        pages = list(enumerate(zip(issued.pages, self.latest.pages, strict=False), 1))
        stamps = {number: _drawn_stamps(drawing(before), drawing(after)) for number, (before, after) in pages}
        # The pages share their resources, and so each other's stamps.
        allowed = {("/XObject", name) for names in stamps.values() for name in names or ()}
        former, current, altered = _Digests(), _Digests(), []
        for number, (before, after) in pages:
            old, new = former.of_page(before), current.of_page(after)
            if (names := stamps[number]) is None:
                faults.append(f"La page {number} a été modifiée après son émission.")
            elif old != {key: digest for key, digest in new.items() if key in old or key not in allowed}:
                altered.append(str(number))
            elif names:
                self._stamps(number, names)
        if altered:
            faults.append(
                f"Le format, les polices ou les images ont changé après l'émission : page {', '.join(altered)}."
            )

    def programs(self) -> None:
        root = self.latest.root_object
        opening = _entry(root, "/OpenAction")
        has_script = isinstance(opening, dict) and "/JS" in opening
        if has_script or "/JavaScript" in _entry(root, "/Names", {}) or "/XFA" in _entry(root, "/AcroForm", {}):
            self.found.faults.append("Le PDF a reçu un script ou un formulaire XFA, qui peut changer ce qu'il affiche.")


def additions(issued: Issued) -> Additions:
    survey = _Survey(issued)
    survey.annotations()
    survey.programs()
    if issued.content[len(issued.revision) :].strip():
        survey.updates()
        if not (survey.found.listed or survey.found.faults or issued.faults):
            survey.found.listed.append("une mise à jour qui ne change ni les pages ni les pièces jointes")
    return survey.found
