"""One small note for each kind of study, as data that a test can edit, and what the engine makes of it."""

import copy
import re
import shutil
import tomllib
from dataclasses import dataclass, replace
from pathlib import Path

import tomlkit

from notes_engine.derivation.rows import unprinted
from notes_engine.errors import NoteError
from notes_engine.inputs.problems import key_text
from notes_engine.quantities.reading import quantity
from notes_engine.studies.catalogue import STUDIES
from notes_engine.system.resources import TEMPLATES
from tests.support import EXAMPLES, Results

KINDS = [kind for kind in STUDIES if kind != "texte"]
_WORDS = ("type", "nom", "titre", "texte", "legende", "justifications")
_AMOUNT = re.compile(r"([-−+]?[\d ]*\d(?:[.,]\d+)?(?:e-?\d+)?)(.*)")


def walk(data, path=()):
    """Each table, list and value, with its path."""
    items = data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ()
    for key, item in items:
        yield (*path, key), item
        yield from walk(item, (*path, key))


@dataclass(frozen=True)
class Sample:
    data: dict
    folder: Path
    """Where its tables are."""
    roots: tuple = (("parametres",), ("materiaux",), ("sections",), ("etudes",))
    """The parts whose keys are tried."""

    @property
    def keys(self):
        return [
            (path, item)
            for path, item in walk(self.data)
            if any(path[: len(root)] == root for root in self.roots) and not set(path) & set(_WORDS)
        ]

    @property
    def values(self):
        return [(path, item) for path, item in self.keys if not isinstance(item, dict | list)]

    def edited(self, changes):
        """`changes` gives the new value at each path; None removes the key."""
        data = copy.deepcopy(self.data)
        for path, value in changes.items():
            parent = data
            for key in path[:-1]:
                parent = parent[key]
            if value is None:
                del parent[path[-1]]
            else:
                parent[path[-1]] = value
        return replace(self, data=data)

    def computed(self, folder):
        for table in self.folder.glob("*.csv"):
            shutil.copy(table, folder)
        (folder / "note.toml").write_text(tomlkit.dumps(self.data), "utf-8")
        with unprinted():
            return Results(folder / "note.toml")

    def outcome(self, folder):
        """Its results, or the refusal of its data."""
        try:
            return self.computed(folder)
        except NoteError as refusal:
            assert "signalez ce cas" not in str(refusal)
            return refusal


def read(path):
    data = tomllib.loads(path.read_text("utf-8"))
    return Sample({"format": 1, **data, "document": {"titre": "Essai"}}, path.parent)


def _alone(sample, kind):
    """Its first study of that kind, with the earlier ones that it names."""
    studies = sample.data["etudes"]
    kept = [next(study for study in studies if study["type"] == kind)]
    for study in reversed(studies[: studies.index(kept[0])]):
        if study.get("nom") in [item for path, item in walk(kept) if path[-1] != "nom"]:
            kept.insert(0, study)
    return Sample(sample.data | {"etudes": kept}, sample.folder, (("etudes", len(kept) - 1),))


def kinds_in(sample):
    return {study["type"] for study in sample.data["etudes"]}


def _samples():
    """Every starter; and for a kind that has none, its study in an example."""
    samples = {path.stem: read(path) for path in sorted((TEMPLATES / "starters").glob("[a-z]*.toml"))}
    examples = [read(path) for path in sorted(EXAMPLES.glob("*/note.toml"))]
    for kind in KINDS:
        if not any(kind in kinds_in(sample) for sample in samples.values()):
            samples[kind] = _alone(next(sample for sample in examples if kind in kinds_in(sample)), kind)
    return samples


SAMPLES = _samples()


def times(given, factor):
    """A number, or a quantity as it is typed, multiplied; None for anything else."""
    if isinstance(given, bool):
        return None
    if isinstance(given, int | float):
        return round(given * factor) if isinstance(given, int) else given * factor
    if not (match := _AMOUNT.fullmatch(given)):
        return None
    size = factor * float(match[1].replace(",", ".").replace("−", "-").replace(" ", ""))
    return f"{round(size) if 'HA' in match[2] else f'{size:.12g}'}{match[2]}"


def measures(given, *units):
    try:
        return isinstance(given, str) and any(quantity(given).check(quantity(f"1 {u}").dimensionality) for u in units)
    except (NoteError, AttributeError):
        return False


def names(key, path):
    """Whether a remark on `key` speaks of `path`, of a table that holds it, or of a key within it."""
    a, b = (re.split(r"[.\[]", text) for text in (key, key_text(path)))
    return a[: len(b)] == b[: len(a)]
