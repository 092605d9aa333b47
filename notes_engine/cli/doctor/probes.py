"""The trials. They run in a process of their own, since a broken library may end it without a word."""

import json
import math
import os
import platform
import secrets
import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from notes_engine.cli.doctor import libraries
from notes_engine.cli.doctor.findings import Finding, State, pip, told
from notes_engine.errors import NoteError, file_trouble

if TYPE_CHECKING:
    from notes_engine.cli.workers import Outcome

MARK = "ndc-doctor "
"""Starts a line of findings, among whatever a library prints."""
CALCULATION, PANGO, FONTS, TEMPORARY = "Calcul", "Pango", "Polices", "Dossier temporaire"
_LEAST_ROOM = 100_000_000
_REINSTALL = "corrigez d'abord les défauts précédents ; à défaut, réinstallez notes-engine dans un environnement neuf."


class Probe(NamedTuple):
    run: Callable[[], Finding]
    cure: str = _REINSTALL
    """If it fails without a finding."""
    needs: tuple[str, ...] = ()
    is_library: bool = False


def _python() -> Finding:
    words = f"{platform.python_version()}, {sys.executable}"
    if sys.maxsize < 2**32:
        return Finding(State.ADVICE, f"{words}, en 32 bits.", "installez un Python 64 bits, comme l'est Pango.")
    return Finding(State.GOOD, words)


def _package() -> Finding:
    from notes_engine.system.resources import PACKAGE

    try:
        return Finding(State.GOOD, f"{metadata.version('notes-engine')}, {PACKAGE}")
    except metadata.PackageNotFoundError:
        return Finding(State.FAULT, "ce dossier n'a pas été installé.", pip(f'"{PACKAGE.parent}"'))


def _temporary() -> Finding:
    variable = "TEMP" if sys.platform == "win32" else "TMPDIR"
    cure = f"libérez de la place, ou nommez un autre dossier dans la variable d'environnement {variable}."
    try:
        with tempfile.TemporaryDirectory() as name:
            Path(name, "essai é").write_bytes(bytes(2_000_000))
            folder, room = Path(name).parent, shutil.disk_usage(name).free
    except OSError as error:
        return Finding(State.FAULT, f"écriture impossible : {file_trouble(error)}.", cure)
    if room < _LEAST_ROOM:
        return Finding(State.ADVICE, f"il ne reste que {room // 1_000_000} Mo dans {folder}.", cure)
    return Finding(State.GOOD, str(folder))


def _cache() -> Finding:
    from notes_engine.system import cache

    cache.keep("doctor", token := secrets.token_bytes(8))
    if cache.recall("doctor") == token:
        return Finding(State.GOOD, "il s'écrit et se relit.")
    return Finding(
        State.ADVICE,
        "il ne s'écrit pas : les résultats sont les mêmes, mais chaque commande est plus lente.",
        "nommez un dossier où vous pouvez écrire dans la variable d'environnement XDG_CACHE_HOME.",
    )


def _calculation() -> Finding:
    from notes_engine.cli.doctor import sample
    from notes_engine.inputs import toml_note  # noqa: F401  The studies and the readers of tables load with it.

    ratio = sample.note().checks[0].ratio
    if ratio is None or not math.isclose(ratio, 0.5):
        return Finding(State.FAULT, f"la note d'essai donne un taux de {ratio}, et non de 0,5.", _REINSTALL)
    return Finding(State.GOOD, "la note d'essai est calculée et relue.")


def _fonts() -> Finding:
    from notes_engine.outputs.maths import fonts

    for font in fonts.ALL:
        fonts.glyph(font, "(")
    return Finding(State.GOOD, f"les {len(fonts.ALL)} polices STIX et DejaVu que fournit matplotlib se lisent.")


def _formats() -> Finding:
    from notes_engine.cli.doctor import sample
    from notes_engine.outputs.writing import rendered

    for suffix in (".html", ".xlsx", ".json", ".tex"):
        rendered(sample.note(), Path(f"essai{suffix}"))
    return Finding(State.GOOD, "la note d'essai s'écrit en .html, .xlsx, .json et .tex.")


def _pango() -> Finding:
    from notes_engine.outputs import pdf

    if trouble := pdf.trouble():
        return Finding(State.FAULT, trouble)
    return Finding(State.GOOD, "WeasyPrint le charge.")


def _pdf() -> Finding:
    from notes_engine.archive.reading import open_issued
    from notes_engine.cli.doctor import sample
    from notes_engine.outputs.writing import write

    with tempfile.TemporaryDirectory() as name:
        write(sample.note(), path := Path(name, "essai.pdf"))
        open_issued(path).require_intact()
        if wrong := sample.wrong_signs(path):
            return Finding(
                State.FAULT,
                f"ces signes sont mal dessinés : {wrong}. N'émettez aucun PDF depuis ce poste.",
                "mettez Pango à jour, et choisissez un dossier temporaire dont le chemin n'a pas d'accent.",
            )
    return Finding(
        State.GOOD, f"la note d'essai s'écrit, avec ses pièces jointes et les signes {' '.join(sample.SIGNS)}."
    )


def _echo(path: Path) -> "Outcome":
    from notes_engine.cli.workers import Outcome

    return Outcome(0, path.name)


def _parallel() -> Finding:
    from notes_engine.cli import workers

    for path, outcome in workers.each(_echo, [Path("a"), Path("b")]):
        if outcome.words != path.name:
            raise NoteError(outcome.words)
    return Finding(State.GOOD, f"les notes d'un projet se calculent en parallèle ; cœurs : {os.cpu_count()}.")


def _notebooks() -> Finding:
    wanted = libraries.required("notebook")
    missing = [item for item in wanted if _lacks(item)]
    if missing:
        cure = pip(" ".join(f'"{item.name}{item.bounds}"' for item in missing))
        return Finding(State.ABSENT, "facultatif, pour écrire une note dans un notebook.", cure)
    return Finding(State.GOOD, ", ".join(f"{item.name} {metadata.version(item.name)}" for item in wanted))


def _lacks(requirement: libraries.Requirement) -> bool:
    try:
        return not requirement.admits(metadata.version(requirement.name))
    except metadata.PackageNotFoundError:
        return True


def _latex() -> Finding:
    if program := shutil.which("pdflatex") or shutil.which("lualatex"):
        return Finding(State.GOOD, program)
    distribution = {"win32": "MiKTeX ou TeX Live", "darwin": "MacTeX"}.get(sys.platform, "TeX Live")
    return Finding(State.ABSENT, "facultatif, pour compiler une note écrite en .tex.", f"installez {distribution}.")


def probes() -> dict[str, Probe]:
    """By subject, each after those that it needs."""
    of_libraries = {
        item.name: Probe(partial(libraries.examined, item), libraries.reinstalling(item), is_library=True)
        for item in libraries.required()
    }
    return {
        "Python": Probe(_python),
        "notes-engine": Probe(_package),
        **of_libraries,
        TEMPORARY: Probe(_temporary),
        "Cache": Probe(_cache),
        CALCULATION: Probe(_calculation),
        FONTS: Probe(_fonts, pip("--force-reinstall matplotlib fonttools")),
        "Autres formats": Probe(_formats, needs=(CALCULATION, FONTS)),
        PANGO: Probe(_pango, "réinstallez Pango et WeasyPrint (docs/installation.md).", (CALCULATION,)),
        "PDF": Probe(_pdf, needs=(CALCULATION, FONTS, PANGO, TEMPORARY)),
        "Projets": Probe(
            _parallel,
            "autorisez Python à lancer des processus (antivirus, règles du poste), ou calculez les notes une à une.",
            (CALCULATION,),
        ),
        "Notebooks": Probe(_notebooks),
        "LaTeX": Probe(_latex),
    }


def serve() -> None:
    """Answers each subject read on the standard input with one line."""
    known = probes()
    while line := sys.stdin.readline():
        probe = known[json.loads(line)]
        try:
            finding = probe.run()
        except NoteError as refusal:
            finding = Finding(State.FAULT, str(refusal), probe.cure)
        except Exception as error:
            finding = Finding(State.FAULT, f"l'essai échoue ({told(error)}).", probe.cure)
        print(f"\n{MARK}{json.dumps(finding)}", flush=True)
