"""Reads the tables of a note's pages against the attached columns."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from notes_engine.archive.page_text import Passage, Run, quoted, squeezed
from notes_engine.archive.printed import Findings, is_rounding, number, unit_spellings
from notes_engine.review.changes import Results

_CAPTION = re.compile(r"Tableau(\d+)(suite)?")
_LONGEST_HEAD = 200
"""Runs of a caption and a header."""


@dataclass(frozen=True, eq=False)
class _Column:
    cells: Sequence[str | float | None]
    unit: str = ""

    @cached_property
    def _error(self) -> float:
        """A column has one number of decimals, which its largest cell sets."""
        return 5e-4 * max([1, *(abs(cell) for cell in self.cells if isinstance(cell, int | float))])

    def after(self, row: int, part: Passage, place: int) -> int | None:
        cell = self.cells[row]
        if isinstance(cell, str) and not cell.strip():
            return place
        if place >= len(part.runs):
            return None
        if isinstance(cell, str):
            end = part.after(squeezed(cell), place)
            # A dash or a bracket may be a run of its own, of which nothing is left once squeezed.
            if end is not None and end < len(part.runs) and not part.words[end] and cell.endswith(part.runs[end].text):
                return end + 1
            return end
        if cell is None:
            return place + 1 if part.runs[place].text == "—" else None
        found = number(part.runs[place].text)
        return place + 1 if found and not found[1] and is_rounding(found[0], cell, self._error) else None


def _ends_row(part: Passage, start: int, end: int) -> bool:
    return end > start and (end >= len(part.runs) or not part.runs[end].is_level_with(part.runs[start]))


def _row_end(layout: Sequence[_Column], row: int, part: Passage, start: int) -> int | None:
    place = start
    for column in layout:
        if (end := column.after(row, part, place)) is None:
            return None
        place = end
    return place if _ends_row(part, start, place) else None


def _layouts(
    part: Passage, place: int, numbers: Sequence[_Column], texts: Sequence[_Column]
) -> Iterator[list[_Column]]:
    """The orders of columns that the first row allows, longest first: the values do not say how texts are interleaved."""
    for columns, rest in ((texts, (numbers, texts[1:])), (numbers, (numbers[1:], texts))):
        if columns and (end := columns[0].after(0, part, place)) is not None:
            yield from ([columns[0], *others] for others in _layouts(part, end, *rest))
    yield []


def _next_row(layout: Sequence[_Column], rows: Sequence[int], part: Passage, place: int) -> tuple[int, int] | None:
    """The first of `rows` that is printed at `place`, or under the header of a new page, and where it ends."""
    starts = [place]
    turn = next((k for k in range(place, len(part.runs)) if part.runs[k].page != part.runs[place - 1].page), None)
    if turn is not None and (turn == place or part.runs[place].baseline > part.runs[place - 1].baseline):
        starts += range(turn, min(turn + _LONGEST_HEAD, len(part.runs)))
    return next(
        ((row, end) for start in starts for row in rows if (end := _row_end(layout, row, part, start)) is not None),
        None,
    )


def _read(layout: Sequence[_Column], part: Passage, start: int, omitted: int) -> tuple[int, int]:
    """How many rows agree, and where they end."""
    count, row, done, place = len(layout[0].cells), 0, 1, _row_end(layout, 0, part, start)
    if place is None:
        return 0, start
    while done < count - omitted:
        if not (found := _next_row(layout, range(row + 1, min(row + 2 + omitted, count)), part, place)):
            break
        (row, place), done = found, done + 1
    return done, place


def _goes_on(part: Passage, end: int) -> bool:
    """Whether one more row stands right under the last."""
    last = part.runs[end - 1]
    return any(
        run.page == last.page and 0 < last.baseline - run.baseline < 2 * last.size and abs(run.right - last.right) < 1
        for run in part.runs[end : end + 30]
        if (found := number(run.text)) and not found[1] and abs(run.size - last.size) < 0.1
    )


def _best(
    part: Passage, first: list[_Column], numbers: list[_Column], texts: list[_Column], rows: int, omitted: int
) -> tuple[list[_Column], int, int, int]:
    """The layout under which most rows agree, their count, and where they start and end."""
    best: tuple[list[_Column], int, int, int] = [], 0, 0, 0
    for start in range(1, min(_LONGEST_HEAD, len(part.runs))):
        place = first[0].after(0, part, start) if first else start
        if place is None or not _ends_row(part, start - 1, start):
            continue
        for others in filter(None, _layouts(part, place, numbers, texts)):
            done, end = _read(first + others, part, start, omitted)
            if done > best[1]:
                best = first + others, done, start, end
            if done == rows:
                return best
    return best


def _fault(parts: Sequence[Passage], numbers: list[_Column], texts: list[_Column]) -> str:
    legend = re.search(r"Extrait(\d+)lignes,comprises", parts[-1].text)
    omitted = int(legend[1]) if legend else 0
    rows, first = len([*numbers, *texts][0].cells) - omitted, list[_Column]()
    for part in parts:
        layout, done, start, end = _best(part, first, numbers, texts, rows, omitted)
        if not done:
            return "sa première ligne n'est pas celle des valeurs jointes"
        if done < rows:
            line = [run for run in part.runs[end : end + len(layout)] if run.page == part.runs[end].page]
            return f"sa ligne {done + 1} n'est pas celle des valeurs jointes ; on lit {quoted(line)}"
        if _goes_on(part, end):
            return "il a plus de lignes que les valeurs jointes"
        for column in layout:
            if column.unit and not unit_spellings(column.unit) & _endings(part.words[:start]):
                return f"son en-tête ne donne pas l'unité {column.unit}"
        first = layout[:1]
        numbers, texts = ([column for column in columns if column not in layout] for columns in (numbers, texts))
    return "il lui manque une colonne des valeurs jointes" if numbers or texts else ""


def _endings(words: Sequence[str]) -> set[str]:
    """A unit may be cut in a few runs."""
    return {"".join(words[rank : rank + count]) for rank in range(len(words)) for count in (1, 2, 3, 4)}


def _starts_paragraph(run: Run) -> bool:
    """A caption is centred, and smaller than the text."""
    return run.indent < 3 and run.size > 10


def printed_tables(results: Results) -> list[Results]:
    return [table for table in results["tables"] if table.get("printed", True)]


def read_tables(body: Passage, tables: Sequence[Results], values: Mapping[str, Results], findings: Findings) -> None:
    captions = [
        (rank, int(found[1]))
        for rank, words in enumerate(body.words[:-1])
        if (found := _CAPTION.fullmatch(words))
        and body.runs[rank + 1].text.startswith("—")
        and not _starts_paragraph(body.runs[rank])
    ]
    parts: dict[int, list[Passage]] = {}
    for (start, rank), (end, _) in zip(captions, [*captions[1:], (len(body.runs), 0)], strict=False):
        parts.setdefault(rank, []).append(Passage(body.runs[start:end]))
    for rank, table in enumerate(tables, 1):
        if not (printed := parts.pop(rank, [])):
            findings.missing.append(f"Le tableau {rank} ne se trouve pas dans les pages.")
            continue
        numbers = [_Column(values[id]["value"], values[id]["unit"]) for id in table["values"]]
        if fault := _fault(printed, numbers, [_Column(cells) for cells in table["texts"].values()]):
            findings.wrong.append(f"Page {printed[0].runs[0].page}, tableau {rank} : {fault}.")
    for rank, printed in parts.items():
        findings.wrong.append(f"Page {printed[0].runs[0].page} : le tableau {rank} n'est pas dans les valeurs jointes.")
