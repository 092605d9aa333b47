"""Load cases from a table, as analysis programs and French Excel export them. Nothing in it is dropped in silence."""

from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path

from notes_engine.errors import NoteError, suggestion
from notes_engine.framework.fields import Surroundings
from notes_engine.framework.forces import Case, ForceTable, Request, is_load
from notes_engine.framework.table_reading import Bar, TableReading
from notes_engine.inputs.tables import selection, sheets
from notes_engine.inputs.tables.columns import Options
from notes_engine.inputs.tables.doubts import doubts
from notes_engine.inputs.tables.findings import MOST_PROBLEMS
from notes_engine.inputs.tables.grids import grids
from notes_engine.inputs.tables.names import names
from notes_engine.inputs.tables.part import Part
from notes_engine.inputs.tables.presets import preset
from notes_engine.inputs.tables.rows import Line
from notes_engine.inputs.tables.screening import screen
from notes_engine.inputs.tables.sheets import Sheet, UnknownAxis
from notes_engine.note.programme import Fate, Point

AXIS = "Axe fort du tableau"


def _check_keys(table: ForceTable, case: type[Case]) -> None:
    keys = ["nom", *case.measures()]
    for key in sorted(table.colonnes.keys() - set(keys) | table.unites.keys() - case.measures().keys()):
        raise NoteError(f"« {key} » n'est pas une clé d'un cas. {suggestion(key, keys)}")
    for key, given in table.colonnes.items():
        if isinstance(given, list) and (case.names_repeat or not is_load(case, key)):
            raise NoteError(f"« colonnes.{key} » ne peut désigner qu'une colonne.")


def _raise_problems(parts: Sequence[Part]) -> None:
    if problems := [f"{part.place}, {problem}" for part in parts for problem in part.findings.problems]:
        raise NoteError("\n".join(list(dict.fromkeys(problems))[: MOST_PROBLEMS + 1]))


def _require_axis(parts: Sequence[Part], options: Options) -> None:
    """A preset answers for its program's axes only where a source confirms them."""
    bending = (key for part in parts for key in part.columns.read if key != "N" and part.columns.is_from_preset(key))
    has_axes = options.preset and {"M_y", "M_z", "V_y", "V_z"} & options.preset.forces.keys()
    if options.preset and has_axes and not options.declared_axis and any(bending):
        raise UnknownAxis(
            f"les axes de {options.preset.name} dépendent du modèle, ou ne sont pas confirmés : ajoutez "
            'axe_fort = "y" ou "z", l\'axe du tableau autour duquel la section fléchit dans le plan de son âme.',
            "y",
        )


def _signs(parts: Sequence[Part], options: Options) -> dict[str, str]:
    facts, signs = options.preset.facts if options.preset else {}, {}
    if "N_positive" in facts and all(part.columns.is_from_preset("N") for part in parts):
        signs["N_positif"] = facts["N_positive"]
    is_upright = options.declared_axis == facts.get("strong_axis", "")
    if "M_positive" in facts and is_upright and all(any(map(p.columns.is_from_preset, ("M", "M_y"))) for p in parts):
        signs["M_positif"] = facts["M_positive"]
    return signs


def _likely_signs(part: Part) -> dict[str, str]:
    """Those of the program whose layout is recognised, when the user names none."""
    facts = part.sheet.program.facts if part.sheet.program and not part.options.preset else {}
    is_upright = (part.options.declared_axis or "y") == facts.get("strong_axis")
    acting = {key for key, found in part.columns.read.items() if any(part.sizes(part.lines, found[0]))}
    signs = {
        "N_positif": facts.get("N_positive") if "N" in acting else None,
        "M_positif": facts.get("M_positive") if is_upright and acting & {"M", "M_y"} else None,
    }
    return {key: sign for key, sign in signs.items() if sign}


def _conventions(parts: Sequence[Part], options: Options) -> Iterator[Fate]:
    if options.preset:
        yield Fate("Logiciel", options.preset.name)
    elif program := parts[0].sheet.program:
        yield Fate("Logiciel", f'Non précisé. Ce tableau semble venir de {program.name} : logiciel = "{program.key}"')
    named = {key for part in parts for key in part.columns.read} - options.table.colonnes.keys()
    if options.declared_axis or named & {"V_y", "V_z", "M_y", "M_z"}:
        origin = "Déclaré" if options.table.axe_fort else "Celui du logiciel" if options.declared_axis else "Supposé"
        yield Fate(AXIS, f"{origin} : {options.declared_axis or 'y'}")


def _fates(parts: Sequence[Part]) -> Iterator[Fate]:
    """A column that every sheet reads alike is told once."""
    found = [list(part.fates()) for part in parts]
    shared = [fate for fate in found[0] if fate.subject.startswith("Colonne") and all(fate in own for own in found)]
    yield from shared
    for part, own in zip(parts, found, strict=True):
        prefix = f"Feuille « {part.sheet.grid.name} », " if len(parts) > 1 else ""
        for fate in own:
            if fate not in shared:
                yield Fate(prefix + fate.subject[0].lower() + fate.subject[1:], fate.text) if prefix else fate


class Reader:
    """Chooses the sheets, columns and rows. Mistakes within them are collected, and raised by `cases`."""

    def __init__(self, table: ForceTable, request: Request, path: Path, content: bytes) -> None:
        self.options, self.path = Options(table, request, preset(table.logiciel)), path
        try:
            _check_keys(table, request.case)
            self.sheets = [Sheet(grid, self.options) for grid in grids(path, content)]
            chosen = sheets.chosen(self.sheets, self.options)
            self.parts = [Part(sheet, path.name, is_alone=len(chosen) == 1) for sheet in chosen]
            _require_axis(self.parts, self.options)
            if not any(part.findings.problems for part in self.parts):
                self._select()
        except UnknownAxis as doubt:
            raise UnknownAxis(f"{path.name} : {doubt}", doubt.likely) from None
        except NoteError as refusal:
            raise NoteError(str(refusal), path.name) from None
        if not any(part.lines for part in self.parts):
            _raise_problems(self.parts)
            what = (
                "aucune ligne ne remplit toutes les conditions"
                if table.lignes or table.sauf
                else "le tableau n'a aucune ligne sous son en-tête ; il faut un effort par colonne, et un cas par ligne"
            )
            raise NoteError(f"{what}.", path.name)
        self.doubts = screen(self.parts, self.options)
        for part in self.parts:
            part.check_units()
        self.doubts += doubts(self.parts, self.options)

    def _select(self) -> None:
        table = self.options.table
        wanted, unwanted = selection.criteria(table.lignes), selection.criteria(table.sauf)
        for part in self.parts:
            part.select(wanted, unwanted)
        for setting, group in (("lignes", wanted), ("sauf", unwanted)):
            for criterion in group:
                criterion.require_met(setting)

    def reading(self) -> TableReading:
        read = [part.sheet.grid.name for part in self.parts if part.sheet.grid.is_sheet]
        chosen, program = [part.sheet for part in self.parts], self.options.preset or self.parts[0].sheet.program
        place = f"{self.path.name}, feuilles {', '.join(read)}" if len(read) > 1 else self.parts[0].place
        return TableReading(
            self.path,
            place,
            (*_conventions(self.parts, self.options), *_fates(self.parts)),
            tuple(dict.fromkeys(column for part in self.parts for column in part.spare_columns)),
            tuple(read),
            tuple(sheets.spare(sheet, chosen) for sheet in self.sheets if read and sheet.grid.name not in read),
            tuple(doubt for doubt in self.doubts if isinstance(doubt, Point)),
            tuple(doubt for doubt in self.doubts if isinstance(doubt, Bar)),
            _signs(self.parts, self.options),
            program.name if program else "",
            _likely_signs(self.parts[0]),
        )

    def _cases(self, part: Part, line: Line, name: str, blank: Case, reading: TableReading) -> Iterator[Case]:
        """One for each way of taking the sides of the row's envelopes."""
        if not (values := part.values(line)):
            return
        for picks in product(*values.values()):
            sides = [
                heading.label for (heading, _), found in zip(picks, values.values(), strict=True) if len(found) > 1
            ]
            update = {key: value for key, (_, value) in zip(values, picks, strict=True)}
            case = blank.model_copy(update={"nom": ", ".join([name, *sides]), **update})
            case.place_in_table(f"{part.place}, ligne {line.number}", reading)
            try:
                for guard in case.__pydantic_decorators__.model_validators.values():
                    guard.func(case)
            except NoteError as refusal:
                part.findings.refuse(line.number, str(refusal))
            yield case

    def cases(self) -> list[Case]:
        rows, row_names = [(part, line) for part in self.parts for line in part.lines], names(self.parts)
        _raise_problems(self.parts)
        blank, reading, cases = self.options.request.case.model_construct(nom=""), self.reading(), list[Case]()
        for (part, line), name in zip(rows, row_names, strict=True):
            cases += self._cases(part, line, name, blank, reading)
            if len(part.findings.problems) > MOST_PROBLEMS:
                break
        _raise_problems(self.parts)
        return cases


def read_cases(table: ForceTable, request: Request, surroundings: Surroundings) -> list[Case]:
    return Reader(table, request, *surroundings.read(table.fichier)).cases()
