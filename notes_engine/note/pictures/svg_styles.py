"""The CSS of an SVG file, reduced to plain values in each element's `style`, which WeasyPrint reads as a browser does.

It would take a colour that it does not know for black, and the size of a font that it does not know for zero.
"""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2

Lineage = tuple[Element, ...]
"""An element, then its parent, and so on."""

_SIZES = {"xx-small": "9px", "x-small": "10px", "small": "13px", "medium": "16px", "large": "18px"}
_SIZES |= {"x-large": "24px", "xx-large": "32px", "smaller": "83%", "larger": "120%"}
_FONT = re.compile(rf"(?s)((?:\S+\s+)*?)([\d.]+(?:[a-z]+|%)|{'|'.join(_SIZES)})(?:\s*/\s*\S+)?\s+(.+)")
_FUNCTIONS = re.compile(r"(?:var|light-dark|icc-color|device-cmyk)\(")
_MOST_LEVELS = 8


def kind(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def lineages(root: Element) -> Iterator[Lineage]:
    """Parents first. An element's children are read once the caller has done with it."""
    waiting: list[Lineage] = [(root,)]
    while waiting:
        yield (lineage := waiting.pop())
        waiting += [(child, *lineage) for child in reversed(lineage[0])]


def styled(name: str, *elements: Element) -> str:
    """A property, from the first of `elements` that sets it."""
    for element in elements:
        if found := re.findall(rf"(?:^|;)\s*{name}\s*:\s*([^;]+)", element.get("style", "")):
            return found[-1].strip()
        if name in element.attrib:
            return element.attrib[name]
    return ""


def restyle(element: Element, name: str, value: str) -> None:
    element.set("style", f"{element.get('style', '')};{name}:{value}".lstrip(";"))


def number(text: str, default: float = 0) -> float:
    found = re.match(r"\s*-?\d*\.?\d+(?:e[+-]?\d+)?", text)
    return float(found[0]) if found else default


def pixels(length: str, em: float = 16) -> float:
    """A percentage is one of `em`."""
    units = {"pt": 4 / 3, "pc": 16, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "em": em, "ex": em / 2, "%": em / 100}
    return number(length) * next((size for unit, size in units.items() if length.strip().endswith(unit)), 1)


def _longhands(name: str, value: str) -> dict[str, str]:
    if name != "font" or not (font := _FONT.fullmatch(value)):
        return {name: value}
    slant, weight = re.search("italic|oblique", font[1]), re.search(r"bold|\d00", font[1])
    return {
        "font-style": slant[0] if slant else "normal",
        "font-weight": weight[0] if weight else "normal",
        "font-size": font[2],
        "font-family": font[3],
    }


@lru_cache(maxsize=1024)
def _declared(block: str) -> tuple[dict[str, str], dict[str, str]]:
    """The ordinary declarations, and the important ones."""
    found: tuple[dict[str, str], dict[str, str]] = {}, {}
    for item in tinycss2.parse_blocks_contents(block, skip_comments=True):
        if item.type == "declaration":
            name = item.name if item.name.startswith("--") else item.lower_name
            found[item.important].update(_longhands(name, tinycss2.serialize(item.value).strip()))
    return found


def _resolved(tokens: list[Any], variables: Mapping[str, str], level: int = 0) -> str:
    parts: list[str] = []
    for token in tokens:
        if token.type != "function" or level > _MOST_LEVELS:
            parts.append(token.serialize())
            continue
        inner = token.arguments
        comma = inner.index(",") if "," in inner else len(inner)
        if token.lower_name == "var":
            value = variables.get(tinycss2.serialize(inner[:comma]).strip())
            chosen = inner[comma + 1 :] if value is None else tinycss2.parse_component_value_list(value)
            parts.append(_resolved(chosen, variables, level + 1))
        elif token.lower_name == "light-dark":
            parts.append(_resolved(inner[:comma], variables, level + 1))
        elif token.lower_name not in ("icc-color", "device-cmyk") or not parts:  # These follow the same in sRGB.
            parts.append(f"{token.name}({_resolved(inner, variables, level + 1)})")
    return "".join(parts).strip()


def _plain(name: str, value: str, variables: Mapping[str, str]) -> str:
    if _FUNCTIONS.search(value):
        value = _resolved(tinycss2.parse_component_value_list(value), variables) or "inherit"
    return _SIZES.get(value, value) if name == "font-size" else value


def _taken_rules(root: Element) -> Any:
    """Only the fonts stay in the style sheets."""
    matcher = cssselect2.Matcher()
    for sheet in root.iterfind(".//{*}style"):
        rules, sheet.text = tinycss2.parse_stylesheet(sheet.text or ""), ""
        for rule in rules:
            if rule.type == "at-rule" and rule.lower_at_keyword == "font-face":
                sheet.text += rule.serialize()
            elif rule.type == "qualified-rule":
                try:
                    selectors = cssselect2.compile_selector_list(rule.prelude)
                except cssselect2.SelectorError:
                    continue
                for selector in selectors:
                    if selector.pseudo_element is None:
                        matcher.add_selector(selector, _declared(tinycss2.serialize(rule.content)))
    return matcher


def inline(root: Element) -> None:
    matcher, variables = _taken_rules(root), dict[Element | None, dict[str, str]]({None: {}})
    styles = {}
    for wrapper in cssselect2.ElementWrapper.from_xml_root(root).iter_subtree():
        element = wrapper.etree_element
        blocks = [*(match[-1] for match in matcher.match(wrapper)), _declared(element.get("style", ""))]
        style = {name: value for rank in (0, 1) for block in blocks for name, value in block[rank].items()}
        own = {name: style.pop(name) for name in list(style) if name.startswith("--")}
        variables[element] = known = variables[wrapper.parent and wrapper.parent.etree_element] | own
        for name in element.attrib.keys() & {"fill", "stroke", "color", "stop-color", "stroke-width", "font-size"}:
            element.set(name, _plain(name, element.attrib[name], known))
        styles[element] = ";".join(f"{name}:{_plain(name, value, known)}" for name, value in style.items())
    for element, text in styles.items():
        if text:
            element.set("style", text)
        else:
            element.attrib.pop("style", None)
