"""The commands that start from no note. Like all commands, they return their exit status."""

from pathlib import Path

from notes_engine.cli.status import say
from notes_engine.cli.streams import quoted
from notes_engine.errors import NoteError, suggestion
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


def new(kind: str | None, output: Path | None) -> int:
    starters = {path.stem: path for path in sorted((TEMPLATES / "starters").glob("[a-z]*.*"))}
    if kind is None:
        print("Types de note, pour « ndc new TYPE » :")
        for name, path in starters.items():
            print(f"  {name:<20}{path.read_text('utf-8').splitlines()[0].lstrip('# ')}")
        return 0
    if kind not in starters:
        raise NoteError(f"type de note « {kind} » inconnu. {suggestion(kind, starters)}")
    suffix = starters[kind].suffix
    output = output or Path(f"note{suffix}")
    if output.is_dir() or not output.suffix:
        output /= f"note{suffix}"
    if output.suffix != suffix:
        raise NoteError(f"une note de ce type est un fichier {suffix} : changez l'extension.", str(output))
    if output.exists():
        raise NoteError("ce fichier existe déjà. Donnez un autre nom par l'option -o.", str(output))
    summary, _, body = starters[kind].read_text("utf-8").partition("\n")
    head = (TEMPLATES / "starters" / "_head.toml").read_text("utf-8") if suffix == ".toml" else ""
    write_atomically(output, f"{summary}\n{head}{body}".encode())
    print(f"Note de départ écrite : {output}. Modifiez-la, puis lancez « ndc build {quoted(output)} ».")
    return 0
