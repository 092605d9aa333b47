"""Doubts on a table as a whole: its axes, its units, what it holds, and the rows that may be lost cases."""

from collections.abc import Iterator, Sequence

from notes_engine.framework.table_reading import Bar, Content
from notes_engine.inputs.tables import cells, vocabulary
from notes_engine.inputs.tables.columns import Options
from notes_engine.inputs.tables.findings import listed, rows_named
from notes_engine.inputs.tables.headings import unit_of
from notes_engine.inputs.tables.part import Part
from notes_engine.inputs.tables.screening import Doubt
from notes_engine.note.programme import Topic

AXES = "Axes du tableau"
_EMPTY_ROWS = Topic("lignes-vides", "les lignes du tableau qui n'ont aucun effort")
_UNLABELLED = Topic("lignes-sans-repere", "les lignes du tableau que la sélection ne peut pas classer")
_ABOVE = Topic("lignes-hors-tableau", "les lignes de nombres placées au-dessus de l'en-tête du tableau")
_UNITS = Topic("unites-du-tableau", "les unités du tableau d'efforts")
_PROGRAM = Topic("conventions-logiciel", "les conventions du logiciel de calcul")
_NOISE = 1e-3
"""Beside the same force on the other axis, what a solver leaves of a zero."""


def _peak(parts: Sequence[Part], key: str) -> float:
    columns = ((part, heading) for part in parts for heading in part.columns.read.get(key, []))
    return max((abs(size) for part, heading in columns for size in part.sizes(part.lines, heading)), default=0.0)


def _weak_axis_only(parts: Sequence[Part], options: Options) -> list[str]:
    """The headings of its forces, unless they are the study's own keys."""
    read = {key: headings[0] for part in parts for key, headings in part.columns.read.items()}
    if not {"V_y", "M_z"} & options.request.case.measures().keys():  # The study leaves them unread.
        weak = (*vocabulary.SYMBOLS["V_y"], *vocabulary.SYMBOLS["M_z"])
        spare = [column for part in parts for column in part.spare_columns if column.content is Content.NUMBERS]
        unread = [column.heading for column in spare if column.name in weak]
        return [] if _peak(parts, "V") or _peak(parts, "M") else unread
    sideways = [key for key in ("V_y", "M_z") if _peak(parts, key)]
    noise = _NOISE * max(_peak(parts, "V_y"), _peak(parts, "M_z"))
    is_stated = all(key in options.table.colonnes or read[key].label in (key, f"{key}_Ed") for key in sideways)
    if is_stated or max(_peak(parts, "V_z"), _peak(parts, "M_y")) > noise:
        return []
    return [read[key].shown for key in sideways]


def _axes(parts: Sequence[Part], options: Options) -> Iterator[Doubt]:
    """A plane frame bends about z in most programs: read as it is headed, it would load the weak axis."""
    if options.declared_axis:
        return
    program = parts[0].sheet.program
    bending = {key for part in parts for key in part.columns.read} - {"N", "x", *options.table.colonnes}
    if program and program.facts.get("strong_axis") == "z" and bending:
        yield Bar(
            AXES,
            f"Le tableau semble venir de {program.name}, dont l'axe fort s'appelle z. Ajoutez "
            f'logiciel = "{program.key}" si c\'est le cas, et axe_fort = "y" sinon.',
        )
    elif sideways := _weak_axis_only(parts, options):
        yield Bar(
            AXES,
            f"Le tableau ne charge que l'axe faible ({', '.join(dict.fromkeys(sideways))}), comme le ferait "
            'un portique plan dont l\'axe fort s\'appelle z. Ajoutez axe_fort = "z" si c\'est le cas, et "y" sinon.',
        )


def _units(part: Part) -> Iterator[Doubt]:
    measures = part.options.request.case.measures()
    for key, given in part.options.table.unites.items():
        titled = cells.of_kind(measures[key].kind, part.sheet.titled_units)
        is_bare = any(not heading.known_units for heading in part.columns.read.get(key, []))
        if is_bare and titled and unit_of(given) not in map(unit_of, titled):
            yield _UNITS.open(f"Le titre de {part.place} annonce des {listed(titled)}, et « unites » des {given}.")


def _of_each_sheet(part: Part, options: Options) -> Iterator[Doubt]:
    if part.sheet.holds_reactions and not options.table.reactions:
        yield Bar(
            "Réactions d'appui",
            f"Le tableau {part.place} semble donner des réactions d'appui, et non les efforts d'une barre. Donnez ceux-ci ; "
            "si ces efforts sont bien ceux de la section, dans ses axes, ajoutez reactions = true.",
        )
    if rows := part.findings.unloaded:
        yield _EMPTY_ROWS.open(f"{rows_named(rows)} de {part.place} : est-ce un titre, ou un cas oublié ?")
    if rows := part.findings.unlabelled:
        yield _UNLABELLED.open(
            f"{rows_named(rows)} de {part.place} : le repère que demande « lignes » y manque, et rien n'en est vérifié. "
            "Choisissez par un autre repère, ou confirmez l'exclusion par « sauf »."
        )
    if rows := part.sheet.forces_above:
        yield _ABOVE.open(
            f"{rows_named(rows)} de {part.place} : rien n'en est vérifié. Si ce sont des cas, placez-les sous l'en-tête "
            f"de la ligne {part.columns.header.number}, ou dans une autre feuille."
        )
    yield from _units(part)


def doubts(parts: Sequence[Part], options: Options) -> list[Doubt]:
    found = [*_axes(parts, options), *(doubt for part in parts for doubt in _of_each_sheet(part, options))]
    if options.preset and "caveat" in options.preset.facts:
        found.append(_PROGRAM.open(options.preset.facts["caveat"]))
    return list(dict.fromkeys(found))
