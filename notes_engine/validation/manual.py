"""The validation manual: a note whose checks are the agreement of each published example."""

from collections.abc import Callable
from itertools import groupby

from notes_engine.note.note import Note
from notes_engine.note.tables import MOST_ROWS, Column
from notes_engine.quantities.display import unit_text
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import Unit
from notes_engine.validation.cases import PUBLISHED, Comparison, cases

_PURPOSE = """Ce dossier recalcule, avec la version du logiciel indiquée en couverture, les exemples publiés de chaque type d'étude.

Chaque ligne donne la valeur **publiée**, la valeur de **référence**, la valeur **calculée** et l'écart entre ces deux
dernières. La référence est un recalcul indépendant du logiciel, à pleine précision ; elle remplace la valeur publiée
quand celle-ci est erronée, et une remarque en donne alors la raison.

L'écart admis est de 0,1 %, ou d'une unité du dernier chiffre de la référence. Une tolérance plus large est écrite
à côté de l'écart, avec sa raison."""


def _french(number: str) -> str:
    return number.replace(".", ",").replace("-", "−")


def _decimals(row: Comparison, size: float) -> str:
    places = len(row.reference.partition(".")[2]) + ("." in row.reference or abs(row.gap) > 1e-9)
    return _french(f"{size:z.{places}f}")


def _gap(row: Comparison) -> str:
    gap = _decimals(row, row.gap)
    return f"{gap} (±{significant(row.tolerance).text})" if row.is_widened else gap


def _tabulate(note: Note, title: str, rows: list[Comparison]) -> None:
    remarks = list(dict.fromkeys(row.remark for row in rows if row.remark))
    columns = {
        "Grandeur": [row.label for row in rows],
        "Unité": [unit_text(Unit(row.unit)) for row in rows],
        "Publiée": [_french(row.printed) for row in rows],
        "Référence": [_french(row.reference) for row in rows],
        "Calculée": [_decimals(row, row.ours) for row in rows],
        "Écart": [_gap(row) for row in rows],
        "Accord": ["oui" if row.agrees else "NON" for row in rows],
        "Remarque": [str(remarks.index(row.remark) + 1) if row.remark else "" for row in rows],
    }
    for start in range(0, len(rows), MOST_ROWS):
        note.table(
            f"{title} (suite)" if start else title,
            [Column(name, cells[start : start + MOST_ROWS]) for name, cells in columns.items()],
        )
    if remarks:
        note.text("\n".join(f"{rank}. {remark}" for rank, remark in enumerate(remarks, 1)))


def manual(progress: Callable[[str], None]) -> Note:
    note = Note("Dossier de validation de notes-engine", units="ponts", purpose=_PURPOSE)
    note.files = {path: path.read_bytes() for path in PUBLISHED}
    for source, group in groupby(cases(), key=lambda case: case.source):
        with note.section(source):
            for case in group:
                progress(f"Validation : {case.title}")
                rows = case.comparisons()
                with note.section(case.title):
                    _tabulate(note, case.title, rows)
                    worst = max(abs(row.gap) / row.tolerance for row in rows)
                    ratio = note.solved(
                        "r", worst, "Plus grand rapport d'un écart à sa tolérance", source=f"Sur {len(rows)} valeurs"
                    )
                    note.check(case.title, ratio)
    note.not_checked(
        "la conformité des publications aux normes, dont les textes n'ont pas été consultés",
        "les cas que ces exemples ne parcourent pas, couverts par les tests du logiciel",
    )
    return note
