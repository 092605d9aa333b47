"""The names under which indices are filed: each is allowed, and distinct from the others, on every system."""

import re
import unicodedata
from collections.abc import Collection

from notes_engine.system import bundle

_PRIMES = {"'": "-prime", "’": "-prime", "′": "-prime", '"': "-seconde", "″": "-seconde"}
_DEVICE = re.compile(r"(?i)^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])\.")
"""Windows takes these for devices, whatever follows the dot."""
_LONGEST = 100
"""Characters. Windows allows 260 for the whole path."""


def _plain(text: str) -> str:
    return re.sub(r"[^\w.-]+", "-", text).strip(".-")


def folded(name: str) -> str:
    """As Windows and macOS compare names."""
    return unicodedata.normalize("NFC", name).casefold()


def number_key(number: str) -> str:
    """The same for two numbers that a file name cannot tell apart."""
    return folded(_plain(number))


def possible(number: str, index: str) -> tuple[str, str, str]:
    """The usual name, the one that stands in if it is taken, and the one that release 0.1.0 gave."""
    spelt = _plain(index.translate(str.maketrans(_PRIMES)))
    stem = _DEVICE.sub(r"\1-", f"{_plain(number)}_{spelt}")
    mark = bundle.sha256(f"{number}\n{index}".encode())[:6]
    marked = f"{stem[:_LONGEST]}-{mark}"
    return f"{marked if len(stem) > _LONGEST else stem}.pdf", f"{marked}.pdf", f"{_plain(number)}_{_plain(index)}.pdf"


def fits(name: str, number: str, index: str) -> bool:
    return folded(name) in map(folded, possible(number, index))


def free(number: str, index: str, taken: Collection[str]) -> str:
    usual, marked, _ = possible(number, index)
    return marked if folded(usual) in map(folded, taken) else usual
