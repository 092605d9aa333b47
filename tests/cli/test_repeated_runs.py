"""The cache, and the watch."""

import os
import shutil
import signal
import subprocess
import sys
from functools import partial

from tests.support import EXAMPLES, ndc


def test_the_cache_changes_nothing(tmp_path):
    def built(home):
        environment = os.environ | {"XDG_CACHE_HOME": str(home), "MPLCONFIGDIR": str(tmp_path / "matplotlib")}
        done = ndc("build", EXAMPLES / "projet" / "panne.toml", "-o", tmp_path / "n.pdf", env=environment)
        assert done.returncode == 0, done.stderr
        return (tmp_path / "n.pdf").read_bytes()

    first = built(tmp_path / "cache")
    entries = list((tmp_path / "cache" / "notes-engine").iterdir())
    assert len(entries) > 5 and built(tmp_path / "cache") == first
    contents = [entry.read_bytes() for entry in entries]
    for rank, entry in enumerate(entries):
        flipped = contents[rank][:-1] + bytes([contents[rank][-1] ^ 1])
        entry.write_bytes((b"", flipped, contents[rank - 1])[rank % 3])
    assert built(tmp_path / "cache") == first
    (tmp_path / "a-file").touch()  # No folder can be made under it, even by root.
    assert built(tmp_path / "a-file") == first


def test_the_watch_outlives_a_bad_edit(tmp_path):
    note = shutil.copytree(EXAMPLES / "projet", tmp_path / "p") / "panne.toml"
    text, output = note.read_text("utf-8"), note.with_suffix(".json")
    command = [sys.executable, "-m", "notes_engine", "build", note, "-o", output, "--watch"]
    hear_interrupts = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # A background job ignores them.
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", preexec_fn=hear_interrupts
    ) as process:

        def said():
            return "".join(
                iter(lambda: "" if (line := process.stdout.readline()).startswith("En attente") else line, "")
            )

        try:
            assert "sont satisfaites" in said()
            good = output.read_bytes()
            note.write_text(text.replace("18 kN.m", "18 kN"), "utf-8")
            assert "panne.toml, ligne" in said() and output.read_bytes() == good
            note.write_text(text.replace("18 kN.m", "180 kN.m"), "utf-8")
            assert "non vérifié" in said() and output.read_bytes() != good
        finally:
            process.send_signal(signal.SIGINT)
    assert process.returncode == 0
