"""The text of a PDF's pages, as the runs in which it was drawn, and the means to look for a passage in it."""

import ctypes
import re
import unicodedata
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

from notes_engine.quantities.numbers import SUPERSCRIPTS

_FOOT, _HEAD = 52, 58
"""Points from the edges of the page, within which text is a running title."""
_THICKEST_RULE = 3
_INSIGNIFICANT = re.compile(r"[^\w,−+<>≤≥≠=%‰°]|[_\u02b0-\u02ff]")


def squeezed(text: str) -> str:
    """Letters, digits, signs and relations: what neither line breaking nor typography alters."""
    return _INSIGNIFICANT.sub("", unicodedata.normalize("NFKC", text))


@dataclass(frozen=True)
class Run:
    """Lengths are in points, from the bottom left corner."""

    page: int
    text: str
    left: float
    right: float
    baseline: float
    size: float
    colour: tuple[int, ...]
    is_running: bool
    indent: float = 0
    """From the leftmost text of its page, since an office may widen the margin."""

    @property
    def is_black(self) -> bool:
        return not any(self.colour)

    def is_level_with(self, other: "Run") -> bool:
        return self.page == other.page and abs(self.baseline - other.baseline) < 4

    def is_under(self, left: float, bottom: float, right: float, top: float) -> bool:
        return bottom < self.baseline + self.size / 3 < top and min(right, self.right) - max(left, self.left) > 1.5


def _run(item: Any, number: int, height: float, textpage: Any) -> Run | None:
    """None for what a reader cannot see."""
    from pypdfium2 import raw

    length = raw.FPDFTextObj_GetText(item, textpage, None, 0)
    buffer, size, colour = (ctypes.c_ushort * length)(), ctypes.c_float(), [ctypes.c_uint() for _ in "rgba"]
    raw.FPDFTextObj_GetText(item, textpage, buffer, length)
    raw.FPDFTextObj_GetFontSize(item, size)
    raw.FPDFPageObj_GetFillColor(item, *colour)
    text = bytes(buffer)[: max(length - 2, 0)].decode("utf-16-le", "replace").strip()
    if not text or not colour[3].value or raw.FPDFTextObj_GetTextRenderMode(item) == raw.FPDF_TEXTRENDERMODE_INVISIBLE:
        return None
    matrix, (left, _, right, _) = item.get_matrix(), bounds(item)
    ink, is_running = tuple(part.value for part in colour[:3]), not _FOOT < matrix.f < height - _HEAD
    return Run(number, text, left, right, matrix.f, size.value * abs(matrix.a), ink, is_running)


def bounds(item: Any) -> tuple[float, float, float, float]:
    from pypdfium2 import raw

    left, bottom, right, top = (ctypes.c_float() for _ in range(4))
    raw.FPDFPageObj_GetBounds(item, left, bottom, right, top)
    return left.value, bottom.value, right.value, top.value


def _is_mask(item: Any) -> bool:
    """An opaque rectangle."""
    from pypdfium2 import raw

    filling, is_stroked, colour = ctypes.c_int(), ctypes.c_int(), [ctypes.c_uint() for _ in "rgba"]
    raw.FPDFPath_GetDrawMode(item, filling, is_stroked)
    raw.FPDFPageObj_GetFillColor(item, *colour)
    return bool(filling.value and colour[3].value == 255 and raw.FPDFPath_CountSegments(item) <= 5)


def _is_exponent(run: Run, base: Run) -> bool:
    return (
        bool(re.fullmatch(r"−?\d+", run.text))
        and run.size < 0.95 * base.size
        and 1 < run.baseline - base.baseline < 0.7 * base.size
        and abs(run.left - base.right) < 3
    )


def _page_runs(page: Any, number: int) -> list[Run]:
    from pypdfium2 import raw

    runs, textpage, height = list[Run](), page.get_textpage(), page.get_height()
    for item in page.get_objects([raw.FPDF_PAGEOBJ_TEXT, raw.FPDF_PAGEOBJ_PATH], max_depth=1):
        if item.type == raw.FPDF_PAGEOBJ_PATH:
            area = bounds(item)
            if area[3] - area[1] > _THICKEST_RULE and _is_mask(item):
                runs = [run for run in runs if not run.is_under(*area)]
        elif run := _run(item, number, height, textpage):
            if runs and _is_exponent(run, runs[-1]):
                raised = run.text.replace("−", "-").translate(SUPERSCRIPTS)
                runs[-1] = replace(runs[-1], text=runs[-1].text + raised, right=run.right)
            else:
                runs.append(run)
    page.close()
    margin = min((run.left for run in runs), default=0)
    return [replace(run, indent=run.left - margin) for run in runs]


def runs_of(content: bytes) -> list[Run]:
    """In the order of drawing, with each exponent joined to its base, and without what is painted over."""
    from pypdfium2 import PdfDocument

    with closing(PdfDocument(content)) as document:
        return [run for number, page in enumerate(document, 1) for run in _page_runs(page, number)]


class Passage:
    """Consecutive runs. Places in it are ranks of runs."""

    def __init__(self, runs: Sequence[Run]) -> None:
        self.runs = runs
        self.words = [squeezed(run.text) for run in runs]
        self.text = "".join(self.words)
        self._starts = [0, *accumulate(map(len, self.words))]

    def after(self, words: str, place: int) -> int | None:
        """The place that follows `words`, if whole runs spell them from `place` on."""
        if not self.text.startswith(words, self._starts[place]):
            return None
        end = self._starts[place] + len(words)
        rank = bisect_left(self._starts, end, place)
        return rank if self._starts[rank] == end else None

    def find(self, words: str, place: int = 0) -> Iterator[tuple[int, int]]:
        """Each span of whole runs that spells `words`, so that 2 is not found in 25."""
        start = self.text.find(words, self._starts[place]) if words else -1
        while start >= 0:
            rank = bisect_left(self._starts, start + 1) - 1
            if self._starts[rank] == start and (end := self.after(words, rank)) is not None:
                yield rank, end
            start = self.text.find(words, start + 1)

    def page_at(self, offset: int) -> int:
        """Of a character of `text`."""
        return self.runs[bisect_left(self._starts, offset + 1) - 1].page


def quoted(runs: Sequence[Run], most: int = 110) -> str:
    text = " ".join(" ".join(run.text for run in runs).split())
    return f"« {text if len(text) <= most else f'{text[: most // 3]}…{text[-2 * most // 3 :]}'} »"
