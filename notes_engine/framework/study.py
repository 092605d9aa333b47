"""What every entry of `[[etudes]]` has; alone, it is the kind "texte"."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

from pydantic import Field, model_validator

from notes_engine.errors import OutOfScope
from notes_engine.framework import table_account
from notes_engine.framework.context import Context
from notes_engine.framework.fields import Label, Markdown, PictureFile
from notes_engine.framework.model import Model
from notes_engine.note.blocks import Check
from notes_engine.note.chapters import ANY_OTHER, CASES
from notes_engine.note.note import Note
from notes_engine.note.programme import Point


class Image(Model):
    # Before `fichier`, whose validator reads it.
    page: int | None = Field(None, description="Page d'un PDF ou d'un TIFF ; par défaut, la première")
    fichier: PictureFile = Field(description="PNG, JPEG, SVG, PDF, TIFF, BMP, GIF ou WebP, dans le dossier de la note")
    legende: Label = Field(description="Légende de la figure")


class Study(Model):
    """Chapitre de texte et d'images"""

    outline: ClassVar[tuple[str, ...]] = (ANY_OTHER, CASES)
    """How the titles of its subsections begin, in their order. Lines land in them whenever they are computed."""
    starter: ClassVar[str] = ""
    """For a study of another package: the TOML that `ndc new` writes after the cover."""

    titre: Label = Field(description="Titre du chapitre")
    nom: Label = Field("", description="Nom court, qui remplace le titre dans les identifiants des valeurs")
    texte: Markdown = Field("", description="Paragraphes placés en tête du chapitre")
    images: list[Image] = Field([], description="Figures placées après ce texte")
    justifications: dict[str, Label] = Field(
        {}, description='Où sont justifiés des points ouverts de l\'étude : { deversement = "Note 12, § 4" }'
    )

    def heading(self, studies: Sequence[Model]) -> str:
        """Its title, with its short name if another of `studies` has that title."""
        if self.nom and any(other is not self and other.peek("titre") == self.titre for other in studies):
            return f"{self.titre} ({self.nom})"
        return self.titre

    @model_validator(mode="after")
    def _signs_of_its_tables(self) -> Self:
        table_account.adopt_signs(self)
        return self

    def tell(self, note: Note, context: Context) -> "Chapter":
        earlier, is_whole = set(note.checks), True
        context.begin(title := self.heading(context.studies))
        with note.section(title, key=self.nom, outline=self.outline):
            if self.texte:
                note.text(self.texte)
            for image in self.images:
                note.drawing(image.legende, lambda picture=image.fichier: picture)  # type: ignore[misc]
            try:
                for point in self.programme(context):
                    context.settle(point)
                self.calculate(note, context)
            except OutOfScope as limit:
                note.out_of_scope("Domaine d'application de la méthode", limit.message)
                is_whole = False
            table_account.account(note, context, self)
        checks = [check for check in note.checks if check not in earlier]
        return Chapter(self, title, list(context.points.values()), checks, is_whole)

    def programme(self, context: Context) -> list[Point]:
        """What such a structure needs, from the keys and before anything is told."""
        return []

    def justifies(self, other: "Study", key: str) -> bool:
        """Whether this study justifies the point `key`, which `other` leaves open."""
        return False

    def calculate(self, note: Note, context: Context) -> None:
        """A chapter of text has nothing to calculate."""


@dataclass(frozen=True)
class Chapter:
    """A study once told: what it declared, and the checks that it made."""

    study: Study
    title: str
    points: list[Point]
    checks: list[Check]
    is_whole: bool
    """False if a limit of its method stopped it."""
