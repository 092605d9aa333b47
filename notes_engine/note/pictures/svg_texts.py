"""The texts of an SVG file that WeasyPrint would lose or change: put right, or else named."""

import copy
import re
import textwrap
from xml.etree.ElementTree import Element, SubElement

from notes_engine.errors import NoteError
from notes_engine.note.pictures import notices
from notes_engine.note.pictures.svg_styles import Lineage, kind, lineages, number, pixels, restyle, styled

_LETTER_WIDTH = 0.52
"""Of an average letter, in ems."""
_SHIFTS = {"sub": "-20%", "super": "40%"}


def _words(element: Element) -> str:
    return " ".join("".join(element.itertext()).split())


def _leading(size: float, *elements: Element) -> float:
    given = styled("line-height", *elements)
    if given.endswith("px"):
        return number(given)
    return size * number(given, 1.25) / (100 if given.endswith("%") else 1)


def unflow(name: str, flow: Element) -> None:
    """Inkscape before 1.0 wrote a text in a frame as a draft of SVG that nothing else reads: the frame prints in black."""
    paragraphs = [item for item in flow.iter() if kind(item) == "flowPara"]
    words = " ".join(map(_words, paragraphs)).strip()
    frame = next((item for item in flow.iter() if kind(item) == "rect"), None)
    flow.tag, flow.text, flow[:] = "g", None, []
    if not words:
        return
    cure = "dans Inkscape, choisissez Texte, Convertir en texte"
    if frame is None:
        raise NoteError(f"« {name} » contient un texte encadré (« {words[:40]} ») qui ne s'imprime pas : {cure}.")
    left, top, width = (number(frame.get(key, "")) for key in ("x", "y", "width"))
    for paragraph in paragraphs:
        size = number(styled("font-size", paragraph, flow)) or 12
        leading, anchor = _leading(size, paragraph, flow), styled("text-anchor", paragraph, flow)
        x = left + width * {"middle": 0.5, "end": 1}.get(anchor, 0)
        room = max(1, int(width / size / _LETTER_WIDTH))
        for line in textwrap.wrap("".join(paragraph.itertext()), room, break_long_words=False) or [""]:
            place = {"x": f"{x:g}", "y": f"{top + leading / 2 + 0.3 * size:g}", "font-size": f"{size:g}"}
            kept = {key: value for key, value in paragraph.attrib.items() if key != "id"}
            if "transform" in frame.attrib:
                kept["transform"] = frame.attrib["transform"]
            SubElement(flow, "text", kept | place).text = line
            top += leading
    notices.warn(
        name,
        f"contient un texte encadré (« {words[:40]} »), imprimé en texte simple : vérifiez ses retours à la ligne, ou, {cure}.",
    )


def _font_size(lineage: Lineage) -> float:
    size = 16.0
    for element in reversed(lineage):
        size = pixels(styled("font-size", element), size) or size
    return size


def _shift(span: Element, *parents: Element) -> None:
    """An exponent would stay on the line, and 10³ read as 103."""
    given = styled("baseline-shift", span)
    if not (rise := pixels(_SHIFTS.get(given, given), _font_size(parents))):
        return
    first, *others = span.get("dy", "").replace(",", " ").split() or ["0"]
    span.set("dy", " ".join([f"{pixels(first, _font_size((span, *parents))) - rise:g}", *others]))
    restyle(span, "baseline-shift", "baseline")
    back = Element("tspan", dy=f"{rise:g}")
    back.text, back.tail, span.tail = "\u200b", span.tail, None  # A browser moves only characters.
    parents[0].insert(list(parents[0]).index(span) + 1, back)


def _has_halo(lineage: Lineage) -> bool:
    is_under = re.match(r"(markers\s+)?stroke", styled("paint-order", *lineage))
    return bool(is_under) and styled("stroke", *lineage) not in ("", "none")


def repair(text: Element, *parents: Element) -> None:
    spans = [lineage + parents for lineage in lineages(text)]
    for span, *others in spans:
        # Two lines would be joined with no space, and "12", "50" read as 1250.
        span.text, span.tail = (part and re.sub(r"(?<=\S)\n+(?=\S)", " ", part) for part in (span.text, span.tail))
        if kind(span) == "tspan":
            _shift(span, *others)
    if any(map(_has_halo, spans)):  # It would cover the letters: they are drawn again over it.
        over = copy.deepcopy(text)
        for span in over.iter():
            span.attrib.pop("id", None)
            restyle(span, "stroke", "none")
        parents[0].insert(list(parents[0]).index(text) + 1, over)


def _has_stand_in(foreign: Element, parent: Element) -> bool:
    """draw.io follows each text in HTML with a picture of it, or with a plain text that it may have cut short."""
    if kind(parent) != "switch":
        return False
    last = parent[-1]
    is_whole = last is not foreign and _words(last).replace(" ", "") == _words(foreign).replace(" ", "")
    has_exponent = foreign.find(".//{*}sup") is not None
    return kind(last) == "image" or (is_whole and not has_exponent)


def _flaw(lineage: Lineage) -> str:
    element = lineage[0]
    if kind(element) == "foreignObject" and not _has_stand_in(*lineage[:2]):
        return "un texte en HTML, qui s'imprime incomplet ou pas du tout"
    if kind(element) == "textPath":
        return "un texte qui suit un chemin, et ne s'imprime pas à sa place"
    if kind(element) == "text" and styled("writing-mode", *lineage).startswith(("tb", "vertical")):
        return "un texte vertical, qui s'imprime à l'horizontale"
    if kind(element) in ("text", "tspan"):
        lines = styled("text-decoration", *lineage) + styled("text-decoration-line", *lineage)
        if "line-through" in lines or "overline" in lines:
            return "un texte barré ou surligné, qui s'imprime sans son trait"
    return ""


def warn_of_flaws(name: str, root: Element) -> None:
    found: dict[str, str] = {}
    for lineage in lineages(root):
        if (flaw := _flaw(lineage)) and (words := _words(lineage[0])):
            found.setdefault(flaw, words)
    for flaw, words in found.items():
        notices.warn(name, f"contient {flaw} (« {words[:40]} ») : exportez ce dessin en PDF, et donnez ce PDF.")
