"""A Jupyter notebook as plain Python cells, read without IPython: whoever verifies a note needs nothing more."""

import ast
import json
import re
from dataclasses import dataclass
from pathlib import Path

from notes_engine.errors import NoteError
from notes_engine.note.files import decoded, read_within

SUFFIX = ".ipynb"

_MOST_BYTES = 500_000_000  # With its outputs, which are dropped.
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
_IDLE = re.compile(
    r"%(matplotlib|config|(re)?load_ext|autoreload|aimport|precision|pprint|xmode|timeit|whos?|who_ls|pwd|ls|history"
    r"|lsmagic|pinfo2?|autosave)\b"
    r"|[%!]?\s*(\S*(python3?|executable\})\s+-m\s+)?(pip3?|conda|mamba|micromamba|uv)\s"
    r"|!\s*(ndc|ls|dir|pwd|echo)\b|\?{1,2}[\w.]+$|[\w.]+\?{1,2}$"
)
"""Commands that set up the session, install or only show something. None changes a value, and none is run."""
_PYTHON_CELLS = ("time", "capture", "prun")
_IDLE_CELLS = ("markdown", "html", "HTML", "latex", "svg", "javascript", "js", "timeit")


def _refusal(command: str, place: str) -> NoteError:
    return NoteError(
        f"la commande « {command} » ne s'exécute que dans Jupyter. Remplacez-la par du Python (import pour un module "
        "de formules), ou retirez-la.",
        place,
    )


@dataclass(frozen=True)
class Cell:
    kind: str
    text: str
    name: str
    """As a message gives it."""

    def python(self) -> str:
        """Without IPython's own syntax; each line keeps its number."""
        lines = self.text.split("\n")
        first = next((rank for rank, line in enumerate(lines) if line.strip()), 0)
        if magic := re.match(r"\s*%%(\w+)", lines[first]):
            if magic[1] in _IDLE_CELLS:
                return ""
            if magic[1] not in _PYTHON_CELLS:
                raise _refusal(magic[0].strip(), f"{self.name}, ligne {first + 1}")
            lines[first] = ""
        elif margin := re.match(r"[ \t]+", lines[first]):  # Jupyter forgives a cell that is indented as a whole.
            lines = [line.removeprefix(margin[0]) for line in lines]
        while True:  # Only Python can tell a command from a line of a string, or from the rest of a modulo.
            try:
                ast.parse(text := "\n".join(lines) + "\n", self.name)
            except SyntaxError as error:
                if not error.lineno or error.lineno > len(lines) or not self._translate(lines, error.lineno):
                    raise
            else:
                return text

    def _translate(self, lines: list[str], number: int) -> bool:
        line = lines[number - 1]
        command, margin = line.strip(), line[: len(line) - len(line.lstrip())]
        if timed := re.match(r"([\w, ]+=\s*)?%time\s+(.*)", command):
            lines[number - 1] = f"{margin}{timed[1] or ''}{timed[2]}"
        elif _IDLE.match(command):
            lines[number - 1] = f"{margin}pass"
        elif other := re.match(r"(?:[\w, ]+=\s*)?([%!]+\w+)", command):
            raise _refusal(other[1], f"{self.name}, ligne {number}")
        return lines[number - 1] != line


def read_cells(path: Path) -> list[Cell]:
    content = read_within(path, [path.resolve().parent], _MOST_BYTES)
    try:
        return [
            Cell(str(cell["cell_type"]), "".join(cell["source"]).replace("\r\n", "\n"), f"{path}, cellule {rank}")
            for rank, cell in enumerate(json.loads(decoded(content))["cells"], 1)
        ]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise NoteError(
            "ce fichier n'est pas un notebook lisible : ouvrez-le dans Jupyter et enregistrez-le de nouveau.", str(path)
        ) from None


def without_outputs(cells: list[Cell]) -> bytes:
    """A notebook of what the author typed, and of nothing that running or saving changes."""
    kept: list[object] = []
    for cell in cells:
        if cell.text.strip():
            entry = {"cell_type": cell.kind, "metadata": {}, "source": cell.text.splitlines(keepends=True)}
            kept.append(entry | {"execution_count": None, "outputs": []} if cell.kind == "code" else entry)
    notebook = {"cells": kept, "metadata": {"kernelspec": _KERNEL}, "nbformat": 4, "nbformat_minor": 4}
    return (json.dumps(notebook, ensure_ascii=False, indent=1) + "\n").encode(errors="backslashreplace")


def statements(path: Path) -> list[ast.stmt]:
    """Those of the cells that can be read."""
    found = []
    for cell in read_cells(path):
        try:
            found += ast.parse(cell.python()).body if cell.kind == "code" else []
        except (SyntaxError, ValueError):
            continue  # Its own build tells what is wrong.
    return found


def defines_note(path: Path) -> bool:
    """Told without running it. It goes by the text, so that a note with a faulty cell is refused and not left out."""
    try:
        code = "\n".join(cell.text for cell in read_cells(path) if cell.kind == "code")
    except NoteError:
        return False
    if not re.search(r"(?m)^\s*note\s*(:[^=\n]+)?=(?!=)", code):
        return False
    return "notes_engine" in code or (path.stem == "note" and bool(re.search(r"(?m)^\s*note\s*=\s*[\w.]+\(", code)))
