"""Checks that an issued note agrees with itself: its checksums, its values with its sources, its pages with its values."""

import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from notes_engine.archive import recomposition
from notes_engine.archive.additions import additions
from notes_engine.archive.bordereau import standing_of
from notes_engine.archive.page_reading import numbered, read_pages
from notes_engine.archive.page_tables import printed_tables
from notes_engine.archive.reading import Issued, reader_of, refusing
from notes_engine.errors import NoteError
from notes_engine.inputs.loading import load
from notes_engine.note.files import among_archived
from notes_engine.note.note import Note
from notes_engine.note.programme import Standing
from notes_engine.outputs import json
from notes_engine.outputs.writing import rendered
from notes_engine.quantities.numbers import DIGITS
from notes_engine.review.changes import Changes, is_later
from notes_engine.system import bundle, extensions

_TEMPLATES = (".html", ".css", ".tex")
_DAMAGED = "les pages de ce PDF sont endommagées : reprenez-le à sa source."
_OUTDATED = "La note vient d'une version plus récente du logiciel : mettez notes-engine à jour pour la recalculer."
_MOST_LISTED = 20
_FEWEST_DIGITS = 2
"""That a script may ask for."""
_NOT_READ = (
    "Ne sont pas comparés aux valeurs : les textes, les libellés, la page de garde, le tableau des modifications, "
    "les figures et le dessin des caractères."
)


@dataclass
class Report:
    done: list[str] = field(default_factory=list)
    added: list[str] = field(default_factory=list)
    """Signatures, stamps and comments."""
    upgrade: list[str] = field(default_factory=list)
    """What this release adds to the note, or no longer prints."""
    corrections: list[str] = field(default_factory=list)
    """What this release computes otherwise, from the same data."""
    faults: list[str] = field(default_factory=list)
    undone: list[str] = field(default_factory=list)
    """What could not be checked."""
    may_hide: bool = False
    """Whether something of `added` stands over the note's text."""
    standing: Standing | None = None
    """What the recomputed note concludes."""


def _other_packages(issued: Issued) -> list[str]:
    """Those that gave the note a study, and that are not installed here in the same version."""
    recorded = issued.manifest.get("extensions", {})
    here = {kind: extension.package for kind, extension in extensions.installed().items()} if recorded else {}
    others = (f"{name} (ici {here.get(kind, 'absent')})" for kind, name in recorded.items() if here.get(kind) != name)
    return list(dict.fromkeys(others))


def _versions(issued: Issued) -> dict[str, str]:
    """Words for each thing that differs between the software that wrote the note and this one."""
    recorded, current = issued.manifest["engine"], bundle.engine()
    found = {
        name: f"{'Python' if name == 'python' else name} {recorded[name]} (ici {current[name]})"
        for name in current
        if recorded.get(name, current[name]) != current[name]
    }
    if found.pop("digest", None) and "notes-engine" not in found:
        found["digest"] = f"un autre état du code de notes-engine {current['notes-engine']}"
    if issued.manifest.get("fonts", bundle.fonts()) != bundle.fonts():
        found["fonts"] = "d'autres fichiers de polices"
    if packages := _other_packages(issued):
        found["extensions"] = ", ".join(packages)
    return found


def _shortened(findings: list[str]) -> list[str]:
    if len(findings) <= _MOST_LISTED:
        return findings
    return [*findings[:_MOST_LISTED], f"… et {len(findings) - _MOST_LISTED} autres."]


class _Verification:
    def __init__(self, issued: Issued, trust: bool) -> None:
        self.issued, self.trust, self.report = issued, trust, Report()
        self.versions = _versions(issued)
        self.is_later = is_later(issued.manifest["engine"]["notes-engine"], bundle.engine()["notes-engine"])
        self.is_redrawn = False

    def checksums(self) -> None:
        issued, report = self.issued, self.report
        with refusing(issued.path, _DAMAGED):
            pages, recorded, later = reader_of(issued.revision).pages, issued.manifest["pages"], additions(issued)
            report.added, report.faults = later.listed, issued.faults + later.faults
            report.may_hide, altered = later.may_hide, issued.altered_pages
            self.is_redrawn = len(altered) == len(pages) == len(recorded) > 1
            if len(pages) != len(recorded):
                report.faults.append(f"Le PDF a {len(pages)} pages, et non {len(recorded)}.")
            for number, page in enumerate(pages, 1):
                if number in altered and not self.is_redrawn:
                    report.faults.append(f"La page {number} a été modifiée.")
                if not page.cropbox == page.mediabox == page.bleedbox or page.rotation or page.user_unit != 1:
                    report.faults.append(f"La page {number} a été recadrée ou tournée.")
        if self.is_redrawn:
            report.undone.append(
                "Aucune page n'a gardé son empreinte : un autre logiciel les a réécrites ou remplacées. Contrôlez l'original."
            )
        elif not report.faults:
            report.done.append("Les empreintes des pièces jointes et des pages sont conformes.")

    def _obstacle(self) -> str:
        entry = self.issued.manifest["entry"]
        if not entry or entry not in self.issued.sources:
            return "La note a été écrite par un programme qu'elle ne porte pas : elle ne peut pas être recalculée."
        if names := bundle.left_out(self.issued.results()["inputs"]):
            return (
                f"La note emploie « {' », « '.join(names)} », qu'elle ne porte pas : elle ne peut pas être recalculée."
            )
        if packages := self.versions.get("extensions"):
            return (
                f"La note n'est pas recalculée, car une de ses études vient d'un autre paquet : installez {packages}."
            )
        if not self.trust and not entry.lower().endswith(".toml"):
            return (
                "La note n'est pas recalculée, car c'est un programme Python : ajoutez --trust si son auteur est sûr."
            )
        return ""

    def recompute(self) -> bool:
        """Whether that tied the pages to the attached values as well."""
        issued, report = self.issued, self.report
        if obstacle := self._obstacle():
            report.undone.append(obstacle)
            return False
        entry, office = issued.manifest["entry"], issued.manifest["office"]
        with tempfile.TemporaryDirectory() as name, among_archived(Path(name, "archive", "sources")):
            folder = Path(name).resolve() / "archive" / "sources"
            issued.extract(folder)
            try:
                note = load(folder / entry, office=folder / office if office else False, archive=folder)
            except NoteError as refusal:
                reason = str(refusal).replace(f"{folder}/", "").replace(f"{folder}\\", "")
                if self.is_later:
                    report.undone.append(f"{_OUTDATED} Celle-ci refuse ses sources : {reason}")
                elif "notes-engine" in self.versions:
                    report.undone.append(
                        f"Cette version du logiciel refuse les sources de la note, qui n'est donc pas recalculée : {reason}\n"
                        "Ce refus n'indique pas que le fichier a été altéré ; il peut révéler une erreur de la note."
                    )
                else:
                    report.faults.append(f"Le recalcul échoue : {reason}")
                return False
            changes = Changes(issued.results(), json.results(note))
            self._compare_values(changes)
            return self._recompose(note, folder.parent / "note.pdf") and changes.old == changes.new

    def _compare_values(self, changes: Changes) -> None:
        report = self.report
        is_upgrade = changes.is_upgrade and "notes-engine" in self.versions
        if changes.is_upgrade and not is_upgrade:
            report.faults.append("Le manifeste et les valeurs jointes ne viennent pas de la même version du logiciel.")
        if self.is_later and (changes.groups or changes.additions):
            report.undone += [f"{_OUTDATED} Celle-ci en diffère :", *changes.report(), *changes.additions]
            return
        report.upgrade, report.standing = changes.additions, standing_of(changes.new)
        if not changes.groups:
            report.done.append(f"Le recalcul redonne les {changes.unmoved} valeurs et les verdicts.")
        elif is_upgrade:
            report.done.append(f"Le recalcul redonne {changes.unmoved} valeurs.")
            report.corrections = [
                f"Sur les mêmes données, cette version du logiciel corrige {changes.correction}.",
                *changes.report(),
            ]
        else:
            report.faults += ["Le recalcul ne redonne pas les valeurs de la note.", *changes.report()]

    def _recompose(self, note: Note, target: Path) -> bool:
        issued, report = self.issued, self.report
        if "notes-engine" in self.versions or self.is_redrawn:
            return False
        if not self.trust and note.office and self._carries(_TEMPLATES):
            report.undone.append(
                "Les pages ne sont pas recomposées, car la note porte ses propres modèles : ajoutez --trust si son auteur est sûr."
            )
            return False
        previous = issued.results(bundle.PREVIOUS) if bundle.PREVIOUS in issued.files else None
        try:
            fresh = rendered(note, target, previous=previous, pdfa2=issued.is_zipped)[target]
        except NoteError as refusal:
            report.done.append(f"Les pages ne peuvent pas être recomposées ici. {refusal}")
            return False
        with refusing(issued.path, _DAMAGED):
            drawn = recomposition.differences(issued.revision, fresh)
            seen = [] if drawn else recomposition.unlike(issued.revision, fresh)
            excuse = self._other_tools(fresh) if drawn or seen else ""
        if not (drawn or seen):
            report.done.append("Le texte des pages est celui du recalcul, comme leurs figures.")
        elif not excuse:
            report.faults += drawn + seen
        else:
            report.done.append(f"Recomposées avec {excuse}, les pages ne sont pas identiques.")
            report.undone += _shortened(seen)  # Reading would not look at them.
        return not (drawn or seen)

    def _other_tools(self, fresh: bytes) -> str:
        """What may lay the same note out otherwise here. Python's own version does not."""
        from notes_engine.outputs.pdf import typesetter

        if self.versions.keys() - {"python"}:
            return "ces autres versions"
        if (recorded := self.issued.manifest.get("typesetter", typesetter())) != typesetter():
            return f"{typesetter()}, et non {recorded}"
        return "les polices de ce poste" if recomposition.borrows_other_fonts(self.issued.revision, fresh) else ""

    def _carries(self, suffixes: tuple[str, ...]) -> bool:
        return any(name.lower().endswith(suffixes) for name in self.issued.sources)

    def read(self) -> None:
        issued, report, results = self.issued, self.report, self.issued.results()
        is_file = "format" in results["inputs"] or results.get("engine") == "0.1.0"
        with refusing(issued.path, "les pages ou les valeurs de ce PDF sont endommagées : reprenez-le à sa source."):
            found = read_pages(issued.revision, results, digits=DIGITS if is_file else _FEWEST_DIGITS)
        # Where the layout is not one of ours, what is missed or misread in it proves nothing.
        is_unknown = self.is_redrawn or self._carries(_TEMPLATES) or self.is_later
        doubts = found.wrong + found.missing
        if found.foreign or (doubts and not is_unknown):
            report.faults += ["Les pages ne disent pas ce que disent les valeurs jointes."]
            report.faults += _shortened(found.wrong + found.foreign + found.missing)
        elif doubts:
            report.undone += [
                "Les pages n'ont pas pu être toutes rapprochées des valeurs jointes. Leur présentation, qui n'est pas "
                "celle de ce logiciel, peut en être la cause : contrôlez vous-même ce qui suit."
            ]
            report.undone += _shortened(doubts)
        else:
            counts = len(numbered(results)), len(printed_tables(results)), len(results["checks"])
            report.done += [
                "Lues dans les pages, et conformes aux valeurs jointes : les lignes numérotées ({}), les cellules imprimées "
                "des tableaux ({}), les vérifications ({}) avec leur taux et leur verdict, dans la synthèse et à leur place, "
                "ainsi que le verdict d'ensemble.".format(*counts),
                _NOT_READ,
            ]


def verify(issued: Issued, *, trust: bool) -> Report:
    verification = _Verification(issued, trust)
    if verification.versions:
        verification.report.done.append(f"La note a été écrite avec {', '.join(verification.versions.values())}.")
    verification.checksums()
    if not issued.faults and not verification.recompute():
        verification.read()
    return verification.report
