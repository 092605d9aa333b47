"""The arguments and exit status of `ndc`. Nothing heavy is imported until a command runs."""

import argparse
import gc
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from notes_engine.cli import streams
from notes_engine.cli.status import REFUSED, explained

_MODULES = {
    "building": ("build", "check", "archive"),
    "reviewing": ("explain", "diff", "extract", "verify"),
    "commands": ("new", "reference", "table", "validate"),
    "doctor": ("doctor",),
}
_TRANSLATIONS = {
    r"the following arguments are required: (.*)": r"il manque \1",
    r"unrecognized arguments: (.*)": r"argument inconnu : \1",
    r"argument \S+: invalid choice: (\S+) \(choose from (.*)\)": r"\1 est inconnu ; choix possibles : \2",
    r"argument (\S+): expected one argument": r"l'option \1 attend une valeur",
}
_STATUSES = (
    "Code de sortie : 0 si les vérifications faites sont satisfaites ; 1 si l'une ne l'est pas ou est hors domaine, "
    "ou, avec --strict, s'il reste un point ouvert ou que rien n'est vérifié ; 2 si les données sont refusées."
)


class _Formatter(argparse.HelpFormatter):
    def add_usage(self, usage: Any, actions: Any, groups: Any, prefix: str | None = None) -> None:
        super().add_usage(usage, actions, groups, "Usage : " if prefix is None else prefix)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(add_help=False, allow_abbrev=False, formatter_class=_Formatter, **options)
        self._positionals.title = "arguments"
        self.add_argument("-h", "--help", action="help", help="affiche cette aide")

    def error(self, message: str) -> NoReturn:
        for english, french in _TRANSLATIONS.items():
            message = re.sub(english, french, message)
        self.exit(REFUSED, f"Erreur : {message}. Voir « {self.prog} --help ».\n")


def _parser() -> _Parser:
    parser = _Parser(
        prog="ndc", description="Écrit des notes de calcul dont chaque ligne imprimée est relue.", epilog=_STATUSES
    )
    parser.add_argument("--version", action="store_true", help="affiche la version")
    commands = parser.add_subparsers(dest="command", title="commandes", metavar="COMMANDE")

    def command(name: str, summary: str) -> Any:
        return commands.add_parser(name, help=summary, description=f"{summary.capitalize()}.")

    build = command("build", "calcule une note et l'écrit")
    check = command("check", "calcule une note et affiche ses verdicts, sans rien écrire")
    for reader in (build, check):
        reader.add_argument(
            "file", type=Path, metavar="FICHIER", help="note .toml, .py ou .ipynb, son dossier, ou celui d'un projet"
        )
    build.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="SORTIE",
        help="fichier .pdf (par défaut), .html, .xlsx, .json ou .tex ; pour un projet, un dossier",
    )
    build.add_argument(
        "--previous", type=Path, metavar="NOTE", help="indice précédent, dont les différences sont marquées"
    )
    build.add_argument("--watch", action="store_true", help="recommence à chaque enregistrement, jusqu'à Ctrl+C")
    archive = command("archive", "classe l'indice de chaque note d'un projet et écrit le bordereau")
    archive.add_argument("folder", type=Path, nargs="?", default=Path(), metavar="DOSSIER", help="dossier du projet")
    for writer in (build, archive):
        writer.add_argument("--pdfa2", action="store_true", help="écrit un PDF/A-2 sans pièce jointe, et un zip à côté")
    for judge in (build, check, archive):
        judge.add_argument(
            "--strict",
            action="store_true",
            help="sort avec le code 1 s'il reste un point ouvert, ou si la note ne vérifie rien",
        )
    explain = command("explain", "montre les formules et les valeurs dont vient un résultat")
    explain.add_argument("file", type=Path, metavar="NOTE", help="source, PDF ou JSON")
    explain.add_argument("name", metavar="NOM", help="nom, identifiant, désignation ou numéro de ligne")
    diff = command("diff", "liste les verdicts, les données et les valeurs qui ont changé")
    for name, shown in (("old", "ANCIENNE"), ("new", "NOUVELLE")):
        diff.add_argument(name, type=Path, metavar=shown, help="source, PDF ou JSON")
    for reader in (build, check, explain, diff):
        reader.add_argument(
            "--office", type=Path, metavar="DOSSIER", help="dossier du bureau d'études : son style et ses modules"
        )
    verify = command("verify", "contrôle les empreintes d'une note émise et la recalcule")
    extract = command("extract", "restitue les sources d'une note émise")
    for reader in (verify, extract):
        reader.add_argument("file", type=Path, metavar="NOTE", help="PDF écrit par ndc")
    verify.add_argument("--trust", action="store_true", help="exécute le Python et les modèles que porte la note")
    extract.add_argument("-o", "--output", type=Path, metavar="DOSSIER", help="par défaut, NOTE-sources")
    new = command("new", "écrit une note de départ commentée")
    new.add_argument("kind", nargs="?", metavar="TYPE", help="sans type, en donne la liste")
    new.add_argument("-o", "--output", type=Path, metavar="SORTIE", help="par défaut, note.toml ou note.py")
    reference = command("reference", "liste les clés d'un fichier de note")
    reference.add_argument("kind", nargs="?", metavar="TYPE", help="type d'étude ; sans type, toutes les clés")
    table = command("table", "montre comment un tableau d'efforts serait lu, et les clés à écrire pour le lire")
    table.add_argument("file", type=Path, metavar="FICHIER", help="fichier texte ou classeur")
    table.add_argument("--etude", default="section-acier", metavar="TYPE", help="par défaut, section-acier")
    table.add_argument("--logiciel", default="", metavar="NOM", help="par défaut, celui que ses en-têtes révèlent")
    table.add_argument("--feuille", default="", metavar="NOM", help="par défaut, celles qui contiennent des efforts")
    validate = command("validate", "recalcule les exemples publiés et écrit le dossier de validation")
    validate.add_argument(
        "-o", "--output", type=Path, metavar="SORTIE", default=Path("validation.pdf"), help="par défaut, validation.pdf"
    )
    doctor = command("doctor", "dit ce qui fonctionne sur ce poste, et comment corriger le reste")
    doctor.epilog = (
        "Code de sortie : 0 si tout le nécessaire fonctionne ; 1 si les notes se calculent, mais qu'il reste un défaut ; "
        "2 si elles ne se calculent pas."
    )
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = vars(parser.parse_args(arguments))
    if options.pop("version"):
        from importlib.metadata import version

        print(f"notes-engine {version('notes-engine')}")
        return 0
    if (name := options.pop("command")) is None:
        parser.print_help()
        return 0
    module = next(module for module, names in _MODULES.items() if name in names)
    try:
        return getattr(import_module(f"notes_engine.cli.{module}"), name)(**options)
    except KeyboardInterrupt:
        print("Interrompu : aucun fichier n'est laissé incomplet.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        return 141
    except ImportError as fault:
        if os.environ.get("NDC_DEBUG"):
            raise
        print(f"Erreur : une bibliothèque manque ou est abîmée ({fault}). Lancez « ndc doctor ».", file=sys.stderr)
    except Exception as fault:
        print(explained(fault), file=sys.stderr)
    return REFUSED


def run() -> NoReturn:
    streams.prepare()
    gc.set_threshold(2_000_000)  # One command makes many objects and frees few: collecting often only costs time.
    status = main()
    gc.freeze()  # The interpreter would otherwise walk every object once more on its way out.
    sys.exit(status)
