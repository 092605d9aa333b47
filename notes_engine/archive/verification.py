"""Checks that an issued note agrees with itself: checksums, then a recomputation from the sources that it carries."""

import tempfile
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from typing import Any

from notes_engine import bundle
from notes_engine.archive.reading import Issued, reader_of, refusing
from notes_engine.errors import NoteError
from notes_engine.inputs.loading import load
from notes_engine.note.note import Note
from notes_engine.outputs import json
from notes_engine.outputs.writing import rendered
from notes_engine.review.changes import Changes

_TEMPLATES = (".html", ".css", ".tex")
_DAMAGED = "les pages de ce PDF sont endommagées : reprenez-le à sa source."


@dataclass
class Report:
    done: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    undone: list[str] = field(default_factory=list)
    """What the user can still have checked."""


def _drawing(page: Any) -> bytes:
    return page["/Contents"].get_data() if hasattr(page.get("/Contents", 0) and page["/Contents"], "get_data") else b""


def _page_faults(issued: Issued) -> list[str]:
    with refusing(issued.path, _DAMAGED):
        pages, recorded = reader_of(issued.content).pages, issued.manifest["pages"]
        faults = [f"Le PDF a {len(pages)} pages, et non {len(recorded)}."] * (len(pages) != len(recorded))
        for number, (page, digest) in enumerate(zip(pages, recorded, strict=False), 1):
            if bundle.sha256(_drawing(page)) != digest:
                faults.append(f"La page {number} a été modifiée.")
            if page.cropbox != page.mediabox or page.mediabox != page.bleedbox or page.rotation or page.user_unit != 1:
                faults.append(f"La page {number} a été recadrée ou tournée.")
            if any(
                note.get_object()["/Subtype"] != "/Link" or "/AP" in note.get_object()
                for note in page.get("/Annots", [])
            ):
                faults.append(f"La page {number} porte une annotation ajoutée.")
        return faults


def _pictures(resources: Any, depth: int = 0) -> list[str]:
    objects = [item.get_object() for item in resources.get("/XObject", {}).values()] if depth < 8 else []
    return sorted(bundle.sha256(item.get_data()) for item in objects) + [
        digest
        for item in objects
        if item["/Subtype"] == "/Form" and "/Resources" in item
        for digest in _pictures(item["/Resources"], depth + 1)
    ]


def _text_faults(issued: Issued, fresh: bytes) -> list[str]:
    if fresh == issued.content:
        return []
    faults = []
    with refusing(issued.path, _DAMAGED):
        theirs, ours = reader_of(issued.content).pages, reader_of(fresh).pages
        faults += [f"Le recalcul donne {len(ours)} pages, et non {len(theirs)}."] * (len(ours) != len(theirs))
        for number, pair in enumerate(zip(theirs, ours, strict=False), 1):
            if _drawing(pair[0]) != _drawing(pair[1]):
                lines = zip_longest(*(page.extract_text().splitlines() for page in pair), fillvalue="")
                found = next(
                    (f"on lit « {a[:90]} » au lieu de « {b[:90]} »" for a, b in lines if a != b), "son dessin diffère"
                )
                faults.append(f"La page {number} n'est pas celle du recalcul : {found}.")
        if not faults and sorted(_pictures(theirs[0]["/Resources"])) != sorted(_pictures(ours[0]["/Resources"])):
            faults.append("Une image n'est pas celle du recalcul.")
    return faults


def _recompute(issued: Issued, note: Note, target: Path, trust: bool, report: Report) -> None:
    changes = Changes(issued.results(), json.results(note))
    recorded, current = issued.manifest["engine"], bundle.engine()
    if recorded != current:
        report.done.append(
            f"La note vient de notes-engine {recorded['notes-engine']} ; elle est recalculée par un autre état du logiciel ({current['notes-engine']})."
        )
    if changes.groups:
        report.faults += ["Le recalcul ne redonne pas les valeurs de la note.", *changes.report()]
        if changes.correction:
            report.faults.append(f"Sur les mêmes données, cette version du logiciel corrige {changes.correction}.")
    else:
        kept = {value["id"] for value in changes.old["values"]} & {value["id"] for value in changes.new["values"]}
        report.done.append(f"Le recalcul redonne les {len(kept)} valeurs et les verdicts.")
    report.done += changes.additions
    if recorded != current:
        report.done.append("La mise en page pouvant différer, les pages ne sont comparées qu'à leurs empreintes.")
    elif not trust and note.office and any(name.lower().endswith(_TEMPLATES) for name in issued.sources):
        report.undone.append(
            "Les pages ne sont pas recomposées, car la note porte ses propres modèles : ajoutez --trust si son auteur est sûr."
        )
    else:
        previous = issued.results(bundle.PREVIOUS) if bundle.PREVIOUS in issued.files else None
        faults = _text_faults(issued, rendered(note, target, previous=previous, pdfa2=issued.is_zipped)[target])
        report.faults += faults
        report.done += ["Le texte des pages est celui du recalcul."] * (not faults)


def verify(issued: Issued, *, trust: bool) -> Report:
    report, entry, office = (
        Report(faults=issued.faults + _page_faults(issued)),
        issued.manifest["entry"],
        issued.manifest["office"],
    )
    report.done += ["Les empreintes des pièces jointes et des pages sont conformes."] * (not report.faults)
    if issued.faults:
        return report
    if not entry or entry not in issued.sources:
        report.undone.append(
            "La note a été écrite par un programme qu'elle ne porte pas : elle ne peut pas être recalculée."
        )
    elif names := bundle.left_out(issued.results()["inputs"]):
        report.undone.append(
            f"La note emploie « {' », « '.join(names)} », qu'elle ne porte pas : elle ne peut pas être recalculée."
        )
    elif not trust and not entry.lower().endswith(".toml"):
        report.undone.append(
            "La note n'est pas recalculée, car c'est un programme Python : ajoutez --trust si son auteur est sûr."
        )
    else:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name).resolve() / "archive" / "sources"
            issued.extract(folder)
            try:
                note = load(folder / entry, office=folder / office if office else False, archive=folder)
                _recompute(issued, note, folder.parent / "note.pdf", trust, report)
            except NoteError as refusal:
                report.faults.append(f"Le recalcul échoue : {str(refusal).replace(f'{folder}/', '')}")
    return report
