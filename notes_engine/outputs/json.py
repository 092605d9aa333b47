"""Every value and check of a note, at full precision."""

import json
from dataclasses import asdict
from typing import Any

import numpy as np

from notes_engine.derivation.numbered import Line
from notes_engine.derivation.values import Value
from notes_engine.note.blocks import Check, Table
from notes_engine.note.note import Note
from notes_engine.note.outline import Outline, outline
from notes_engine.note.programme import Point
from notes_engine.quantities.display import unit_name

FORMAT = 1


def _line(line: Line, outline: Outline) -> dict[str, Any]:
    used = dict.fromkeys(reference.value for reference in line.references)
    extras: dict[str, Any] = {
        "text_operands": [value.id for value in used if value.is_text],
        "equations": line.equations,
    }
    if original := outline.repeats.get(line):
        extras["same_as"] = original.id
    return {
        "line": int(outline.numbers[line]),
        "latex": line.latex,
        "operands": [value.id for value in used if not value.is_text],
        "clause": str(line.clause or ""),
        "remark": line.remark,
    } | {name: items for name, items in extras.items() if items}


def _value(value: Value, line: Line | None, outline: Outline) -> dict[str, Any]:
    size = value.magnitude
    if not value.is_text:
        size = [None if x != x else x for x in size.tolist()] if isinstance(size, np.ndarray) else float(size)
    entry = {
        "id": value.id,
        "name": value.name,
        "value": size,
        "unit": unit_name(value.unit),
        "description": value.description,
        "origin": value.origin,
        "key": value.key,
        **(_line(line, outline) if line else {}),
    }
    return {name: item for name, item in entry.items() if name in ("value", "unit") or item}


def _check(check: Check) -> dict[str, Any]:
    return {
        "id": check.id,
        "title": check.title,
        "ratio": check.ratio,
        "working_ratio": check.working_ratio,
        "load_factor": check.load_factor,
        "ok": check.ok,
        "verdict": check.verdict,
        "demand": check.demand and check.demand.id,
        "resistance": check.resistance and check.resistance.id,
        "clause": str(check.clause or ""),
        "case": check.case,
        "reason": check.reason,
    }


def _table(table: Table) -> dict[str, Any]:
    values = [column.value.id for column in table.columns if column.value]
    return {"id": table.id, "caption": table.caption, "texts": table.texts, "values": values}


def _point(point: Point) -> dict[str, Any]:
    return {
        "study": point.study,
        "key": point.key,
        "subject": point.subject,
        "status": point.status,
        "reason": point.reason,
        "checks": point.checks,
    }


def render(outline: Outline) -> str:
    lines = {line.value: line for line in outline.stated}
    content = {
        "format": FORMAT,
        "engine": outline.version,
        "fingerprint": outline.fingerprint,
        "document": asdict(outline.identity),
        "revisions": [asdict(revision) | {"date": revision.date.isoformat()} for revision in outline.revisions],
        "inputs": outline.inputs,
        "values": [_value(value, lines.get(value), outline) for value in outline.values],
        "texts": [_value(value, lines[value], outline) for value in outline.texts],
        "conditions": [{"id": line.id, **_line(line, outline)} for line in outline.stated if not line.value],
        "checks": [_check(check) for check in outline.all_checks],
        "tables": [*map(_table, outline.tables), *(_table(t) | {"printed": False} for t in outline.merged_tables)],
        "not_checked": outline.exclusions,
        "open_points": [asdict(point) for point in outline.open_points],
        "programme": [_point(point) for point in outline.points],
        "assumed": [asdict(remark) for remark in outline.assumed],
        "unused": [asdict(remark) for remark in outline.unused],
    }
    return json.dumps(content, ensure_ascii=False, indent=1, allow_nan=False) + "\n"


def results(note: Note) -> dict[str, Any]:
    """As they would be read back from its file."""
    return json.loads(render(outline(note)))
