"""Builds again whenever a file is saved. Each build has its own process, so no edit can stop the watch."""

import os
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from notes_engine.cli import workers

_PAUSE = 0.2
_WRITTEN = (".pdf", ".zip", ".tmp", ".pyc", ".swp", "thumbs.db", "desktop.ini")


def _logs() -> list[os.stat_result]:
    """The files that our own output goes to. Windows numbers neither a console nor the files of some shares."""
    found = []
    for stream in (1, 2):
        with suppress(OSError):
            found.append(os.fstat(stream))
    return [facts for facts in found if facts.st_ino]


def _state(folders: Sequence[Path]) -> dict[Path, tuple[int, int]]:
    found, logs = {}, _logs()
    for folder in folders:
        for place, children, names in os.walk(folder):
            children[:] = [name for name in children if not name.startswith(".") and not name.endswith("-figures")]
            for path in (
                Path(place, name).resolve()
                for name in names
                if not name.lower().endswith(_WRITTEN) and name[0] not in ".~"
            ):
                with suppress(OSError):
                    facts = path.stat()
                    if not any(os.path.samestat(facts, log) for log in logs):
                        found[path] = facts.st_mtime_ns, facts.st_size
    return found


def watch(file: Path, folders: Sequence[Path], output: Path | None, job: Callable[[Path], workers.Outcome]) -> int:
    def state() -> dict[Path, tuple[int, int]]:
        return {path: facts for path, facts in _state(folders).items() if not output or path != output.resolve()}

    with suppress(KeyboardInterrupt):
        while True:
            seen = state()
            for _, outcome in workers.each(job, [file]):
                if outcome.words:
                    print(outcome.words, file=sys.stderr)
            print("En attente d'un enregistrement (Ctrl+C pour quitter).", flush=True)
            last = seen
            while (current := state()) == seen or current != last:  # An editor may save in several steps.
                last = current
                time.sleep(_PAUSE)
    return 0
