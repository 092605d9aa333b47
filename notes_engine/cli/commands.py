"""The commands that start from no note. Like all commands, they return their exit status."""

import textwrap
from collections.abc import Mapping
from pathlib import Path

from notes_engine.cli.status import say
from notes_engine.cli.streams import quoted
from notes_engine.errors import NoteError, suggestion
from notes_engine.system import extensions
from notes_engine.system.resources import TEMPLATES
from notes_engine.system.storage import write_atomically


def validate(output: Path) -> int:
    from notes_engine.cli import terminal
    from notes_engine.outputs.writing import check_target, write
    from notes_engine.validation.manual import manual

    check_target(output)
    with terminal.progress() as progress:
        note = manual(progress)
        write(note, output, progress=progress)
    for failed in (check for check in note.checks if not check.ok):
        print(f"Désaccord : {failed.title}")
    print(f"Dossier de validation écrit : {output}")
    return 0 if note.ok else 1


def table(file: Path, etude: str, logiciel: str, feuille: str) -> int:
    from notes_engine.inputs.tables.preview import Preview

    say("\n".join(Preview.of(file, etude, logiciel, feuille).report()))
    return 0


def reference(kind: str | None) -> int:
    from notes_engine.inputs import reference

    print(reference.whole() if kind is None else reference.of_study(kind), end="")
    return 0


def _starter_of_extension(kind: str) -> str:
    """Like a file of `templates/starters`, whose first line is its summary."""
    from notes_engine.inputs.reference import summary
    from notes_engine.studies.catalogue import EveryStudy

    study = EveryStudy()[kind]
    bare = f'[parametres]\njeu = "france-batiment"\n\n[[etudes]]  # Voir « ndc reference {kind} ».\ntype = "{kind}"\n'
    return f"# {summary(study)}\n{textwrap.dedent(getattr(study, 'starter', '')).strip() or bare}\n"


def _summary(text: str) -> str:
    return text.partition("\n")[0].lstrip("# ")


def _list(starters: Mapping[str, Path], others: Mapping[str, extensions.Extension]) -> None:
    print("Types de note, pour « ndc new TYPE » :")
    for name, path in starters.items():
        print(f"  {name:<20}{_summary(path.read_text('utf-8'))}")
    for name, extension in others.items():
        try:
            print(f"  {name:<19} {_summary(_starter_of_extension(name))} ({extension.package})")
        except NoteError as refusal:
            print(f"  {name:<19} Indisponible : {refusal}")


def new(kind: str | None, output: Path | None) -> int:
    starters = {path.stem: path for path in sorted((TEMPLATES / "starters").glob("[a-z]*.*"))}
    others = {name: extension for name, extension in extensions.installed().items() if name not in starters}
    if kind is None:
        _list(starters, others)
        return 0
    if kind in starters:
        suffix, text = starters[kind].suffix, starters[kind].read_text("utf-8")
    elif kind in others:
        suffix, text = ".toml", _starter_of_extension(kind)
    else:
        raise NoteError(f"type de note « {kind} » inconnu. {suggestion(kind, [*starters, *others])}")
    output = output or Path(f"note{suffix}")
    if output.is_dir() or not output.suffix:
        output /= f"note{suffix}"
    if output.suffix != suffix:
        raise NoteError(f"une note de ce type est un fichier {suffix} : changez l'extension.", str(output))
    if output.exists():
        raise NoteError("ce fichier existe déjà. Donnez un autre nom par l'option -o.", str(output))
    summary, _, body = text.partition("\n")
    head = (TEMPLATES / "starters" / "_head.toml").read_text("utf-8") if suffix == ".toml" else ""
    write_atomically(output, f"{summary}\n{head}{body}".encode())
    print(f"Note de départ écrite : {output}. Modifiez-la, puis lancez « ndc build {quoted(output)} ».")
    return 0
