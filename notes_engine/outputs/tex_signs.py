"""What stands in LaTeX for a character of running text that pdfLaTeX cannot read."""

import logging
import re
import unicodedata

from notes_engine.outputs.tex_maths import sign

_FORMS = {
    **dict.fromkeys("‐‑‒", r"\mbox{-}"),
    "―": "—",
    "„": r"\quotedblbase{}",
    "‚": r"\quotesinglbase{}",
    "‹": r"\guilsinglleft{}",
    "›": r"\guilsinglright{}",
    "™": r"\texttrademark{}",
    "№": r"\textnumero{}",
    "˚": "°",
    "℃": "°C",
    "✔": r"\ensuremath{\checkmark}",
    "☐": r"\ensuremath{\square}",
}
_MARKS = {"\u0304": "bar", "\u0305": "bar", "\u0302": "hat", "\u0303": "tilde", "\u0307": "dot", "\u0308": "ddot"}
_MARKS |= {"\u20d7": "vec"}
MARKED = f"[^\\W\\d_][{''.join(_MARKS)}]"
"""A letter and its accent, such as the slenderness λ̄, for which Unicode has no single character."""


def _code(character: str) -> str:
    return f"(U+{ord(character):04X})"


def stand_in(text: str) -> str:
    """For a character, or for what is `MARKED`. Failing all else, its code, since pdfLaTeX would stop at it."""
    if len(text) > 1:
        letter = sign(text[0]) or rf"\text{{{_code(text[0])}}}"
        return rf"\ensuremath{{\{_MARKS[text[1]]}{{{letter}}}}}"
    if text in _FORMS:
        return _FORMS[text]
    plain, kind = unicodedata.normalize("NFKC", text), unicodedata.decomposition(text).partition(" ")[0]
    if text == "\t" or unicodedata.category(text).startswith("Z"):
        return " "
    if unicodedata.category(text) == "Cf" or "\ufe00" <= text <= "\ufe0f":  # These draw nothing.
        return ""
    if fraction := re.fullmatch("([0-9]+)⁄([0-9]+)", plain):
        return rf"\ensuremath{{\frac{{{fraction[1]}}}{{{fraction[2]}}}}}"
    if kind == "<circle>" and plain.isascii() and plain.isalnum():
        return f"({plain})"
    if form := sign(text):
        return rf"\ensuremath{{{form}}}"
    return plain if plain.isascii() and plain.isalpha() else _code(text)


def warn_of_codes(document: str) -> None:
    if codes := sorted(set(re.findall(r"\((U\+[0-9A-F]{4,6})\)", document))):
        logging.getLogger("notes_engine").warning(
            "ATTENTION : pdfLaTeX n'a pas tous les caractères de cette note, et le .tex donne leur code à leur "
            "place (%s) : remplacez-les, ou écrivez la note en PDF.",
            ", ".join(codes[:12]),
        )
