"""Parses TOML with French messages, and finds the line of a key, which tomllib does not tell."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from typing import Any

from notes_engine.errors import NoteError
from notes_engine.inputs.toml_slips import diagnosis

Path = tuple[str | int, ...]

MOST_BYTES = 5_000_000
MOST_NESTING = 20

_KEY = r"""(?:[\w-]+|"[^"\n]*"|'[^'\n]*')"""
_DOTTED = rf"{_KEY}(?:[ \t]*\.[ \t]*{_KEY})*"
_STRING = r'''"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*\''''
_TOKEN = re.compile(
    rf"(?P<key>(?<![\w.-]){_DOTTED})[ \t]*=|(?P<string>{_STRING})|(?P<comment>#[^\n]*)|(?P<mark>[\[\]{{}},\n])|[\w.-]+",
    re.DOTALL,
)
_HEADER = re.compile(rf"(\[\[?)[ \t]*({_DOTTED})[ \t]*\]\]?")
_ESCAPE_OR_DOLLARS = re.compile(r"\\[nt][A-Za-z]*|\\.|\$+", re.DOTALL)
# The LaTeX commands that TOML takes for a new line or a tab followed by letters. Any other gives an error, or a
# control character that the guard of texts refuses.
_SWALLOWED = re.compile(
    r"\\(?:nu|neq?|neg|ni|not(?:in)?|nabla|n[lg]eq|nmid|nparallel|nearrow|newline|nonumber|nolimits"
    r"|tau|theta|times|tanh?|to|top|tag|tt|tiny|tilde|tfrac|tbinom|triangle[a-z]*|text[a-z]*|therefore|thinspace)"
)


def _parts(dotted: str) -> Path:
    return tuple(part.strip("\"'") for part in re.findall(_KEY, dotted))


def _tokens(text: str) -> Iterator[tuple[re.Match[str], Path, int]]:
    """Each with the key that it belongs to, and its line. Refuses excessive nesting, on which tomllib would crash."""
    arrays: Counter[Path] = Counter()
    table: Path = ()
    current: Path = ()
    opened: list[Path] = []
    line, position, in_value = 1, 0, False
    while match := _TOKEN.search(text, position):
        position, mark = match.end(), match["mark"]
        if mark == "[" and not in_value and (header := _HEADER.match(text, match.start())):
            position, table, names = header.end(), (), _parts(header[2])
            for depth, name in enumerate(names, 1):
                table += (name,)
                arrays[table] += header[1] == "[[" and depth == len(names)
                if arrays[table]:
                    table += (arrays[table] - 1,)
            current = table
        elif match["key"]:
            current, in_value = (opened[-1] if opened else table) + _parts(match["key"]), True
        elif mark in ("[", "{"):
            if mark == "[":
                current += (0,)
            opened.append(current)
        elif mark in ("]", "}") and opened:
            current = opened.pop()
        elif mark == "," and opened and opened[-1] and isinstance(rank := opened[-1][-1], int) and _is_array(opened):
            current = opened[-1] = (*opened[-1][:-1], rank + 1)
        elif mark == "\n":
            in_value = bool(opened)
        if max(len(opened), len(current) // 2) > MOST_NESTING:
            raise NoteError(f"plus de {MOST_NESTING} niveaux d'imbrication : aplanissez ces tables.", f"ligne {line}")
        yield match, current, line
        line += match[0].count("\n")


def key_lines(text: str) -> dict[Path, int]:
    """The line of each key, table and array item."""
    lines: dict[Path, int] = {}
    for token, path, line in _tokens(text):
        if token["mark"] == "{":
            lines[path] = line
        for depth in range(1, len(path) + 1):
            lines.setdefault(path[:depth], line)
    return lines


def _swallowed_command(string: str) -> str:
    in_maths = False
    for match in _ESCAPE_OR_DOLLARS.finditer(string):
        if match[0].startswith("$"):
            in_maths = not in_maths and "$" in string[match.end() :]
        elif _SWALLOWED.fullmatch(match[0]) and (in_maths or string[match.start() - 1] in ' "(=/'):
            return match[0]
    return ""


def swallowed_commands(text: str) -> Iterator[tuple[Path, str]]:
    r"""The keys where double quotes turn a LaTeX command, such as \nu, into white space. Their values cannot tell."""
    if not _SWALLOWED.search(text):
        return
    for token, path, _ in _tokens(text):
        if (token["string"] or "").startswith('"') and (command := _swallowed_command(token["string"])):
            yield path, command


def _is_array(opened: list[Path]) -> bool:
    """An inline table within an array has the path of its item, so it repeats the entry below it."""
    return len(opened) < 2 or opened[-1] != opened[-2]


def parse(text: str, file: str) -> tuple[dict[str, Any], dict[Path, int]]:
    try:
        lines = key_lines(text)
    except NoteError as refusal:
        raise NoteError(f"{file}, {refusal}") from None
    try:
        return tomllib.loads(text), lines
    except ValueError as error:
        number, cause = diagnosis(text, error)
        shown = text.split("\n")[number - 1].strip()[:100]
        raise NoteError(f"syntaxe TOML incorrecte dans « {shown} » : {cause}.", f"{file}, ligne {number}") from None
