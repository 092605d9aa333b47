"""Copies the objects of a user's PDF that hold no drawing operators, within the limits of PDF/A-2 (ISO 19005-2, 6.1)."""

import re
import zlib
from collections.abc import Collection
from typing import Any

from pypdf import generic

from notes_engine.note.pictures.rasters import bare_jpeg
from notes_engine.note.vectors import Indirect, Node

UNKNOWN = "il emploie une construction du PDF que le logiciel ne contrôle pas"
NOT_RGB = "il a des couleurs CMJN ou des tons directs"
INTENTS = "/RelativeColorimetric", "/AbsoluteColorimetric", "/Perceptual", "/Saturation"

_FILTERS = "/FlateDecode", "/DCTDecode", "/CCITTFaxDecode", "/ASCII85Decode", "/ASCIIHexDecode", "/RunLengthDecode"
_ENCODING = "/Length", "/Filter", "/DecodeParms", "/DL", "/Metadata"


class Doubt(Exception):
    """The page might not be valid PDF/A. It says why, in French."""


def require(condition: object, reason: str = UNKNOWN) -> None:
    if not condition:
        raise Doubt(reason)


def entry(holder: Any, key: str, default: Any = None) -> Any:
    """pypdf's own `get` follows no reference."""
    return holder[key] if key in holder else default  # noqa: SIM401


def name(text: str) -> str:
    """Without its slash."""
    require(re.fullmatch(r"/[ -~]{1,127}", text))
    return re.sub(r"[^\w.+,*-]", lambda sign: f"#{ord(sign[0]):02X}", text[1:])


def string(item: Any) -> bytes:
    return item.original_bytes if isinstance(item, generic.TextStringObject) else bytes(item)


def token(item: Any) -> bytes:
    if isinstance(item, float):
        require(abs(item) < 2**31)
        return (b"%.10f" % item).rstrip(b"0").rstrip(b".")
    if isinstance(item, int):
        require(abs(item) < 2**31)
        return b"%d" % item
    if isinstance(item, generic.NameObject):
        return b"/" + name(item).encode()
    if isinstance(item, str | bytes):
        require(len(content := string(item)) < 32768)
        return b"<%b>" % content.hex().encode()
    if isinstance(item, list):
        return b"[%b]" % b" ".join(map(token, item))
    if isinstance(item, generic.BooleanObject):
        return b"true" if item.value else b"false"
    require(isinstance(item, generic.NullObject))
    return b"null"


def deflated(entries: dict[str, Node], data: bytes) -> Indirect:
    return Indirect(entries | {"Filter": b"/FlateDecode"}, zlib.compress(data))


def entries_of(item: Any, keys: Collection[str]) -> dict[str, Node]:
    return {name(key): copied(item[key]) for key in item if key in keys}


def stream(item: Any, entries: dict[str, Node]) -> Indirect:
    """Left encoded, since pypdf decodes some images wrongly, unless it is by LZW, which PDF/A forbids."""
    filters = entry(item, "/Filter", [])
    filters = list(filters) if isinstance(filters, list) else [filters]
    require("/F" not in item)
    if filters in ([], ["/LZWDecode"]):
        return deflated(entries, item.get_data())
    require(all(kind in _FILTERS for kind in filters), "il contient une image d'un codage rare")
    data = generic.StreamObject.get_data(item)
    if filters == ["/DCTDecode"]:
        data = bare_jpeg(data) or data
    return Indirect(entries | entries_of(item, ["/Filter", "/DecodeParms"]), data)


def copied(item: Any) -> Node:
    item = item.get_object()
    if isinstance(item, list):
        return [copied(part) for part in item]
    if not isinstance(item, dict):
        return token(item)
    entries = entries_of(item, [key for key in item if key not in _ENCODING])
    return stream(item, entries) if isinstance(item, generic.StreamObject) else entries


def colour_space(space: Any) -> Node:
    """The note's output intent is sRGB, which allows no device CMYK (6.2.4)."""
    space = space.get_object()
    family, *details = [part.get_object() for part in space] if isinstance(space, list) else [space]
    if family == "/ICCBased":
        profile, colours = details[0].get_data(), {1: b"GRAY", 3: b"RGB "}.get(details[0]["/N"])
        require(profile[16:20] == colours, NOT_RGB)
        require(profile[8] < 5 and profile[12:16] in (b"mntr", b"prtr", b"scnr", b"spac"))
        return [b"/ICCBased", deflated(entries_of(details[0], ["/N", "/Range"]), profile)]
    if family in ("/Indexed", "/Pattern") and details:
        return [token(family), colour_space(details[0]), *map(copied, details[1:])]
    require(family in ("/DeviceRGB", "/DeviceGray", "/CalRGB", "/CalGray", "/Lab", "/Pattern"), NOT_RGB)
    return copied(space)


def shading(item: Any) -> Node:
    entries = entries_of(item, [key for key in item if key not in (*_ENCODING, "/ColorSpace")])
    entries["ColorSpace"] = colour_space(item["/ColorSpace"])
    return stream(item, entries) if isinstance(item, generic.StreamObject) else Indirect(entries)


def image(item: Any) -> Indirect:
    """Without what PDF/A forbids and no printer needs, such as /Interpolate (6.2.8)."""
    entries = entries_of(
        item, ["/Subtype", "/Width", "/Height", "/BitsPerComponent", "/Decode", "/ImageMask", "/Matte"]
    )
    depths = (1,) if entries.get("ImageMask") == b"true" else (1, 2, 4, 8, 16)
    require(entry(item, "/BitsPerComponent", 1) in depths)
    if "/ColorSpace" in item:
        entries["ColorSpace"] = colour_space(item["/ColorSpace"])
    for key in ("/SMask", "/Mask"):
        if key in item:
            entries[key[1:]] = copied(item[key]) if isinstance(item[key], list) else image(item[key])
    return stream(item, {"Type": b"/XObject", **entries})
