"""The commands that read a note: from its source, its PDF or its JSON."""

from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from notes_engine.archive.reading import open_issued, parsed_results, refusing
from notes_engine.cli.status import REFUSED, say
from notes_engine.cli.streams import quoted
from notes_engine.errors import NoteError
from notes_engine.review.changes import Changes, Results
from notes_engine.system import bundle

if TYPE_CHECKING:
    from notes_engine.archive.verification import Report


def results_of(path: Path, office: Path | None = None, *, with_formulas: bool = True) -> Results:
    if path.suffix.lower() == ".pdf":
        return open_issued(path).results()
    if path.suffix.lower() == ".json":
        with refusing(path, "ce fichier est illisible."):
            return parsed_results(path.read_bytes(), path)
    if path.is_file() and path.suffix.lower() not in (".toml", ".py", ".ipynb"):
        raise NoteError("nommez la source d'une note (.toml, .py ou .ipynb), son PDF ou son JSON.", str(path))
    from notes_engine.derivation.rows import unprinted
    from notes_engine.inputs.loading import load
    from notes_engine.outputs import json

    with nullcontext() if with_formulas else unprinted():
        return json.results(load(path, office=office))


def explain(file: Path, name: str, office: Path | None = None) -> int:
    from notes_engine.review.explain import explain

    say("\n".join(explain(results_of(file, office), name)))
    return 0


def diff(old: Path, new: Path, office: Path | None = None) -> int:
    changes = Changes(*(results_of(path, office, with_formulas=False) for path in (old, new)))
    report = "\n".join(changes.report()) or "Aucune donnée, aucune valeur et aucun verdict ne diffèrent."
    say("\n".join([report, *changes.additions]))
    return int(bool(changes.groups))


def extract(file: Path, output: Path | None) -> int:
    issued, folder = open_issued(file), output or file.with_name(f"{file.stem}-sources")
    for path in issued.extract(folder):
        say(str(path))
    if entry := issued.manifest["entry"]:
        office = issued.manifest["office"]
        options = {"--office": office, "--previous": bundle.PREVIOUS in issued.files and bundle.PREVIOUS}
        flags = "".join(f" {flag} {quoted(folder / name)}" for flag, name in options.items() if name)
        if issued.is_zipped:
            flags += " --pdfa2"
        say(f"Pour recalculer : ndc build {quoted(folder / entry)}{flags}")
    if names := bundle.left_out(issued.results()["inputs"]):
        say(f"ATTENTION : la note emploie aussi « {' », « '.join(names)} », qu'elle ne porte pas.")
    return 0


def _outcome(report: "Report") -> str:
    """It must not mislead someone who reads nothing else: a consistent note may fail, or be written over."""
    if report.faults:
        return "La note n'est PAS cohérente."
    if report.corrections:
        state = (
            "Le contrôle est incomplet, et" if report.undone else "Les pages sont conformes aux valeurs jointes, mais"
        )
        words = f"{state} cette version du logiciel CORRIGE la note : revoyez-la."
    else:
        words = "Le contrôle est incomplet." if report.undone else "La note est cohérente."
    if report.standing:
        words += f" Verdict du recalcul : {report.standing.verdict.replace('non vérifié', 'NON VÉRIFIÉ')}."
    if report.may_hide:
        words += " ATTENTION : un ajout peut en masquer un passage ; lisez-la sans ses commentaires."
    return words


def verify(file: Path, trust: bool) -> int:
    from notes_engine.archive.verification import verify

    report = verify(open_issued(file), trust=trust)
    lines = list(report.done)
    for heading, items in (
        ("Ajouts postérieurs à l'émission, hors du contrôle :", report.added),
        ("Ce que cette version du logiciel ajoute ou retire :", report.upgrade),
        ("Ce que cette version du logiciel corrige :", report.corrections),
    ):
        if items:
            lines += [heading, *(f"  {item}" for item in items)]
    say("\n".join([*lines, *report.faults, *report.undone, _outcome(report)]))
    print(
        "Ce contrôle de cohérence n'est pas une signature : il ne dit ni qui a écrit la note, ni qu'elle est celle qui fut émise."
    )
    return 1 if report.faults or report.corrections else REFUSED if report.undone else 0
