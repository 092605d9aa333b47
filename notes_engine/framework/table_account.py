"""What a study's tables of forces bring to it: their program's signs, the account of their reading, and their doubts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from notes_engine.errors import NoteError
from notes_engine.framework.context import Context
from notes_engine.framework.forces import Case, is_load
from notes_engine.framework.model import Model
from notes_engine.framework.table_reading import Content, SpareColumn, TableReading
from notes_engine.note.note import Note
from notes_engine.note.programme import Fate, Point, Topic
from notes_engine.note.tables import Column

_OTHER_SHEETS = Topic("autres-feuilles", "les efforts des autres feuilles du classeur")
_LIKELY_SIGNS = Topic("signes-logiciel", "les signes des efforts du tableau")
_MOST_REASONS = 3
_FORCES = {
    "N": "effort normal",
    "V_y": "effort tranchant selon y",
    "V_z": "effort tranchant selon z",
    "M_y": "moment d'axe y",
    "M_z": "moment d'axe z",
}
_SIGNS = {"N_positif": "un effort normal positif est une {}", "M_positif": "un moment positif {}"}


def _first_cases(study: Model) -> dict[str, Case]:
    """Of each list of cases, by its key."""
    lists = {name: study.submodels(name) for name in type(study).model_fields}
    return {name: rows[0] for name, rows in lists.items() if rows and isinstance(rows[0], Case)}


def _tables(study: Model) -> dict[str, TableReading]:
    return {name: case.table for name, case in _first_cases(study).items() if case.table}


def adopt_signs(study: Model) -> None:
    """Gives an omitted sign key the value that the preset of all the study's tables confirms."""
    for key in _SIGNS.keys() & type(study).model_fields.keys():
        for table in _tables(study).values():
            if study.peek(key) not in ("", table.signs.get(key, study.peek(key))):
                raise NoteError(
                    f"« {key} » contredit {table.program}, où {_SIGNS[key].format(table.signs[key])}. Retirez « {key} » ; "
                    "si les signes du tableau ont été changés, retirez « logiciel »."
                )
        signs = {case.table.signs.get(key, "") if case.table else "" for case in _first_cases(study).values()}
        if len(signs) == 1 and not study.peek(key):
            vars(study)[key] = signs.pop()


def _key_names(model: Model) -> set[str]:
    """Those of a study and of its tables, loads apart, spelt like the name of a column."""
    names = {name.replace("_", "").lower() for name in type(model).model_fields if not is_load(type(model), name)}
    for name in type(model).model_fields:
        names.update(*(_key_names(item) for item in model.submodels(name)[:1]))
    return names


def _account_for_column(note: Note, context: Context, study: Model, column: SpareColumn) -> None:
    what, cure = f"colonne « {column.heading} » de {column.place}", f'ignorer = ["{column.heading}"]'
    if column.content is Content.NUMBERS:
        doubt = "Ses nombres peuvent être des efforts. Affectez-la à une clé par « colonnes »"
    elif column.content is not Content.QUANTITIES:
        return
    elif column.name in _key_names(study):
        doubt = "Elle ressemble à une donnée de l'étude. Affectez-la par « colonnes » si un cas admet cette clé"
    else:
        topic = Topic(f"colonne-{column.name}", f"l'effet de la {what}")
        context.settle(topic.open(f"Aucun calcul ne la lit : affectez-la par « colonnes », ou ajoutez {cure}."))
        return
    note.out_of_scope(f"Colonne « {column.heading} »", f"La {what} n'est pas lue. {doubt}, ou ajoutez {cure}.")


def _sheet_fates(context: Context, table: TableReading) -> Iterator[Fate]:
    """Leaves a point open for the sheets of forces that no study of the note reads."""
    same = [other for study in context.studies for other in _tables(study).values() if other.path == table.path]
    read, unread = {name for other in same for name in other.sheets}, []
    for sheet in table.spare_sheets:
        yield Fate(f"Feuille « {sheet.name} »", "Lue ailleurs dans cette note" if sheet.name in read else sheet.fate)
        if sheet.is_doubtful and sheet.name not in read:
            unread.append(f"« {sheet.name} »")
    if unread:
        cure = "ajoutez-les à la liste « feuille », ou à « ignorer »"
        context.settle(
            _OTHER_SHEETS.open(f"Feuilles de {table.path.name} que rien ne lit : {', '.join(unread)} ; {cure}.")
        )


def _question_signs(context: Context, study: Model, table: TableReading) -> None:
    contrary = [
        f"{_SIGNS[key].format(sign)}, au contraire de « {key} »"
        for key, sign in table.likely_signs.items()
        if key in type(study).model_fields and study.peek(key) not in ("", sign)
    ]
    if contrary:
        where = f"{table.path.name} semble venir de {table.program}, où {', et '.join(contrary)}"
        context.settle(_LIKELY_SIGNS.open(f"{where}. Corrigez l'étude, sauf si les signes du tableau ont été changés."))


def _settle(context: Context, points: Sequence[Point]) -> None:
    """Several sheets or tables may raise the same point, each for its own rows."""
    for key, point in {point.key: point for point in points}.items():
        reasons = list(dict.fromkeys(other.reason for other in points if other.key == key))
        more = ["D'autres feuilles sont dans ce cas."] if reasons[_MOST_REASONS:] else []
        context.settle(replace(point, reason=" ".join(reasons[:_MOST_REASONS] + more)))


def _in_words(fate: str) -> str:
    """The terminal names the keys, which the user writes; the note names the forces."""
    for key, force in _FORCES.items():
        fate = fate.replace(f"Lue comme {key},", f"Lue comme {force},")
    return fate


def account(note: Note, context: Context, study: Model) -> None:
    for name, table in _tables(study).items():
        fates = [*table.fates, *_sheet_fates(context, table)]
        fates += [
            Fate("Signe", f"Dans {table.program}, {_SIGNS[key].format(sign)}")
            for key, sign in table.signs.items()
            if key in type(study).model_fields
        ]
        caption = f"Lecture de {table.place}, pour « {context.title} »"
        caption += f" ({name})" if len(_tables(study)) > 1 else ""
        note.readings[caption] = fates
        with note.assumption("Lecture des tableaux d'efforts"):
            subjects, texts = zip(*fates, strict=True)
            note.table(caption, [Column("Élément", subjects), Column("Lecture", [_in_words(text) for text in texts])])
        for column in table.spare_columns:
            _account_for_column(note, context, study, column)
        _question_signs(context, study, table)
        for bar in table.bars:
            note.out_of_scope(bar.title, bar.reason)
    _settle(context, [point for table in _tables(study).values() for point in table.open_points])
