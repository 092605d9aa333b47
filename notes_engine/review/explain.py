"""The tree of formulas behind a value, down to the inputs."""

import re
from collections.abc import Iterator
from contextlib import suppress

from notes_engine.derivation.linear import readable
from notes_engine.errors import NoteError, suggestion
from notes_engine.review.changes import Results, amount, entries

_MOST_TREES = 4


def _matches(results: Results, name: str) -> list[Results]:
    values = entries(results)
    searches = (
        lambda value: name in (value["id"], str(value.get("line"))),
        lambda value: "line" in value and (name == value["name"] or value["id"].endswith(f"/{name}")),
        lambda value: name.lower() in (value["name"].lower(), value.get("description", "").lower()),
    )
    found = next((found for search in searches if (found := list(filter(search, values)))), [])
    ids = {value["id"] for value in found}
    found = [value for value in found if value.get("same_as") not in ids]
    if not found:
        names = {value["name"] for value in values}
        advice = suggestion(name, sorted(names))
        raise NoteError(
            f"« {name} » n'est ni un nom, ni un identifiant, ni un numéro de ligne de cette note. {advice[:300]}"
        )
    if len(found) > _MOST_TREES:
        lines = "".join(f"\n  {value['id']} = {amount(value)}" for value in found)
        raise NoteError(f"« {name} » désigne {len(found)} valeurs. Donnez l'un de ces identifiants :{lines}")
    return found


def _readable(latex: str) -> str:
    with suppress(NoteError):
        return readable(latex)
    return latex


def _rows(value: Results) -> str:
    """An array has one for each element."""
    return " ; ".join(map(readable, value["latex"].split(r" \quad ")))


def _origin(value: Results) -> str:
    if value["origin"] == "input":
        return " ; ".join(
            dict.fromkeys(filter(None, ("donnée", value.get("key"), value.get("remark"), value.get("clause"))))
        )
    remark = re.sub(r"\$([^$]+)\$", lambda maths: _readable(maths[1]), value.get("remark", ""))
    return " ; ".join(filter(None, (remark, value.get("clause"))))


def explain(results: Results, name: str) -> Iterator[str]:
    by_id = {value["id"]: value for value in entries(results)}
    for root in _matches(results, name):
        yield root["id"]
        seen, stack = set(), [(root, "", "")]
        while stack:
            value, branch, indent = stack.pop()
            value = by_id[value.get("same_as", value["id"])]
            head = f"{branch}({value.get('line', 'tableau')}) "
            if value["id"] in seen:
                yield f"{head}{value['name']} = {amount(value)}, voir plus haut"
                continue
            seen.add(value["id"])
            operands, origin = (
                [by_id[id] for id in value.get("operands", []) + value.get("text_operands", [])],
                _origin(value),
            )
            formula = _rows(value) if value.get("latex") else f"{value['name']} : {amount(value)}"
            words = f"{head}{value['description']} : {formula}" if value.get("description") else head + formula
            yield f"{words}  [{origin}]" if origin else words
            for equation in value.get("equations", []):
                yield f"{indent}│  {readable(equation)}"
            for rank, operand in enumerate(reversed(operands)):
                stack.append((operand, indent + ("├─ " if rank else "└─ "), indent + ("│  " if rank else "   ")))
