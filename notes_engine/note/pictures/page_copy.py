"""Copies a page of a user's PDF as a form that PDF/A allows. Only what is known to be allowed passes: the rest is a `Doubt`."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from pypdf import PdfReader
from pypdf.generic import ContentStream, DecodedStreamObject

from notes_engine.note.pictures import page_fonts, page_objects
from notes_engine.note.pictures.page_objects import INTENTS, NOT_RGB, deflated, entries_of, entry, name, require, token
from notes_engine.note.vectors import Indirect, Node

_PLAIN = frozenset(
    b"w J j M d i cm m l c v y h re S s f F f* B B* b b* n W W* BT ET Tc Tw Tz TL Tr Ts Td TD Tm T* d0 d1 G g RG rg SC sc".split()
)
_MARKS = frozenset(b"BMC BDC EMC MP DP BX EX".split())
"""They draw nothing, and refer to layers or tags that the note does not have."""
_SHOWING = b"Tj", b"TJ", b"'", b'"'
_NAMING = {b"Do": "XObject", b"gs": "ExtGState", b"sh": "Shading", b"cs": "ColorSpace", b"CS": "ColorSpace"}
_NAMING |= {b"scn": "Pattern", b"SCN": "Pattern"}
_DEVICES = "/DeviceRGB", "/DeviceGray", "/DeviceCMYK", "/Pattern"
_STATE = "/Type /LW /LC /LJ /ML /D /CA /ca /SA /SM /FL /AIS /TK /BM /RI"
_BLENDS = "/Normal /Compatible /Multiply /Screen /Overlay /Darken /Lighten /ColorDodge /ColorBurn /HardLight /SoftLight"
_RESET = b"0 g 0 G 1 w 0 J 0 j 10 M [] 0 d 0 Tc 0 Tw 100 Tz 0 TL 0 Tr 0 Ts\n"
"""A form inherits the state of the note's page, where a page starts afresh."""
_MOST_BYTES, _MOST_LEVELS = 8_000_000, 20
_HIDDEN = 2


class _Copier:
    def __init__(self) -> None:
        self.size = 0
        self.done: dict[int, Node] = {}
        self.fonts: dict[int, tuple[Any, Indirect]] = {}
        """Each font, and its copy, which is filled once all its texts are known."""
        self.texts: dict[int, set[bytes]] = defaultdict(set)

    def _operations(self, data: bytes) -> list[tuple[Any, bytes]]:
        self.size += len(data)
        require(self.size <= _MOST_BYTES, "son dessin dépasse 8 Mo")
        source = DecodedStreamObject()
        source.set_data(data)
        return ContentStream(source, None, "bytes").operations

    def content(self, data: bytes, resources: Any, depth: int) -> tuple[bytes, dict[str, Node]]:
        """The operators written again, and the resources that they use."""
        lines, fonts = [], [0]
        used: dict[str, dict[str, Node]] = defaultdict(dict)
        for operands, operator in self._operations(data):
            if operator in _MARKS:
                continue
            if operator == b"q":
                fonts.append(fonts[-1])
                require(depth + len(fonts) <= _MOST_LEVELS)
            elif operator == b"Q":
                require(len(fonts) > 1)
                fonts.pop()
            elif operator == b"Tf":
                font = resources["/Font"][operands[0]]
                fonts[-1] = id(font)
                used["Font"][name(operands[0])] = self.fonts.setdefault(id(font), (font, Indirect({})))[1]
            elif operator in _SHOWING:
                require(fonts[-1])
                parts = operands[-1] if operator == b"TJ" else operands[-1:]
                self.texts[fonts[-1]] |= {page_objects.string(part) for part in parts if isinstance(part, str | bytes)}
            elif kind := _NAMING.get(operator):
                key = operands[-1]
                if kind == "ColorSpace" and key in _DEVICES:
                    page_objects.colour_space(key)
                elif isinstance(key, str):
                    used[kind][name(key)] = self._resource(kind, resources[f"/{kind}"][key], depth + len(fonts))
            else:
                require(operator not in (b"k", b"K"), NOT_RGB)
                require(operator in _PLAIN or (operator == b"ri" and operands[0] in INTENTS))
            lines.append(b" ".join([*map(token, operands), operator]))
        return b"\n".join(lines + [b"Q"] * (len(fonts) - 1)), dict(used)

    def _resource(self, kind: str, item: Any, depth: int) -> Node:
        require(depth <= _MOST_LEVELS)
        if id(item) not in self.done:
            if kind == "ColorSpace":
                copy = page_objects.colour_space(item)
            elif kind == "Shading":
                copy = page_objects.shading(item)
            elif kind == "ExtGState":
                copy = self._state(item, depth)
            elif kind == "Pattern":
                copy = self._pattern(item, depth)
            elif item["/Subtype"] == "/Image":
                copy = page_objects.image(item)
            else:
                copy = self._form(item, depth)
            self.done[id(item)] = copy
        return self.done[id(item)]

    def _drawn(self, item: Any, entries: dict[str, Node], depth: int) -> Indirect:
        data, resources = self.content(item.get_data(), entry(item, "/Resources", {}), depth)
        return deflated(entries | {"Resources": resources}, data)

    def _form(self, item: Any, depth: int) -> Indirect:
        require(item["/Subtype"] == "/Form" and "/Ref" not in item)
        return self._drawn(item, entries_of(item, ["/Type", "/Subtype", "/BBox", "/Matrix"]) | _group(item), depth)

    def _pattern(self, item: Any, depth: int) -> Indirect:
        keys = "/Type /PatternType /PaintType /TilingType /BBox /XStep /YStep /Matrix"
        entries = entries_of(item, keys.split())
        if item["/PatternType"] == 1:
            return self._drawn(item, entries, depth)
        return Indirect(entries | {"Shading": page_objects.shading(item["/Shading"])})

    def _state(self, item: Any, depth: int) -> Node:
        """Without the settings of a press: overprint, halftones and transfer curves (6.2.5)."""
        require("/Font" not in item and entry(item, "/RI", INTENTS[0]) in INTENTS)
        require(entry(item, "/BM", "/Normal") in _BLENDS.split())
        entries, mask = entries_of(item, _STATE.split()), entry(item, "/SMask")
        if isinstance(mask, dict):
            entries["SMask"] = entries_of(mask, ["/Type", "/S", "/BC"]) | {"G": self._form(mask["/G"], depth + 1)}
        elif mask:
            entries["SMask"] = b"/None"
        return entries

    def _type_3(self, font: Any, texts: set[bytes]) -> dict[str, Node]:
        """Its glyphs are drawings, each of which starts by stating its width."""
        names, glyphs = page_fonts.glyph_names(font), dict[str, Node]()
        for code in sorted(set(b"".join(texts))):
            require(names.get(code, ".notdef") != ".notdef", page_fonts.UNSURE)
            data, resources = self.content(font["/CharProcs"][f"/{names[code]}"].get_data(), {}, _MOST_LEVELS - 4)
            *operands, operator = data.partition(b"\n")[0].split()
            require(operator in (b"d0", b"d1") and not resources, page_fonts.UNSURE)
            gap = abs(float(operands[0]) - page_fonts.stated_width(font, code))
            require(gap * max(1, abs(font["/FontMatrix"][0]) * 1000) <= 1, page_fonts.UNSURE)
            glyphs[name(f"/{names[code]}")] = deflated({}, data)
        keys = "/Type /Subtype /FontBBox /FontMatrix /Encoding /FirstChar /LastChar /Widths"
        require(font["/Type"] == "/Font")
        return entries_of(font, keys.split()) | {"CharProcs": glyphs, "Resources": {}} | page_fonts.searchable(font)

    def fill_fonts(self) -> None:
        for key, (font, copy) in self.fonts.items():
            if font["/Subtype"] == "/Type3":
                copy.entries.update(self._type_3(font, self.texts[key]))
            else:
                copy.entries.update(page_fonts.font_entries(font, self.texts[key]))


def _group(item: Any) -> dict[str, Node]:
    """PDF/A-2 and -3 allow transparency, in the colours that they allow."""
    if "/Group" not in item:
        return {}
    group = entries_of(item["/Group"], ["/Type", "/S", "/I", "/K"])
    if "/CS" in item["/Group"]:
        group["CS"] = page_objects.colour_space(item["/Group"]["/CS"])
    return {"Group": group}


def _shows(annotation: Any) -> bool:
    """AutoCAD doubles each text that it draws in strokes with an invisible comment."""
    is_double = entry(annotation, "/T") == "AutoCAD SHX Text"
    is_bare = "/AP" not in annotation and (is_double or annotation["/Subtype"] in ("/Link", "/Popup"))
    return not is_bare and not entry(annotation, "/F", 0) & _HIDDEN


def form_of(reader: PdfReader, rank: int, box: Sequence[float]) -> Indirect:
    page, copier = reader.pages[rank], _Copier()
    shown = [item.get_object() for item in entry(page, "/Annots", []) if _shows(item.get_object())]
    require(all("/AP" in item for item in shown), "il porte des annotations, dont certaines peuvent y manquer")
    require(not shown, "il porte des annotations")
    layers = entry(entry(reader.root_object, "/OCProperties", {}), "/D", {})
    require(not entry(layers, "/OFF") and entry(layers, "/BaseState") != "/OFF", "il a des calques masqués")
    contents = page.get_contents()
    data, resources = copier.content(b"" if contents is None else contents.get_data(), entry(page, "/Resources", {}), 0)
    copier.fill_fonts()
    entries: dict[str, Node] = {"Type": b"/XObject", "Subtype": b"/Form", "BBox": token(list(box))}
    return deflated(entries | {"Resources": resources} | _group(page), _RESET + data)
