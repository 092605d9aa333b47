"""Text for whichever terminal, shell or file receives it."""

import codecs
import re
import shlex
import sys
import unicodedata
from pathlib import Path

_HANDLER = "notes-engine-spelt"
_SPELLINGS = {
    "≤": "<=",
    "≥": ">=",
    "≠": "<>",
    "≈": "~=",
    "−": "-",
    "–": "-",
    "—": "--",
    "⋅": "·",
    "·": "*",
    "×": "*",
    "√": "racine",
    "∛": "racine3",
    "∑": "somme",
    "∫": "intégrale",
    "∞": "infini",
    "⌀": "diam.",
    "→": "->",
    "′": "'",
    "″": "''",
    "’": "'",
    "«": '"',
    "»": '"',
    "‰": "o/oo",
    "œ": "oe",
    "Œ": "OE",
    "├": "|",
    "│": "|",
    "└": "`",
    "─": "-",
    "λ": "lambda",
    "Λ": "Lambda",
}


def _spelling(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    name = unicodedata.name(character, "")
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", name):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].capitalize()
    parts = unicodedata.normalize("NFKD", character)
    if parts == character:
        return f"(U+{ord(character):04X})"
    if "SUPERSCRIPT" in name:
        return f"^{parts}"
    if "SUBSCRIPT" in name:
        return f"_{parts}"
    if unicodedata.category(character).startswith("L"):
        return "".join(part for part in parts if not unicodedata.combining(part))
    return parts


def spelt(text: str, encoding: str) -> str:
    """What the encoding lacks is written out: a question mark would not tell ≤ from ≥, nor σ from τ."""

    def one(character: str) -> str:
        try:
            character.encode(encoding)
        except UnicodeEncodeError:
            return spelt(_spelling(character), encoding)
        return character

    # A power is one number: cm⁻¹ must not become cm^-¹.
    def power(match: re.Match[str]) -> str:
        if "".join(map(one, match[0])) == match[0]:
            return match[0]
        return "^" + unicodedata.normalize("NFKC", match[0])

    return "".join(map(one, re.sub("[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]+", power, text)))


def prepare() -> None:
    """A file or a pipe gets UTF-8, where Windows would give it its code page. A terminal keeps its own encoding."""
    for rank, stream in enumerate((sys.stdout, sys.stderr)):
        if not hasattr(stream, "reconfigure"):
            continue
        encoding = stream.encoding if stream.isatty() else "utf-8"

        def handler(error: UnicodeError, encoding: str = encoding) -> tuple[str, int]:
            assert isinstance(error, UnicodeEncodeError)
            rest = re.match("[⁰¹²³⁴⁵⁶⁷⁸⁹]*", error.object[error.end :])
            end = error.end + (rest.end() if rest else 0)
            return spelt(error.object[error.start : end], encoding), end

        codecs.register_error(f"{_HANDLER}-{rank}", handler)
        stream.reconfigure(encoding=encoding, errors=f"{_HANDLER}-{rank}")


def quoted(path: Path | str) -> str:
    """As it must be typed in a command. cmd.exe knows only double quotes, which PowerShell reads too."""
    text = str(path)
    if sys.platform != "win32":
        return shlex.quote(text)
    return text if re.fullmatch(r"[\w.:\\/-]+", text) else f'"{text}"'
