"""Ties the pages of a note to its attached values by reading them, for when they cannot be composed again.

It must read the pages of every release: a new layout is added to what it knows, and replaces nothing.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby, pairwise

from notes_engine.archive.page_tables import printed_tables, read_tables
from notes_engine.archive.page_text import Passage, Run, quoted, runs_of, squeezed
from notes_engine.archive.page_verdicts import read_checks, read_headline, read_summary
from notes_engine.archive.printed import Findings, spelt, states
from notes_engine.derivation.linear import readable
from notes_engine.quantities.numbers import DIGITS
from notes_engine.review.changes import Results, amount, entries, same_value

_GUTTER = 33
"""Points from the margin. The numbers found there tell how those that begin a line are written."""
_NUMBER_SIZE = 9


def numbered(results: Results) -> list[Results]:
    lines = (*entries(results), *results.get("conditions", []))
    return [entry for entry in lines if "line" in entry and "same_as" not in entry]


def _style(run: Run) -> tuple[float, tuple[int, ...]]:
    return round(run.size, 1), run.colour


def _marks(body: Passage) -> dict[int, int]:
    """The line that each run begins, by rank. A reference or a table may hold "(1)" too, in its own size and colour."""
    found = {rank: int(run.text[1:-1]) for rank, run in enumerate(body.runs) if re.fullmatch(r"\(\d+\)", run.text)}
    styles = [_style(body.runs[rank]) for rank in found if body.runs[rank].indent < _GUTTER]
    usual = max(
        dict.fromkeys(styles),
        key=lambda style: (style[0] == _NUMBER_SIZE, any(style[1]), styles.count(style)),
        default=None,
    )
    return {rank: line for rank, line in found.items() if _style(body.runs[rank]) == usual}


def _starts(body: Passage, marks: Mapping[int, int]) -> dict[int, list[tuple[int, int]]]:
    """By line number, the spans of the runs from its number to the next one."""
    spans: dict[int, list[tuple[int, int]]] = {}
    for start, end in pairwise([*marks, len(body.runs)]):
        spans.setdefault(marks[start], []).append((start, end))
    return spans


def _across_pages(runs: Sequence[Run]) -> list[Run]:
    """A formula goes on at the top of the next page, but is drawn after that page's headings and paragraphs."""
    kept: list[Run] = []
    for _, group in groupby(runs, lambda run: run.page):
        page = list(group)
        top = max(run.baseline for run in page)
        first = next(rank for rank, run in enumerate(page) if run.baseline > top - run.size)
        kept += page[first:] if kept else page
    return kept


def _shows(body: Passage, marks: Iterable[int], start: int, end: int, formula: str) -> bool:
    def holds(runs: Sequence[Run]) -> bool:
        # The references in the margin, which are grey, may come in the middle of a long formula.
        return any(any(Passage(kept).find(formula)) for kept in (runs, [run for run in runs if run.is_black]))

    if holds(body.runs[start + 1 : end]) or holds(_across_pages(body.runs[start + 1 : end])):
        return True
    # Set as HTML, a formula is drawn after the rest of its page.
    top = body.runs[start]
    below = [run for run in body.runs if run.page == top.page and run.baseline < top.baseline + top.size]
    later = (
        run for run in map(body.runs.__getitem__, marks) if run.page == top.page and run.baseline < top.baseline - 1
    )
    floor = max((run.baseline + run.size for run in later if run.left < top.right), default=0)
    return holds([run for run in below if run.baseline > floor])


def _read_lines(body: Passage, results: Results, digits: int, found: Findings) -> dict[str, tuple[int, Results]]:
    marks = _marks(body)
    spans, places = _starts(body, marks), {}
    for entry in sorted(numbered(results), key=lambda entry: entry["line"]):
        line, latex = entry["line"], entry.get("latex", "")
        if not (printed := spans.pop(line, [])):
            found.missing.append(f"La ligne ({line}) ne se trouve pas dans les pages.")
        for start, end in printed:
            places[entry["id"]], place = (start, entry), f"Page {body.runs[start].page}, ligne ({line})"
            if latex and not _shows(body, marks, start, end, spelt(latex)):
                shown = [run for run in body.runs[start + 1 : min(end, start + 60)] if run.is_black]
                found.wrong.append(
                    f"{place} : on lit {quoted(shown)} ; les valeurs jointes donnent « {readable(latex)} »."
                )
            elif latex and "value" in entry and not states(entry, digits):
                found.wrong.append(f"{place} : on lit « {readable(latex)} » ; la valeur jointe est {amount(entry)}.")
    stated = {entry["id"]: entry for entry in numbered(results)}
    for entry in entries(results):
        original = stated.get(entry.get("same_as"))
        if "same_as" in entry and not (original and entry["line"] == original["line"] and same_value(entry, original)):
            found.wrong.append(f"La valeur jointe « {entry['id']} » n'est pas celle de la ligne qu'elle reprend.")
    for line, printed in spans.items():
        found.wrong.append(
            f"Page {body.runs[printed[0][0]].page} : la ligne ({line}) n'est pas dans les valeurs jointes."
        )
    return places


def _read_identity(runs: Sequence[Run], body: Passage, results: Results, found: Findings) -> None:
    """What tells a page of another indice, even if none of its numbers has moved."""
    index = results["revisions"][-1]["index"] if results["revisions"] else ""
    number = results["document"]["number"]
    for run in runs:
        is_number = run.is_running and run.indent > _GUTTER and "…" not in run.text
        shown = re.fullmatch(r"(?:(.*) — )?indice (.+)", run.text) if is_number else None
        if shown and (squeezed(shown[2]) != squeezed(index) or not squeezed(number).endswith(squeezed(shown[1] or ""))):
            found.foreign.append(
                f"La page {run.page} porte « {run.text} » ; les valeurs jointes sont celles de « {number} — indice {index} »."
            )
    if not (shown := re.search(r"EmpreinteSHA256desdonnées([0-9a-f]{64})", body.text)):
        found.missing.append("L'empreinte des données ne se trouve pas dans les pages.")
    elif shown[1] != results["fingerprint"]:
        found.foreign.append(
            f"Page {body.page_at(shown.start())}, l'empreinte des données n'est pas celle des valeurs jointes."
        )


def read_pages(content: bytes, results: Results, *, digits: int = DIGITS) -> Findings:
    """`digits` is the least number of figures with which the note may print a result."""
    runs, found = runs_of(content), Findings()
    body = Passage([run for run in runs if not run.is_running])
    values = {value["id"]: value for value in results["values"]}
    read_headline(body, results, found)
    end = read_summary(body, results, values, digits, found)
    _read_identity(runs, body, results, found)
    read_checks(body, end, results, _read_lines(body, results, digits, found), found)
    read_tables(body, printed_tables(results), values, found)
    return found
