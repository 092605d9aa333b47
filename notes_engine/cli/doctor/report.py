"""Has each trial run, and says what it found."""

import codecs
import json
import os
import platform
import subprocess
import sys
import threading
from contextlib import closing, suppress

from notes_engine.cli.doctor.findings import Finding, State, told
from notes_engine.cli.doctor.probes import CALCULATION, MARK, probes
from notes_engine.cli.status import REFUSED

_PATIENCE = 180
"""Seconds. A first run lists all the fonts of the machine."""


class _Examiner:
    """One process for all the trials, and another each time that one of them ends it."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def ask(self, subject: str, cure: str) -> Finding:
        try:
            return self._answer(subject) or Finding(State.FAULT, "l'essai arrête Python, ou ne finit pas.", cure)
        except OSError as error:
            self.close()
            return Finding(State.FAULT, f"l'essai ne se lance pas ({told(error)}).", cure)

    def _answer(self, subject: str) -> Finding | None:
        process = self._process = self._process or subprocess.Popen(
            [sys.executable, "-P", "-c", "from notes_engine.cli.doctor.probes import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if os.environ.get("NDC_DEBUG") else subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        )
        assert process.stdin and process.stdout
        process.stdin.write(f"{json.dumps(subject)}\n".encode())
        process.stdin.flush()
        timer = threading.Timer(_PATIENCE, process.kill)
        timer.start()
        try:
            for line in process.stdout:
                if line.startswith(MARK.encode()):
                    state, words, cure = json.loads(line[len(MARK) :])
                    return Finding(State(state), words, cure)
        finally:
            timer.cancel()
        self.close()
        return None

    def close(self) -> None:
        if process := self._process:
            self._process = None
            try:
                with suppress(subprocess.TimeoutExpired):
                    process.communicate(timeout=10)  # With its input closed it ends, and removes its own files.
            finally:
                process.kill()
                process.wait()


def _terminal() -> Finding:
    if not sys.stdout.isatty():
        return Finding(State.GOOD, "la sortie est redirigée, et écrite en UTF-8.")
    if codecs.lookup(sys.stdout.encoding).name == "utf-8":
        return Finding(State.GOOD, "UTF-8. Vous devez lire ici un sigma et un « inférieur ou égal » : σ ≤")
    if sys.platform == "win32":
        cure = "employez le Terminal Windows, sans les variables PYTHONIOENCODING et PYTHONLEGACYWINDOWSSTDIO."
    else:
        cure = "export LANG=fr_FR.UTF-8, sans les variables PYTHONIOENCODING et LC_ALL."
    return Finding(State.ADVICE, f"{sys.stdout.encoding} : les signes qui lui manquent sont épelés (σ ≤).", cure)


def _show(subject: str, finding: Finding) -> None:
    lines = finding.words.splitlines() or [""]
    if finding.cure:
        lines.append(f"Remède : {finding.cure}")
    print(f"{finding.state:<9}{subject} : " + f"\n{'':<11}".join(lines), flush=True)


def doctor() -> int:
    """0 if all that is not optional works, 1 if notes are computed but something else fails, 2 if they are not."""
    _show("Système", Finding(State.GOOD, f"{platform.system()} {platform.release()}, {platform.machine()}"))
    _show("Terminal", _terminal())
    faults, untried, sound = list[str](), list[str](), list[str]()
    with closing(_Examiner()) as examiner:
        for subject, probe in probes().items():
            if sound and not probe.is_library:
                _show("Bibliothèques", Finding(State.GOOD, ", ".join(sound)))
                sound.clear()
            if any(needed in faults for needed in probe.needs):
                untried.append(subject)
                continue
            finding = examiner.ask(subject, probe.cure)
            if finding.state is State.FAULT:
                faults.append(subject)
            if probe.is_library and finding.state is State.GOOD:
                sound.append(f"{subject} {finding.words}")
            else:
                _show(f"Bibliothèque {subject}" if probe.is_library else subject, finding)
    if not faults:
        print("\nTout ce dont ndc a besoin fonctionne sur ce poste.")
        return 0
    print(f"\nÀ corriger : {', '.join(faults)}.")
    if untried:
        print(f"Essais qui en dépendent, et ne sont pas faits : {', '.join(untried)}.")
    if CALCULATION in faults:
        print("Aucune note ne peut être calculée sur ce poste.")
        return REFUSED
    print("Les notes se calculent, et ce qui est marqué « ok » fonctionne.")
    return 1
