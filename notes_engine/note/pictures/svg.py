"""An SVG file, with what WeasyPrint or a browser would print wrongly put right."""

import base64
import re
import textwrap
from urllib.parse import unquote_to_bytes
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from notes_engine.errors import NoteError
from notes_engine.note.blocks import SVG, Picture
from notes_engine.note.pictures import notices, rasters

_NAMESPACE = "{http://www.w3.org/2000/svg}"
_LETTER_WIDTH = 0.52
"""Of an average letter, in ems."""


def _kind(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _styled(name: str, *elements: Element) -> str:
    """A property, from the first of `elements` that sets it."""
    for element in elements:
        if found := re.search(rf"(?:^|;)\s*{name}\s*:\s*([^;]+)", element.get("style", "")):
            return found[1].strip()
        if name in element.attrib:
            return element.attrib[name]
    return ""


def _number(text: str, default: float = 0) -> float:
    found = re.match(r"\s*-?\d*\.?\d+(?:e-?\d+)?", text)
    return float(found[0]) if found else default


def _leading(size: float, *elements: Element) -> float:
    given = _styled("line-height", *elements)
    if given.endswith("px"):
        return _number(given)
    return size * _number(given, 1.25) / (100 if given.endswith("%") else 1)


def _unflow(name: str, flow: Element) -> None:
    """Inkscape before 1.0 wrote a text in a frame as a draft of SVG that nothing else reads: the frame prints in black."""
    paragraphs = [item for item in flow.iter() if _kind(item) == "flowPara"]
    words = " ".join(" ".join("".join(item.itertext()) for item in paragraphs).split())
    frame = next((item for item in flow.iter() if _kind(item) == "rect"), None)
    flow.tag, flow.text, flow[:] = f"{_NAMESPACE}g", None, []
    if not words:
        return
    cure = "dans Inkscape, choisissez Texte, Convertir en texte"
    if frame is None:
        raise NoteError(f"« {name} » contient un texte encadré (« {words[:40]} ») qui ne s'imprime pas : {cure}.")
    left, top, width = (_number(frame.get(key, "")) for key in ("x", "y", "width"))
    for paragraph in paragraphs:
        size = _number(_styled("font-size", paragraph, flow)) or 12
        leading, anchor = _leading(size, paragraph, flow), _styled("text-anchor", paragraph, flow)
        x = left + width * {"middle": 0.5, "end": 1}.get(anchor, 0)
        room = max(1, int(width / size / _LETTER_WIDTH))
        for line in textwrap.wrap("".join(paragraph.itertext()), room, break_long_words=False) or [""]:
            place = {"x": f"{x:g}", "y": f"{top + leading / 2 + 0.3 * size:g}", "font-size": f"{size:g}"}
            kept = {key: value for key, value in paragraph.attrib.items() if key != "id"}
            if "transform" in frame.attrib:
                kept["transform"] = frame.attrib["transform"]
            ElementTree.SubElement(flow, f"{_NAMESPACE}text", kept | place).text = line
            top += leading
    notices.warn(
        name,
        f"contient un texte encadré (« {words[:40]} »), imprimé en texte simple : vérifiez ses retours à la ligne, ou, {cure}.",
    )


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


def read(name: str, content: bytes, *, may_link: bool = False) -> Picture:
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, ValueError, LookupError):
        raise notices.unreadable(name) from None
    if _kind(root) != "svg":
        raise notices.unreadable(name)
    is_changed = False
    for element in list(root.iter()):
        for key, target in list(element.attrib.items()):
            if not key.endswith("href") or _kind(element) == "a":
                continue
            if _kind(element) == "image" and target.startswith("data:"):
                element.set(key, _embedded(name, element, target))
                is_changed = True
            elif not may_link and not re.match("#|data:", target):
                raise NoteError(f"« {name} » renvoie à un autre fichier ou au réseau : incorporez-y ses images.")
        if _kind(element) == "flowRoot":
            _unflow(name, element)
            is_changed = True
    return Picture(ElementTree.tostring(root, encoding="utf-8") if is_changed else content, SVG)
