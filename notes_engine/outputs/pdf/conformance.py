"""Refuses what a style sheet or a template can ask of WeasyPrint, and PDF/A forbids. It reads pydyf's objects."""

from typing import Any

from notes_engine.errors import NoteError


def not_rgb() -> NoteError:
    return NoteError(
        "Une feuille de style ou un dessin SVG donne une couleur qui ne peut pas servir dans cette note en PDF/A "
        "(device-cmyk ; lab ou oklch pour les formules) : écrivez-la en RVB, par exemple #1f3a5f."
    )


def require(pdf: Any) -> None:
    """Before the note's own files are attached."""
    if "AcroForm" in pdf.catalog:
        raise NoteError(
            "Un modèle contient un champ de formulaire, qui ôterait à la note sa conformité PDF/A : retirez "
            "« appearance: auto » de son style."
        )
    for item in pdf.objects:
        if isinstance(item, dict) and item.get("Type") == "/Filespec":
            raise NoteError(
                "Un modèle joint un fichier, ce qui ôterait à la note sa conformité PDF/A : retirez-en "
                'rel="attachment".'
            )
        if any(step in (b"/DeviceCMYK cs", b"/DeviceCMYK CS") for step in getattr(item, "stream", ())):
            raise not_rgb()
