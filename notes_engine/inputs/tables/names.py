"""Names each row by what tells it from the others: its sheet, its member, its station and its case."""

from collections import Counter
from collections.abc import Sequence
from functools import cache

from pydantic import TypeAdapter, ValidationError

from notes_engine.framework.forces import Case
from notes_engine.inputs.tables import vocabulary
from notes_engine.inputs.tables.headings import cell_at, letters_of, text_of
from notes_engine.inputs.tables.part import Part
from notes_engine.inputs.tables.rows import Line
from notes_engine.inputs.tables.vocabulary import Role
from notes_engine.note.prose import capitalised

_LONGEST = 100
_PLACES = Role.MEMBER, Role.NODE, Role.STATION


@cache
def _name_check(case: type[Case]) -> TypeAdapter[str]:
    return TypeAdapter(case.model_fields["nom"].rebuild_annotation())


def _check_action(part: Part, line: Line, name: str) -> None:
    """The name of an action may be one of a list, as it is in the note file."""
    if not name:
        cure = "donnez-le à chaque ligne"
        part.findings.refuse(line.number, f"cette ligne n'a pas de nom d'action : {cure}.", part.naming)
        return
    try:
        _name_check(part.options.request.case).validate_python(name)
    except ValidationError as refusal:
        part.findings.refuse(line.number, refusal.errors()[0]["msg"].removeprefix("Value error, "), part.naming)


def _own(part: Part, line: Line) -> str:
    """An action's name is never taken from the row above."""
    name = text_of(cell_at(line.cells, part.naming.place)) if part.naming else ""
    if not name and line.is_extreme:
        name = text_of(line.cells[0])
    if not name and not part.options.request.case.names_repeat:
        name = line.labels.get(Role.CASE, "")
    if vocabulary.TOTAL.fullmatch(letters_of(name or text_of(line.cells[0]))) and not line.is_extreme:
        name = name or text_of(line.cells[0])
        cure = f"écartez cette ligne par {part.exclusion(line.number)}, ou renommez-la"
        part.findings.refuse(line.number, f"« {name} » n'est pas un cas : {cure}.", part.naming)
    elif part.options.request.case.names_repeat:
        _check_action(part, line, name[:_LONGEST])
    return name[:_LONGEST]


def _located(part: Part, line: Line, role: Role) -> str:
    """Empty if the row's own name already says it."""
    text = line.labels.get(role, "")
    if not text or (part.naming and role in part.columns.labels.get(part.naming, ())):
        return ""
    if role is Role.STATION:
        units = (heading.units for heading, roles in part.columns.labels.items() if Role.STATION in roles)
        return f"x = {text} {''.join(next(units)[:1])}".rstrip()
    return {Role.MEMBER: f"barre {text}", Role.NODE: f"nœud {text}"}.get(role, text)


def _is_unique(names: Sequence[str]) -> bool:
    return all(names) and len(set(names)) == len(names)


def _first_labels(part: Part) -> list[str]:
    """An office's own table with no column of cases is named by its first column, even one headed « Barre »."""
    columns, first = part.columns, part.columns.header.headings[0]
    is_model = part.findings.leaves_cases or (columns.has(Role.MEMBER) and columns.has(Role.STATION))
    is_export = is_model or part.options.preset or part.sheet.grid.is_spaced
    if is_export or columns.name or first not in columns.labels or [first] in columns.read.values():
        return [""]
    return [text_of(line.cells[0])[:_LONGEST] for line in part.lines]


def names(parts: Sequence[Part]) -> list[str]:
    rows = [(part, line) for part in parts for line in part.lines]
    own = [_own(part, line) for part, line in rows]
    if parts[0].options.request.case.names_repeat:
        return own
    if len(parts) == 1 and all(first := _first_labels(parts[0])):
        if _is_unique(first):
            return first
        if not any(map(parts[0].columns.has, _PLACES)):
            own = first
    pieces = [[part.sheet.grid.name if len(parts) > 1 else "" for part, _ in rows]]
    members = [_located(part, line, Role.MEMBER) for part, line in rows]
    is_model = len(set(members)) > 1 or (
        any(members) and (not _is_unique(own) or any(p.findings.leaves_cases for p in parts))
    )
    if is_model or not _is_unique(own):
        pieces += [[_located(part, line, role) for part, line in rows] for role in _PLACES]
    pieces += [own, [line.labels.get(Role.STEP, "") for _, line in rows]]
    joined = [", ".join(filter(None, texts)) for texts in zip(*pieces, strict=True)]
    joined = [
        name if name in (mine, "") or name.startswith("x = ") else capitalised(name)
        for name, mine in zip(joined, own, strict=True)
    ]
    counts = Counter(joined)
    return [
        name if name and counts[name] == 1 else f"{name} (ligne {line.number})" if name else f"Ligne {line.number}"
        for name, (_, line) in zip(joined, rows, strict=True)
    ]
