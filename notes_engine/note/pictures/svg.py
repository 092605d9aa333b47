"""An SVG file, with what WeasyPrint or a browser would print wrongly put right."""

import base64
import math
import re
from urllib.parse import unquote_to_bytes
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from notes_engine.errors import NoteError
from notes_engine.note.blocks import SVG, Picture
from notes_engine.note.pictures import notices, rasters, svg_styles, svg_texts
from notes_engine.note.pictures.svg_styles import Lineage, kind, lineages, pixels, restyle, styled

_NAMESPACE = "http://www.w3.org/2000/svg"
_SHAPES = "path", "line", "polyline", "polygon", "rect", "circle", "ellipse"
_NUMBER = re.compile(r"[+-]?\d*\.?\d+(?:[eE][+-]?\d+)?")


def decoded_address(address: str) -> bytes:
    """The content of a `data:` address; nothing if it is damaged."""
    head, _, data = address.partition(",")
    content = unquote_to_bytes(data)
    try:
        return base64.b64decode(content + b"==") if head.endswith(";base64") else content
    except ValueError:
        return b""


def _embedded(name: str, image: Element, address: str) -> str:
    content = decoded_address(address)
    if address.startswith("data:image/svg"):
        picture = read(name, content)
    elif rasters.is_raster(content):
        picture = rasters.read(name, content, may_reduce="width" in image.attrib and "height" in image.attrib)
    else:
        raise NoteError(f"« {name} » contient une image illisible : incorporez-la en PNG ou en JPEG.")
    return f"data:{picture.media_type};base64,{base64.b64encode(picture.content).decode()}"


def _numbers(text: str) -> list[float]:
    return [float(found) for found in _NUMBER.findall(text)]


def _frame(name: str, root: Element) -> None:
    """Without a viewBox, percentages would be those of the figure once reduced."""
    sides = [root.get(side, "%") for side in ("width", "height")]
    if "viewBox" not in root.attrib:
        if "%" not in "".join(sides) and all(map(pixels, sides)):
            root.set("viewBox", "0 0 {:.10g} {:.10g}".format(*map(pixels, sides)))
        else:
            notices.warn(name, "ne donne ni sa taille ni son cadre (viewBox), et peut être coupé : exportez-le en PDF.")
    box = _numbers(root.get("viewBox", ""))
    if len(box) == 4 and max(abs(box[0]) + box[2], abs(box[1]) + box[3]) >= 2**31:
        raise NoteError(
            f"« {name} » a des coordonnées trop grandes pour un PDF/A : ramenez le dessin près de l'origine, ou "
            "exportez-le en PDF."
        )


def _scale(lineage: Lineage) -> float:
    """Pixels of the picture in one unit of this element."""
    root, scale = lineage[-1], 1.0
    if len(box := _numbers(root.get("viewBox", ""))) == 4 and min(box[2:]) > 0:
        width = root.get("width", "%")
        scale = (rasters.FRAME[0] * 96 if "%" in width else pixels(width)) / box[2]
    for element in lineage:
        for step, text in re.findall(r"(matrix|scale)\s*\(([^)]*)", styled("transform", element)):
            terms = _numbers(text) or [1]
            is_matrix = step == "matrix" and len(terms) == 6
            scale *= math.sqrt(abs(terms[0] * terms[3] - terms[1] * terms[2] if is_matrix else terms[0] * terms[-1]))
    return scale or 1


def _scale_stroke(lineage: Lineage) -> None:
    """Its width is in pixels of the picture: in a drawing in metres, a line would be a metre thick."""
    element, scale = lineage[0], _scale(lineage)
    restyle(element, "vector-effect", "none")
    restyle(element, "stroke-width", f"{pixels(styled('stroke-width', *lineage) or '1') / scale:.6g}")
    if dashes := _numbers(styled("stroke-dasharray", *lineage)):
        restyle(element, "stroke-dasharray", " ".join(f"{dash / scale:.6g}" for dash in dashes))


def _choose(switch: Element) -> None:
    """WeasyPrint would draw all the alternatives. One in HTML stays, for a browser."""
    kept = []
    for child in switch:
        languages = re.findall(r"(?:^|,)\s*(\w+)", child.get("systemLanguage", "fr"))
        is_possible = "fr" in languages and child.get("requiredExtensions", "xhtml").endswith("xhtml")
        if is_possible and kind(child) not in ("title", "desc", "metadata"):
            child.attrib.pop("systemLanguage", None)
            kept.append(child)
            if kind(child) != "foreignObject":
                break
    switch[:] = kept


def _repair(name: str, lineage: Lineage) -> None:
    element = lineage[0]
    if kind(element) in _SHAPES and styled("vector-effect", element) == "non-scaling-stroke":
        _scale_stroke(lineage)
    if kind(element) == "switch":
        _choose(element)
    elif kind(element) == "flowRoot":
        svg_texts.unflow(name, element)
    elif kind(element) == "text":
        svg_texts.repair(*lineage)
    elif kind(element) == "filter" and len(element) > 1:  # The offset of a shadow would move the shape itself.
        for offset in element.iterfind("{*}feOffset"):
            offset.attrib.update(dx="0", dy="0")


def _embed_all(name: str, root: Element, *, may_link: bool) -> None:
    for element in root.iter():
        for key, target in list(element.attrib.items()):
            if not key.endswith("href") or kind(element) == "a":
                continue
            if kind(element) == "image" and target.startswith("data:"):
                element.set(key, _embedded(name, element, target))
            elif not may_link and not re.match("#|data:", target):
                raise NoteError(f"« {name} » renvoie à un autre fichier ou au réseau : incorporez-y ses images.")


def read(name: str, content: bytes, *, may_link: bool = False) -> Picture:
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, ValueError, LookupError):
        raise notices.unreadable(name) from None
    if kind(root) != "svg":
        raise notices.unreadable(name)
    if any("@import" in (sheet.text or "") for sheet in root.iterfind(".//{*}style")):
        notices.warn(name, "importe une feuille de style, qui n'est pas lue : contrôlez son aspect dans la note.")
    _frame(name, root)
    svg_styles.inline(root)
    for lineage in lineages(root):
        _repair(name, lineage)
    _embed_all(name, root, may_link=may_link)
    svg_texts.warn_of_flaws(name, root)
    for element in root.iter():  # A browser shows nothing unless the namespace is declared, which a file may omit.
        element.tag = element.tag.removeprefix(f"{{{_NAMESPACE}}}")
    root.set("xmlns", _NAMESPACE)
    return Picture(ElementTree.tostring(root, encoding="utf-8"), SVG)
