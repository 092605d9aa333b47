"""The parts of a note file that are not materials, sections or studies."""

import datetime
from typing import Annotated, Any

from pydantic import Field, PlainValidator, create_model

from notes_engine.codes.parameters import PARAMETERS, SETS, Choice
from notes_engine.errors import NoteError
from notes_engine.framework.fields import Label, Markdown, PictureFile, Text, one_of
from notes_engine.framework.measures import Measure
from notes_engine.framework.model import Model
from notes_engine.quantities import kinds
from notes_engine.quantities.display import SYSTEMS
from notes_engine.quantities.numbers import significant


def _date(given: object) -> datetime.date:
    if isinstance(given, datetime.date):
        return datetime.date(given.year, given.month, given.day)
    for form in ("%Y-%m-%d", "%d/%m/%Y"):
        try:
            return datetime.datetime.strptime(str(given).strip(), form).date()
        except ValueError:
            continue
    raise NoteError(f'« {given} » n\'est pas une date. Écrivez 2026-01-31 ou "31/01/2026".')


class Shared(Model):
    """What a project can say for all its notes."""

    ouvrage: Text = Field("", description="Nom de l'ouvrage")
    maitre_ouvrage: Text = Field("", description="Maître d'ouvrage")
    maitre_oeuvre: Text = Field("", description="Maître d'œuvre")
    entreprise: Text = Field("", description="Entreprise")
    bureau_etudes: Text = Field("", description="Bureau d'études")
    logo: PictureFile | None = Field(None, description="Logo, qui remplace celui du dossier de style")
    style: Text = Field("", description="Dossier de style du bureau d'études")


class Document(Shared):
    titre: Label = Field(description="Titre de la note")
    numero: Text = Field("", description="Numéro du document")
    unites: Annotated[str, one_of(*SYSTEMS)] = Field("", description="Par défaut, celles du jeu de paramètres")
    objet: Markdown = Field("", description="Texte du chapitre « Objet »")
    hypotheses: Markdown = Field("", description="Texte ajouté au chapitre « Hypothèses »")
    non_verifie: list[Label] = Field([], description="Points que l'auteur de la note laisse ouverts")
    justifications: dict[str, Label] = Field(
        {}, description='Où sont justifiés des points ouverts de toutes les études : { fatigue = "Note 12" }'
    )


class Revision(Model):
    indice: Label = Field(description="Par exemple A")
    date: Annotated[datetime.date, PlainValidator(_date)] = Field(description="2026-01-31 ou 31/01/2026")
    modification: Label = Field(description="Objet de l'indice")
    etabli: Text = Field("", description="Établi par")
    verifie: Text = Field("", description="Vérifié par")
    approuve: Text = Field("", description="Approuvé par")


def _override(parameter: Choice) -> Any:
    least, most = (significant(x).text for x in parameter.bounds)
    bounded = Annotated[float | None, Measure(kinds.RATIO, least, most)]
    return bounded, Field(None, description=parameter.description)


Parameters: type[Model] = create_model(
    "Parameters",
    __base__=Model,
    jeu=(Annotated[str, one_of(*SETS)], Field(description="Jeu de paramètres nationaux")),
    **{name: _override(parameter) for name, parameter in PARAMETERS.items()},
)
