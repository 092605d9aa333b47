"""How a file would be read, and the keys that a study needs to read it so."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from notes_engine.errors import NoteError
from notes_engine.framework.fields import choice
from notes_engine.framework.forces import Case, ForceTable, Request
from notes_engine.framework.model import Model
from notes_engine.framework.table_reading import Content, TableReading
from notes_engine.inputs.problems import models_in
from notes_engine.inputs.tables import vocabulary
from notes_engine.inputs.tables.cells import likely_unit
from notes_engine.inputs.tables.columns import Options
from notes_engine.inputs.tables.doubts import AXES
from notes_engine.inputs.tables.findings import MOST_PROBLEMS, listed
from notes_engine.inputs.tables.grids import grids
from notes_engine.inputs.tables.names import names
from notes_engine.inputs.tables.presets import preset
from notes_engine.inputs.tables.reader import AXIS, Reader
from notes_engine.inputs.tables.sheets import Sheet, UnknownAxis
from notes_engine.inputs.tables.vocabulary import Role
from notes_engine.note.files import read_within
from notes_engine.studies.catalogue import STUDIES, EveryStudy

_SELECTABLE = Role.MEMBER, Role.SECTION, Role.CASE


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _list_of_cases(study: type[Model]) -> tuple[str, type[Case]] | None:
    fields = ((key, next(models_in(field.annotation), None)) for key, field in study.model_fields.items())
    return next(((key, model) for key, model in fields if model and issubclass(model, Case)), None)


def _guessed(path: Path, content: bytes, request: Request, program: str, sheet: str) -> dict[str, Any]:
    """The keys of the table that need no answer from the user."""
    keys: dict[str, Any] = {"fichier": path.name}
    found = grids(path, content)
    plain = Options(ForceTable(**keys), request, None)
    usable = [grid for grid in found if not sheet or grid.name == sheet]
    known = preset(program) or next(filter(None, (Sheet(grid, plain).program for grid in usable)), None)
    if known:
        keys["logiciel"] = known.key
    sheets = [Sheet(grid, Options(ForceTable(**keys), request, known)) for grid in found if grid.is_sheet]
    read = [s.grid.name for s in sheets if not sheet and s.columns and not s.holds_reactions]
    read = [name for name in read if vocabulary.state_of(name) in (None, request.state)] or read
    if sheet or (read and len(sheets) > 1):
        keys["feuille"] = sheet or (read if len(read) > 1 else read[0])
    return keys


@dataclass(frozen=True)
class Preview:
    study: type[Model]
    key: str
    keys: dict[str, Any]
    reader: Reader
    asks_axis: bool

    @staticmethod
    def of(path: Path, kind: str, program: str, sheet: str) -> "Preview":
        studies = dict(STUDIES)
        if kind in (every := EveryStudy()):
            studies[kind] = every[kind]
        kinds = {name: found for name, study in studies.items() if (found := _list_of_cases(study))}
        key, case = kinds[choice(kind, kinds)]
        content, request = read_within(path, [path.resolve().parent]), Request.of(case, key)
        try:
            keys = _guessed(path, content, request, program, sheet)
        except NoteError as refusal:
            raise NoteError(str(refusal), path.name) from None
        try:
            return Preview(studies[kind], key, keys, Reader(ForceTable(**keys), request, path, content), False)
        except UnknownAxis as doubt:
            reader = Reader(ForceTable(**keys, axe_fort=doubt.likely), request, path, content)
            return Preview(studies[kind], key, keys, reader, True)

    def _values(self, role: Role) -> list[str]:
        lines = (line for part in self.reader.parts for line in part.lines)
        texts = ((role is Role.SECTION and line.profile) or line.labels.get(role, "") for line in lines)
        return list(filter(None, dict.fromkeys(texts)))

    def _doubts(self, reading: TableReading) -> list[str]:
        names(self.reader.parts)  # It refuses a total, and a row with no action.
        for part in self.reader.parts:
            for line in part.lines if not part.findings.problems else ():
                if part.values(line) is None and len(part.findings.problems) > MOST_PROBLEMS:
                    break
        problems = [f"{part.place}, {problem}" for part in self.reader.parts for problem in part.findings.problems]
        return [*problems, *(bar.reason for bar in reading.bars), *(point.reason for point in reading.open_points)]

    def _lines_to_paste(self, reading: TableReading) -> Iterator[str]:
        """What only the user knows is a comment: a note that lacks it is refused, or does not pass."""
        key, parts = self.key, self.reader.parts
        read = {name: heading for part in parts for name, headings in part.columns.read.items() for heading in headings}
        if "N" in read and "N_positif" in self.study.model_fields and "N_positif" not in reading.signs:
            yield '# N_positif = "compression"  # Ou "traction" : à préciser.'
        if {"M", "M_y"} & read.keys() and "M_positif" in self.study.model_fields and "M_positif" not in reading.signs:
            yield '# M_positif = "tend le bas"  # Ou "tend le haut" : à préciser si la section n\'est pas symétrique.'
        if "moment_positif" in self.study.model_fields:
            yield '# moment_positif = "tend le bas"  # Ou "tend le haut" : à préciser.'
        for name, value in self.keys.items():
            yield f"{key}.{name} = {_toml(value)}"
        if self.asks_axis or any(bar.title == AXES for bar in reading.bars):
            likely, other = ("y", "z") if self.reader.options.declared_axis == "y" else ("z", "y")
            yield f'# {key}.axe_fort = "{likely}"  # Ou "{other}" : à préciser.'
        measures = self.reader.options.request.case.measures()
        for name, heading in read.items():
            if not any(heading in part.units for part in parts):
                unit = likely_unit(name, measures[name].kind, parts[0].sheet.titled_units)
                yield f'# {key}.unites.{name} = "{unit}"  # À préciser.'
        for role in _SELECTABLE:
            if len(values := self._values(role)) > 1:
                yield f"# {key}.lignes.{role} = {_toml('…' if role is Role.CASE else values[0])}  # Ou une liste, une plage, un motif."
        doubtful = (Content.NUMBERS, Content.QUANTITIES)
        if spare := [column.heading for column in reading.spare_columns if column.content in doubtful]:
            yield f"# {key}.ignorer = {_toml(spare)}  # Si ces colonnes sont sans effet ; sinon, voir « colonnes »."

    def report(self) -> Iterator[str]:
        reading = self.reader.reading()
        unknown = f"À préciser. La lecture ci-dessous suppose {self.reader.options.declared_axis}"
        fates = [(name, unknown if name == AXIS and self.asks_axis else text) for name, text in reading.fates]
        yield f"Lecture de {reading.place} :"
        yield from (f"  - {subject} — {text}" for subject, text in fates)
        yield from (f"  - Feuille « {sheet.name} » — {sheet.fate}" for sheet in reading.spare_sheets)
        yield from (f"  - {key} = {_toml(sign)}, d'après {reading.program}" for key, sign in reading.signs.items())
        for role in _SELECTABLE:
            if values := self._values(role):
                yield f"Valeurs de « {role} » ({len(values)}) : {listed(values)}"
        if doubts := self._doubts(reading):
            yield "À régler :"
            yield from (f"  - {doubt}" for doubt in dict.fromkeys(doubts))
        yield "\nLignes à coller dans l'étude, le fichier étant dans le dossier de la note :\n"
        yield from self._lines_to_paste(reading)
