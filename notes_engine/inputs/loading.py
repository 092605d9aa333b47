"""From the path that the user names to a computed note."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import TYPE_CHECKING

from notes_engine.errors import NoteError
from notes_engine.inputs.folders import PROJECT, SOURCES, own_notes, project_folder
from notes_engine.inputs.workspace import OfficeChoice, Workspace, running
from notes_engine.note.files import script_path
from notes_engine.note.note import Note
from notes_engine.system import bundle

if TYPE_CHECKING:
    from notes_engine.inputs.project import Project


def source_of(path: Path) -> Path:
    """A folder stands for its note.toml, note.py or note.ipynb."""
    if path.is_dir():
        found = own_notes(path)
        if len(found) != 1:
            raise NoteError(
                "ce dossier doit contenir soit note.toml, soit note.py, soit note.ipynb ; sinon, nommez le fichier.",
                str(path),
            )
        return found[0]
    if not path.exists():
        raise NoteError("fichier introuvable. Vérifiez le chemin, ou créez une note par « ndc new ».", str(path))
    if path.suffix.lower() not in SOURCES:
        raise NoteError("une note est un fichier .toml, .py ou .ipynb.", str(path))
    return path


def _project(folder: Path | None, office: OfficeChoice) -> "Project | None":
    if folder is None:  # The input models are slow to import, and a script needs none.
        return None
    from notes_engine.inputs.project import read_project

    return read_project(folder, needs_office=office is None)


def _name_files(note: Note, source: Path, root: Path, office: Path | None, keyed: Collection[Path] = ()) -> None:
    """Among the note's inputs: a change in any of them is then seen, even if no value moves."""
    names = {file: bundle.source_name(file, root, office.resolve() if office else None) for file in note.files}
    for file, archived in sorted(names.items(), key=lambda pair: pair[1]):
        if file.is_relative_to(source.parent) and not archived.startswith(f"{bundle.OFFICE}/"):
            if file.suffix.lower() == ".toml":
                continue
            name = "programme" if file == source else f"fichier {file.relative_to(source.parent).as_posix()}"
        elif file.name == PROJECT or file in keyed:
            continue
        else:
            name = bundle.SHARED + archived
        note.inputs[name] = f"empreinte {bundle.content_digest(note.files[file])[:12]}"


def _workspace(script: Path, project: "Project | None", office: OfficeChoice, archive: Path | None) -> Workspace:
    workspace = Workspace(script, project.file.folder if project else script.parent, office, archive)
    if office:
        workspace.offices.append(office.resolve())
        if archive is None and office.name == bundle.OFFICE:  # As `ndc extract` leaves it.
            workspace.archive = office.resolve().parent
    workspace.add_office(project.office if project else None)
    return workspace


def load(
    path: Path,
    progress: Callable[[str], None] = lambda _: None,
    *,
    office: OfficeChoice = None,
    archive: Path | None = None,
) -> Note:
    """`archive` is the folder of an issued note's extracted sources, whose modules come before any other copy."""
    path = source_of(path)
    source, project = path.resolve(), _project(project_folder(path), office)
    workspace = _workspace(source, project, office, archive)
    if path.suffix.lower() == ".py":
        from notes_engine.inputs import python_note

        note = python_note.load(path, workspace)
    elif path.suffix.lower() == ".ipynb":
        from notes_engine.inputs import notebook_note

        note = notebook_note.load(path, workspace)
    else:
        from notes_engine.inputs import toml_note

        note = toml_note.load(path, progress, project, needs_office=office is None)
    if office is None:
        style = note.office or (project.office if project else None)
    else:
        style = office or None
    _name_files(note, source, workspace.root, style, workspace.note_files)
    if project:
        project.complete(note)
    note.source, note.root, note.office = source, workspace.root, style
    return note


def load_note(path: str | Path) -> Note:
    """Computes a TOML note, to which a script can then add sections and checks."""
    from notes_engine.inputs import toml_note

    path = script_path(path)
    if path.is_dir():
        path /= "note.toml"
    if path.suffix.lower() != ".toml":
        raise NoteError(f'load_note() lit une note TOML, par exemple load_note("poutre.toml"), et non « {path.name} ».')
    if not path.is_file():
        raise NoteError(f"la note « {path} » est introuvable. Son chemin part du dossier {Path.cwd()}.")
    source, workspace = path.resolve(), running.get()
    office, folder = workspace.office_choice if workspace else None, project_folder(path)
    if workspace and not folder and source.is_relative_to(workspace.root):
        folder = project_folder(workspace.script)
    project = _project(folder, office)
    note = toml_note.load(path, lambda _: None, project, needs_office=office is None)
    note.root = source.parent
    if project:
        project.complete(note)
    note.office = note.office.resolve() if note.office else None
    if workspace is None:  # Python runs the script, which the note will not carry: it has no source to recompute.
        _name_files(note, source, note.root, note.office, [source])
        return note
    if workspace.root.is_relative_to(note.root):
        workspace.root = note.root
    workspace.note_files.add(source)
    workspace.add_office(note.office)
    workspace.extend_search_path()
    return note
