"""Copies a font of a user's PDF, once sure that it has each glyph in use at the width stated (ISO 19005-2, 6.2.11)."""

import io
import logging
import re
from collections.abc import Callable, Iterable
from typing import Any

from fontTools import agl
from fontTools.cffLib import CFFFontSet
from fontTools.encodings.StandardEncoding import StandardEncoding
from fontTools.misc import eexec
from fontTools.misc.psCharStrings import T1CharString
from fontTools.pens.basePen import NullPen
from fontTools.ttLib import TTFont
from pypdf.generic import StreamObject

from notes_engine.note.pictures.page_objects import Doubt, copied, entries_of, entry, require
from notes_engine.note.vectors import Indirect, Node

UNSURE = "une de ses polices n'a pas pu être reconnue conforme"
_NOT_EMBEDDED = "une de ses polices n'est pas incorporée, et sa remplaçante peut changer ses signes : relisez-les"
_CODECS = {"/WinAnsiEncoding": "cp1252", "/MacRomanEncoding": "mac_roman"}
_SYMBOLIC = 4
_KEYS = "/Type /Subtype /BaseFont /Encoding /FirstChar /LastChar /Widths /CIDSystemInfo /DW /W /CIDToGIDMap"
_DESCRIPTOR = "/Type /FontName /Flags /FontBBox /ItalicAngle /Ascent /Descent /CapHeight /StemV /MissingWidth /FontFile /FontFile2 /FontFile3"
"""Not /CharSet nor /CIDSet, which are optional and often wrong."""

Width = Callable[[int], float]
"""Of the glyph of a code, in thousandths of an em. It fails if there is none."""


def glyph_names(font: Any, built_in: Iterable[tuple[int, str]] = ()) -> dict[int, str]:
    """By code, as far as the PDF says. `built_in` is the encoding of the font's own file."""
    encoding = entry(font, "/Encoding", {})
    base = entry(encoding, "/BaseEncoding") if isinstance(encoding, dict) else encoding
    names = {} if base else dict(built_in)
    if base:
        for code in range(32, 256):
            letter = bytes([code]).decode(_CODECS[base], "replace")
            if ord(letter) in agl.UV2AGL:
                names[code] = agl.UV2AGL[ord(letter)]
            elif letter in "²³¹":
                names[code] = {"²": "twosuperior", "³": "threesuperior", "¹": "onesuperior"}[letter]
    code = 0
    for item in entry(encoding, "/Differences", []) if isinstance(encoding, dict) else []:
        if isinstance(item, int):
            code = item
        else:
            names[code], code = item[1:], code + 1
    return names


def stated_width(font: Any, code: int) -> float:
    widths, first = font["/Widths"], font["/FirstChar"]
    require(len(widths) == font["/LastChar"] - first + 1 and 0 <= code - first < len(widths), UNSURE)
    return widths[code - first].get_object()


def _stated_by_cid(font: Any) -> dict[int, float]:
    items, widths = (item.get_object() for item in entry(font, "/W", [])), dict[int, float]()
    for first in items:
        following = next(items)
        if isinstance(following, list):
            widths |= dict(enumerate(following, first))
        else:
            widths |= dict.fromkeys(range(first, min(following, 65535) + 1), next(items))
    return widths


def _true_type(font: Any, descriptor: Any) -> Width:
    face = TTFont(io.BytesIO(descriptor["/FontFile2"].get_data()))
    # Glyphs go by number: their names would need tables that a subset may lack.
    face.setGlyphOrder([str(number) for number in range(face["maxp"].numGlyphs)])

    def width(glyph: int | str) -> float:
        require(int(glyph), UNSURE)
        return face["hmtx"][str(glyph)][0] * 1000 / face["head"].unitsPerEm

    if font["/Subtype"] == "/CIDFontType2":
        if not isinstance(table := entry(font, "/CIDToGIDMap"), StreamObject):
            return width
        glyphs = table.get_data()
        return lambda cid: width(int.from_bytes(glyphs[2 * cid : 2 * cid + 2]))
    require(font["/Subtype"] == "/TrueType", UNSURE)
    maps = {(table.platformID, table.platEncID): table.cmap for table in face["cmap"].tables}
    if descriptor["/Flags"] & _SYMBOLIC:
        require("/Encoding" not in font, UNSURE)
        if (3, 0) in maps:
            return lambda code: width(maps[3, 0].get(0xF000 + code) or maps[3, 0][code])
        require(len(maps) == 1, UNSURE)
        return lambda code: width(maps[1, 0][code])
    require(font["/Encoding"] in list(_CODECS), UNSURE)
    names = glyph_names(font)
    return lambda code: width(maps[3, 1][ord(agl.toUnicode(names[code]))])


def _compact(font: Any, descriptor: Any) -> Width:
    program, is_cid = descriptor["/FontFile3"], font["/Subtype"] == "/CIDFontType0"
    require((font["/Subtype"], program["/Subtype"]) in [("/Type1", "/Type1C"), ("/CIDFontType0", "/CIDFontType0C")])
    fonts = CFFFontSet()
    fonts.decompile(io.BytesIO(program.get_data()), None)
    face, names = fonts[0], {}
    require(hasattr(face, "ROS") == is_cid and "/CIDToGIDMap" not in font, UNSURE)
    if not is_cid:
        own = StandardEncoding if face.Encoding == "StandardEncoding" else face.Encoding
        names = glyph_names(font, enumerate(own) if isinstance(own, list) else ())
    for part in [face, *getattr(face, "FDArray", [])]:
        require(getattr(part, "FontMatrix", [0.001])[0] == 0.001, UNSURE)

    def width(code: int) -> float:
        name = f"cid{code:05}" if is_cid else names[code]
        require(name != ".notdef", UNSURE)
        glyph = face.CharStrings[name]
        glyph.draw(NullPen())
        return glyph.width

    return width


def _type_1(font: Any, descriptor: Any) -> Width:
    """As pdfLaTeX and Cairo embed it: a clear part with the encoding, then the glyphs, encrypted twice."""
    program = descriptor["/FontFile"]
    data, start = program.get_data(), program["/Length1"]
    clear, private = data[:start], eexec.decrypt(data[start : start + program["/Length2"]], 55665)[0]
    require(font["/Subtype"] == "/Type1" and "/Subtype" not in program and clear.startswith(b"%!"), UNSURE)
    require(re.search(rb"/FontMatrix\s*\[\s*0?\.0010*\s", clear), UNSURE)
    own = [(int(code), name.decode()) for code, name in re.findall(rb"dup\s+(\d+)\s*/(\S+)\s+put", clear)]
    names = glyph_names(font, enumerate(StandardEncoding) if b"/Encoding StandardEncoding" in clear else own)
    padding = int(given[1]) if (given := re.search(rb"/lenIV\s+(\d+)", private)) else 4
    glyphs = private.partition(b"/CharStrings")[2]

    def width(code: int) -> float:
        head = re.search(rb"\s/%b\s+(\d+)\s+(?:RD|-\|) " % re.escape(names[code].encode()), glyphs)
        if not head or names[code] == ".notdef":
            raise Doubt(UNSURE)
        glyph = T1CharString(eexec.decrypt(glyphs[head.end() : head.end() + int(head[1])], 4330)[0][padding:])
        glyph.decompile()
        match glyph.program:
            case [_, int(whole), "hsbw", *_]:
                return whole
            case [_, int(top), int(bottom), "div", "hsbw", *_]:
                return top / bottom
        raise Doubt(UNSURE)

    return width


_PROGRAMS = {"/FontFile": _type_1, "/FontFile2": _true_type, "/FontFile3": _compact}


def _checked(font: Any, codes: set[int]) -> dict[str, Node]:
    descriptor = entry(font, "/FontDescriptor", {})
    programs = [key for key in _PROGRAMS if key in descriptor]
    require(programs, _NOT_EMBEDDED)
    require(font["/Type"] == "/Font" and "/BaseFont" in font and len(programs) == 1, UNSURE)
    width = _PROGRAMS[programs[0]](font, descriptor)
    require("/FontFile2" not in descriptor or "/Subtype" not in descriptor["/FontFile2"], UNSURE)
    is_cid, by_cid = font["/Subtype"].startswith("/CID"), _stated_by_cid(font)
    for code in codes:
        stated = by_cid.get(code, entry(font, "/DW", 1000)) if is_cid else stated_width(font, code)
        require(abs(stated - width(code)) <= 1, UNSURE)
    entries = entries_of(font, _KEYS.split())
    if font["/Subtype"] == "/CIDFontType2":
        entries.setdefault("CIDToGIDMap", b"/Identity")
    return entries | {"FontDescriptor": Indirect(entries_of(descriptor, _DESCRIPTOR.split()))}


def font_entries(font: Any, texts: set[bytes]) -> dict[str, Node]:
    """Of a font that is not of type 3, and that shows `texts`."""
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    try:
        if font["/Subtype"] == "/Type0":
            (inner,) = font["/DescendantFonts"]
            codes = {int.from_bytes(text[at : at + 2]) for text in texts for at in range(0, len(text), 2)}
            entries = entries_of(font, ["/Type", "/Subtype", "/BaseFont", "/Encoding"])
            entries["DescendantFonts"] = [Indirect(_checked(inner.get_object(), codes))]
            require(font["/Encoding"] == "/Identity-H" and {"Type", "BaseFont"} <= set(entries), UNSURE)
            # Whatever it draws, CID 0 is the missing glyph, which PDF/A forbids.
            require(0 not in codes and not any(len(text) % 2 for text in texts), UNSURE)
        else:
            entries = _checked(font, set(b"".join(texts)))
    except (LookupError, TypeError):
        raise Doubt(UNSURE) from None
    return entries | searchable(font)


def searchable(font: Any) -> dict[str, Node]:
    table = entry(font, "/ToUnicode")
    return {"ToUnicode": copied(table)} if isinstance(table, StreamObject) else {}
