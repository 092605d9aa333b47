"""Finds the header of each sheet, and chooses the sheets to read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import cached_property

from notes_engine.errors import NoteError, suggestion
from notes_engine.framework.forces import LimitState, is_load
from notes_engine.framework.table_reading import SpareSheet
from notes_engine.inputs.tables import vocabulary
from notes_engine.inputs.tables.cells import holds_number
from notes_engine.inputs.tables.columns import Columns, Options
from notes_engine.inputs.tables.grids import Grid
from notes_engine.inputs.tables.headings import (
    Header,
    cell_at,
    holds_only_units,
    is_load_unit,
    letters_of,
    text_of,
    unit_of,
)
from notes_engine.inputs.tables.presets import Preset, recognised
from notes_engine.inputs.tables.vocabulary import Role


class UnknownAxis(NoteError):
    """The table cannot be read until `axe_fort` is given. `likely` is the value under which it can."""

    def __init__(self, message: str, likely: str) -> None:
        super().__init__(message)
        self.likely = likely


def _has_forces(cells: Sequence[object], columns: Columns) -> bool:
    return all(holds_number(cell_at(cells, heading.place)) for heading in columns.loads)


@dataclass(frozen=True)
class Sheet:
    """A sheet of a workbook, or a text file split one way."""

    grid: Grid
    options: Options

    @cached_property
    def _headers(self) -> list[Header]:
        head = self.grid.head
        return [Header.at(head, rank) for rank, (_, cells) in enumerate(head) if not holds_only_units(cells)]

    @cached_property
    def columns(self) -> Columns | None:
        """None if no row names a force. Of two rows that do equally well, the lower one holds the details."""
        best = None
        for columns in (Columns(header, self.options) for header in self._headers):
            is_below = best and columns.header.number == best.header.number + 1
            if columns.score > (best.score if best else 0) or (best and is_below and columns.score == best.score):
                best = columns
        return best

    @cached_property
    def program(self) -> Preset | None:
        return next(filter(None, (recognised(header.headings) for header in self._headers)), None)

    @cached_property
    def titles(self) -> list[str]:
        """Its name, and what stands above its header."""
        last = self.columns.header.number if self.columns else 0
        above = [" ".join(filter(None, map(text_of, cells))) for number, cells in self.grid.head if number < last]
        return [self.grid.name, *above] if self.grid.is_sheet else above

    @cached_property
    def titled_units(self) -> list[str]:
        """As in "Efforts en MN et MN.m". A lone N is a unit only beside a moment in newtons."""
        words = [word.strip(".") for title in self.titles for word in re.split(r"[\s,;:|()\[\]]+", title)]
        units = [word for word in words if "N" in word and (unit := unit_of(word)) is not None and is_load_unit(unit)]
        has_newtons = any(unit.startswith("N") and unit != "N" for unit in units)
        return [unit for unit in units if unit != "N" or has_newtons]

    @cached_property
    def forces_above(self) -> list[int]:
        """The rows above the header that hold numbers under all its forces, or under those of another header."""
        assert self.columns
        found, headers = (
            [],
            [self.columns] if len(self.columns.loads) > 1 else [],
        )  # One number may be a span or a date.
        others = {header.number: Columns(header, self.options) for header in self._headers}
        for row in self.grid.head:
            if row[0] >= self.columns.header.number:
                break
            if any(_has_forces(self.grid.aligned(row, columns.header.row), columns) for columns in headers):
                found.append(row[0])
            elif not any(map(holds_number, row[1])) and (other := others.get(row[0])) and other.loads:
                headers.append(other)
        return found

    def continues(self, other: "Sheet") -> bool:
        """Whether it starts with a row of the other's table, under no header."""
        return bool(other.columns and self.grid.head and _has_forces(self.grid.head[0][1], other.columns))

    @property
    def holds_reactions(self) -> bool:
        """Said by a title; or global forces at nodes, with no member."""
        if any(vocabulary.REACTIONS.search(letters_of(title)) for title in self.titles):
            return True
        columns = self.columns
        if not columns or columns.has(Role.MEMBER) or columns.has(Role.STATION) or not columns.has(Role.NODE):
            return False
        return {"fx", "fy", "fz"} <= {h.name for h in columns.header.headings} or (
            {"fx", "fz"} <= {h.name for h in columns.header.headings} and not columns.has(Role.SECTION)
        )

    @property
    def holds_only_reactions(self) -> bool:
        """Sure enough to leave it unread: neither a title nor a column speaks of members or of their forces."""
        has_members = self.columns is not None and (self.columns.has(Role.MEMBER) or self.columns.has(Role.STATION))
        is_mixed = any(vocabulary.MEMBER_FORCES.search(letters_of(title)) for title in self.titles)
        return self.holds_reactions and not (has_members or is_mixed)

    @property
    def holds_forces(self) -> bool:
        """Under any heading: a sheet that is not read must not pass for an empty one."""
        return bool(self.columns or self.program or any(h.is_a_load for row in self._headers for h in row.headings))

    @property
    def fit(self) -> tuple[int, int]:
        """The right separator finds the header, and then the most numbers under its forces."""
        if not self.columns:
            return 0, 0
        header = self.columns.header
        rows = (self.grid.aligned(row, header.row) for row in self.grid.head if row[0] > header.last_number)
        whole = (cells for cells in rows if len(cells) == len(header.headings))
        return self.columns.score, sum(holds_number(cells[h.place]) for cells in whole for h in self.columns.loads)


def _no_header(sheets: Sequence[Sheet], options: Options) -> NoteError:
    keys = [key for key in options.request.case.measures() if is_load(options.request.case, key)]
    where = f" de la feuille {sheets[0].grid.name}" if len(sheets) == 1 and sheets[0].grid.is_sheet else ""
    start = f"aucune ligne d'en-tête{where} ne nomme un effort ({', '.join(keys)})."
    if not options.preset and (program := next(filter(None, (sheet.program for sheet in sheets)), None)):
        return NoteError(f'{start} Ce tableau semble venir de {program.name} : ajoutez logiciel = "{program.key}".')
    other = "y" if options.declared_axis == "z" else "z"
    turned = replace(options, table=options.table.model_copy(update={"axe_fort": other}))
    if not options.table.colonnes and any(Sheet(sheet.grid, turned).columns for sheet in sheets):
        cure = f'Si la poutre fléchit autour de l\'axe {other} du tableau, ajoutez axe_fort = "{other}".'
        return UnknownAxis(f"{start} {cure}", other)
    main = "M_y" if "M_y" in keys else "V_z" if "V_z" in keys else keys[0]
    return NoteError(f'{start} Renommez les colonnes, ou désignez-les par colonnes = {{ {main} = "…" }}.')


def _named(sheets: Sequence[Sheet], wanted: Sequence[str]) -> list[Sheet]:
    """A pattern takes the sheets that hold forces; a name takes its sheet, whatever it holds."""
    names, chosen = [sheet.grid.name for sheet in sheets], []
    for name in wanted:
        found = [s for s in sheets if s.grid.name == name]
        found = found or [s for s in sheets if fnmatchcase(s.grid.name.lower(), name.lower()) and s.holds_forces]
        if not found:
            raise NoteError(f"il n'y a pas de feuille « {name} ». {suggestion(name, names)}")
        chosen += found
    return [sheet for sheet in sheets if any(sheet is other for other in chosen)]


def _only(sheets: Sequence[Sheet], options: Options) -> Sheet:
    found = [sheet for sheet in sheets if sheet.columns and sheet.grid.name not in options.table.ignorer]
    found = [sheet for sheet in found if not sheet.holds_reactions] or found
    if not found:
        raise _no_header(sheets, options)
    if len(found) > 1:
        names = [sheet.grid.name for sheet in found]
        listed = ", ".join(f'"{name}"' for name in names)
        raise NoteError(
            f'plusieurs feuilles contiennent des efforts ({", ".join(names)}) : ajoutez feuille = "{names[0]}", '
            f"ou feuille = [{listed}] pour les lire toutes."
        )
    return found[0]


def chosen(sheets: Sequence[Sheet], options: Options) -> list[Sheet]:
    wanted = options.table.feuille
    if not any(sheet.grid.is_sheet for sheet in sheets):
        found = [max(sheets, key=lambda sheet: sheet.fit)]
    else:
        found = _named(sheets, [wanted] if isinstance(wanted, str) else wanted) if wanted else [_only(sheets, options)]
    for sheet in found:
        if not sheet.columns:
            raise _no_header([sheet] if sheet.grid.is_sheet else sheets, options)
    return found


def spare(sheet: Sheet, read: Sequence[Sheet]) -> SpareSheet:
    """The fate of a sheet that is not read."""
    name, options = sheet.grid.name, sheet.options
    if name in options.table.ignorer:
        return SpareSheet(name, "Écartée par l'auteur de la note")
    try:
        if not sheet.holds_forces:
            if any(map(sheet.continues, read)):
                return SpareSheet(name, "Non lue : ses nombres n'ont pas d'en-tête", is_doubtful=True)
            return SpareSheet(name, "Non lue : aucun effort n'y est reconnu")
    except NoteError:
        return SpareSheet(name, "Non lue : elle est illisible ou trop grande", is_doubtful=True)
    if sheet.holds_only_reactions:
        return SpareSheet(name, "Non lue : elle donne des réactions d'appui")
    state = vocabulary.state_of(name)
    if state and options.request.state not in (None, state):
        return SpareSheet(name, f"Non lue : elle est à l'{LimitState(state)}")
    return SpareSheet(name, "Non lue, alors qu'elle contient des efforts", is_doubtful=True)
