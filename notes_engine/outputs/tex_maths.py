"""Maths for pdfLaTeX, written from the tree that is read back and typeset.

The engine accepts more than LaTeX does: Unicode signs, commands of any package, `_` within `\\text`.
Its tree has only a few kinds of node, and each has a form that compiles with amsmath and amssymb.
"""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from latex2mathml.symbols_parser import SYMBOLS_FILE

from notes_engine.derivation import mathtree as tree
from notes_engine.derivation.mathtree import Face, Glyphs, Node

_SIGNS = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", (rf"\mathrm{{{letter}}}" for letter in "ABEZHIKMNOPTX"), strict=True)),
    "ο": "o",
    "\\": r"\backslash",
    "^": r"\text{\textasciicircum}",
    "~": r"\sim",
    '"': r"\text{\textquotedbl}",
    "'": r"{}^{\prime}",
    "′": r"{}^{\prime}",
    "″": r"{}^{\prime\prime}",
    "‴": r"{}^{\prime\prime\prime}",
    "−": "-",
    "∗": "*",
    "·": r"{\cdot}",
    "⌀": r"\varnothing",
    "∅": r"\varnothing",
    "√": r"\surd",
    "…": r"\ldots",
    "‖": r"\|",
    "∆": r"\Delta",
    "□": r"\square",
    "◻": r"\square",
    "△": r"\triangle",
    "⊥": r"\perp",
    "ℏ": r"\hbar",
    "⟨": r"\langle",
    "⟩": r"\rangle",
}
_PRIMES = {"′": r"\prime", "″": r"\prime\prime", "‴": r"\prime\prime\prime"}
_ACCENTS = {
    **dict.fromkeys("¯―‾", "overline"),
    **dict.fromkeys("^ˆ", "hat"),
    **dict.fromkeys("~˜", "tilde"),
    "→": "vec",
    "˙": "dot",
    "¨": "ddot",
    "ˇ": "check",
    "˘": "breve",
    "´": "acute",
    "`": "grave",
    "˚": "mathring",
    "⏞": "overbrace",
}
_FENCES = "()[]{}|/‖⟨⟩⌊⌋⌈⌉"
_ALPHABETS = {"DOUBLE-STRUCK": "mathbb", "SCRIPT": "mathcal", "FRAKTUR": "mathfrak", "BLACK-LETTER": "mathfrak"}
_FACES = {Face.ITALIC: "it", Face.BOLD: "bf"}
_SPACES = {0.167: r"\,", 0.25: r"\ ", 1.0: r"\quad ", -0.167: r"\!"}


@cache
def _commands() -> dict[str, str]:
    """From the table by which latex2mathml reads commands, those of LaTeX itself and of the AMS packages."""
    found = {}
    for line in Path(SYMBOLS_FILE).read_text("utf-8").splitlines():
        if not line.startswith("#") and len(columns := line.split("^")) == 8:
            code, _, command, _, _, kind, needs, _ = columns
            packages = {name for name in needs.split() if not name.startswith("-")}
            is_loaded = not packages or bool(packages & {"amssymb", "amsmath", "amsfonts"})
            stands_alone = kind not in ("mathaccent", "mathradical", "mathover", "mathunder")
            if is_loaded and stands_alone and re.fullmatch(r"\\[A-Za-z]+", command):
                found[chr(int(code, 16))] = command
    return found


def sign(character: str) -> str | None:
    """Its form in maths, if LaTeX has one."""
    if found := _SIGNS.get(character) or _commands().get(character):
        return found
    if character.isascii():
        return character if character.isprintable() else None
    name, plain = unicodedata.name(character, ""), unicodedata.normalize("NFKC", character)
    if plain == character or len(plain) > 1 or not (inner := sign(plain)):
        return None
    if "SUBSCRIPT" in name:
        return f"{{}}_{{{inner}}}"
    if "SUPERSCRIPT" in name or "MODIFIER" in name:
        return f"{{}}^{{{inner}}}"
    alphabet = next((command for words, command in _ALPHABETS.items() if words in name), None)
    if alphabet and "A" <= plain <= "Z":  # These alphabets have other signs in the place of small letters.
        return rf"\{alphabet}{{{plain}}}"
    return rf"\boldsymbol{{{inner}}}" if "BOLD" in name else inner


def _spaced(form: str) -> str:
    """So that a letter after a command does not lengthen its name."""
    return f"{form} " if re.search(r"\\[A-Za-z]+$", form) else form


@dataclass(frozen=True)
class Writer:
    escaped: Callable[[str], str]
    """Writes words."""
    target: Callable[[int], str] | None = None
    """Names the line that a link leads to."""
    is_long: bool = False
    """Its brackets, roots and fractions may be too wide, and are made breakable."""

    def written(self, node: Node) -> str:
        match node:
            case Glyphs():
                return self._glyphs(node)
            case tree.Space(em):
                return _SPACES.get(em) or rf"\hspace{{{em:.3f}em}}"
            case tree.Row(children):
                return "".join(map(self.written, children))
            case tree.Link(reference, body):
                link = rf"\hyperlink{{{self.target(reference)}}}" if self.target else ""
                return link + self._group(body)
            case tree.Fraction(top, bottom):
                return (r"\fitfrac" if self.is_long else r"\frac") + self._group(top) + self._group(bottom)
            case tree.Root(body, None):
                return (r"\fitsqrt" if self.is_long else r"\sqrt") + self._group(body)
            case tree.Root(body, Node() as degree):
                return rf"\sqrt[{self._group(degree)}]{self._group(body)}"
            case tree.Scripts():
                return self._scripts(node)
            case tree.Accent(base, tree.UNDERLINE):
                return rf"\underline{self._group(base)}"
            case tree.Accent(base, mark) if mark in _ACCENTS:
                return f"\\{_ACCENTS[mark]}{self._group(base)}"
            case tree.Accent(base, mark):
                return rf"\overset{self._group(Glyphs(mark, Face.OPERATOR))}{self._group(base)}"
            case tree.Fenced():
                return self._fenced(node)
            case tree.Grid(rows, flush_left):
                columns = ("l" if flush_left else "c") * max([1, *map(len, rows)])
                cells = r"\\".join("&".join(map(self._group, row)) for row in rows)
                return rf"\begin{{array}}{{{columns}}}{cells}\end{{array}}"
        raise TypeError(node)

    def _group(self, node: Node) -> str:
        return f"{{{self.written(node)}}}"

    def _glyphs(self, node: Glyphs) -> str:
        text, face = node.text, node.face
        if face is Face.NUMBER and re.fullmatch("[0-9.,\u202f]+", text):
            return text.replace(",", "{,}").replace("\u202f", r"\,")
        if text == ";" and self.is_long:
            return r";\allowbreak "
        if face is Face.FUNCTION and text.isascii():
            return rf"\operatorname{{{text}}}"
        is_word = face in (Face.UPRIGHT, Face.BOLD) or len(text) > 1
        if len(text) == 1 and not (is_word and text.isascii()) and (form := sign(text)):
            return rf"\boldsymbol{{{form}}}" if face is Face.BOLD else _spaced(form)
        if face is Face.OPERATOR and all(forms := list(map(sign, text))):
            return "".join(_spaced(form) for form in forms if form)
        style = _FACES.get(face, "rm")
        if text.isascii() and text.isalnum():
            return rf"\math{style}{{{text}}}"
        return rf"\text{style if face in _FACES else ''}{{{self.escaped(text)}}}"

    def _scripts(self, node: tree.Scripts) -> str:
        base = self.written(node.base)
        # Braces would make a sum lose its limits and a bracket its height; but two scripts in a row need them.
        if not base or not isinstance(node.base, Glyphs | tree.Fenced) or base.startswith("{}"):
            base = f"{{{base}}}"
        if node.sub:
            base += f"_{self._group(node.sub)}"
        if isinstance(node.sup, Glyphs) and node.sup.text in _PRIMES:
            return f"{base}^{{{_PRIMES[node.sup.text]}}}"
        return f"{base}^{self._group(node.sup)}" if node.sup else base

    def _fenced(self, node: tree.Fenced) -> str:
        body = rf"\fit{self._group(node.body)}" if self.is_long else self.written(node.body)
        left, right = (self.written(Glyphs(side, Face.OPERATOR)) if side else "." for side in (node.left, node.right))
        if len(node.left) > 1 or node.left not in _FENCES:
            left = f".{left}"
        if len(node.right) > 1 or node.right not in _FENCES:
            body, right = body + right, "."
        return rf"\left{left}{body}\right{right}"
