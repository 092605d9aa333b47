"""The note as a LaTeX document, for offices that assemble their reports in LaTeX."""

import re
import unicodedata

from notes_engine.derivation.mathtree import parse
from notes_engine.derivation.numbered import Line
from notes_engine.note import prose
from notes_engine.note.blocks import Picture
from notes_engine.note.outline import Outline
from notes_engine.note.pictures import SVG
from notes_engine.outputs import headline, pdf, tex_signs
from notes_engine.outputs.office import Office
from notes_engine.outputs.templating import Templates
from notes_engine.outputs.tex_maths import Writer

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': r"\textquotedbl{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "]": "{]}", "*": "{*}", "\n": " "}
    | {"`": r"\textasciigrave{}", "\u00a0": "~", "\u202f": r"\,"}
)
_MARKUP = {
    "paragraph_close": "\n\n",
    "bullet_list_open": "\\begin{itemize}\n",
    "bullet_list_close": "\\end{itemize}\n",
    "ordered_list_open": "\\begin{enumerate}\n",
    "ordered_list_close": "\\end{enumerate}\n",
    "list_item_open": "\\item ",
    "em_open": "\\emph{",
    "strong_open": "\\textbf{",
    "em_close": "}",
    "strong_close": "}",
    "softbreak": "\n",
    "hardbreak": "\\newline ",
}
_NOT_TEXT = re.compile(tex_signs.MARKED + "|[^\n -~\u00a0-\u017e–—‘’“”…‰€•]|[ĦħĸĿŀŉŦŧ]")
_LIGATURE = re.compile(r"-(?=-)|–(?=-)|(?<!\\),(?=,)|[?!‘](?=‘)|['’](?=['’])")
"""The first of two characters that TeX would print as another."""
_AMSSYMB = "\\ifdefined\\leqslant\\else\\usepackage{amssymb}\\fi\n"
_LONG = 400
"""Characters of LaTeX past which a bracket, root or fraction may be too wide, and is made breakable."""


def escaped(text: object) -> str:
    def raised(match: re.Match[str]) -> str:
        return rf"\textsuperscript{{{unicodedata.normalize('NFKC', match[0]).translate(_ESCAPES)}}}"

    words = prose.typographic(unicodedata.normalize("NFC", str(text)))
    safe = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", raised, words.translate(_ESCAPES))
    safe = _NOT_TEXT.sub(lambda match: tex_signs.stand_in(match[0]), safe)
    return _LIGATURE.sub(r"\g<0>\\kern0pt{}", safe)


def _maths(latex: str) -> str:
    return Writer(escaped).written(parse(latex)) or "{}"


def _phrase(text: str) -> str:
    return "".join(f"${_maths(part)}$" if is_maths else escaped(part) for is_maths, part in prose.runs(text))


def _markdown(text: str) -> str:
    parts = []
    for token in prose.tokens(text):
        if token.type.startswith("math"):
            content = _maths(token.content.strip())
            parts.append(f"\\[{content}\\]\n" if token.type == "math_block" else f"${content}$")
        else:
            parts.append(_MARKUP.get(token.type) or escaped(token.content))
            if "start" in token.attrs:
                parts.append(f"\\setcounter{{\\csname @enumctr\\endcsname}}{{{int(token.attrs['start']) - 1}}}")
    return "".join(parts)


def _rows(line: Line, outline: Outline) -> list[str]:
    def target(reference: int) -> str:
        return f"ligne-{outline.numbers[line.references[reference].value]}"

    return [Writer(escaped, target, len(row) > _LONG).written(parse(row)) for row in line.rows]


def _as_file(picture: Picture) -> tuple[str, bytes]:
    if picture.media_type != SVG:
        return picture.media_type.removeprefix("image/"), picture.content
    return "pdf", pdf.of_picture(picture)


def render(outline: Outline, office: Office, folder: str) -> tuple[str, dict[str, bytes]]:
    """The document, and the pictures that it expects in `folder`, by relative path."""
    files: dict[str, bytes] = {}

    def graphic(picture: Picture) -> str:
        extension, content = _as_file(picture)
        path = f"{folder}/image-{len(files) + 1}.{extension}"
        files[path] = content
        return path

    filters = {
        "plain": escaped,
        "phrase": _phrase,
        "markdown": _markdown,
        "maths": _maths,
        "rows": lambda line: _rows(line, outline),
        "graphic": graphic,
    }
    delimiters = {
        "block_start_string": "<%",
        "block_end_string": "%>",
        "variable_start_string": "<<",
        "variable_end_string": ">>",
        "comment_start_string": "<#",
        "comment_end_string": "#>",
    }
    document = headline.rendered(Templates(office, filters, **delimiters), headline.TEX, outline, office)
    if "amssymb" not in document:  # An office's own preamble.
        document = document.replace(r"\begin{document}", _AMSSYMB + r"\begin{document}", 1)
    tex_signs.warn_of_codes(document)
    return document + "\n", files
