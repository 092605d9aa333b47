"""Runs one job for each note, each in a process of its own: memory stays flat, and a crash stops no other note."""

import multiprocessing
import os
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any, NamedTuple

from notes_engine.archive.dossier import Filing
from notes_engine.cli import streams
from notes_engine.cli.status import REFUSED, explained
from notes_engine.note.programme import Standing


class Outcome(NamedTuple):
    status: int
    words: str = ""
    standing: Standing | None = None
    filing: Filing | None = None


def _end_with_parent() -> None:
    """A command that is killed cannot stop its workers, which would go on writing."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(REFUSED)


def _work(job: Callable[[Path], Outcome], path: Path, pipe: Connection) -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    streams.prepare()  # A spawned process starts with the system's code page.
    try:
        pipe.send(job(path))
    except (KeyboardInterrupt, BrokenPipeError):
        pass
    except Exception as fault:
        pipe.send(Outcome(REFUSED, explained(fault)))


def each(job: Callable[[Path], Outcome], paths: Sequence[Path]) -> Iterator[tuple[Path, Outcome]]:
    """In the order in which they finish. Where a fork is safe, a worker inherits the libraries already imported."""
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    waiting, running = list(reversed(paths)), dict[Any, tuple[Path, Any]]()
    try:
        while waiting or running:
            while waiting and len(running) < min(cores, 8):
                (source, sink), path = context.Pipe(duplex=False), waiting.pop()
                sys.stdout.flush()
                running[source] = path, context.Process(target=_work, args=(job, path, sink))
                running[source][1].start()
                sink.close()
            ready: list[Any] = wait(list(running))
            for source in ready:
                path, process = running.pop(source)
                try:
                    outcome = source.recv()
                except (EOFError, OSError):
                    outcome = Outcome(
                        REFUSED, "Erreur : le calcul s'est arrêté sans résultat, peut-être faute de mémoire."
                    )
                source.close()
                process.join()
                yield path, outcome
    finally:
        for _, process in running.values():
            process.terminate()
