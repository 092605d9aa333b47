"""Keeps an office's fonts apart from those that formulas and figures are measured in, when they bear the same name."""

import re

from notes_engine.outputs.maths import fonts

_STYLE = re.compile(r"(?is)<style\b.*?</style>")
_FACE = re.compile(r"(?is)(@font-face\s*\{.*?\})")
_DECLARATION = re.compile(r"(?i)\bfont(?:-family)?\s*:[^;{}!]*+(?!!)")
"""Not one that is `!important`, as those of formulas are."""
_FAMILY = re.compile(r"""(?i)(?<=[\s:,])(["']?)(Note(?: +\w+)?)\1(?=\s*(?:,|$))""")


def set_apart(page: str, own_faces: str) -> str:
    """An office's `@font-face` named "Note" gets another name, which running text then asks for first."""
    taken: set[str] = set()

    def renamed(family: re.Match[str]) -> str:
        if not fonts.is_reserved(family[2]):
            return family[0]
        taken.add(family[2].lower())
        return f'"{family[2]} du bureau"'

    def preceded(family: re.Match[str]) -> str:
        return f'"{family[2]} du bureau", {family[0]}' if family[2].lower() in taken else family[0]

    def in_face(face: re.Match[str]) -> str:
        if face[0] in own_faces:
            return face[0]
        return _DECLARATION.sub(lambda found: _FAMILY.sub(renamed, found[0]), face[0])

    def in_rules(style: re.Match[str]) -> str:
        parts = _FACE.split(style[0])
        parts[::2] = [_DECLARATION.sub(lambda found: _FAMILY.sub(preceded, found[0]), part) for part in parts[::2]]
        return "".join(parts)

    page = _STYLE.sub(lambda style: _FACE.sub(in_face, style[0]), page)
    return _STYLE.sub(in_rules, page) if taken else page
