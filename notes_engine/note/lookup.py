"""A value of a note, taken by its name or its id."""

from notes_engine.derivation.values import Datum, Value
from notes_engine.errors import NoteError, suggestion
from notes_engine.note.note import Note
from notes_engine.note.outline import outline
from notes_engine.quantities.display import quantity_text
from notes_engine.quantities.registry import Quantity


def _id(value: Value) -> str:
    """Outside any section an id is a bare name, which may also be that of another value."""
    return value.id if "/" in value.id else f"/{value.id}"


def _listed(value: Value) -> str:
    amount = f"{len(value.magnitude)} valeurs" if getattr(value.magnitude, "ndim", 0) else quantity_text(value.quantity)
    return f"\n  {_id(value)} : {amount}" + (f" ({value.description})" if value.description else "")


def value_of(note: Note, name: str) -> Quantity:
    """The value of that name, id or end of an id. A line that uses it links to its own."""
    if not isinstance(note, Note) or not isinstance(name, str):
        raise NoteError('value_of() attend la note, puis un nom entre guillemets : value_of(note, "M_pl_Rd").')
    content = outline(note)
    values = content.values
    found = [value for value in values if _id(value) == name]
    found = found or [value for value in values if value.name == name or _id(value).endswith(f"/{name}")]
    if not found:
        advice = suggestion(name, sorted({value.id if "/" in name else value.name for value in values}))
        raise NoteError(f"« {name} » n'est ni un nom ni un identifiant de cette note. {advice[:300]}")
    if len({content.numbers.get(value, value) for value in found}) > 1:  # Those of one line are one statement.
        choices = "".join(map(_listed, found))
        raise NoteError(f"« {name} » désigne {len(found)} valeurs. Donnez l'un de ces identifiants :{choices}")
    value = found[0]
    if value not in content.numbers:  # A column has no line to link to: it is stated again, and cites its table.
        tables = *content.tables, *content.merged_tables
        table = next(table for table in tables if any(column.value is value for column in table.columns))
        column = Quantity(value.magnitude.copy(), value.unit)
        column.datum = Datum(value.name, value.description, f"Tableau « {table.caption} »")
        return column
    handle = note.ledger.handle(value)
    if hasattr(handle, "__dict__"):  # For another note, which has no line to link to.
        handle.datum = Datum(value.name, value.description, f"Note {note.identity.number or note.identity.title}")
    return handle
