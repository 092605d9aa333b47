"""The note as a LaTeX document, for offices that assemble their reports in LaTeX."""

import html
import re
import unicodedata

from notes_engine.derivation.symbols import GREEK
from notes_engine.derivation.values import Line
from notes_engine.note import prose
from notes_engine.note.blocks import Picture
from notes_engine.note.outline import Outline
from notes_engine.note.pictures import SVG
from notes_engine.outputs import headline, pdf
from notes_engine.outputs.office import Office
from notes_engine.outputs.templating import Templates

_SIGNS = {
    "⌀": r"\oslash",
    "→": r"\to",
    "−": "-",
    "≤": r"\le",
    "≥": r"\ge",
    "≠": r"\ne",
    "≈": r"\approx",
    "′": "'",
    "√": r"\surd",
    "∑": r"\sum",
}
_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': r"\textquotedbl{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "]": "{]}", "*": "{*}", "\n": " "}
    | {"\u00a0": "~", "\u202f": r"\,"}
    | {letter: rf"\ensuremath{{\{name}}}" for letter, name in GREEK.items()}
    | {sign: rf"\ensuremath{{{command}}}" for sign, command in _SIGNS.items()}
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
_LONG = 400
"""Characters of LaTeX past which a bracket, root or fraction may be too wide, and is made breakable."""


def escaped(text: object) -> str:
    def raised(match: re.Match[str]) -> str:
        return rf"\textsuperscript{{{unicodedata.normalize('NFKC', match[0]).translate(_ESCAPES)}}}"

    safe = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", raised, prose.typographic(str(text)).translate(_ESCAPES))
    return re.sub("[^\n -\u017e–—‘’“”…‰€•]", lambda unknown: f"(U+{ord(unknown[0]):04X})", safe)  # pdfLaTeX would stop.


def _maths(latex: str) -> str:
    """pdfLaTeX has no accented letters in maths."""
    latex = re.sub(r"\\math(rm|it)\{([^{}]*[^\x00-\x7f][^{}]*)\}", lambda m: rf"\text{m[1]}{{{escaped(m[2])}}}", latex)
    latex = re.sub(r"\\text\{([^{}\\]*)\}", lambda m: rf"\text{{{escaped(html.unescape(m[1]))}}}", latex)
    return re.sub(r"(?<!\\)[%#]", r"\\\g<0>", latex)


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
    return "".join(parts)


def _rows(line: Line, outline: Outline) -> list[str]:
    def link(match: re.Match[str]) -> str:
        return rf"\hyperlink{{ligne-{outline.numbers[line.references[int(match[1])].value]}}}"

    rows = []
    for row in map(_maths, line.rows):
        if len(row) > _LONG:
            row = row.replace(r"\left(", r"\left(\fit{").replace(r"\right)", r"}\right)")
            row = row.replace(r"\frac", r"\fitfrac").replace(r"\sqrt", r"\fitsqrt").replace(";", r";\allowbreak")
        rows.append(re.sub(r"\\href\{(\d+)\}", link, row))
    return rows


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
    return headline.rendered(Templates(office, filters, **delimiters), headline.TEX, outline, office) + "\n", files
