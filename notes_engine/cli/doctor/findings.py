"""What the doctor finds."""

import sys
from enum import StrEnum
from typing import NamedTuple

from notes_engine.cli.streams import quoted


class State(StrEnum):
    GOOD = "ok"
    ADVICE = "à noter"
    ABSENT = "absent"
    """Of something optional."""
    FAULT = "DÉFAUT"


class Finding(NamedTuple):
    state: State
    words: str
    cure: str = ""


def told(error: BaseException) -> str:
    return f"{type(error).__name__} : {' '.join(str(error).split())[:300]}"


def pip(arguments: str) -> str:
    """By this very Python: `pip` alone may belong to another."""
    return f"{quoted(sys.executable)} -m pip install {arguments}"
