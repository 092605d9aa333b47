"""A notebook that defines `note`, run from the top like a script."""

import ast
import linecache
import warnings
from pathlib import Path
from typing import Any

from notes_engine.inputs import python_note
from notes_engine.inputs.notebook_file import Cell, read_cells, without_outputs
from notes_engine.inputs.workspace import Workspace
from notes_engine.note.live import unwritten
from notes_engine.note.note import Note


class _WithoutDisplay(ast.NodeTransformer):
    """Outside a kernel, IPython's `display` would print each object among the verdicts."""

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST:
        if node.module in ("IPython.display", "IPython.core.display"):
            node.names = [alias for alias in node.names if alias.name != "display" or alias.asname]
        return node if node.names else ast.copy_location(ast.Pass(), node)


def _nothing(*_: object, **__: object) -> None:
    pass


def _run(cells: list[Cell]) -> dict[str, Any]:
    texts = {cell.name: cell.python() for cell in cells if cell.kind == "code"}
    names: dict[str, Any] = {"__name__": "__main__", "display": _nothing, "get_ipython": _nothing}
    with unwritten(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*non-interactive, and thus cannot be shown")
        for name, text in texts.items():
            # Where a calculation reads its own lines.
            linecache.cache[name] = len(text), None, [f"{line}\n" for line in text.split("\n")], name
            exec(compile(_WithoutDisplay().visit(ast.parse(text, name)), name, "exec"), names)
    return names


def load(path: Path, workspace: Workspace) -> Note:
    cells = read_cells(path)
    return python_note.computed(path, workspace, without_outputs(cells), lambda: _run(cells))
