"""A small note, and a look at the signs of its PDF."""

from pathlib import Path

from notes_engine.derivation.authored import calculation
from notes_engine.functions import sqrt
from notes_engine.note.note import Note
from notes_engine.outputs.maths import fonts
from notes_engine.quantities.registry import Quantity, u

SIGNS = "−≤√στγ"


@calculation("Contrainte équivalente")
def _stress(sigma_1: Quantity, sigma_2: Quantity, tau: Quantity, gamma: float) -> Quantity:
    sigma_eq = gamma * sqrt((sigma_1 - sigma_2) ** 2 + 4 * tau**2)
    return sigma_eq


def note() -> Note:
    """Its one ratio is 1.1 × √(30² + 4 × 20²) / 110 = 0.5."""
    result = Note("Essai de l'installation")
    stress = result.calc(_stress, sigma_1=50 * u.MPa, sigma_2=20 * u.MPa, tau=20 * u.MPa, gamma=1.1)
    result.check("Contrainte", stress, 110 * u.MPa)
    return result


def _has_its_shape(sign: str, width: float, height: float) -> bool:
    glyphs = (fonts.glyph(font, sign) for font in fonts.ALL if font is not fonts.FALLBACK and fonts.has(font, sign))
    slenderness = ((glyph.top - glyph.bottom) / (glyph.right - glyph.left) for glyph in glyphs)
    return any(abs(height - expected * width) < 0.03 * max(width, height) for expected in slenderness)


def wrong_signs(path: Path) -> str:
    """Those that are missing, or whose outline has not the proportions that it has in the note's fonts.

    The text alone would not tell: it stays right when another font draws other glyphs.
    """
    import pypdfium2

    seen, wrong = set(), set()
    document = pypdfium2.PdfDocument(path.read_bytes())
    try:
        for page in document:
            text = page.get_textpage()
            for place in range(text.count_chars()):
                sign = text.get_text_range(place, 1)
                if sign and sign in SIGNS:
                    left, bottom, right, top = text.get_charbox(place)
                    seen.add(sign)
                    if not _has_its_shape(sign, right - left, top - bottom):
                        wrong.add(sign)
    finally:
        document.close()
    return " ".join(sign for sign in SIGNS if sign in wrong or sign not in seen)
