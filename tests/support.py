"""Ways to run a note and to read it as a person would."""

import importlib.util
import json
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

import pytest
from pypdf import PdfReader

from notes_engine import Note, Quantity
from notes_engine.derivation import mathtree as tree
from notes_engine.derivation.linear import linear
from notes_engine.inputs.loading import load
from notes_engine.note.outline import outline
from notes_engine.outputs import json as json_output

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
NOTES = {
    path.parent.name: path for path in sorted(EXAMPLES.glob("*/note.*")) if path.suffix in (".toml", ".py", ".ipynb")
}
NOTES |= {name: EXAMPLES / "projet" / f"{name}.toml" for name in ("panne", "poteau", "poutre")}
_WORD = r'xMin="([-\d.]+)" yMin="([-\d.]+)" xMax="([-\d.]+)" yMax="([-\d.]+)">(.*?)<'


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def printed(note, *, data=False):
    """The rows of a note's derivations, as text."""
    lines = [line for line in outline(note).lines if data or not line.value or line.value.origin != "input"]
    return [linear(tree.parse(row)) for line in lines for row in line.rows]


def module(folder, source):
    """Imports source text from a real file, since a calculation reads its own source."""
    path = Path(tempfile.mkdtemp(dir=folder)) / "formules.py"
    head = "import math, numpy as np; from notes_engine import *; from notes_engine.functions import *\n"
    path.write_text(head + textwrap.dedent(source), "utf-8")
    spec = importlib.util.spec_from_file_location("formules", path)
    result = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(result)
    return result


def run(folder, body, decorator="", **arguments):
    """Prints a function of this body, whose line 1 is line 4 of its file. Gives the result and the rows."""
    source = f"@calculation({decorator})\ndef f({', '.join(arguments)}):\n" + textwrap.indent(
        textwrap.dedent(body).strip("\n"), "    "
    )
    note = Note("Essai")
    return note.calc(module(folder, source).f, **arguments), printed(note)


def toml_note(folder, body, jeu="france-ponts", head=""):
    path = folder / "note.toml"
    text = f'format = 1\n[document]\ntitre = "Essai"\n{head}\n[parametres]\njeu = "{jeu}"\n{textwrap.dedent(body)}'
    path.write_text(text, "utf-8")
    return path


class Results:
    """A note's JSON, by name."""

    def __init__(self, source):
        self.note = source if isinstance(source, Note) else load(source)
        self.data = json.loads(json_output.render(outline(self.note)))

    def all(self, name, unit="", within=""):
        found = [v for v in self.data["values"] if v["name"] == name and within in v["id"]]
        return [Quantity(v["value"], v["unit"]).m_as(unit) for v in found]

    def __call__(self, name, unit="", within=""):
        """The last value of that name."""
        return self.all(name, unit, within)[-1]

    def check(self, title, within=""):
        (found,) = [c for c in self.data["checks"] if c["title"] == title and within in c["id"]]
        return found

    def point(self, key, study=""):
        (found,) = [p for p in self.data["programme"] if p["key"] == key and study in p["study"]]
        return found

    @property
    def open(self):
        """The keys of the open points."""
        return {point["key"] for point in self.data["open_points"]}

    @property
    def fates(self):
        """What became of each column, row and sheet of its tables of forces."""
        return {subject: text for fates in self.note.readings.values() for subject, text in fates}

    def remarks(self, kind):
        """The sentence of each "assumed" or "unused" key."""
        return {remark["key"]: remark["text"] for remark in self.data[kind]}

    @property
    def titles(self):
        return [check["title"] for check in self.data["checks"]]


def ndc(*arguments, **options):
    command = [sys.executable, "-m", "notes_engine", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, encoding="utf-8", check=False, **options)


def pdf_text(path):
    text = subprocess.run(["pdftotext", "-layout", path, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    return re.sub("[ \u00a0\u202f]+", " ", text).replace("’", "'")


def outside_frame(path):
    """The words that pass the side margins, or stand between the frame and the running header or footer."""
    boxes = subprocess.run(["pdftotext", "-bbox", path, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    words = re.findall(_WORD, boxes)
    assert words
    found = []
    for *corners, word in words:
        left, top, right, bottom = (float(x) * 25.4 / 72 for x in corners)
        middle = (top + bottom) / 2
        if left < 19.6 or right > 193.4 or not (20 < middle < 277.5 or 11 < middle < 17 or 285 < middle < 289):
            found.append(word)
    return found


def under_verdicts(path):
    """The words that a verdict is printed over."""
    boxes = subprocess.run(["pdftotext", "-bbox", path, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    found = []
    for page in boxes.split("<page ")[1:]:
        words = [(*map(float, corners), word) for *corners, word in re.findall(_WORD, page)]
        for a in (a for a in words if a[4] == "vérifié"):
            found += [
                b[4]
                for b in words
                if b is not a and b[0] < a[2] and a[0] < b[2] and abs(a[1] + a[3] - b[1] - b[3]) < 12
            ]
    return found


def missing_glyphs(path):
    """Fonts that are not the note's own, and uses of a font's empty box."""
    reader = PdfReader(path)
    names = {font.get_object()["/BaseFont"] for font in reader.pages[0]["/Resources"]["/Font"].values()}
    strings = [
        text for page in reader.pages for text in re.findall(rb"<((?:[0-9a-f]{4})+)>", page["/Contents"].get_data())
    ]
    assert names and strings
    empty = [text for text in strings if b"0000" in re.findall(b"....", text)]
    return [name for name in names if "+Note" not in name] + empty
